"""Putting values into other formats so that they stay what they are."""

import json
import math
from collections.abc import Mapping

# A spreadsheet takes a cell that starts with one of these for a formula; the quote defuses it.
FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "'")


def as_inert(text: str) -> str:
    """Return a user's name as a CSV field that a spreadsheet shows as text."""
    return f"'{text}" if text.startswith(FORMULA_STARTS) and text not in ("+", "-") else text


def from_inert(field: str) -> str:
    return field.removeprefix("'")


def to_json(document: object) -> str:
    """JSON has no infinity, which is the PSP of a perfect set: it becomes the string "inf"."""
    return json.dumps(_finite(document), indent=2, allow_nan=False)


def _finite(value: object) -> object:
    if isinstance(value, Mapping):
        return {key: _finite(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(item) for item in value]
    if isinstance(value, float) and not math.isfinite(value):
        return None if math.isnan(value) else str(value)
    return value


def counted(n: int, noun: str) -> str:
    """Return "1 run" or "2 runs"."""
    return f"{n:,} {noun}{'' if n == 1 else 's'}"
