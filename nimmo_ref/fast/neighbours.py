"""Lines 6-8: the T members nearest to the child, found without sorting.

Distances are first estimated in single precision, between points scaled to the unit box. Rounding
the coordinates and their difference moves an estimate by at most 3 sqrt(D) 2^-25, and summing the
squares by at most (D + 1) 2^-25 of itself; ``margin`` allows more than twice that. If at least T
estimates are within a radius, then the true T nearest have estimates within that radius plus two
margins. Usually exactly T members do. Otherwise the literal arithmetic chooses among them.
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
FLAGS_PER_INTEGER = 48  # a multiple of the lanes' width that stays clear of the sign bit


class Positions(NamedTuple):
    """The population without the child. Padding lies at infinity."""

    columns: Singles  # scaled to the unit box, a row for each variable
    squares: Singles  # the estimated squared distances from the child
    candidates: Indices  # the members that may be among the T nearest
    distances: Array  # the exact distance of each candidate


def make_positions(X: Array, xl: Array, xu: Array) -> Positions:
    columns = np.full((len(xl), lanes.padded(len(X), lanes.SINGLE_WIDTH)), np.inf, np.float32)
    columns[:, : len(X)] = ((X - xl) / np.where(xu > xl, xu - xl, 1)).T
    squares = np.zeros(columns.shape[1], np.float32)
    return Positions(columns, squares, np.zeros(len(X), np.intp), np.zeros(len(X)))


@kernel
def in_unit_box(value: float, low: float, high: float) -> float:
    return (value - low) / (high - low) if high > low else 0.0


@kernel
def list_candidates(positions: Positions, u: Array, xl: Array, xu: Array, T: int) -> int:
    """List the members that may be among the T nearest to u, in order. Return their number."""
    estimate_squares(positions, u, xl, xu)
    diagonal = math.sqrt(len(u))
    low, high = 0.0, diagonal
    while high - low > margin(high, len(u)):
        radius = (low + high) / 2
        n_within = count_within(positions.squares, radius)
        low, high = (radius, high) if n_within < T else (low, radius)
        if n_within == T:
            break
    if high == diagonal:  # no smaller radius holds T members
        return list_all(positions.candidates)
    return list_within(positions.squares, high + 2 * margin(high, len(u)), positions.candidates)


@kernel
def margin(radius: float, n_var: int) -> float:
    return (math.sqrt(n_var) * 2 + radius * (n_var + 2)) * 2.0**-23


@kernel
def estimate_squares(positions: Positions, u: Array, xl: Array, xu: Array) -> None:
    columns, squares = positions.columns, positions.squares
    for j in range(len(u)):
        own = in_unit_box(u[j], xl[j], xu[j])
        for block in range(0, len(squares), lanes.SINGLE_WIDTH):
            difference = lanes.subtract(lanes.load(columns, (j, block)), own)
            square = lanes.multiply(difference, difference)
            lanes.store(
                squares, block, lanes.add(square, lanes.load(squares, block)) if j else square
            )


@kernel
def count_within(squares: Singles, radius: float) -> int:
    count = 0
    for block in range(0, len(squares), lanes.SINGLE_WIDTH):
        count += lanes.count_bits(lanes.bits_at_most(lanes.load(squares, block), radius * radius))
    return count


@kernel
def list_within(squares: Singles, radius: float, members: Indices) -> int:
    listed, limit = 0, radius * radius
    for start in range(0, len(squares), FLAGS_PER_INTEGER):
        flags = 0
        for block in range(start, min(start + FLAGS_PER_INTEGER, len(squares)), lanes.SINGLE_WIDTH):
            flags |= lanes.bits_at_most(lanes.load(squares, block), limit) << block - start
        while flags:
            members[listed] = start + lanes.lowest_bit(flags)
            listed, flags = listed + 1, flags & flags - 1
    return listed


@kernel
def list_all(members: Indices) -> int:
    for member in range(len(members)):
        members[member] = member
    return len(members)


@kernel
def distance_to_child(member: int, X: Array, xl: Array, xu: Array) -> float:
    """Line 7, with the literal arithmetic. The child is the last row of X."""
    total = 0.0
    for j in range(len(xl)):
        if xu[j] > xl[j]:
            difference = (X[member, j] - X[-1, j]) / (xu[j] - xl[j])
            total += difference * difference
    return math.sqrt(total)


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
    """Return the n-th smallest key, by a bisection whose two ends are always keys themselves."""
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
    """Sort the first T entries of R stably by their distances d, for the scheme that needs it."""
    for end in range(1, T):
        member, distance, place = R[end], d[end], end
        while place > 0 and d[place - 1] > distance:
            R[place], d[place] = R[place - 1], d[place - 1]
            place -= 1
        R[place], d[place] = member, distance
