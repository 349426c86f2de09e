"""What passes between the readers: a user's hints, blocks of numbers, and populations."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from nimmo_ref.core.arrays import Array

MAX_BYTES = 200 * 10**6  # of a file, and of what it unpacks to
MAX_NUMBERS = MAX_BYTES // 8

# How a saved population is marked when its run was stopped early, and the note that it gets.
UNFINISHED_COMMENT = "# This is the population of an unfinished run."
UNFINISHED_ARRAY = "unfinished_run"
UNFINISHED_NOTE = "this is the population of an unfinished run"


@dataclass(frozen=True)
class Hints:
    """What settles an ambiguous file. Each is also a flag of the commands; None means detect.

    Attributes
    ----------
    columns
        What the columns hold: ``"x"``, ``"f"``, ``"xf"``, ``"fx"``, or with counts, and ``_`` for
        columns to skip, ``"_1,x2,f3"``.
    decimal
        The decimal mark, ``"."`` or ``","``.
    encoding
        The text's encoding.
    header
        Whether the first row is a header.
    split
        Whether empty lines and comments part the runs.
    sheet
        The sheet of a workbook, or the array of a .mat or .npz file.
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
    """A finite matrix from a file. ``lines`` says where each row stands, if the file has lines."""

    values: Array
    source: str
    lines: Sequence[int] | None = None

    def __post_init__(self) -> None:
        if self.values.size == 0:
            raise ValueError(f"{self.source} holds no points")
        if not (finite := np.isfinite(self.values).all(axis=1)).all():
            row = int(finite.argmin())
            raise ValueError(f"{self.where(row)} is NaN or infinite: {self.values[row].tolist()}")

    @property
    def width(self) -> int:
        return int(self.values.shape[1])

    def where(self, row: int) -> str:
        return f"{self.source}, " + (f"line {self.lines[row]}" if self.lines else f"row {row + 1}")

    def columns(self, which: slice) -> "Block":
        return Block(self.values[:, which], self.source, self.lines)


@dataclass
class Found:
    """One run as a file gives it: variables and objectives, or else ``unnamed`` columns."""

    X: Block | None = None
    F: Block | None = None
    unnamed: Block | None = None
    label: str | None = None
    paired: bool = True  # each row of F belongs to that row of X
    notes: list[str] = field(default_factory=list)


@dataclass(frozen=True, eq=False)
class Population:
    """One run's final set. ``X`` or ``F`` is None if neither the file nor the problem gives it.

    ``label`` tells apart the runs of one file. ``notes`` says what was decided on evidence, and
    what looks wrong. Unless ``paired``, the rows of ``X`` and ``F`` do not correspond.
    """

    source: str
    label: str | None
    X: Array | None
    F: Array | None
    paired: bool = True
    notes: tuple[str, ...] = ()


def refuse_if_beyond(size: int, limit: int, unit: str, source: str) -> None:
    if size > limit:
        raise ValueError(f"{source} is too large: {size:,} {unit}, and the limit is {limit:,}")
