"""Numbers as people write them, and how finely they were rounded."""

import re
from collections.abc import Iterable
from decimal import Decimal

import numpy as np

from nimmo_ref.core.arrays import Array

Cell = str | float  # a workbook's numbers need no parsing

MISSING = re.compile(
    r"[+-]?(nan(\(\w*\))?|inf(inity)?|∞|n/?a|null|none|#[\w/]+[!?]?|1\.#\w+)", re.I
)
DIGITS_SAMPLED = 3000
FEWEST_ON_A_GRID = 20


def _pattern(mark: str, group: str) -> re.Pattern[str]:
    whole = rf"(\d+|[1-9]\d{{0,2}}([{group} ']\d{{3}})+)"
    return re.compile(rf"[+-]?({whole}(\{mark}\d*)?|\{mark}\d+)([eEdD][+-]?\d+)?", re.ASCII)


NUMBER = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_AS_PYTHON = {
    ".": str.maketrans("dD", "ee", ", '"),
    ",": str.maketrans("dD,", "ee.", ". '"),
}


def is_number(cell: Cell) -> bool:
    """Say whether a cell holds a number, with either decimal mark."""
    return isinstance(cell, float) or bool(
        NUMBER["."].fullmatch(cell) or NUMBER[","].fullmatch(cell)
    )


def is_value(cell: Cell) -> bool:
    """Say whether a cell holds a number, or a word such as NaN for a missing one."""
    return is_number(cell) or bool(MISSING.fullmatch(str(cell)))


def parse(cell: Cell, mark: str) -> float | None:
    """Return the number in a cell, or None if it holds none with this decimal mark."""
    if isinstance(cell, float):
        return cell
    return float(cell.translate(_AS_PYTHON[mark])) if NUMBER[mark].fullmatch(cell) else None


def decimal_mark(cells: Iterable[tuple[int, Cell]], source: str, likely: str | None) -> str:
    """Return the decimal mark of the first number that can have only one.

    ``cells`` come with their lines. 1,234 and 1.234 can have either. If all numbers are like that,
    the ``likely`` mark is taken where it makes no difference, and otherwise the user is asked.
    """
    doubtful = None
    for line, cell in cells:
        if isinstance(cell, str):
            marks = [mark for mark in NUMBER if NUMBER[mark].fullmatch(cell)]
            if len(marks) == 1:
                return marks[0]
            if marks and ("." if likely == "," else ",") in cell:
                doubtful = doubtful or (line, cell)
    if doubtful:
        raise ValueError(
            f"{source}, line {doubtful[0]}: {doubtful[1]} may have a decimal mark or a thousands "
            "separator; settle it with --decimal . or --decimal ,"
        )
    return likely or "."


def rounding(values: Array) -> Array:
    """Return how far each value may be from the one that was printed, judging by their digits.

    It allows both for a fixed number of decimals and for one of significant digits.
    """
    sample = values.ravel()[:: -(-values.size // DIGITS_SAMPLED)]
    with np.errstate(over="ignore"):
        singles = sample.astype(np.float32)
    shortest = singles if (singles == sample).all() else sample
    written = [Decimal(str(value)).normalize().as_tuple() for value in shortest if value]
    digits = max((len(number.digits) for number in written), default=17)
    last_place = min((int(number.exponent) for number in written), default=-17)
    leading = np.floor(np.log10(np.maximum(np.abs(values), 1e-300)))
    half_unit = 0.5 * 10.0 ** np.maximum(leading - digits + 1, min(last_place, 0))
    return np.asarray(np.maximum(half_unit, np.abs(values) * 2.0**-24 * (shortest is singles)))


def has_even_column(values: Array) -> bool:
    """Say whether some column is evenly spaced, as in a reference set and hardly ever in a run."""
    with np.errstate(over="ignore", invalid="ignore"):
        return any(map(_is_even, values.T))


def _is_even(column: Array) -> bool:
    gaps = np.diff(np.unique(column.round(9)))
    if len(gaps) < FEWEST_ON_A_GRID:
        return False
    is_rounding = np.isclose(np.median(gaps), 10.0 ** -np.arange(1, 10), rtol=1e-3).any()
    repeats = len(column) > len(gaps) + 1
    return bool(
        np.isclose(gaps, np.median(gaps), rtol=1e-3).mean() > 0.8 and not (is_rounding and repeats)
    )
