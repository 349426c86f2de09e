"""Dominance, and sorting into fronts."""

import numpy as np

from nimmo_ref.algorithms.parts.ordering import sort_rows
from nimmo_ref.core.arrays import Array, Indices
from nimmo_ref.fast.compiler import compiled, kernel

WINS, LOSES = 1, 2


@kernel
def dominates(a: Array, b: Array) -> bool:
    weakly, strictly = True, False
    for i in range(len(a)):
        weakly &= a[i] <= b[i]
        strictly |= a[i] < b[i]
    return weakly and strictly


def pareto_fronts(F: Array) -> Indices:
    """Return each row's front, from 0. Equal rows share a front."""
    return front_numbers(F, np.zeros(F.shape[1]))


@compiled
def front_numbers(F: Array, margins: Array) -> Indices:
    """Return each row's front, where to dominate is to win some objective by more than its margin.

    In lexicographic order every dominator comes first, so one pass and no matrix is enough.
    """
    n, n_obj = F.shape
    order, in_order, fronts = np.empty(n, np.intp), np.empty(n, np.intp), np.empty(n, np.intp)
    sort_rows(F, 0, n_obj - 1, order)
    columns, verdicts = np.empty((n_obj, n)), np.empty(n, np.intp)
    for place in range(n):
        row = order[place]
        for i in range(n_obj):
            columns[i, place] = F[row, i]
        fronts[row] = in_order[place] = front_among(
            F[row], columns, margins, in_order, verdicts[:place]
        )
    return fronts


@kernel
def compare_with_all(f: Array, columns: Array, margins: Array, verdicts: Indices) -> None:
    """Flag whether each of the first len(verdicts) columns wins or loses some objective to f."""
    for other in range(len(verdicts)):
        verdicts[other] = 0
    for i in range(len(f)):
        own, margin = f[i], margins[i]
        for other in range(len(verdicts)):
            theirs = columns[i, other]
            verdicts[other] |= WINS * (theirs + margin < own) + LOSES * (theirs > own)


@kernel
def front_among(
    f: Array, columns: Array, margins: Array, fronts: Indices, verdicts: Indices
) -> int:
    """Return the front after that of f's last dominator among those columns."""
    compare_with_all(f, columns, margins, verdicts)
    front = 0
    for other in range(len(verdicts)):
        after = fronts[other] + 1
        front = max(front, after if verdicts[other] == WINS else 0)
    return front


def split_at_overflow(fronts: Indices, room: int) -> tuple[Indices, Indices]:
    """Return the rows of the whole fronts that leave room, and those of the front that fills it."""
    last = np.partition(fronts, room - 1)[room - 1]
    return np.flatnonzero(fronts < last), np.flatnonzero(fronts == last)
