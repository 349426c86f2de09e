"""Rank statistics for comparing algorithms."""

import math
from dataclasses import dataclass
from numbers import Integral
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from metrics.checks import Array, as_numbers

Mark = Literal["+", "-", "~"]

LARGEST_EXACT_SAMPLE = 8  # up to this size, scipy's rank-sum test is exact unless there are ties


@dataclass(frozen=True)
class Friedman:
    """The result of :func:`friedman`.

    Attributes
    ----------
    ranks
        The average rank of each algorithm. 1 is best.
    statistic, p_value
        The test of whether all algorithms rank alike.
    control
        The column with which the others are compared.
    holm
        The two-sided p-value of each algorithm against the control, adjusted by Holm's method.
        The control's own is 1.
    """

    ranks: Array
    statistic: float
    p_value: float
    control: int
    holm: Array


def rank_sum_mark(
    sample: ArrayLike, baseline: ArrayLike, *, maximise: bool = False, alpha: float = 0.05
) -> Mark:
    """Say whether a sample is significantly better or worse than a baseline.

    Parameters
    ----------
    sample, baseline
        The indicator values of two algorithms, one value for each run.
    maximise
        Whether larger values are better.
    alpha
        The significance level of the test, which is that of :func:`rank_sum_p_value`.

    Returns
    -------
    str
        ``"+"`` for better, ``"-"`` for worse, and ``"~"`` for no significant difference.

    References
    ----------
    Wilcoxon (1945); Mann and Whitney (1947).

    Examples
    --------
    >>> rank_sum_mark([1, 2, 3, 4, 5], [6, 7, 8, 9, 10])
    '+'
    """
    ours, theirs = _rankable(sample, "the sample", 1), _rankable(baseline, "the baseline", 1)
    return rank_sum_marks(ours[None], theirs[None], maximise=maximise, alpha=alpha)[0]


def rank_sum_p_value(sample: ArrayLike, baseline: ArrayLike) -> float:
    """Compute the p-value of Wilcoxon's two-sided rank-sum test.

    It is exact if one sample has at most 8 values and there are no ties. Otherwise it comes from
    the normal approximation, corrected for ties and for continuity.

    Parameters
    ----------
    sample, baseline
        The indicator values of two algorithms, one value for each run.

    Returns
    -------
    float
        The p-value. It is 1 if all values are equal.

    References
    ----------
    Wilcoxon (1945); Mann and Whitney (1947).

    Examples
    --------
    >>> round(rank_sum_p_value([1, 2, 3], [4, 5, 6]), 6)
    0.1
    """
    ours, theirs = _rankable(sample, "the sample", 1), _rankable(baseline, "the baseline", 1)
    p_values, _ = rank_sum_tests(ours[None], theirs[None], maximise=False)
    return float(p_values[0])


def rank_sum_tests(
    samples: Array, baselines: Array, *, maximise: bool
) -> tuple[Array, NDArray[np.bool_]]:
    """Test each row against its baseline. Return the p-values, and which samples are better.

    One call of scipy takes about as long for many rows as for one.
    """
    from scipy import stats

    samples, baselines = _rankable(samples, "a sample", 2), _rankable(baselines, "a baseline", 2)
    n_rows, n, m = max(len(samples), len(baselines)), samples.shape[1], baselines.shape[1]
    pairs = [(samples, baselines)]
    if min(n, m) <= LARGEST_EXACT_SAMPLE:
        # Tested together, a tie in one row would make the test of every row approximate.
        rows = np.broadcast_to(samples, (n_rows, n)), np.broadcast_to(baselines, (n_rows, m))
        pairs = list(zip(*rows, strict=True))
    with np.errstate(invalid="ignore", divide="ignore"):  # if all values are equal, p may be NaN
        tests = [stats.mannwhitneyu(ours, theirs, axis=-1) for ours, theirs in pairs]
    larger = np.hstack([test.statistic for test in tests]) > n * m / 2
    return np.nan_to_num(np.hstack([test.pvalue for test in tests]), nan=1.0), larger == maximise


def rank_sum_marks(
    samples: Array, baselines: Array, *, maximise: bool, alpha: float = 0.05
) -> list[Mark]:
    """Return the mark of each row against its baseline."""
    return marks_of(*rank_sum_tests(samples, baselines, maximise=maximise), alpha=alpha)


def marks_of(p_values: Array, better: NDArray[np.bool_], *, alpha: float = 0.05) -> list[Mark]:
    """Turn the results of ``rank_sum_tests`` into marks. The p-values may have been adjusted."""
    _check_alpha(alpha)
    return [
        ("+" if is_better else "-") if p < alpha else "~"
        for p, is_better in zip(p_values, better, strict=True)
    ]


