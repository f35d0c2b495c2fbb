"""The formula language: text, to a typed tree, to sympy, to numpy."""
