"""Wilcoxon's rank-sum test for many resamples of the same two samples at once.

``metrics.rank_sum_mark`` is the test for one pair of samples, and a test ties this one to it.
"""

from statistics import NormalDist

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

# Above this many runs in both samples, ``metrics.rank_sum_mark`` uses the normal approximation too.
MOST_FOR_EXACT_TEST = 8
CRITICAL_Z = NormalDist().inv_cdf(1 - 0.05 / 2)


def significant_direction(sample: Array, baseline: Array, counts: Array) -> Array:
    """Test whether a sample is larger or smaller than a baseline, in each of many resamples.

    The test is two-sided at p < 0.05. It uses the normal approximation, with the corrections for
    ties and for continuity.

    Parameters
    ----------
    sample, baseline
        The values of the same number of runs.
    counts
        A row for each resample, which says how often each run is drawn from both samples.

    Returns
    -------
    numpy.ndarray
        For each resample, 1 if the sample is significantly larger, -1 if it is significantly
        smaller, and otherwise 0.
    """
    values, group = np.unique(np.concatenate([sample, baseline]), return_inverse=True)
    # How often each distinct value (a row) occurs in each resample (a column).
    in_sample, in_baseline = np.zeros((2, len(values), len(counts)))
    for run, drawn in enumerate(np.ascontiguousarray(counts.T)):
        in_sample[group[run]] += drawn
        in_baseline[group[len(sample) + run]] += drawn

    n, tied = counts.sum(axis=1), in_sample + in_baseline
    beaten = np.cumsum(in_baseline, axis=0) - in_baseline / 2  # a tie counts as a half
    excess = np.einsum("vr,vr->r", in_sample, beaten) - n * n / 2
    ties = np.einsum("vr,vr,vr->r", tied, tied, tied) - 2 * n
    variance = n * n / 12 * (2 * n + 1 - ties / (2 * n * (2 * n - 1)))
    is_significant = np.abs(excess) - 0.5 > CRITICAL_Z * np.sqrt(np.maximum(variance, 0))
    return np.asarray(np.sign(excess) * is_significant)


def marks_of(direction: Array, *, maximise: bool) -> NDArray[np.str_]:
    """Turn the result of ``significant_direction`` into the marks ``+``, ``-`` and ``~``."""
    return np.where(direction == 0, "~", np.where((direction > 0) == maximise, "+", "-"))
