"""Writing names into CSV files so that a spreadsheet does not run them as formulas."""

# A spreadsheet takes a cell that starts with one of these for a formula; the quote defuses it.
FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "'")


def escape_formula(text: str) -> str:
    """Return a user's name as a CSV field that a spreadsheet shows as text."""
    return f"'{text}" if text.startswith(FORMULA_STARTS) and text not in ("+", "-") else text


def unescape_formula(field: str) -> str:
    """Undo ``escape_formula``."""
    return field.removeprefix("'")
