"""Finding the worst member under the R2 scheme from estimates in single precision.

With t(x) the Tchebycheff values of x, I(y, x) is the mean of max(t(y), t(x)) less the mean of
t(x). The first mean is symmetric, so each pair of members needs it only once.

A value of t is at most 2 and is rounded three times. A mean over W weights rounds it at most
W / 16 + 5 more times. So I is off by at most 4 (W / 16 + 8) 2^-24, and ``error`` allows twice that.
I^max is off by as much, so an exponent I / (kappa I^max) is off by at most 2 error / (kappa I^max).
"""

import math
from typing import NamedTuple

import numpy as np

from nimmo_ref.core.arrays import Array
from nimmo_ref.fast import lanes
from nimmo_ref.fast.compiler import kernel, reordering_kernel
from nimmo_ref.fast.exact import clear_worst, largest_estimate
from nimmo_ref.fast.screening import SMALLEST_KAPPA, rough_exp, tolerance
from nimmo_ref.fast.workspace import Singles, Workspace
from nimmo_ref.fitness import R2_UTOPIA


class RoughTables(NamedTuple):
    """The weights run along the rows, and are padded with zeros, which add nothing."""

    n_weights: int
    weights: Singles  # a row for each objective
    utility: Singles  # t, a row for each member of R
    means: Array  # of max(t(y), t(x)), for each pair


def make_rough_tables(work: Workspace, weights: Array) -> RoughTables:
    columns = np.zeros(
        (weights.shape[1], lanes.padded(len(weights), lanes.SINGLE_WIDTH)), np.float32
    )
    columns[:, : len(weights)] = weights.T
    utility = np.zeros((work.n, columns.shape[1]), np.float32)
    return RoughTables(len(weights), columns, utility, np.zeros((work.n, work.n)))


@kernel
def clear_worst_by_r2(work: Workspace, rough: RoughTables) -> int:
    """Return the place in R of the worst member, or -1 if the estimates leave it in doubt."""
    fill_utility(work, rough)
    largest, error = fill_means(rough), (rough.n_weights / 16 + 8) * 2.0**-21
    if work.kappa < SMALLEST_KAPPA or largest <= 2 * error:
        return -1
    sum_terms(-1 / (work.kappa * largest), rough.means, work.estimates)
    shift = 2 * error / (work.kappa * (largest - error))
    threshold = largest_estimate(work) * math.exp(-2 * shift) * (1 - 2 * tolerance(work.n))
    return clear_worst(threshold, work.scaled, work)


@kernel
def fill_utility(work: Workspace, rough: RoughTables) -> None:
    for x in range(work.n):
        for block in range(0, rough.weights.shape[1], lanes.SINGLE_WIDTH):
            largest = lanes.filled(np.float32(0))
            for i in range(len(rough.weights)):
                weights = lanes.load(rough.weights, (i, block))
                largest = lanes.larger(
                    largest, lanes.multiply(weights, work.scaled[i, x] - R2_UTOPIA)
                )
            lanes.store(rough.utility, (x, block), largest)


@kernel
def fill_means(rough: RoughTables) -> float:
    """Fill ``rough.means``, and return the estimate of I^max."""
    utility, means, largest = rough.utility, rough.means, 0.0
    for y in range(len(utility)):
        for x in range(y, -1, -1):  # the mean of t(y) itself comes first
            total = lanes.filled(np.float32(0))
            for block in range(0, utility.shape[1], lanes.SINGLE_WIDTH):
                t_y, t_x = lanes.load(utility, (y, block)), lanes.load(utility, (x, block))
                total = lanes.add(total, lanes.larger(t_y, t_x))
            means[y, x] = means[x, y] = mean = lanes.total(total) / rough.n_weights
            largest = max(largest, mean - min(means[x, x], means[y, y]))
    return largest


@reordering_kernel
def sum_terms(rate: float, means: Array, estimates: Array) -> None:
    """Estimate each 1 + F(x)."""
    for x in range(len(means)):
        total = 0.0
        for y in range(len(means)):
            total += rough_exp((means[x, y] - means[x, x]) * rate)
        estimates[x] = total
