"""Telling a table's titles and header from its points."""

import re
from collections.abc import Sequence

from nimmo_ref.files.numbers import Cell, is_value
from nimmo_ref.files.tables.cells import Table, kind_of
from nimmo_ref.files.tables.text import SPACES, Row, split

SYMBOLS = {
    "x": re.compile(r"(?:x|var|variable|dec|decision|decisionvariable)(\d+)"),
    "f": re.compile(r"(?:f|obj|objective|fun)(\d+)"),
}


def simple(cell: Cell) -> str:
    """Return a column's name without case, punctuation or a unit in brackets."""
    text = f"{cell:g}" if isinstance(cell, float) else cell
    return re.sub(r"[\W_]", "", re.sub(r"(?<=\d)\s*[(\[].*[)\]]$", "", text.casefold()))


def names_columns(cells: Sequence[Cell]) -> bool:
    return any(pattern.fullmatch(simple(cell)) for cell in cells for pattern in SYMBOLS.values())


def header_and_data(table: Table) -> tuple[list[Cell], list[Row]]:
    """Titles and units are left out, but never a row that may be a damaged point."""
    rows = table.filled
    start = next(k for k, row in enumerate(rows) if kind_of(row) == table.usual)
    numbered = next(
        (k for k, row in enumerate(rows[: start + 1]) if _is_numbered_header(table, row)), None
    )
    if table.hints.header and start == 0:
        numbered = 0
    if numbered is not None:
        return rows[numbered].cells, rows[numbered + 1 :]
    named = [
        k
        for k in range(start)
        if names_columns(rows[k].cells) and not any(map(is_value, rows[k].cells))
    ]
    below = (
        max(named, key=lambda k: (sum(names_columns([c]) for c in rows[k].cells), k)) + 1
        if named
        else 0
    )
    header = rows[below - 1].cells if named else []
    for k in range(below, start):
        cells = rows[k].cells
        if not any(map(is_value, cells)):
            header = header if named or len(cells) != len(table.usual) else cells
        elif named or not _is_title(cells, table.usual):
            start = k
            break
        else:
            table.notes.append(f"took line {rows[k].line} for a title")
    header = header or _commented_header(table, rows[start].line)
    return header, [row for row in rows[start:] if row.cells != header]


def _is_title(cells: list[Cell], usual: tuple[bool, ...]) -> bool:
    """As "Seed, 42" is: it starts with a word, and is not a point but for that."""
    first = next(cell for cell in cells if cell != "")
    if is_value(first) or not re.match(r"[^\W\d]{2}", str(first)):
        return False
    mostly_values = 2 * sum(map(is_value, cells)) > len(cells)
    return len(cells) != len(usual) or not (mostly_values or re.search(r"\d[.,]\d", str(first)))


def _is_numbered_header(table: Table, row: Row) -> bool:
    """pandas heads unnamed columns 0, 1, ..., after an empty cell if it writes its index."""
    cells = [
        simple(cell) if isinstance(cell, float) and cell.is_integer() and cell >= 0 else cell
        for cell in row.cells
    ]
    numbers = [str(k) for k in range(len(cells))]
    if table.hints.header is False or len(cells) < 2 or cells not in (numbers, ["", *numbers[:-1]]):
        return False
    if cells[0] == "" or table.hints.header:
        return True
    others = (cell for other in table.filled if other is not row for cell in other.cells)
    if (
        table.separator == SPACES
        or len(table.filled) == 1
        or any(re.fullmatch(r"-?\d+", str(c)) for c in others)
    ):
        return False  # pandas writes 1.0, so this writer is another
    if len(cells) == 2:
        raise ValueError(
            f"{table.source}, line {row.line} may be the point (0, 1) or pandas' header; "
            "settle it with --header or --no-header"
        )
    table.notes.append(f"took line {row.line} for pandas' header; --no-header makes it a point")
    return True


def _commented_header(table: Table, first_line: int) -> list[Cell]:
    """numpy writes its header as a comment, whose separator is the caller's choice."""
    comments = [row.comment for row in table.rows if row.comment and row.line < first_line]
    for separator in (table.separator or SPACES, ",", SPACES) if comments else ():
        cells = split(comments[-1].lstrip("#% "), separator)
        if len(cells) == len(table.usual) and names_columns(cells):
            return cells
    return []
