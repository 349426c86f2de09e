"""Gaps between neighbours in a front, and survival by front and crowding."""

from collections.abc import Callable

import numpy as np

from nimmo_ref.algorithms.parts.ordering import sort_rows
from nimmo_ref.core.arrays import Array, Indices
from nimmo_ref.fast.compiler import compiled, kernel


@kernel
def add_gaps(A: Array, column: int, flat: float, order: Indices, totals: Array) -> float:
    """Sort a front along one coordinate and add each interior member's gap to its total.

    A gap is the distance between the two neighbours over the range, or ``flat`` if the range is
    zero. ``order`` is left sorted, for the caller's rule for the two ends. Return the range.
    """
    sort_rows(A, column, column, order)
    spread = float(A[order[-1], column] - A[order[0], column])
    for place in range(1, len(order) - 1):
        gap = A[order[place + 1], column] - A[order[place - 1], column]
        totals[order[place]] += gap / spread if spread > 0 else flat
    return spread


@kernel
def add_variable_gaps(X: Array, flat: float, order: Indices, totals: Array) -> None:
    """Add the mean gap over the variables. An end counts its one neighbour twice."""
    for j in range(X.shape[1]):
        spread = add_gaps(X, j, flat, order, totals)
        for low, high, end in ((0, 1, 0), (-2, -1, -1)):
            gap = X[order[high], j] - X[order[low], j]
            totals[order[end]] += 2 * gap / spread if spread > 0 else flat
    for member in range(len(totals)):
        totals[member] /= X.shape[1]


@compiled
def combine(in_x: Array, threshold_x: float, in_f: Array, threshold_f: float) -> Array:
    """Return the larger crowding value where either is above its threshold, else the smaller."""
    crowding = np.empty(len(in_x))
    for member in range(len(crowding)):
        x, f = in_x[member], in_f[member]
        crowding[member] = max(x, f) if x > threshold_x or f > threshold_f else min(x, f)
    return crowding


def survivors(
    X: Array, F: Array, fronts: Indices, mu: int, crowding_of: Callable[[Array, Array], Array]
) -> tuple[Array, Array, Array]:
    """Admit whole fronts, and of the last one the least crowded. Return X, F and the crowding."""
    crowding = np.zeros(len(F))
    for front in range(np.partition(fronts, mu - 1)[mu - 1] + 1):
        members = np.flatnonzero(fronts == front)
        crowding[members] = crowding_of(X[members], F[members])
    kept = np.lexsort((-crowding, fronts))[:mu]
    return X[kept], F[kept], crowding[kept]