def holm(p_values: ArrayLike) -> Array:
    """Adjust the p-values of several tests by Holm's method.

    If every test whose adjusted p-value is below alpha is called significant, the chance of even
    one false finding is at most alpha.

    Parameters
    ----------
    p_values
        One p-value for each test.

    Returns
    -------
    numpy.ndarray
        The adjusted p-values, in the same order.

    References
    ----------
    Holm (1979).

    Examples
    --------
    >>> holm([0.04, 0.01, 0.03]).round(6).tolist()
    [0.06, 0.03, 0.06]
    """
    raw = as_numbers(p_values, "the p-values")
    if raw.ndim != 1 or not ((raw >= 0) & (raw <= 1)).all():
        raise ValueError(f"the p-values must be a list of numbers from 0 to 1, not {raw.tolist()}")
    order = np.argsort(raw)
    adjusted = np.empty_like(raw)
    adjusted[order] = np.maximum.accumulate(raw[order] * np.arange(len(raw), 0, -1)).clip(max=1)
    return adjusted


def ranks_of(table: Array, *, maximise: bool) -> Array:
    """Return the ranks within each row. Tied values share the mean of their ranks."""
    values = -table if maximise else table
    own, others = values[:, :, None], values[:, None, :]  # for few columns, counting is fastest
    return np.asarray(0.5 + (others < own).sum(axis=2) + 0.5 * (others == own).sum(axis=2))


def average_ranks(table: ArrayLike, *, maximise: bool = False) -> Array:
    """Rank the algorithms on each problem, and average the ranks over the problems.

    Parameters
    ----------
    table
        Indicator values, with a row for each problem and a column for each algorithm.
    maximise
        Whether larger values are better.

    Returns
    -------
    numpy.ndarray
        The mean rank of each column. 1 is best, and tied values share the mean of their ranks.

    Examples
    --------
    >>> average_ranks([[0.1, 0.2, 0.3], [0.5, 0.5, 0.4]]).tolist()
    [1.75, 2.25, 2.0]
    """
    return np.asarray(ranks_of(_rankable(table, "the table", 2), maximise=maximise).mean(axis=0))


def friedman(table: ArrayLike, *, maximise: bool = False, control: int | None = None) -> Friedman:
    """Test whether three or more algorithms rank alike, and compare each with a control.

    With k algorithms and n problems, the average rank R_j is compared with that of the control
    through z = (R_j - R_control) / sqrt(k (k + 1) / 6n).

    Parameters
    ----------
    table
        Indicator values, with a row for each problem and a column for each algorithm.
    maximise
        Whether larger values are better.
    control
        The column with which the others are compared. The default is the best one.

    Returns
    -------
    Friedman
        The average ranks and the p-values.

    References
    ----------
    Friedman (1937); Demšar (2006).

    Examples
    --------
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
    adjusted = np.ones(k)
    if (values == values[:, :1]).all():
        return Friedman(ranks, 0.0, 1.0, control, adjusted)

    test = stats.friedmanchisquare(*values.T)
    raw = 2 * stats.norm.sf(np.abs(ranks - ranks[control]) / _rank_error(k, n))
    others = np.arange(k) != control
    adjusted[others] = holm(raw[others])
    return Friedman(ranks, float(test.statistic), float(test.pvalue), control, adjusted)


def critical_difference(n_algorithms: int, n_problems: int, *, alpha: float = 0.05) -> float:
    """Compute Nemenyi's critical difference between average ranks.

    Two algorithms differ significantly if their average ranks differ by at least this much.

    Parameters
    ----------
    n_algorithms, n_problems
        The numbers of columns and rows in the table that was ranked.
    alpha
        The significance level, for all pairs of algorithms together.

    Returns
    -------
    float
        q sqrt(k (k + 1) / 6n) for k algorithms and n problems, where q is the upper alpha
        quantile of the range of k standard normal values, divided by sqrt 2.

    References
    ----------
    Nemenyi (1963); Demšar (2006).

    Examples
    --------
    >>> round(critical_difference(4, 14), 2)
    1.25
    """
    from scipy import stats

    _check_alpha(alpha)
    for name, value, least in (("n_algorithms", n_algorithms, 2), ("n_problems", n_problems, 1)):
        if not isinstance(value, Integral) or value < least:
            raise ValueError(f"{name} must be a whole number of at least {least}, not {value!r}")
    q = stats.studentized_range.ppf(1 - alpha, n_algorithms, math.inf) / math.sqrt(2)
    return float(q * _rank_error(n_algorithms, n_problems))


def _rank_error(k: int, n: int) -> float:
    """Return the standard error of the difference between two average ranks."""
    return math.sqrt(k * (k + 1) / (6 * n))


def _check_alpha(alpha: float) -> None:
    if not 0 < alpha < 1:
        raise ValueError(f"alpha must lie between 0 and 1, not {alpha}")


def _rankable(values: ArrayLike, name: str, ndim: int) -> Array:
    """Check values that are to be ranked. Infinity is allowed: it is the PSP of a perfect set."""
    array = as_numbers(values, name)
    if array.ndim != ndim or array.size == 0:
        raise ValueError(f"{name} must be {ndim}-D and not empty, but has shape {array.shape}")
    if np.isnan(array).any():
        raise ValueError(f"{name} is NaN in row {np.argwhere(np.isnan(array))[0, 0]}")
    return array
