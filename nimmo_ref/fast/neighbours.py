"""Lines 6-8: the T members nearest to the child, found without sorting.

Distances are first estimated in single precision, between points scaled to the unit box. Rounding
the coordinates and their difference moves an estimate by at most 3 sqrt(D) 2^-25, and summing the
squares by at most (D + 1) 2^-25 of itself; ``margin`` allows more than twice that. If no ring of
this margin is empty with exactly T members inside, the literal arithmetic decides.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nimmo_ref.core.arrays import Array, Indices
from nimmo_ref.fast import lanes
from nimmo_ref.fast.compiler import kernel
from nimmo_ref.fast.workspace import Singles

Keys = NDArray[np.int64]

LARGEST_KEY = 2**63 - 1
WORD = 56  # how many members' flags share one integer: whole lanes, clear of the sign


class Positions(NamedTuple):
    """The population without the child. Padding lies at infinity."""

    columns: Singles  # scaled to the unit box, a row for each variable
    squares: Singles  # the estimated squared distances from the child


def make_positions(X: Array, xl: Array, xu: Array) -> Positions:
    columns = np.full((len(xl), lanes.padded(len(X))), np.inf, np.float32)
    columns[:, : len(X)] = ((X - xl) / np.where(xu > xl, xu - xl, 1)).T
    return Positions(columns, np.zeros(columns.shape[1], np.float32))


@kernel
def in_unit_box(value: float, low: float, high: float) -> float:
    return (value - low) / (high - low) if high > low else 0.0


@kernel
def list_nearest_quickly(positions: Positions, u: Array, xl: Array, xu: Array, R: Indices) -> bool:
    """Write the T nearest into R, in the population's order, or return False if in doubt."""
    T, squares = len(R) - 1, positions.squares
    estimate_squares(positions, u, xl, xu)
    low, high = 0.0, math.sqrt(len(u))
    while high - low > margin(high, len(u)):
        radius = (low + high) / 2
        n_within = count_roughly(squares, radius)
        if n_within == T:
            inner, outer = radius - margin(radius, len(u)), radius + margin(radius, len(u))
            if inner <= 0 or count_roughly(squares, inner) != count_roughly(squares, outer):
                return False
            list_roughly(squares, radius, R)
            return True
        low, high = (radius, high) if n_within < T else (low, radius)
    return False


@kernel
def margin(radius: float, n_var: int) -> float:
    return (math.sqrt(n_var) * 2 + radius * (n_var + 2)) * 2.0**-23


@kernel
def estimate_squares(positions: Positions, u: Array, xl: Array, xu: Array) -> None:
    columns, squares = positions
    for j in range(len(u)):
        own = in_unit_box(u[j], xl[j], xu[j])
        for block in range(0, len(squares), lanes.WIDTH):
            difference = lanes.subtract(lanes.load(columns, (j, block)), own)
            square = lanes.multiply(difference, difference)
            lanes.store(
                squares, block, lanes.add(square, lanes.load(squares, block)) if j else square
            )


@kernel
def count_roughly(squares: Singles, radius: float) -> int:
    count = 0
    for block in range(0, len(squares), lanes.WIDTH):
        count += lanes.count_bits(lanes.bits_at_most(lanes.load(squares, block), radius * radius))
    return count


@kernel
def list_roughly(squares: Singles, radius: float, R: Indices) -> None:
    listed = 0
    for start in range(0, len(squares), WORD):
        flags = 0
        for block in range(start, min(start + WORD, len(squares)), lanes.WIDTH):
            flags |= (
                lanes.bits_at_most(lanes.load(squares, block), radius * radius) << block - start
            )
        while flags:
            R[listed] = start + lanes.lowest_bit(flags)
            listed, flags = listed + 1, flags & flags - 1


@kernel
def fill_distances(members: range | Indices, X: Array, xl: Array, xu: Array, d: Array) -> None:
    """Line 7, with the literal arithmetic. The child is the last row of X."""
    for member in members:
        d[member] = 0.0
    for j in range(len(xl)):
        own, width = X[-1, j], xu[j] - xl[j]
        if width > 0:
            for member in members:
                difference = (X[member, j] - own) / width
                d[member] += difference * difference
    for member in members:
        d[member] = math.sqrt(d[member])


@kernel
def list_nearest(d: Array, T: int, R: Indices) -> None:
    """Line 8, from exact distances. Of those at the T-th distance, the earliest are taken."""
    keys = d.view(np.int64)  # distances are ordered as their bits are, and integer minima vectorise
    rim = nth_smallest(keys, T)
    places_on_rim, listed = T - split(keys, rim - 1)[0], 0
    for member in range(len(keys)):
        if keys[member] < rim or (keys[member] == rim and places_on_rim > 0):
            places_on_rim -= keys[member] == rim
            R[listed] = member
            listed += 1


@kernel
def nth_smallest(keys: Keys, n: int) -> int:
    """Bisect. The bracket's ends are always keys, so that a tie is seen as soon as it is alone."""
    low, high = split(keys, -1)[2], split(keys, LARGEST_KEY)[1]
    while low < high:
        n_within, inside, outside = split(keys, low + (high - low) // 2)
        if n_within == n:
            return inside
        low, high = (outside, high) if n_within < n else (low, inside)
    return high


@kernel
def split(keys: Keys, limit: int) -> tuple[int, int, int]:
    """Return how many keys are at most the limit, the largest of these, and the next key."""
    count, inside, outside = 0, 0, LARGEST_KEY
    for member in range(len(keys)):
        within = keys[member] <= limit
        count += within
        inside = max(inside, keys[member] if within else 0)
        outside = min(outside, LARGEST_KEY if within else keys[member])
    return count, inside, outside


@kernel
def sort_by_distance(R: Indices, T: int, d: Array) -> None:
    """A stable insertion sort of the first T entries, for the one scheme that needs the order."""
    for end in range(1, T):
        member, place = R[end], end
        while place > 0 and d[R[place - 1]] > d[member]:
            R[place] = R[place - 1]
            place -= 1
        R[place] = member
