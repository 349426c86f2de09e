"""The tables printed in the paper and its supplement, and the rule for agreeing with them."""

import csv
import math
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from golden.scores import METRICS, Table

PRINTED_RUNS = 31

# study: (the tables of means for IGD, IGDX and PSP; the table of average ranks)
TABLE_NUMBERS = {
    "comparison": (("1", "2", "3"), "4"),
    "neighbourhood": (("S.1", "S.2", "S.3"), "5"),
    "population": (("S.4", "S.5", "S.6"), "6"),
    "fitness": (("S.7", "S.8", "S.9"), "7"),
}


def agrees(sample: ArrayLike, as_printed: str) -> bool:
    """Say whether our runs agree with a mean of 31 runs, given with its printed digits.

    With our mean m and standard deviation s over n runs, and the printed value p, they agree if
    |m - p| <= max(3 s sqrt(1/n + 1/31), 0.03 p) + half a unit of p's last digit. The 3% allows
    for the paper's randomly drawn reference sets. A single run has s = 0.

    >>> agrees([0.1029, 0.1031], "0.1000"), agrees([0.1030, 0.1032], "0.1000")
    (True, False)
    """
    values = np.asarray(sample, dtype=float)
    if values.ndim != 1 or values.size == 0 or np.isnan(values).any():
        raise ValueError(f"the sample must be one or more numbers, not {values.tolist()}")
    if np.isinf(values).any():
        return False
    n, s = len(values), values.std(ddof=1) if len(values) > 1 else 0.0
    p, last_digit = float(as_printed), 10.0 ** -len(as_printed.partition(".")[2])
    allowed = max(3 * s * math.sqrt(1 / n + 1 / PRINTED_RUNS), 0.03 * p) + last_digit / 2
    return bool(abs(values.mean() - p) <= allowed)


@cache
def printed(study: str, metric: str) -> Table:
    """Return a table as printed: its means, ranks and marks, and the printed average ranks."""
    if study not in TABLE_NUMBERS or metric not in METRICS:
        raise ValueError(
            f"no table is printed for {study!r} and {metric!r}; the studies are "
            f"{', '.join(TABLE_NUMBERS)}, and the metrics {', '.join(METRICS)}"
        )
    of_means, of_ranks = TABLE_NUMBERS[study]
    source = rows("tables_1_to_3" if study == "comparison" else "supplement")
    cells = {
        (problem, entry): (mean, rank, mark)
        for table, _, problem, entry, mean, rank, mark in source
        if table == of_means[METRICS.index(metric)]
    }
    problems, entries = (tuple(dict.fromkeys(names)) for names in zip(*cells, strict=True))
    average = {
        row[2]: float(row[3]) for row in rows("tables_4_to_7") if row[:2] == [of_ranks, metric]
    }
    means, ranks = (
        np.array([[float(cells[p, e][k]) for e in entries] for p in problems]) for k in (0, 1)
    )
    decimals = len(cells[problems[0], entries[0]][0].partition(".")[2])
    average_ranks = np.array([average[entry] for entry in entries])
    for array in (means, ranks, average_ranks):
        array.flags.writeable = False  # every caller gets this same table
    return Table(
        metric,
        problems,
        entries,
        means,
        ranks,
        average_ranks,
        lambda p, e: cells[p, e][2],
        decimals,
    )


class Point(NamedTuple):
    """A point measured from Figure 2, with the fitness printed in its panels (b) and (c)."""

    label: str
    x: tuple[float, float]
    f: tuple[float, float]
    ibea: float
    nimmo: float | None


def figure2_points() -> list[Point]:
    return [
        Point(
            label, (float(x1), float(x2)), (float(f1), float(f2)), float(b), float(c) if c else None
        )
        for label, x1, x2, f1, f2, b, c in rows("figure2_points")
    ]


def rows(name: str) -> list[list[str]]:
    """Return the rows of a file of printed numbers, without its header."""
    text = (Path(__file__).with_name("paper") / f"{name}.csv").read_text(encoding="utf-8")
    return list(csv.reader(text.splitlines()))[1:]
