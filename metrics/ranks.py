"""Rank statistics for comparing algorithms.

scipy.stats takes half a second to import, so each function imports it when called.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from metrics.checks import Array, as_numbers

Mark = Literal["+", "-", "~"]


@dataclass(frozen=True)
class Friedman:
    """A Friedman test of k algorithms, and each one's comparison with a control.

    ``ranks`` are the average ranks, 1 being best. ``holm`` holds the two-sided p-value of each
    algorithm against column ``control``, adjusted by Holm's method; the control's own is 1.
    """

    ranks: Array
    statistic: float
    p_value: float
    control: int
    holm: Array


def rank_sum_mark(
    sample: ArrayLike, baseline: ArrayLike, *, maximise: bool = False, alpha: float = 0.05
) -> Mark:
    """Say whether a sample is better than (+), worse than (-) or not separable from a baseline.

    The test is Wilcoxon's two-sided rank-sum test, corrected for ties.

    >>> rank_sum_mark([1, 2, 3, 4, 5], [6, 7, 8, 9, 10])
    '+'
    """
    if not 0 < alpha < 1:
        raise ValueError(f"alpha must lie between 0 and 1, not {alpha}")
    ours, theirs = _rankable(sample, "the sample", 1), _rankable(baseline, "the baseline", 1)
    return rank_sum_marks(ours[None], theirs[None], maximise=maximise, alpha=alpha)[0]


def rank_sum_marks(
    samples: Array, baselines: Array, *, maximise: bool, alpha: float = 0.05
) -> list[Mark]:
    """Return the mark of each row. One call of scipy takes as long for many rows as for one."""
    from scipy import stats

    with np.errstate(invalid="ignore", divide="ignore"):  # if all values are equal, p is 1 or NaN
        test = stats.mannwhitneyu(samples, baselines, axis=1)
    larger = test.statistic > samples.shape[1] * baselines.shape[1] / 2
    return [
        ("+" if up == maximise else "-") if p < alpha else "~"
        for p, up in zip(np.ravel(test.pvalue), np.ravel(larger), strict=True)
    ]


def ranks_of(table: Array, *, maximise: bool) -> Array:
    """Return each row's ranks, ties sharing theirs. For few columns, counting is fastest."""
    values = -table if maximise else table
    own, others = values[:, :, None], values[:, None, :]
    return np.asarray(0.5 + (others < own).sum(axis=2) + 0.5 * (others == own).sum(axis=2))


def average_ranks(table: ArrayLike, *, maximise: bool = False) -> Array:
    """Return each column's mean rank, for a row per problem. Ties share their ranks.

    >>> average_ranks([[0.1, 0.2, 0.3], [0.5, 0.5, 0.4]]).tolist()
    [1.75, 2.25, 2.0]
    """
    return np.asarray(ranks_of(_rankable(table, "the table", 2), maximise=maximise).mean(axis=0))


def friedman(table: ArrayLike, *, maximise: bool = False, control: int | None = None) -> Friedman:
    """Test whether three or more columns rank alike, for a row per problem.

    The follow-up compares each average rank with that of the control, by default the best:
    z = (R_j - R_control) / sqrt(k (k + 1) / 6n).

    >>> test = friedman([[1, 2, 3]] * 10)
    >>> test.statistic, test.control, test.holm.round(4).tolist()
    (20.0, 0, [1.0, 0.0253, 0.0])
    """
    from scipy import stats

    values = _rankable(table, "the table", 2)
    n, k = values.shape
    if k < 3:
        raise ValueError(f"the Friedman test needs at least 3 columns, not {k}")
    ranks = average_ranks(values, maximise=maximise)
    control = int(ranks.argmin()) if control is None else control
    if not 0 <= control < k:
        raise ValueError(f"control must be a column from 0 to {k - 1}, not {control}")
    if (values == values[:, :1]).all():
        return Friedman(ranks, 0.0, 1.0, control, np.ones(k))

    test = stats.friedmanchisquare(*values.T)
    raw = 2 * stats.norm.sf(np.abs(ranks - ranks[control]) / np.sqrt(k * (k + 1) / (6 * n)))
    order = [column for column in np.argsort(raw) if column != control]
    holm = np.ones(k)
    holm[order] = np.maximum.accumulate(raw[order] * np.arange(k - 1, 0, -1)).clip(max=1)
    return Friedman(ranks, float(test.statistic), float(test.pvalue), control, holm)


def _rankable(values: ArrayLike, name: str, ndim: int) -> Array:
    """Infinity is allowed: it is the PSP of a perfect set."""
    array = as_numbers(values, name)
    if array.ndim != ndim or array.size == 0:
        raise ValueError(f"{name} must be {ndim}-D and not empty, but has shape {array.shape}")
    if np.isnan(array).any():
        raise ValueError(f"{name} is NaN in row {np.argwhere(np.isnan(array))[0, 0]}")
    return array
