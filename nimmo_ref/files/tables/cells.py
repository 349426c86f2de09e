"""Rows of cells, and the numbers in them."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from nimmo_ref.files.numbers import MISSING, Cell, decimal_mark, is_number, is_value, parse
from nimmo_ref.files.tables.layout import with_lists_spread, without_side_notes
from nimmo_ref.files.tables.text import Row
from nimmo_ref.files.types import UNFINISHED_COMMENT, UNFINISHED_NOTE, Block, Hints

ROWS_SAMPLED = 300


class NoNumbersError(ValueError):
    """The table is empty, or holds only words."""


@dataclass
class Table:
    """The rows of a text file or a sheet. ``separator`` is None for a sheet.

    ``filled`` has the rows with cells, ``usual`` says which cells of a typical row hold values,
    and ``mark`` is the decimal mark. ``unit`` is the word for a row in a message.
    """

    rows: list[Row]
    source: str
    separator: str | None
    hints: Hints
    unit: str = "line"

    def __post_init__(self) -> None:
        is_unfinished = any(row.comment == UNFINISHED_COMMENT for row in self.rows[:1])
        self.notes = [UNFINISHED_NOTE] if is_unfinished else []
        self.rows = without_side_notes(with_lists_spread(self.rows), self.notes)
        self.filled = [row for row in self.rows if row.cells]
        kinds = Counter(
            kind_of(row)
            for row in self.filled[-ROWS_SAMPLED:][::-1]
            if any(map(is_value, row.cells))
        )
        if not kinds:
            raise NoNumbersError(f"{self.source} holds no numbers")
        self.usual = max(kinds, key=lambda kind: (kinds[kind], sum(kind)))
        likely = {";": ",", None: None}.get(self.separator, ".")
        cells = (
            (row.line, cell)
            for row in self.filled
            if kind_of(row) == self.usual
            for cell in row.cells
        )
        self.mark = self.hints.decimal or decimal_mark(cells, self.source, likely)

    def block(self, rows: Sequence[Row], columns: Sequence[int], width: int) -> Block:
        """Parse some columns of rows, none of which may be longer than ``width``."""
        values = np.empty((len(rows), len(columns)))
        for k, (line, cells, *_) in enumerate(rows):
            if not max(columns) < len(cells) <= width:
                raise ValueError(
                    f"{self.source}, {self.unit} {line} is ragged: it has {len(cells)} values, "
                    f"but the table {width} columns"
                )
            numbers = [parse(cells[column], self.mark) for column in columns]
            if None in numbers:
                column = columns[numbers.index(None)]
                raise ValueError(
                    f"{self.source}, {self.unit} {line}, column {column + 1}: "
                    f"{self._fault(cells[column])}"
                )
            values[k] = numbers
        return Block(values, self.source, [row.line for row in rows], self.unit)

    def _fault(self, cell: Cell) -> str:
        if cell == "" or MISSING.fullmatch(str(cell)):
            return f"{cell!r} is missing, NaN or infinite" if cell else "the value is missing"
        if is_number(cell):
            return f"{cell} does not have the decimal mark {self.mark!r} of the other numbers"
        return f"{cell!r:.60} is not a number"


def kind_of(row: Row) -> tuple[bool, ...]:
    """Say which cells of a row hold values."""
    return tuple(map(is_value, row.cells))
