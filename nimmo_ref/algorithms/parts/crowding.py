"""Gaps between neighbours in a front, and survival by front and crowding."""

from collections.abc import Callable

import numpy as np

from nimmo_ref.algorithms.parts.ordering import sort_rows
from nimmo_ref.core.arrays import Array, Indices
from nimmo_ref.fast.compiler import kernel


@kernel
def add_gaps(A: Array, column: int, flat: float, order: Indices, totals: Array) -> float:
    """Sort a front along one coordinate and add each interior member's gap to its total.

    A gap is the distance between the two neighbours over the range, or ``flat`` if the range is
    zero. ``order`` is left sorted, for the caller's rule for the two ends. Return the range.
    """
    sort_rows(A, column, column, order)
    return add_interior_gaps(A[:, column], flat, order, totals)


@kernel
def add_interior_gaps(values: Array, flat: float, order: Indices, totals: Array) -> float:
    """Do what ``add_gaps`` does, for an ``order`` that is sorted already."""
    spread = float(values[order[-1]] - values[order[0]])
    for place in range(1, len(order) - 1):
        gap = values[order[place + 1]] - values[order[place - 1]]
        totals[order[place]] += gap / spread if spread > 0 else flat
    return spread


@kernel
def add_end_gaps(values: Array, flat: float, order: Indices, totals: Array) -> None:
    """Give each end of a sorted front twice the gap to its one neighbour."""
    first, last = order[0], order[-1]
    spread = values[last] - values[first]
    totals[first] += 2 * (values[order[1]] - values[first]) / spread if spread > 0 else flat
    totals[last] += 2 * (values[last] - values[order[-2]]) / spread if spread > 0 else flat


@kernel
def combined_crowding(in_x: float, threshold_x: float, in_f: float, threshold_f: float) -> float:
    """Return the larger crowding value if either is above its threshold, else the smaller."""
    return max(in_x, in_f) if in_x > threshold_x or in_f > threshold_f else min(in_x, in_f)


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
