"""The built-in problems, one family in each file: its formula, bounds and reference sets."""
