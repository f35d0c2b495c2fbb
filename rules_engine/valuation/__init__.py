"""Careers, annuities and cost methods: liabilities and cash flows."""
