"""Sorting a table's columns by their names, and its rows into runs."""

import re
from collections import Counter, defaultdict
from itertools import pairwise

import numpy as np

from nimmo_ref.files.numbers import Cell, is_value, parse
from nimmo_ref.files.tables.cells import Table
from nimmo_ref.files.tables.header import SYMBOLS, header_and_data, names_columns, simple
from nimmo_ref.files.tables.text import SPACES, Row
from nimmo_ref.files.types import Found

RUN_NAMES = re.compile(
    r"(run|seed|trial|rep|repeat|repetition|replicate)(id|no|number|index)?|algorithm|problem"
)
TIME_NAMES = re.compile(r"n?(gen|generation|iter|iteration|fe|evals?|evaluations)")
INDEX_NAMES = ("", "unnamed0", "index", "id")


def runs_of(table: Table, *, may_split: bool = True) -> list[Found]:
    header, data = header_and_data(table)
    if not data:
        raise ValueError(f"{table.source} holds no numbers below its header")
    names = [simple(cell) for cell in header]
    if names and len(names) == len(table.usual) - 1 and names_columns(header):
        names.insert(0, "")  # R leaves its row names without a heading
    width = len(names) if names_columns(header) else len(table.usual)
    names = names if len(names) == width else []
    splits = table.hints.split
    if splits is None:
        splits = may_split and table.separator in (SPACES, "\t") and not header
    groups = _groups(table, data, names, width, splits)

    symbols = {} if table.hints.columns else _symbols(table, names, header)
    other = [k for k in range(width) if not any(k in columns for columns in symbols.values())]
    plain = [k for k in other if not names or not _is_bookkeeping(names[k], k)]
    if symbols and (unused := [names[k] for k in plain]):
        table.notes.append(f"ignored the columns {', '.join(unused)}")
    elif not symbols:  # a column that is empty throughout, or of words under a heading, is none
        words = [
            k for k in plain if not any(k < len(r.cells) and is_value(r.cells[k]) for r in data)
        ]
        empty = [k for k in words if all(k >= len(r.cells) or r.cells[k] == "" for r in data)]
        plain = [k for k in plain if k not in (words if names else empty)]
        if not plain:
            raise ValueError(f"{table.source} has no column of variables or objectives")
    found = []
    for label, rows in groups.items():
        X, F = (table.block(rows, symbols[s], width) if s in symbols else None for s in "xf")
        unnamed = None if symbols else table.block(rows, plain, width)
        found.append(Found(X, F, unnamed, label, notes=list(table.notes)))
    return found


def _is_bookkeeping(name: str, column: int) -> bool:
    return (column == 0 and name in INDEX_NAMES) or bool(
        RUN_NAMES.fullmatch(name) or TIME_NAMES.fullmatch(name)
    )


def _symbols(table: Table, names: list[str], header: list[Cell]) -> dict[str, list[int]]:
    """Return the columns of x and of f, each in the order of their numbers."""
    symbols = {}
    for symbol, pattern in SYMBOLS.items():
        numbered = sorted(
            (int(m[1]), k) for k, name in enumerate(names) if (m := pattern.fullmatch(name))
        )
        numbers = [number for number, _ in numbered]
        if numbers not in (list(range(len(numbers))), list(range(1, len(numbers) + 1))):
            raise ValueError(
                f"{table.source}: a column of {symbol} is missing or repeated in the header "
                f"{header}"
            )
        if numbered:
            symbols[symbol] = [column for _, column in numbered]
    return symbols


def _groups(
    table: Table, data: list[Row], names: list[str], width: int, splits: bool
) -> dict[str | None, list[Row]]:
    """Return the rows of each run; of a run with several generations, the last one's."""
    keys = [k for k, name in enumerate(names) if RUN_NAMES.fullmatch(name)]
    groups: dict[str | None, list[Row]] = defaultdict(list)
    gaps = [row.line > before.line + 1 for before, row in pairwise(data)]
    if keys:
        for row in data:
            groups[", ".join(f"{names[k]} {_label(table, row, k)}" for k in keys)].append(row)
    elif splits and any(gaps) and (table.hints.split or not all(gaps)):
        for row, run in zip(data, np.cumsum([1, *gaps]), strict=True):
            groups[f"set {run}"].append(row)
        table.notes.append(
            f"empty lines or comments part {len(groups)} runs; --no-split makes them one"
        )
    else:
        groups[None] = data
        if any(gaps) and table.hints.split is None:
            table.notes.append(
                "read it as one run; if the lines between its rows part runs, give --split"
            )
    if "problem" in names and len({_label(table, row, names.index("problem")) for row in data}) > 1:
        raise ValueError(f"{table.source} has runs on several problems; save a file for each")
    if clock := [k for k, name in enumerate(names) if TIME_NAMES.fullmatch(name)][:1]:
        return {label: _latest(table, rows, clock[0], width) for label, rows in groups.items()}
    return groups


def _label(table: Table, row: Row, column: int) -> str:
    cell = row.cells[column] if column < len(row.cells) else ""
    if cell == "":
        raise ValueError(
            f"{table.source}, line {row.line}, column {column + 1}: the run is not named"
        )
    number = parse(cell, table.mark)
    is_small_whole = number is not None and number.is_integer() and abs(number) < 2**53
    return f"{number:.0f}" if is_small_whole else str(cell).casefold()


def _latest(table: Table, rows: list[Row], clock: int, width: int) -> list[Row]:
    """Snapshots have equal sizes. Else the column may say when each member was born."""
    times = table.block(rows, [clock], width).values[:, 0]
    sizes = Counter(times.tolist())
    if len(sizes) == 1:
        return rows
    if (np.diff(times) < 0).any() or min(sizes.values()) == 1:
        note = f"column {clock + 1} varies, but not as snapshots would, so all rows are one set"
    else:
        note = f"took the last of the snapshots that column {clock + 1} numbers"
        rows = [row for row, time in zip(rows, times, strict=True) if time == times[-1]]
    if note not in table.notes:
        table.notes.append(note)
    return rows
