"""From rows of cells to runs: the title, the header, the columns' names and the runs' ends."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from nimmo_ref.files._numbers import MISSING, Cell, decimal_mark, is_number, is_value, parse
from nimmo_ref.files._text import SPACES, Row, split
from nimmo_ref.files._types import Block, Found, Hints

SYMBOLS = {
    "x": re.compile(r"(?:x|var|variable|dec|decision|decisionvariable)(\d+)"),
    "f": re.compile(r"(?:f|obj|objective|fun)(\d+)"),
}
RUN_NAMES = re.compile(
    r"(run|seed|trial|rep|repeat|repetition|replicate)(id|no|number|index)?|algorithm|problem"
)
TIME_NAMES = re.compile(r"n?(gen|generation|iter|iteration|fe|evals?|evaluations)")
INDEX_NAMES = ("", "unnamed0", "index", "id")
ROWS_SAMPLED = 300


def simple(cell: Cell) -> str:
    """Return a column's name without case, punctuation or a unit in brackets."""
    text = f"{cell:g}" if isinstance(cell, float) else cell
    return re.sub(r"[\W_]", "", re.sub(r"(?<=\d)\s*[(\[].*[)\]]$", "", text.casefold()))


def _names_columns(cells: Sequence[Cell]) -> bool:
    return any(pattern.fullmatch(simple(cell)) for cell in cells for pattern in SYMBOLS.values())


