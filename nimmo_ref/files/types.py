"""The records that the readers share: a user's hints, blocks of numbers, and runs."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from nimmo_ref.core.arrays import Array

MAX_BYTES = 200 * 10**6  # of a file, and of what it unpacks to
MAX_NUMBERS = MAX_BYTES // 8

# How a saved population is marked when its run was stopped early, and the note that it gets.
UNFINISHED_COMMENT = "# This is the population of an unfinished run."
UNFINISHED_ARRAY = "unfinished_run"
UNFINISHED_NOTE = "this is the population of an unfinished run"

MEANING = {"x": "variables", "f": "objectives"}


class NotARunError(ValueError):
    """The file can be read, but it holds something other than a population."""


@dataclass(frozen=True)
class Hints:
    """Settings for a file that can be read in more than one way.

    Each is also a flag of the commands. None means that it is detected from the file.

    Parameters
    ----------
    columns
        What the columns hold: ``"x"`` (variables), ``"f"`` (objectives), ``"xf"`` or ``"fx"``.
        A letter may have a count, ``_`` skips columns, and ``r`` is a column that numbers the
        runs, as in ``"r,_1,x2,f3"``.
    decimal
        The decimal mark, ``"."`` or ``","``.
    encoding
        The encoding of a text file, such as ``"cp1251"``.
    header
        Whether the first row is a header.
    split
        Whether empty lines and comments separate the runs.
    sheet
        The sheets of a workbook, or the arrays of a .mat, .npz or JSON file, that are to be read.
        Commas separate names, dots lead into structs and cells, and ``*`` stands for any text.
    """

    columns: str | None = None
    decimal: Literal[".", ","] | str | None = None
    encoding: str | None = None
    header: bool | None = None
    split: bool | None = None
    sheet: str | None = None

    def __post_init__(self) -> None:
        if self.decimal not in (None, ".", ","):
            raise ValueError(f"the decimal mark must be '.' or ',', not {self.decimal!r}")


@dataclass(frozen=True, eq=False)
class Block:
    """A matrix of finite numbers from a file.

    ``lines`` says where each row stands in its table, and ``unit`` is the word for such a place.
    """

    values: Array
    source: str
    lines: Sequence[int] | NDArray[np.intp] | None = None
    unit: str = "line"

    def __post_init__(self) -> None:
        if self.values.size == 0:
            raise ValueError(f"{self.source} holds no points")
        if not (finite := np.isfinite(self.values)).all():
            row = int(finite.all(axis=1).argmin())
            raise ValueError(f"{self.where(row)} is NaN or infinite: {self.values[row].tolist()}")

    @property
    def width(self) -> int:
        """The number of columns."""
        return int(self.values.shape[1])

    def where(self, row: int) -> str:
        """Return the place of a row, for a message."""
        place = f"row {row + 1}" if self.lines is None else f"{self.unit} {self.lines[row]}"
        return f"{self.source}, {place}"

    def columns(self, which: slice) -> "Block":
        """Return a block of some columns."""
        return Block(self.values[:, which], self.source, self.lines, self.unit)

    def rows(self, which: NDArray[np.intp]) -> "Block":
        """Return a block of some rows, which keep their lines."""
        lines = None if self.lines is None else np.asarray(self.lines)[which]
        return Block(self.values[which], self.source, lines, self.unit)


@dataclass
class Found:
    """One run as a file gives it, before it is checked against a problem.

    Attributes
    ----------
    X, F
        The columns that the file names as variables and as objectives.
    unnamed
        The other columns of numbers.
    label
        What tells this run from the others of its file, for people to read.
    paired
        Whether each row of ``F`` belongs to the same row of ``X``.
    notes
        What was decided while reading.
    place
        Where the run is within its file: the names of its sheet, fields or run column.
    stated
        The algorithm and the problem, under these two keys, if the file states them.
    unnamed_headings
        The headings of the unnamed columns that stand beside named ones.
    header_fault
        An error about the header, to be raised unless evaluating the columns settles them.
    header_may_be_default
        Whether the variables are headed X1, X2, ..., which R also does for any matrix.
    header_may_be_point
        An error about a first row of 0 and 1, to be raised unless that cannot be a point.
    """

    X: Block | None = None
    F: Block | None = None
    unnamed: Block | None = None
    label: str | None = None
    paired: bool = True
    notes: list[str] = field(default_factory=list)
    place: tuple[str, ...] = ()
    stated: dict[str, str] = field(default_factory=dict)
    unnamed_headings: tuple[str, ...] = ()
    header_fault: str | None = None
    header_may_be_default: bool = False
    header_may_be_point: str | None = None

    @property
    def blocks(self) -> list[Block]:
        """Those of ``X``, ``unnamed`` and ``F`` that are there."""
        return [block for block in (self.X, self.unnamed, self.F) if block]


@dataclass(frozen=True, eq=False)
class Population:
    """The final set of one run.

    Attributes
    ----------
    source
        The file that holds the run.
    label
        What tells this run from the others of its file, or None.
    X, F
        The variables and the objectives, with a solution in each row. Either is None if neither
        the file nor the problem gives it.
    paired
        Whether each row of ``F`` belongs to the same row of ``X``.
    notes
        What was decided while reading, and what looks wrong.
    algorithm
        The algorithm, if the file names it.
    """

    source: str
    label: str | None
    X: Array | None
    F: Array | None
    paired: bool = True
    notes: tuple[str, ...] = ()
    algorithm: str | None = None


def check_size(size: int, limit: int, unit: str, source: str) -> None:
    """Raise ``ValueError`` if a file is larger than the limit."""
    if size > limit:
        raise ValueError(f"{source} is too large: {size:,} {unit}, and the limit is {limit:,}")
