"""Sets of points stored one to a column, so that one point is compared with eight at a time.

A row holds one coordinate of all points, and its length is a multiple of eight. A column of NaN is
an empty place. Every comparison with NaN is false, so no function here ever reports such a place.
"""

import math

import numpy as np

from nimmo_ref.core.arrays import Array, Indices
from nimmo_ref.fast import lanes
from nimmo_ref.fast.compiler import kernel

NOBODY = -1


def as_columns(points: Array, capacity: int = 0) -> Array:
    """Return the rows of ``points`` as columns, followed by empty places up to ``capacity``."""
    columns = np.full((points.shape[1], lanes.padded(max(len(points), capacity))), np.nan)
    columns[:, : len(points)] = points.T
    return columns


def in_unit_box(points: Array) -> Array:
    """Scale each coordinate to [0, 1] over the set. A constant coordinate becomes 0."""
    shifted = points - points.min(axis=0)
    ranges = shifted.max(axis=0)
    return np.asarray(shifted / np.where(ranges > 0, ranges, 1.0))


def geometric_mean(ranges: Array) -> float:
    """Return the geometric mean of the ranges that are not zero, or 1 if all are zero."""
    logarithms = [math.log(value) for value in ranges.tolist() if value > 0]
    return math.exp(math.fsum(logarithms) / max(len(logarithms), 1))


@kernel
def whole_blocks(n: int) -> int:
    """Return the number of places to scan so that the first n are covered."""
    return (n + lanes.WIDTH - 1) // lanes.WIDTH * lanes.WIDTH


@kernel
def fill_squares(columns: Array, source: Array, member: int, squares: Array) -> None:
    """Write the squared distances from one column of ``source`` to the first columns."""
    for block in range(0, len(squares), lanes.WIDTH):
        total = lanes.filled(0.0)
        for j in range(len(columns)):
            difference = lanes.subtract(lanes.load(columns, (j, block)), source[j, member])
            total = lanes.add(total, lanes.multiply(difference, difference))
        lanes.store(squares, block, total)


@kernel
def position_of_smallest(values: Array) -> int:
    """Return the first place of the smallest value, or ``NOBODY`` if all places are empty."""
    lowest = lanes.filled(np.inf)
    for block in range(0, len(values), lanes.WIDTH):
        lowest = lanes.smaller(lanes.load(values, block), lowest)
    smallest = lanes.smallest(lowest)
    for block in range(0, len(values), lanes.WIDTH):
        flags = lanes.bits_at_most(lanes.load(values, block), smallest)
        if flags:
            return int(block + lanes.lowest_bit(flags))
    return NOBODY


@kernel
def count_below(values: Array, limit: float) -> tuple[int, int]:
    """Return how many values are below the limit, and how many are at most the limit."""
    below = at_most = 0
    for block in range(0, len(values), lanes.WIDTH):
        eight = lanes.load(values, block)
        flags = lanes.bits_at_most(eight, limit)
        below += lanes.count_bits(flags & ~lanes.bits_at_most(lanes.filled(limit), eight))
        at_most += lanes.count_bits(flags)
    return below, at_most


@kernel
def list_at_most(values: Array, limits: Array, listed: Indices) -> int:
    """List the places whose value is at most their own limit. Return how many there are."""
    count = 0
    for block in range(0, len(values), lanes.WIDTH):
        flags = lanes.bits_at_most(lanes.load(values, block), lanes.load(limits, block))
        count = append_flagged(flags, block, listed, count)
    return count


@kernel
def list_weakly(better: bool, columns: Array, member: int, listed: Indices) -> int:
    """List the places that are weakly better than a member in all objectives, or weakly worse.

    The member itself is among them. The first ``len(listed)`` places are scanned. Return how many
    were listed.
    """
    count = 0
    for block in range(0, len(listed), lanes.WIDTH):
        flags = -1
        for i in range(len(columns)):
            theirs, own = lanes.load(columns, (i, block)), lanes.filled(columns[i, member])
            flags &= lanes.bits_at_most(theirs, own) if better else lanes.bits_at_most(own, theirs)
        count = append_flagged(flags, block, listed, count)
    return count


@kernel
def append_flagged(flags: int, block: int, listed: Indices, count: int) -> int:
    while flags:
        listed[count] = block + lanes.lowest_bit(flags)
        count, flags = count + 1, flags & (flags - 1)
    return count


@kernel
def are_equal(columns: Array, a: int, b: int) -> bool:
    equal = True
    for i in range(len(columns)):
        equal &= columns[i, a] == columns[i, b]
    return equal


@kernel
def put(columns: Array, place: int, point: Array) -> None:
    for j in range(len(columns)):
        columns[j, place] = point[j]


@kernel
def move(columns: Array, old: int, new: int) -> None:
    """Move a column to another place, and leave its old place empty."""
    for j in range(len(columns)):
        value, columns[j, old] = columns[j, old], np.nan
        columns[j, new] = value
