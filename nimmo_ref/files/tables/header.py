"""Telling a table's titles and header from its points."""

import re
from typing import NamedTuple

from nimmo_ref.files.numbers import Cell, is_value
from nimmo_ref.files.tables.cells import Table, kind_of
from nimmo_ref.files.tables.headings import (
    Kind,
    as_text,
    is_known_heading,
    kind_of_column,
    names_columns,
)
from nimmo_ref.files.tables.text import SPACES, Row, split


class Header(NamedTuple):
    """The headings of a table's columns, of which there may be none.

    ``may_be_point`` is an error to raise if the row, which is of 0 and 1, could also be a point.
    """

    cells: list[Cell]
    is_quoted: bool = False
    may_be_point: str | None = None


def header_and_data(table: Table) -> tuple[Header, list[Row]]:
    """Return the header and the rows of points.

    Titles and rows of units are left out. A row that may be a damaged point never is.
    """
    rows = table.filled
    start = next(k for k, row in enumerate(rows) if kind_of(row) == table.usual)
    if table.hints.header and start == 0:
        return Header(rows[0].cells), rows[1:]
    for k, row in enumerate(rows[: start + 1]):
        if numbered := _numbered_header(table, row):
            return numbered, rows[k + 1 :]
    known = {
        k: sum(map(is_known_heading, rows[k].cells))
        for k in range(start)
        if not any(map(is_value, rows[k].cells))
    }
    named = [k for k in known if known[k] > 1 or names_columns(rows[k].cells)]
    below = max(named, key=lambda k: (known[k], k)) + 1 if named else 0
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
    is_quoted = any(row.is_quoted and row.cells == header for row in rows[:start])
    return Header(header, is_quoted), [row for row in rows[start:] if row.cells != header]


def _is_title(cells: list[Cell], usual: tuple[bool, ...]) -> bool:
    """A title such as "Seed, 42" starts with a word, and does not look like a damaged point."""
    first = next(cell for cell in cells if cell != "")
    if is_value(first) or not re.match(r"[^\W\d]{2}", str(first)):
        return False
    mostly_values = 2 * sum(map(is_value, cells)) > len(cells)
    return len(cells) != len(usual) or not (mostly_values or re.search(r"\d[.,]\d", str(first)))


def _numbered_header(table: Table, row: Row) -> Header | None:
    """Recognise pandas' headings 0, 1, ... They start again where two frames were joined."""
    texts = [as_text(cell) for cell in row.cells]
    numbers = [text for text in texts if is_value(text)]
    counts = [len(part) for part in re.findall(r"0[^0]*", "".join(n[:1] for n in numbers))]
    if table.hints.header is False or min(counts, default=0) < 2:
        return None
    if numbers != [str(k) for count in counts for k in range(count)]:
        return None
    words = [(k, text) for k, text in enumerate(texts) if not is_value(text)]
    if words:
        is_known = any(
            names_columns([text]) or kind_of_column(text, k) != Kind.DATA for k, text in words
        )
        is_header = is_known or (len(words) > 1 and kind_of(row) != table.usual)
        return Header(row.cells) if is_header and len(texts) == len(table.usual) else None
    if table.hints.header:
        return Header(row.cells)
    others = [str(cell) for other in table.filled if other is not row for cell in other.cells]
    if table.separator == SPACES or not others or any(re.fullmatch(r"-?\d+", c) for c in others):
        return None  # pandas writes 1.0 for 1, so another program wrote this
    note = f"took line {row.line} for pandas' header; --no-header makes it a point"
    table.notes.append(note)
    if max(counts) > 2 or (table.separator and any(re.fullmatch(r"-?\d+\.0", c) for c in others)):
        return Header(row.cells)
    doubt = (
        f"{table.source}, line {row.line} may be the point ({', '.join(texts)}) or pandas' "
        "header; settle it with --header or --no-header"
    )
    return Header(row.cells, may_be_point=doubt)


def _commented_header(table: Table, first_line: int) -> list[Cell]:
    """numpy writes its header as a comment, whose separator is the caller's choice."""
    comments = [row.comment for row in table.rows if row.comment and row.line < first_line]
    for separator in (table.separator or SPACES, ",", SPACES) if comments else ():
        cells = split(comments[-1].lstrip("#% "), separator)
        if len(cells) == len(table.usual) and names_columns(cells):
            return cells
    return []
