"""Gathering the small pieces of a tree into matrices and tables.

A population may be saved as a list of points, a list of solutions with named fields, or a dict of
columns. Each becomes one matrix or one table here, so that no piece is taken for a run.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from nimmo_ref.files.numbers import Cell
from nimmo_ref.files.tables.headings import Kind, is_known_heading, kind_of_column, names_columns
from nimmo_ref.files.words import role_in


@dataclass(frozen=True)
class Grid:
    """The cells of a sheet or a table. ``first_line`` is 0 where the header is our own."""

    rows: list[list[Cell]]
    first_line: int = 1


def gathered(node: Any) -> Any:
    """Return the tree with each list of points or solutions, and each dict of columns, joined."""
    if isinstance(node, dict):
        if isinstance(node.get("columns"), list) and isinstance(node.get("data"), list):
            return _of_rows([node["columns"], *node["data"]]) or node  # pandas' orient="split"
        return _of_dict({name: gathered(child) for name, child in node.items()})
    return _of_list([gathered(child) for child in node]) if isinstance(node, list) else node


def _is_cell(node: Any) -> bool:
    return node is None or isinstance(node, float | str | bool)


def _cell(node: Any) -> Cell:
    if isinstance(node, float):
        return node
    return str(node) if _is_cell(node) and node is not None else ""


def _vector(node: Any) -> list[Cell] | None:
    """Return the entries of a row, a column or a list of cells, or None for anything else."""
    if isinstance(node, np.ndarray) and node.shape[1:] in ((), (1,)):
        return list(node.astype(float).ravel().tolist())
    return list(map(_cell, node)) if isinstance(node, list) and all(map(_is_cell, node)) else None


def _of_rows(rows: list[Any]) -> Grid | None:
    vectors = [vector for row in rows if (vector := _vector(row))]
    return Grid(vectors) if len(vectors) == len(rows) else None


def _of_list(items: list[Any]) -> Any:
    if not items:
        return None
    if all(map(_is_cell, items)):
        is_numeric = {type(item) for item in items} - {type(None)} == {float}
        return np.array([math.nan if n is None else n for n in items]) if is_numeric else items
    if all(isinstance(item, dict) for item in items):
        return _of_solutions(items) or items
    if any(isinstance(item, np.ndarray) and item.ndim > 1 for item in items):
        return items
    if all(isinstance(item, np.ndarray) and len(item) == len(items[0]) for item in items):
        return np.array(items)
    return _of_rows(items) or items


def _of_dict(fields: dict[str, Any]) -> Any:
    if fields and all(map(str.isdecimal, fields)):  # pandas' index, or its default headings
        values = list(fields.values())
        if all(map(_is_cell, values)):
            return _of_list(values)
        if all(isinstance(value, dict) for value in values):
            return _of_solutions(values) or fields
    columns = {name: vector for name, child in fields.items() if (vector := _vector(child))}
    known = [name for name in columns if is_known_heading(name)]
    has_matrix = any(isinstance(c, np.ndarray) and not _vector(c) for c in fields.values())
    if len(known) < 2 or has_matrix or len({len(columns[name]) for name in known}) > 1:
        return fields
    columns = {
        name: cells for name, cells in columns.items() if len(cells) == len(columns[known[0]])
    }
    header: list[Cell] = [f"V{name}" if name.isdecimal() else name for name in columns]
    return Grid([header, *map(list, zip(*columns.values(), strict=True))], first_line=0)


def _of_solutions(records: list[dict[str, Any]]) -> Grid | None:
    """Return a table with a row for each record, if each record is one solution and no run."""
    first = records[0]
    if all(all(map(_is_cell, record.values())) for record in records):
        if len(records) == 1 and not names_columns(list(first)):
            return None
        header: list[Cell] = [f"V{name}" if name.isdecimal() else name for name in first]
        return Grid([header, *([_cell(r.get(name)) for name in first] for r in records)], 0)
    fields = _fields_with_roles(records)
    if not fields:
        return None
    keys = [
        name for name in first if kind_of_column(name) != Kind.DATA and _cell(first[name]) != ""
    ]
    header = [*keys]
    for symbol, name in fields.items():
        header += [f"{symbol}{k}" for k, _ in enumerate(_entries(first[name]), start=1)]
    rows = [
        [_cell(record.get(key)) for key in keys]
        + [cell for name in fields.values() for cell in _entries(record.get(name))]
        for record in records
    ]
    return Grid([header, *rows], first_line=0)


def _entries(node: Any) -> list[Cell]:
    return [node] if isinstance(node, float) else _vector(node) or []


def _fields_with_roles(records: list[dict[str, Any]]) -> dict[str, str]:
    """Return the fields with each solution's variables and objectives. Short names count first."""
    roles = {name: role for name in records[0] if (role := role_in(name))}
    children = [record.get(name) for record in records for name in roles]
    if any(isinstance(child, np.ndarray | Grid) and not _vector(child) for child in children):
        return {}  # a field holds a whole set, so the records are runs

    def preference(name: str) -> tuple[bool, bool, int]:
        return isinstance(records[0][name], float), roles[name].is_weak, len(name)

    fields: dict[str, str] = {}
    for name in sorted(roles, key=preference):
        if _entries(records[0][name]):
            fields.setdefault(roles[name].symbol, name)
    return fields if any(_vector(records[0][name]) for name in fields.values()) else {}
