"""One form for every container: a tree of dicts and lists, with matrices and tables as leaves."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np

from nimmo_ref.core.arrays import Array
from nimmo_ref.files.containers.gathering import Grid, gathered
from nimmo_ref.files.tables.cells import NoNumbersError, Table
from nimmo_ref.files.tables.headings import Kind, as_text, kind_of_column
from nimmo_ref.files.tables.runs import runs_of
from nimmo_ref.files.tables.text import Row
from nimmo_ref.files.types import Found, Hints
from nimmo_ref.files.words import HISTORY_WORDS, texts_in

# A dict or a list of nodes, an array of numbers, a number, a string, a Grid, None for what is of
# no use, or a ValueError for what could not be loaded.
Node = Any


@dataclass(frozen=True, eq=False)
class Leaf:
    """An array, or one run of a table, or the error that reading it gave.

    ``place`` has the names that lead to it; a position in a list is a number from 1. ``stated``
    is as in ``Found``. ``is_stacked`` marks a slice of a larger array, which may be padded.
    ``is_reference`` marks what is taken for a reference set, and ``is_misnamed`` a matrix that
    cannot hold what its name suggests.
    """

    place: tuple[str, ...]
    content: Array | Found | ValueError
    stated: Mapping[str, str] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    is_stacked: bool = False
    is_reference: bool = False
    is_misnamed: bool = False

    @property
    def name(self) -> str:
        """The place as ``--sheet`` takes it."""
        return ".".join(self.place)


@dataclass(frozen=True, eq=False)
class Contents:
    """The leaves of a file. ``item`` is the word for one in a message. ``notes`` hold for all."""

    path: Path
    leaves: list[Leaf]
    item: str = "array"
    is_matlab: bool = False
    notes: tuple[str, ...] = ()


def numbers_node(array: Any) -> Node:
    """Return a MATLAB array as a number if it is 1 x 1, and as a vector if it has one row."""
    if array.size == 1:
        return float(array.item())
    return array[0] if array.ndim == 2 and len(array) == 1 else array


def arranged(items: list[Node], shape: Sequence[int]) -> Node:
    """Return the items of a MATLAB cell or struct array, given by columns, as nested lists."""
    sizes = [size for size in shape if size != 1]
    if len(sizes) <= 1 or not items:
        return items[0] if len(items) == 1 else items
    return [arranged(items[row :: sizes[0]], sizes[1:]) for row in range(sizes[0])]


def leaves_of(tree: Node, path: Path, hints: Hints) -> list[Leaf]:
    """Return the arrays and the runs of tables in a tree."""
    try:
        return list(_walk(gathered(tree), Leaf((), np.empty(0)), path, hints))
    except RecursionError:
        raise ValueError(f"{path} is nested too deeply to hold a population") from None


def _walk(node: Node, at: Leaf, path: Path, hints: Hints) -> Iterator[Leaf]:
    """``at`` carries the place of the node, and what was stated above it."""
    if isinstance(node, dict):
        at = replace(at, stated={**at.stated, **_statements(node)})
        for name, child in node.items():
            yield from _walk(child, replace(at, place=(*at.place, name)), path, hints)
    elif isinstance(node, list):
        for step, child in zip(_steps(node, at.place), node, strict=True):
            yield from _walk(child, replace(at, place=(*at.place, step)), path, hints)
    elif isinstance(node, Grid):
        yield from _of_grid(node, at, path, hints)
    elif isinstance(node, ValueError):
        yield replace(at, content=node)
    elif isinstance(node, float | np.ndarray) and np.size(node):
        yield replace(at, content=np.atleast_1d(np.asarray(node, dtype=float)))


def _statements(fields: dict[str, Node]) -> dict[str, str]:
    """Return the algorithm and the problem, if fields such as ``"problem": "MMF1"`` name them."""
    stated = {}
    for name, value in fields.items():
        text = value.get("name") if isinstance(value, dict) else value
        if isinstance(text, str) and kind_of_column(name) in (Kind.ALGORITHM, Kind.PROBLEM):
            stated[kind_of_column(name).name.lower()] = text
    return stated


def _steps(items: list[Node], place: tuple[str, ...]) -> list[str]:
    """Name the items of a list by the run, generation or name that they state, or by position."""
    if all(isinstance(item, dict) for item in items):
        steps = [" ".join(_counters(item)) for item in items]
        keys = {
            (step, *_statements(item).values()) for step, item in zip(steps, items, strict=True)
        }
        if all(steps) and len(keys) == len(items):
            return steps
        if all(isinstance(item.get("name"), str) for item in items):
            return [f"{item['name']} {k}" for k, item in enumerate(items, start=1)]
    is_history = HISTORY_WORDS.intersection(texts_in(*place[-1:])) and list not in map(type, items)
    return [f"gen {k}" if is_history else str(k) for k in range(1, len(items) + 1)]


def _counters(fields: dict[str, Node]) -> Iterator[str]:
    for name, value in fields.items():
        word = {Kind.RUN: "run", Kind.TIME: "gen"}.get(kind_of_column(name))
        if word and isinstance(value, float) and math.isfinite(value):
            yield f"{word} {as_text(value)}"


def _of_grid(grid: Grid, at: Leaf, path: Path, hints: Hints) -> Iterator[Leaf]:
    rows = []
    for line, cells in enumerate(grid.rows, start=grid.first_line):
        last = max((k for k, cell in enumerate(cells) if cell != ""), default=-1)
        rows.append(Row(line, cells[: last + 1]))
    source = f"{path}, {at.name}" if at.place else str(path)
    try:
        runs = runs_of(Table(rows, source, None, hints, unit="row"))
    except NoNumbersError:
        return
    except ValueError as error:
        yield replace(at, content=error)
    else:
        yield from (replace(at, content=run, stated={**at.stated, **run.stated}) for run in runs)
