"""The scores of a study's runs, and the tables of means that the paper makes of them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache

import numpy as np
from numpy.typing import NDArray

import metrics
from metrics.ranks import rank_sum_marks, ranks_of

Array = NDArray[np.float64]

MOST_FOR_EXACT_TEST = 8

METRICS = ("IGD", "IGDX", "PSP")
"""The paper's three indicators. PSP is in its printed form, without the root."""


def larger_is_better(metric: str) -> bool:
    return metric == "PSP"


@dataclass(frozen=True, eq=False)
class Table:
    """One indicator's means, with a row for each problem and a column for each entry.

    ``mark(problem, entry)`` says that the entry is better than (+), worse than (-) or not
    separable from (~) the first column, whose own mark is empty.
    """

    metric: str
    problems: tuple[str, ...]
    entries: tuple[str, ...]
    means: Array
    ranks: Array
    average_ranks: Array
    mark: Callable[[str, str], str]
    decimals: int

    def mean(self, problem: str, entry: str) -> float:
        return float(self.means[self.problems.index(problem), self.entries.index(entry)])

    def text(self, problem: str, entry: str) -> str:
        """Return the mean with the table's digits."""
        return f"{self.mean(problem, entry):.{self.decimals}f}"

    def rank(self, problem: str, entry: str) -> float:
        """Return the entry's place on that problem, 1 being best."""
        return float(self.ranks[self.problems.index(problem), self.entries.index(entry)])

    def average_rank(self, entry: str) -> float:
        return float(self.average_ranks[self.entries.index(entry)])

    def by_average_rank(self) -> list[str]:
        """Return the entries, best first."""
        return sorted(self.entries, key=self.average_rank)


@dataclass(frozen=True, eq=False)
class Scores:
    """The runs of one study.

    Each of ``columns`` (the three indicators, ``"subsets"`` and ``"seed"``) has the axes problem,
    entry and run. A cell with fewer runs than the others is filled up with NaN.
    """

    problems: tuple[str, ...]
    entries: tuple[str, ...]
    columns: Mapping[str, Array]

    def sample(self, column: str, problem: str, entry: str) -> Array:
        """Return the value of each run of one cell."""
        values: Array = self.columns[column][
            self.problems.index(problem), self.entries.index(entry)
        ]
        return values[~np.isnan(values)]

    def of_median_run(self, column: str, problem: str, entry: str) -> float:
        """Return a value of the run with the median IGDX; of two such runs, the better."""
        order = np.argsort(self.sample("IGDX", problem, entry), kind="stable")
        return float(self.sample(column, problem, entry)[order[(len(order) - 1) // 2]])

    def table(self, metric: str) -> Table:
        maximise, values = larger_is_better(metric), self.columns[metric]

        @cache
        def marks(entry: str) -> Sequence[str]:
            # Small samples get an exact test unless they have ties, so they must be tested singly.
            if values.shape[2] > MOST_FOR_EXACT_TEST and not np.isnan(values).any():
                return rank_sum_marks(
                    values[:, self.entries.index(entry)], values[:, 0], maximise=maximise
                )
            pairs = (
                [self.sample(metric, p, e) for e in (entry, self.entries[0])] for p in self.problems
            )
            return [metrics.rank_sum_mark(*pair, maximise=maximise) for pair in pairs]

        def mark(problem: str, entry: str) -> str:
            return "" if entry == self.entries[0] else marks(entry)[self.problems.index(problem)]

        means = np.nanmean(values, axis=2)
        ranks = ranks_of(means, maximise=maximise)
        average, decimals = ranks.mean(axis=0), 2 if metric == "PSP" else 4
        return Table(metric, self.problems, self.entries, means, ranks, average, mark, decimals)

    def resampled(self, rng: np.random.Generator) -> "Scores":
        """Return a bootstrap copy: each cell's runs, drawn again with replacement."""
        present = ~np.isnan(self.columns["IGD"])
        drawn = (rng.random(present.shape) * present.sum(axis=2, keepdims=True)).astype(np.intp)
        columns = {
            name: np.where(present, np.take_along_axis(values, drawn, axis=2), np.nan)
            for name, values in self.columns.items()
        }
        return replace(self, columns=columns)
