"""The numbers that are printed in the paper and in its supplement."""

import csv
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from golden.scores import METRICS, Table


class TableNumbers(NamedTuple):
    """Where a study is printed: a table of means for each indicator, and one of average ranks."""

    of_means: Mapping[str, str]
    of_ranks: str

    @property
    def span(self) -> str:
        """The tables of means as a range, such as ``1-3``."""
        return f"{min(self.of_means.values())}-{max(self.of_means.values())}"


TABLE_NUMBERS = {
    "comparison": TableNumbers({"IGD": "1", "IGDX": "2", "PSP": "3"}, "4"),
    "neighbourhood": TableNumbers({"IGD": "S.1", "IGDX": "S.2", "PSP": "S.3"}, "5"),
    "population": TableNumbers({"IGD": "S.4", "IGDX": "S.5", "PSP": "S.6"}, "6"),
    "fitness": TableNumbers({"IGD": "S.7", "IGDX": "S.8", "PSP": "S.9"}, "7"),
}


@cache
def printed(study: str, metric: str) -> Table:
    """Return a table as it is printed in Tanabe and Ishibuchi (2019) or in their supplement.

    Parameters
    ----------
    study
        ``"comparison"``, ``"neighbourhood"``, ``"population"`` or ``"fitness"``.
    metric
        ``"IGD"``, ``"IGDX"`` or ``"PSP"``.

    Returns
    -------
    Table
        The printed means, ranks and marks. Its average ranks are those of Tables 4 to 7, which are
        not always the means of the printed ranks.
    """
    if study not in TABLE_NUMBERS or metric not in METRICS:
        raise ValueError(
            f"no table is printed for {study!r} and {metric!r}; the studies are "
            f"{', '.join(TABLE_NUMBERS)}, and the metrics {', '.join(METRICS)}"
        )
    numbers = TABLE_NUMBERS[study]
    cells = {
        (problem, entry): _Cell(mean, rank, mark)
        for table, _, problem, entry, mean, rank, mark in _rows(
            "tables_1_to_3" if study == "comparison" else "supplement"
        )
        if table == numbers.of_means[metric]
    }
    average_rank = {
        entry: float(rank)
        for table, indicator, entry, rank in _rows("tables_4_to_7")
        if (table, indicator) == (numbers.of_ranks, metric)
    }
    problems, entries = (tuple(dict.fromkeys(names)) for names in zip(*cells, strict=True))
    means = np.array([[float(cells[p, e].mean) for e in entries] for p in problems])
    ranks = np.array([[float(cells[p, e].rank) for e in entries] for p in problems])
    average_ranks = np.array([average_rank[entry] for entry in entries])
    for array in (means, ranks, average_ranks):
        array.flags.writeable = False  # every caller gets this same table
    [decimals] = {len(cell.mean.partition(".")[2]) for cell in cells.values()}

    def mark(problem: str, entry: str) -> str:
        return cells[problem, entry].mark

    return Table(metric, problems, entries, means, ranks, average_ranks, mark, decimals)


def share_of_mu(entry: str) -> float:
    """Return T / mu for a column of the study of T.

    >>> share_of_mu("T=0.05mu")
    0.05
    """
    return float(entry.removeprefix("T=").removesuffix("mu"))


class _Cell(NamedTuple):
    mean: str
    rank: str
    mark: str


class Point(NamedTuple):
    """A point measured from Figure 2, with the fitness that panels (b) and (c) print for it."""

    label: str
    x: tuple[float, float]
    f: tuple[float, float]
    ibea: float
    nimmo: float | None


def figure2_points() -> list[Point]:
    """Return the twelve points of Figure 2. Panel (c) prints a fitness for only four of them."""
    return [
        Point(
            label,
            (float(x1), float(x2)),
            (float(f1), float(f2)),
            float(ibea),
            float(nimmo) if nimmo else None,
        )
        for label, x1, x2, f1, f2, ibea, nimmo in _rows("figure2_points")
    ]


@cache
def _rows(name: str) -> list[list[str]]:
    """Return the rows of a file of printed numbers, without its header."""
    text = (Path(__file__).with_name("paper") / f"{name}.csv").read_text(encoding="utf-8")
    _header, *rows = csv.reader(text.splitlines())
    return rows
