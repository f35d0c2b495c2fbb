"""Pension plans and bills as YAML: compare them, value them and price them."""
