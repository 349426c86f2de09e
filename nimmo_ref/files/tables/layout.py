"""Undoing what spreadsheets and pandas add to a plain table: side notes, and lists in cells."""

import re
from itertools import groupby

from nimmo_ref.files.numbers import Cell, is_value
from nimmo_ref.files.tables.text import Row

LIST = re.compile(r"(?:array\()?[\[(]([^][()]*\d[^][()]*)[])]\)?")


def with_lists_spread(rows: list[Row]) -> list[Row]:
    """Give each number of a cell such as ``[0.5, 1.0]`` a column, and number its heading."""
    last = next((row.cells for row in reversed(rows) if row.cells), [])
    lengths = [len(_items(cell)) for cell in last]
    if not any(lengths):
        return rows

    def spread(cell: Cell, length: int) -> list[Cell]:
        headings: list[Cell] = [f"{cell}_{k + 1}" for k in range(length)]
        return (_items(cell) or headings) if length and cell else [cell]

    return [
        row._replace(
            cells=[part for pair in zip(row.cells, lengths, strict=True) for part in spread(*pair)],
            is_quoted=False,
        )
        if len(row.cells) == len(lengths)
        else row
        for row in rows
    ]


def _items(cell: Cell) -> list[Cell]:
    if isinstance(cell, float) or not cell.endswith((")", "]")):
        return []
    match = LIST.fullmatch(re.sub(r"np\.float\d+\(([^()]*)\)", r"\1", cell))
    items: list[Cell] = list(re.findall(r"[^\s,;]+", match[1])) if match else []
    return items if all(map(is_value, items)) else []


def without_side_notes(rows: list[Row], notes: list[str]) -> list[Row]:
    """Drop the cells that an empty column sets apart from the table, such as ``seed | 7``.

    Such cells are a side note if they have a word beside a number, or far fewer rows of numbers
    than the table has. A note that says so is added to ``notes``.
    """
    if not any("" in row.cells for row in rows):
        return rows
    used = {k for row in rows for k, cell in enumerate(row.cells) if cell != ""}
    spans = [
        list(span) for is_used, span in groupby(range(max(used) + 1), used.__contains__) if is_used
    ]
    parts = [[row.cells[span[0] : span[-1] + 1] for row in rows] for span in spans]
    values = [[sum(map(is_value, cells)) for cells in part] for part in parts]
    main = max(values, key=sum)
    height = sum(map(bool, main))
    dropped: set[int] = set()
    for span, part, counts in zip(spans, parts, values, strict=True):
        filled = [(cells, n) for cells, n in zip(part, counts, strict=True) if n]
        is_labelled = all(n < sum(cell != "" for cell in cells) for cells, n in filled)
        has_heading = not next(
            n for cells, n in zip(part, counts, strict=True) if any(c != "" for c in cells)
        )
        is_note = len(filled) < height / 2 or (
            is_labelled and (len(filled) != height or not has_heading)
        )
        if counts is not main and is_note:
            dropped.update(span)
    if not dropped:
        return rows
    notes.append(f"ignored the cells beside the table, from column {min(dropped) + 1}")
    return [row._replace(cells=_blanked(row.cells, dropped)) for row in rows]


def _blanked(cells: list[Cell], columns: set[int]) -> list[Cell]:
    kept = ["" if k in columns else cell for k, cell in enumerate(cells)]
    while kept and kept[-1] == "":
        kept.pop()
    return kept