@dataclass
class Table:
    """``separator`` is None for a workbook."""

    rows: list[Row]
    source: str
    separator: str | None
    hints: Hints

    def __post_init__(self) -> None:
        self.notes: list[str] = []
        self.filled = [row for row in self.rows if row.cells]
        kinds = Counter(
            _kind(row) for row in self.filled[-ROWS_SAMPLED:][::-1] if any(map(is_value, row.cells))
        )
        if not kinds:
            raise ValueError(f"{self.source} holds no numbers")
        self.usual = max(kinds, key=lambda kind: (kinds[kind], sum(kind)))
        likely = {";": ",", None: None}.get(self.separator, ".")
        cells = (
            (row.line, cell)
            for row in self.filled
            if _kind(row) == self.usual
            for cell in row.cells
        )
        self.mark = self.hints.decimal or decimal_mark(cells, self.source, likely)

    def block(self, rows: Sequence[Row], columns: Sequence[int], width: int) -> Block:
        """Parse some columns of rows, none of which may be longer than ``width``."""
        values = np.empty((len(rows), len(columns)))
        for k, (line, cells, _) in enumerate(rows):
            if not max(columns) < len(cells) <= width:
                raise ValueError(
                    f"{self.source}, line {line} is ragged: it has {len(cells)} values, but the "
                    f"table {width} columns"
                )
            numbers = [parse(cells[column], self.mark) for column in columns]
            if None in numbers:
                column = columns[numbers.index(None)]
                raise ValueError(
                    f"{self.source}, line {line}, column {column + 1}: {self._fault(cells[column])}"
                )
            values[k] = numbers
        return Block(values, self.source, [row.line for row in rows])

    def _fault(self, cell: Cell) -> str:
        if cell == "" or MISSING.fullmatch(str(cell)):
            return f"{cell!r} is missing, NaN or infinite" if cell else "the value is missing"
        if is_number(cell):
            return f"{cell} does not have the decimal mark {self.mark!r} of the other numbers"
        return f"{cell!r:.60} is not a number"

    def runs(self, *, may_split: bool = True) -> list[Found]:
        header, data = self._header_and_data()
        if not data:
            raise ValueError(f"{self.source} holds no numbers below its header")
        names = [simple(cell) for cell in header]
        if names and len(names) == len(self.usual) - 1 and _names_columns(header):
            names.insert(0, "")  # R leaves its row names without a heading
        width = len(names) if _names_columns(header) else len(self.usual)
        names = names if len(names) == width else []
        splits = self.hints.split
        if splits is None:
            splits = may_split and self.separator in (SPACES, "\t") and not header
        groups = self._groups(data, names, width, splits)

        symbols = {} if self.hints.columns else self._symbols(names, header)
        other = [k for k in range(width) if not any(k in columns for columns in symbols.values())]
        plain = [k for k in other if not names or not _is_bookkeeping(names[k], k)]
        if symbols and (unused := [names[k] for k in plain]):
            self.notes.append(f"ignored the columns {', '.join(unused)}")
        elif not symbols:  # a column that is empty throughout, or of words under a heading, is none
            words = [
                k for k in plain if not any(k < len(r.cells) and is_value(r.cells[k]) for r in data)
            ]
            empty = [k for k in words if all(k >= len(r.cells) or r.cells[k] == "" for r in data)]
            plain = [k for k in plain if k not in (words if names else empty)]
            if not plain:
                raise ValueError(f"{self.source} has no column of variables or objectives")
        found = []
        for label, rows in groups.items():
            X, F = (self.block(rows, symbols[s], width) if s in symbols else None for s in "xf")
            unnamed = None if symbols else self.block(rows, plain, width)
            found.append(Found(X, F, unnamed, label, notes=list(self.notes)))
        return found

    def _header_and_data(self) -> tuple[list[Cell], list[Row]]:
        """Titles and units are left out, but never a row that may be a damaged point."""
        rows = self.filled
        start = next(k for k, row in enumerate(rows) if _kind(row) == self.usual)
        numbered = next(
            (k for k, row in enumerate(rows[: start + 1]) if self._is_numbered_header(row)), None
        )
        if self.hints.header and start == 0:
            numbered = 0
        if numbered is not None:
            return rows[numbered].cells, rows[numbered + 1 :]
        named = [
            k
            for k in range(start)
            if _names_columns(rows[k].cells) and not any(map(is_value, rows[k].cells))
        ]
        below = (
            max(named, key=lambda k: (sum(_names_columns([c]) for c in rows[k].cells), k)) + 1
            if named
            else 0
        )
        header = rows[below - 1].cells if named else []
        for k in range(below, start):
            cells = rows[k].cells
            if not any(map(is_value, cells)):
                header = header if named or len(cells) != len(self.usual) else cells
            elif (
                named
                or is_value(first := next(c for c in cells if c != ""))
                or not re.match(r"[^\W\d]{2}", str(first))
            ):
                start = k
                break
            else:
                self.notes.append(f"took line {rows[k].line} for a title")
        header = header or self._commented_header(rows[start].line)
        return header, [row for row in rows[start:] if row.cells != header]

    def _is_numbered_header(self, row: Row) -> bool:
        """pandas heads unnamed columns 0, 1, ..., after an empty cell if it writes its index."""
        cells = [
            simple(cell) if isinstance(cell, float) and cell.is_integer() and cell >= 0 else cell
            for cell in row.cells
        ]
        numbers = [str(k) for k in range(len(cells))]
        if (
            self.hints.header is False
            or len(cells) < 2
            or cells not in (numbers, ["", *numbers[:-1]])
        ):
            return False
        if cells[0] == "" or self.hints.header:
            return True
        others = (cell for other in self.filled if other is not row for cell in other.cells)
        if (
            self.separator == SPACES
            or len(self.filled) == 1
            or any(re.fullmatch(r"-?\d+", str(c)) for c in others)
        ):
            return False  # pandas writes 1.0, so this writer is another
        if len(cells) == 2:
            raise ValueError(
                f"{self.source}, line {row.line} may be the point (0, 1) or pandas' header; "
                "settle it with --header or --no-header"
            )
        self.notes.append(f"took line {row.line} for pandas' header; --no-header makes it a point")
        return True

    def _commented_header(self, first_line: int) -> list[Cell]:
        """numpy writes its header as a comment, whose separator is the caller's choice."""
        comments = [row.comment for row in self.rows if row.comment and row.line < first_line]
        for separator in (self.separator or SPACES, ",", SPACES) if comments else ():
            cells = split(comments[-1].lstrip("#% "), separator)
            if len(cells) == len(self.usual) and _names_columns(cells):
                return cells
        return []

    def _symbols(self, names: list[str], header: list[Cell]) -> dict[str, list[int]]:
        """Return the columns of x and of f, each in the order of their numbers."""
        symbols = {}
        for symbol, pattern in SYMBOLS.items():
            numbered = sorted(
                (int(m[1]), k) for k, name in enumerate(names) if (m := pattern.fullmatch(name))
            )
            numbers = [number for number, _ in numbered]
            if numbers not in (list(range(len(numbers))), list(range(1, len(numbers) + 1))):
                raise ValueError(
                    f"{self.source}: a column of {symbol} is missing or repeated in the header "
                    f"{header}"
                )
            if numbered:
                symbols[symbol] = [column for _, column in numbered]
        return symbols

    def _groups(
        self, data: list[Row], names: list[str], width: int, splits: bool
    ) -> dict[str | None, list[Row]]:
        """Return the rows of each run; of a run with several generations, the last one's."""
        keys = [k for k, name in enumerate(names) if RUN_NAMES.fullmatch(name)]
        groups: dict[str | None, list[Row]] = defaultdict(list)
        gaps = [row.line > before.line + 1 for before, row in pairwise(data)]
        if keys:
            for row in data:
                groups[", ".join(f"{names[k]} {self._label(row, k)}" for k in keys)].append(row)
        elif splits and any(gaps) and (self.hints.split or not all(gaps)):
            for row, run in zip(data, np.cumsum([1, *gaps]), strict=True):
                groups[f"set {run}"].append(row)
            self.notes.append(
                f"empty lines or comments part {len(groups)} runs; --no-split makes them one"
            )
        else:
            groups[None] = data
            if any(gaps) and self.hints.split is None:
                self.notes.append(
                    "read it as one run; if the lines between its rows part runs, give --split"
                )
        if (
            "problem" in names
            and len({self._label(row, names.index("problem")) for row in data}) > 1
        ):
            raise ValueError(f"{self.source} has runs on several problems; save a file for each")
        if clock := [k for k, name in enumerate(names) if TIME_NAMES.fullmatch(name)][:1]:
            return {label: self._latest(rows, clock[0], width) for label, rows in groups.items()}
        return groups

    def _label(self, row: Row, column: int) -> str:
        cell = row.cells[column] if column < len(row.cells) else ""
        if cell == "":
            raise ValueError(
                f"{self.source}, line {row.line}, column {column + 1}: the run is not named"
            )
        number = parse(cell, self.mark)
        is_small_whole = number is not None and number.is_integer() and abs(number) < 2**53
        return f"{number:.0f}" if is_small_whole else str(cell).casefold()

    def _latest(self, rows: list[Row], clock: int, width: int) -> list[Row]:
        """Snapshots have equal sizes. Else the column may say when each member was born."""
        times = self.block(rows, [clock], width).values[:, 0]
        sizes = Counter(times.tolist())
        if len(sizes) == 1:
            return rows
        if (np.diff(times) < 0).any() or min(sizes.values()) == 1:
            note = f"column {clock + 1} varies, but not as snapshots would, so all rows are one set"
        else:
            note = f"took the last of the snapshots that column {clock + 1} numbers"
            rows = [row for row, time in zip(rows, times, strict=True) if time == times[-1]]
        self.notes += [note] * (note not in self.notes)
        return rows


def _kind(row: Row) -> tuple[bool, ...]:
    return tuple(map(is_value, row.cells))


def _is_bookkeeping(name: str, column: int) -> bool:
    return (column == 0 and name in INDEX_NAMES) or bool(
        RUN_NAMES.fullmatch(name) or TIME_NAMES.fullmatch(name)
    )
