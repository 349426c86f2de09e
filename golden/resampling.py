"""Many bootstrap resamples of one study, computed together.

A *resample* draws seeds of the study with replacement, and takes the runs with those seeds in every
cell. Runs that share a seed start from similar populations, so they are kept together.

``Resamples`` and ``ResampledTable`` answer the same questions as ``Scores`` and ``Table``, but with
an array that has one answer for each resample.
"""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from golden.rank_sum import marks_of, significant_direction
from golden.scores import Array, Scores


def draw_counts(rng: np.random.Generator, resamples: int, n_runs: int, size: int) -> Array:
    """Draw ``size`` of ``n_runs`` runs with replacement, once for each resample.

    The result has a row for each resample, which says how often each run was drawn.
    """
    drawn = (rng.random((resamples, size)) * n_runs).astype(np.intp)
    places = drawn + n_runs * np.arange(resamples)[:, None]
    counts = np.bincount(places.ravel(), minlength=resamples * n_runs)
    return counts.reshape(resamples, n_runs).astype(float)


@dataclass(frozen=True, eq=False)
class ResampledTable:
    """One indicator's table in each resample. ``ranks`` has the axes entry, problem, resample."""

    metric: str
    scores: Scores
    counts: Array
    ranks: Array

    @property
    def problems(self) -> tuple[str, ...]:
        """The names of the rows."""
        return self.scores.problems

    @property
    def entries(self) -> tuple[str, ...]:
        """The names of the columns."""
        return self.scores.entries

    def rank(self, problem: str, entry: str) -> Array:
        """Return the entry's rank on one problem."""
        return np.asarray(self.ranks[self.entries.index(entry), self.problems.index(problem)])

    def average_rank(self, entry: str) -> Array:
        """Return the entry's rank, averaged over the problems."""
        return np.asarray(self.ranks[self.entries.index(entry)].mean(axis=0))

    def mark(self, problem: str, entry: str) -> NDArray[np.str_]:
        """Return the entry's mark against the first column, as in ``Table``."""
        own, baseline = (
            self.scores.sample(self.metric, problem, name) for name in (entry, self.scores.baseline)
        )
        direction = significant_direction(own, baseline, self.counts)
        return marks_of(direction, maximise=self.metric in self.scores.maximised)


@dataclass(frozen=True, eq=False)
class Resamples:
    """Resamples of a study whose cells all have the same seeds, in the same order.

    ``counts`` has a row for each resample, which says how often each seed is drawn.
    """

    scores: Scores
    counts: Array
    _tables: dict[str, ResampledTable] = field(default_factory=dict, init=False, repr=False)

    @classmethod
    def draw(cls, scores: Scores, resamples: int, size: int | None = None) -> "Resamples":
        """Draw resamples of ``size`` seeds, by default as many as the study has.

        The draws are the same at every call, so that a verdict never changes by itself.
        """
        rng = np.random.Generator(np.random.PCG64(0))
        return cls(scores, draw_counts(rng, resamples, scores.n_runs, size or scores.n_runs))

    @property
    def entries(self) -> tuple[str, ...]:
        """The algorithms or settings that the study compares."""
        return self.scores.entries

    def table(self, metric: str) -> ResampledTable:
        """Return one indicator's table in each resample."""
        if metric not in self._tables:
            totals = self._totals(metric)
            ranks = _ranks(-totals if metric in self.scores.maximised else totals)
            self._tables[metric] = ResampledTable(metric, self.scores, self.counts, ranks)
        return self._tables[metric]

    def of_median_run(self, column: str, problem: str, entry: str) -> Array:
        """Return a value of the run with the median IGDX. Of two middle runs, take the better."""
        order = np.argsort(self.scores.sample("IGDX", problem, entry), kind="stable")
        drawn_so_far = np.cumsum(self.counts[:, order], axis=1)
        median = (2 * drawn_so_far >= self.counts.sum(axis=1, keepdims=True)).argmax(axis=1)
        return np.asarray(self.scores.sample(column, problem, entry)[order[median]])

    def _totals(self, metric: str) -> Array:
        """Return the sums of the drawn runs, which rank as their means do."""
        values = self.scores.columns[metric].swapaxes(0, 1)
        if np.isnan(values).any():
            raise ValueError(f"seeds cannot be resampled while some runs have no {metric}")
        infinite = np.isinf(values)
        totals: Array = np.tensordot(np.where(infinite, 0, values), self.counts, (2, 1))
        if infinite.any():  # kept out of the product above, where 0 times infinity would be NaN
            totals[np.tensordot(infinite, self.counts, (2, 1)) > 0] = np.inf
        return totals


def _ranks(values: Array) -> Array:
    """Rank along the first axis, the smallest first. Ties share their ranks.

    ``metrics.ranks.ranks_of`` gives the same, but counting in small integers is much faster.
    """
    twice = np.ones(values.shape, dtype=np.int16)
    for other in values:
        twice += other < values
        twice += other <= values
    return twice / 2
