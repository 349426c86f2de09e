"""Excel's .xlsx files."""

from pathlib import Path

from nimmo_ref.files.containers.errors import library_errors
from nimmo_ref.files.containers.gathering import Grid
from nimmo_ref.files.containers.tree import Node
from nimmo_ref.files.numbers import Cell
from nimmo_ref.files.tables.text import tidy


def workbook_tree(path: Path) -> Node:
    """Return the sheets of a workbook by name."""
    import openpyxl

    sheets: dict[str, Node] = {}
    with library_errors(path), path.open("rb") as stream:
        for sheet in openpyxl.load_workbook(stream, read_only=True, data_only=True).worksheets:
            sheet.reset_dimensions()  # some programs state them wrongly
            rows = [list(map(_cell, values)) for values in sheet.iter_rows(values_only=True)]
            sheets[sheet.title] = Grid(rows)
    return sheets


def _cell(value: object) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return "" if value is None else tidy(str(value)).strip()
