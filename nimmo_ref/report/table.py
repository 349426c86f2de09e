"""A table of text, apart from the format in which it is written."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

Style = Literal["plain", "best", "printed", "miss"]

MARKED = re.compile(r"(.+) ([-+~ ])")  # a number in a floating table, and its mark or a space


class Cell(NamedTuple):
    """A text, and how it is emphasised."""

    text: str
    style: Style = "plain"


@dataclass(frozen=True)
class ReportTable:
    """``rows`` are for people to read, and ``records`` the same facts for programs, unrounded.

    The first ``labels`` columns say what a row is about. With ``prose``, the others hold sentences.
    The last ``footer`` rows sum up the others. A ``floating`` table is meant for a user's paper:
    in LaTeX it is a ``table*`` with a caption.
    """

    name: str
    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    records: Sequence[Mapping[str, object]]
    note: str = ""
    labels: int = 1
    prose: bool = False
    floating: bool = False
    footer: int = 0

    def widths(self) -> list[int]:
        """Return the width of each column, in characters."""
        columns = zip(self.header, *([cell.text for cell in row] for row in self.rows), strict=True)
        return [max(map(len, column)) for column in columns]

    def blocks(self, width: int, gap: int = 2) -> Iterator["ReportTable"]:
        """Split the columns over tables of at most ``width`` characters, each with the labels."""
        widths, labels = [w + gap for w in self.widths()], list(range(self.labels))
        groups = [labels]
        for column in range(self.labels, len(widths)):
            full = sum(widths[k] for k in [*groups[-1], column]) > width
            if full and groups[-1] != labels and not self.prose:
                groups.append(labels)
            groups[-1] = [*groups[-1], column]
        for group in groups:
            yield replace(
                self,
                title=self.title if group is groups[0] else f"{self.name}, continued",
                header=[self.header[k] for k in group],
                rows=[[row[k] for k in group] for row in self.rows],
                note=self.note if group is groups[-1] else "",
            )

    def is_left(self, column: int) -> bool:
        """Say whether a column is aligned to the left, as text is."""
        return self.prose or column < self.labels
