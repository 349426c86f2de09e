"""Each point's distances to its K nearest others, kept up to date as points come and go.

An arrival or a departure concerns only the points that have it among their K nearest, which are
about K. So it costs O(K n), where computing all pairs again would cost O(n^2).
"""

import math
from typing import NamedTuple

import numpy as np

from nimmo_ref.algorithms.parts.columns import (
    NOBODY,
    fill_squares,
    list_at_most,
    position_of_smallest,
)
from nimmo_ref.core.arrays import Array, Indices
from nimmo_ref.fast import lanes
from nimmo_ref.fast.compiler import kernel


class NearestSums(NamedTuple):
    """A column for each place, as in ``parts.columns``."""

    points: Array
    nearest: Array  # the K smallest squared distances, ascending; infinite where others are lacking
    sums: Array  # of those K distances
    squares: Array  # scratch
    listed: Indices  # scratch


def make_nearest_sums(points: Array, k: int) -> NearestSums:
    """Return a table for these columns in which nothing has been measured yet."""
    capacity = points.shape[1]
    nearest, sums = np.full((k, capacity), np.nan), np.full(capacity, np.nan)
    return NearestSums(points, nearest, sums, np.empty(capacity), np.empty(capacity, np.intp))


@kernel
def squares_from(member: int, points: Array, squares: Array) -> None:
    """Write the squared distances from a member to the others. Its own place counts as empty."""
    fill_squares(points, points, member, squares)
    squares[member] = np.nan


@kernel
def take_nearest(member: int, squares: Array, nearest: Array, sums: Array) -> None:
    """Set a member's entries from its squared distances to the others, which are used up."""
    squares, total = squares[: shortlist(squares, len(nearest))], 0.0
    for k in range(len(nearest)):
        other = position_of_smallest(squares)
        nearest[k, member] = np.inf
        if other != NOBODY and squares[other] < np.inf:
            nearest[k, member], squares[other] = squares[other], np.nan
            total += math.sqrt(nearest[k, member])
    sums[member] = total


@kernel
def shortlist(values: Array, k: int) -> int:
    """Write the k smallest values of each lane over the first values. Return how many these are."""
    if k > 5 or len(values) <= 5 * lanes.WIDTH:
        return len(values)
    first = second = third = fourth = fifth = lanes.filled(np.inf)
    for block in range(0, len(values), lanes.WIDTH):
        carried = lanes.smaller(lanes.load(values, block), np.inf)  # NaN becomes infinity
        first, carried = lanes.smaller(carried, first), lanes.larger(carried, first)
        second, carried = lanes.smaller(carried, second), lanes.larger(carried, second)
        third, carried = lanes.smaller(carried, third), lanes.larger(carried, third)
        if k > 3:
            fourth, carried = lanes.smaller(carried, fourth), lanes.larger(carried, fourth)
            fifth = lanes.smaller(carried, fifth)
    for rank, eight in enumerate((first, second, third, fourth, fifth)):
        lanes.store(values, rank * lanes.WIDTH, eight)
    return k * lanes.WIDTH


@kernel
def offer_to_all(squares: Array, nearest: Array, sums: Array, listed: Indices) -> None:
    """Enter a newcomer, with these squared distances, wherever it is among the K nearest."""
    for entry in range(list_at_most(squares, nearest[-1], listed)):
        member, total = listed[entry], 0.0
        carried = squares[member]
        for k in range(len(nearest)):
            smaller, carried = min(carried, nearest[k, member]), max(carried, nearest[k, member])
            nearest[k, member] = smaller
            total += math.sqrt(smaller) if smaller < np.inf else 0.0
        sums[member] = total


@kernel
def arrive(member: int, table: NearestSums, n_places: int) -> None:
    """Take in the point that has been put at this place. The first ``n_places`` are scanned."""
    squares = table.squares[:n_places]
    squares_from(member, table.points, squares)
    offer_to_all(squares, table.nearest, table.sums, table.listed)
    take_nearest(member, squares, table.nearest, table.sums)


@kernel
def depart(member: int, table: NearestSums, n_places: int) -> None:
    """Empty a place, and measure again from those that had its point among their K nearest."""
    squares = table.squares[:n_places]
    squares_from(member, table.points, squares)
    table.points[0, member] = table.sums[member] = np.nan
    for entry in range(list_at_most(squares, table.nearest[-1], table.listed)):
        squares_from(table.listed[entry], table.points, squares)
        take_nearest(table.listed[entry], squares, table.nearest, table.sums)
