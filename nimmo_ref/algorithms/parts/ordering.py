"""Sorting and shuffling. numba's own sorts would take seconds to compile."""

import numpy as np
from numpy.random import Generator

from nimmo_ref.core.arrays import Array, Indices
from nimmo_ref.fast.compiler import compiled, kernel
from nimmo_ref.fast.variation import draw


@kernel
def sort_rows(A: Array, first: int, last: int, order: Indices) -> None:
    """Fill ``order`` with the rows of A, sorted stably by the columns first to last.

    This is Shell's sort, which needs no room and is an insertion sort on small sets.
    """
    n = len(order)
    for row in range(n):
        order[row] = row
    stride = 1
    while stride < n // 12:
        stride = 3 * stride + 1
    while stride > 0:
        for end in range(stride, n):
            row, place = order[end], end
            while place >= stride and precedes(A, row, order[place - stride], first, last):
                order[place] = order[place - stride]
                place -= stride
            order[place] = row
        stride //= 3


@kernel
def precedes(A: Array, a: int, b: int, first: int, last: int) -> bool:
    column = first
    while column < last and A[a, column] == A[b, column]:
        column += 1
    return bool(A[a, column] < A[b, column] or (A[a, column] == A[b, column] and a < b))


@kernel
def shuffle(order: Indices, rng: Generator) -> None:
    """Fill ``order`` with a random permutation."""
    for end in range(len(order)):
        place = draw(end + 1, rng)
        order[end] = order[place]
        order[place] = end


@compiled
def shuffled(n: int, rng: Generator) -> Indices:
    order = np.empty(n, np.intp)
    shuffle(order, rng)
    return order
