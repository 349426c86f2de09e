"""The scores of a study's runs, and the tables of means that are made from them."""

import math
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, replace
from functools import cache

import numpy as np
from numpy.typing import NDArray

import metrics
from golden.rank_sum import MOST_FOR_EXACT_TEST, marks_of, significant_direction
from metrics.ranks import ranks_of

Array = NDArray[np.float64]

METRICS = ("IGD", "IGDX", "PSP")
"""The paper's three indicators. PSP is in its printed form, without the root."""

MOST_DECIMALS = 8


@dataclass(frozen=True, eq=False)
class Table:
    """The means of one indicator, with a row for each problem and a column for each entry.

    An *entry* is whatever a study compares: an algorithm, or one setting of an algorithm.

    Attributes
    ----------
    metric
        The name of the indicator.
    problems, entries
        The names of the rows and of the columns.
    means, ranks
        The mean of each cell, and its rank within its row. Rank 1 is best; ties share their ranks.
    average_ranks
        Each entry's rank, averaged over the problems.
    mark
        ``mark(problem, entry)`` says whether the entry is significantly better than the first
        column (``+``), significantly worse (``-``), or neither (``~``). The first column's own
        mark is empty.
    decimals
        How many decimals a mean is shown with.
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
        """Return the mean of one cell."""
        return float(self.means[self.problems.index(problem), self.entries.index(entry)])

    def text(self, problem: str, entry: str) -> str:
        """Return the mean of one cell as text, with the table's number of decimals."""
        return f"{self.mean(problem, entry):.{self.decimals}f}"

    def rank(self, problem: str, entry: str) -> float:
        """Return the entry's rank on one problem. Rank 1 is best."""
        return float(self.ranks[self.problems.index(problem), self.entries.index(entry)])

    def average_rank(self, entry: str) -> float:
        """Return the entry's rank, averaged over the problems."""
        return float(self.average_ranks[self.entries.index(entry)])

    def by_average_rank(self) -> list[str]:
        """Return the entries in the order of their average ranks, the best first."""
        return sorted(self.entries, key=self.average_rank)


@dataclass(frozen=True, eq=False)
class Scores:
    """The scores of all runs of one study.

    A *cell* is one entry on one problem.

    Attributes
    ----------
    problems, entries
        The names of the problems, and of the algorithms or settings that are compared.
    columns
        An array for each indicator, with the axes problem, entry and run. The paper's studies have
        ``"IGD"``, ``"IGDX"`` and ``"PSP"``, and also ``"subsets"`` and ``"seed"``. NaN means that
        there is no value, as where a cell has fewer runs than the others. A value may be infinite.
    maximised
        The names of the columns in which larger values are better.
    """

    problems: tuple[str, ...]
    entries: tuple[str, ...]
    columns: Mapping[str, Array]
    maximised: Collection[str] = ("PSP",)

    @property
    def baseline(self) -> str:
        """The first entry, with which the marks of a table compare the others."""
        return self.entries[0]

    @property
    def n_runs(self) -> int:
        """The number of runs in the cell that has the most."""
        return max(int(values.shape[2]) for values in self.columns.values())

    def has(self, column: str) -> bool:
        """Say whether every cell has a value of this column, so that ``table`` can be made."""
        return column in self.columns and not np.isnan(self.columns[column]).all(axis=2).any()

    def sample(self, column: str, problem: str, entry: str) -> Array:
        """Return the values of the runs of one cell.

        Parameters
        ----------
        column
            An indicator, or another key of ``columns``.
        problem, entry
            The cell.

        Returns
        -------
        numpy.ndarray
            One value for each run that has one.
        """
        values = self._cell(column, problem, entry)
        return values[~np.isnan(values)]

    def of_median_run(self, column: str, problem: str, entry: str) -> float:
        """Return a value of the run that has the cell's median IGDX.

        Of two middle runs, the better is taken. If the runs have no IGDX, their IGD decides.

        Parameters
        ----------
        column
            The value that is wanted, such as ``"seed"``.
        problem, entry
            The cell.

        Returns
        -------
        float
            That value of the median run.
        """
        for metric in ("IGDX", "IGD"):
            if metric in self.columns and (n_runs := len(self.sample(metric, problem, entry))):
                order = np.argsort(self._cell(metric, problem, entry), kind="stable")  # NaN last
                return float(self._cell(column, problem, entry)[order[(n_runs - 1) // 2]])
        raise ValueError(f"{entry} has no median run on {problem}: it has neither IGDX nor IGD")

    def table(self, metric: str) -> Table:
        """Return the table of one indicator's means, ranks and marks.

        Parameters
        ----------
        metric
            The indicator. Every cell must have a value of it, which ``has`` tests.

        Returns
        -------
        Table
            A cell with an infinite value has an infinite mean, and such cells tie.
        """
        if not self.has(metric):
            known = ", ".join(filter(self.has, self.columns))
            raise ValueError(f"some cells have no value of {metric}; all cells have: {known}")
        maximise = metric in self.maximised

        @cache
        def mark(problem: str, entry: str) -> str:
            if entry == self.baseline:
                return ""
            own, other = (self.sample(metric, problem, name) for name in (entry, self.baseline))
            if len(own) == len(other) > MOST_FOR_EXACT_TEST:  # the same test, without scipy's delay
                direction = significant_direction(own, other, np.ones((1, len(own))))
                return str(marks_of(direction, maximise=maximise).item())
            return metrics.rank_sum_mark(own, other, maximise=maximise)

        means = np.nanmean(self.columns[metric], axis=2)
        ranks = ranks_of(means, maximise=maximise)
        decimals = _decimals(metric, means, maximise)
        return Table(
            metric, self.problems, self.entries, means, ranks, ranks.mean(axis=0), mark, decimals
        )

    def resampled(self, rng: np.random.Generator) -> "Scores":
        """Return a bootstrap copy, in which each cell's runs are drawn again with replacement.

        Parameters
        ----------
        rng
            The source of the random numbers.

        Returns
        -------
        Scores
            Each cell has as many runs as before, and the values of a run stay together.
        """
        present = np.logical_or.reduce([~np.isnan(values) for values in self.columns.values()])
        drawn = (rng.random(present.shape) * present.sum(axis=2, keepdims=True)).astype(np.intp)
        columns = {
            name: np.where(present, np.take_along_axis(values, drawn, axis=2), np.nan)
            for name, values in self.columns.items()
        }
        return replace(self, columns=columns)

    def _cell(self, column: str, problem: str, entry: str) -> Array:
        values: Array = self.columns[column][
            self.problems.index(problem), self.entries.index(entry)
        ]
        return values


def _decimals(metric: str, means: Array, maximise: bool) -> int:
    """Return the paper's 2 decimals for PSP, and otherwise 4, or more if a mean needs them.

    Where smaller is better, every mean that is not zero shows at least two significant digits.
    """
    if maximise:
        return 2 if "PSP" in metric.upper() else 4
    smallest = means[means > 0].min(initial=1.0)
    return min(max(4, 1 - math.floor(math.log10(smallest))), MOST_DECIMALS)
