"""The rows of a table below its header, kept either as cells or as one matrix."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from nimmo_ref.core.arrays import Array
from nimmo_ref.files.numbers import Cell, is_value, parse
from nimmo_ref.files.tables.cells import Table
from nimmo_ref.files.tables.text import Row
from nimmo_ref.files.types import Block

Indices = NDArray[np.intp]


class Body(Protocol):
    """What the sorting of columns and runs needs from the rows."""

    def __len__(self) -> int: ...

    def line(self, row: int) -> int:
        """Return the line of the file on which a row stands."""

    def gaps(self) -> NDArray[np.bool_]:
        """Say between which neighbouring rows the file has an empty line or a comment."""

    def block(self, rows: Indices | None, columns: Sequence[int]) -> Block:
        """Return the numbers in some columns of some rows. None stands for all rows."""

    def labels(self, column: int) -> tuple[list[str], Indices]:
        """Return the distinct entries of a column, and for each row the index of its entry."""

    def has_values(self, column: int) -> bool:
        """Say whether some cell of a column holds a number, or a word such as NaN."""

    def is_empty(self, column: int) -> bool:
        """Say whether all cells of a column are empty."""


@dataclass
class CellBody:
    """Rows of cells, which are parsed when they are asked for."""

    table: Table
    rows: list[Row]
    width: int

    def __len__(self) -> int:
        return len(self.rows)

    def line(self, row: int) -> int:
        return self.rows[row].line

    def gaps(self) -> NDArray[np.bool_]:
        return np.diff([row.line for row in self.rows]) > 1

    def block(self, rows: Indices | None, columns: Sequence[int]) -> Block:
        chosen = self.rows if rows is None else [self.rows[k] for k in rows]
        return self.table.block(chosen, columns, self.width)

    def labels(self, column: int) -> tuple[list[str], Indices]:
        known: dict[str, tuple[int, str]] = {}
        codes = []
        for cell in self._cells(column):
            number = parse(cell, self.table.mark)
            label = str(cell) if number is None else _label(number, cell)
            codes.append(known.setdefault(label.casefold(), (len(known), label))[0])
        return [label for _, label in known.values()], np.array(codes)

    def has_values(self, column: int) -> bool:
        return any(map(is_value, self._cells(column)))

    def is_empty(self, column: int) -> bool:
        return all(cell == "" for cell in self._cells(column))

    def _cells(self, column: int) -> list[Cell]:
        return [row.cells[column] if column < len(row.cells) else "" for row in self.rows]


@dataclass
class MatrixBody:
    """Rows that are all numbers, on consecutive lines of a file."""

    values: Array
    source: str
    first_line: int

    def __len__(self) -> int:
        return len(self.values)

    def line(self, row: int) -> int:
        return self.first_line + row

    def gaps(self) -> NDArray[np.bool_]:
        return np.zeros(len(self) - 1, dtype=bool)

    def block(self, rows: Indices | None, columns: Sequence[int]) -> Block:
        first, count = columns[0], len(columns)
        is_slice = list(columns) == list(range(first, first + count))  # which needs no copy
        values = self.values[:, slice(first, first + count) if is_slice else list(columns)]
        if rows is None:
            return Block(values, self.source, range(self.first_line, self.first_line + len(self)))
        return Block(values[rows], self.source, rows + self.first_line)

    def labels(self, column: int) -> tuple[list[str], Indices]:
        distinct, codes = np.unique(self.values[:, column], return_inverse=True)
        return [_label(number, number) for number in distinct.tolist()], codes

    def has_values(self, column: int) -> bool:
        return True

    def is_empty(self, column: int) -> bool:
        return False


def _label(number: float, cell: Cell) -> str:
    """Spell 1, 1.0 and 1e0 alike, but keep the digits of a seed that a float cannot hold."""
    return f"{number:.0f}" if number.is_integer() and abs(number) < 2**53 else str(cell)
