"""Means that later papers publish, and the rule that says whether our runs agree with one.

``published.csv`` holds the numbers of two sources:

Li2023
    W. Li, T. Zhang, R. Wang, S. Huang and J. Liang, Swarm and Evolutionary Computation 77 (2023),
    101253. The means and standard deviations are computed from the 30 runs that the authors
    released, which underlie the tables of their supplement.
Tanabe2018
    R. Tanabe and H. Ishibuchi, "A decomposition-based evolutionary algorithm for multi-modal
    multi-objective optimization", PPSN XV (2018), Table 1.
"""

import csv
import math
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from golden.agreement import REFERENCE_SET_ALLOWANCE, STANDARD_ERRORS, Difference, rounding_error


class PublishedMean(NamedTuple):
    """One cell of a published table, with the settings of its runs."""

    source: str
    problem: str
    algorithm: str
    indicator: str
    as_printed: str
    std: float | None
    runs: int
    mu: int
    max_evals: int
    note: str  # why the cell cannot be compared with ours, if there is a reason

    @property
    def mean(self) -> float:
        """The published mean as a number."""
        return float(self.as_printed)


@cache
def published_means() -> tuple[PublishedMean, ...]:
    """Return every cell of ``published.csv``."""
    with Path(__file__).with_name("published.csv").open(encoding="utf-8", newline="") as file:
        return tuple(
            PublishedMean(
                source=row["source"],
                problem=row["problem"],
                algorithm=row["algorithm"],
                indicator=row["indicator"],
                as_printed=row["mean"],
                std=float(row["std"]) if row["std"] else None,
                runs=int(row["runs"]),
                mu=int(row["population"]),
                max_evals=int(row["evaluations"]),
                note=row["note"],
            )
            for row in csv.DictReader(file)
        )


def difference_from(sample: ArrayLike, cell: PublishedMean) -> Difference | None:
    """Compare our runs with a published mean.

    This is the rule of ``golden.agrees``, with the published spread where there is one. Our n runs
    have the mean m and the standard deviation s, and the published N runs have p and S. They agree
    if ``|m - p| <= max(3 sqrt(s^2/n + S^2/N), 0.03 p) + half a unit of p's last digit``. Where S is
    not published, s stands in for it.

    Parameters
    ----------
    sample
        The value of each of our runs, of which there must be at least two.
    cell
        The published mean.

    Returns
    -------
    Difference or None
        Both means, and whether they agree. None means undecided: either mean is infinite, which a
        single run can cause, or the cell has a note that its problem is not ours.
    """
    values = np.asarray(sample, dtype=float)
    if values.ndim != 1 or values.size < 2 or np.isnan(values).any():
        raise ValueError(f"the sample must be two or more numbers, not {values.tolist()}")
    if cell.note or math.isinf(cell.mean) or np.isinf(values).any():
        return None
    ours = float(values.std(ddof=1))
    theirs = ours if cell.std is None else cell.std
    by_chance = STANDARD_ERRORS * math.sqrt(ours**2 / len(values) + theirs**2 / cell.runs)
    allowed = max(by_chance, REFERENCE_SET_ALLOWANCE * cell.mean) + rounding_error(cell.as_printed)
    return Difference(float(values.mean()), cell.mean, allowed)
