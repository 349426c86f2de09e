"""Equations (2) and (3) with the literal engine's arithmetic, bit for bit."""

import math

from nimmo_ref.core.arrays import Array, Indices
from nimmo_ref.fast import lanes
from nimmo_ref.fast.compiler import kernel, reordering_kernel
from nimmo_ref.fast.workspace import Workspace


@kernel
def normalize(F: Array, R: Indices, work: Workspace) -> None:
    """Fill ``work.scaled`` and ``work.ranges`` from the rows R of F. Padding repeats the last."""
    scaled, rows, blocks = work.scaled, work.rows, range(0, work.n, lanes.WIDTH)
    for place in range(len(rows)):
        rows[place] = R[min(place, work.n - 1)]
    for i in range(len(scaled)):
        lows, highs = lanes.filled(math.inf), lanes.filled(-math.inf)
        for block in blocks:
            values = lanes.gather(F, rows, block, i)
            lanes.store(scaled, (i, block), values)
            lows, highs = lanes.smaller(lows, values), lanes.larger(highs, values)
        low, high = lanes.smallest(lows), lanes.largest(highs)
        work.ranges[i] = high - low
        for block in blocks:
            shifted = lanes.subtract(lanes.load(scaled, (i, block)), low)
            lanes.store(
                scaled, (i, block), lanes.divide(shifted, high - low if high > low else 1.0)
            )


@reordering_kernel
def extremes(values: Array, n: int) -> tuple[float, float]:
    low = high = values[0]
    for k in range(n):
        low, high = min(low, values[k]), max(high, values[k])
    return low, high


@kernel
def epsilon_fitness(x: int, work: Workspace) -> float:
    """Return F(x). After scaling I^max is 1, unless all members are equal and so tie anyway."""
    scaled, terms = work.scaled, work.terms
    for y in range(work.n):
        terms[y] = scaled[0, y] - scaled[0, x]
    for i in range(1, len(scaled)):
        own = scaled[i, x]
        for y in range(work.n):
            terms[y] = max(terms[y], scaled[i, y] - own)
    for y in range(work.n):
        terms[y] = math.exp(-terms[y] / work.kappa)
    terms[x] = 0.0
    return fsum(terms, work.n, work.partials)


@kernel
def clear_worst(threshold: float, columns: Array, work: Workspace) -> int:
    """Return the first member whose estimate reaches the threshold, or -1 if another does too.

    A copy of that member does not count: it has the same fitness, and comes later.
    """
    first = -1
    for block in range(0, work.n, lanes.WIDTH):
        flags = lanes.bits_at_most(lanes.filled(threshold), lanes.load(work.estimates, block))
        while flags:
            x, flags = block + lanes.lowest_bit(flags), flags & flags - 1
            first = x if first < 0 else first
            for i in range(len(columns)):
                if columns[i, x] != columns[i, first]:
                    return -1
    return first


@kernel
def largest_estimate(work: Workspace) -> float:
    highs = lanes.load(work.estimates, 0)
    for block in range(lanes.WIDTH, work.n, lanes.WIDTH):
        highs = lanes.larger(highs, lanes.load(work.estimates, block))
    return float(lanes.largest(highs))


@kernel
def exact_worst(threshold: float, work: Workspace) -> int:
    """Return the literal engine's choice, given that its estimate is at least ``threshold``."""
    worst, largest = 0, -1.0
    for x in range(work.n):
        if work.estimates[x] >= threshold:
            fitness = epsilon_fitness(x, work)
            if fitness > largest:
                largest, worst = fitness, x
    return worst


@kernel
def fsum(terms: Array, n: int, partials: Array) -> float:
    """Return the correctly rounded sum of the first n terms, as ``math.fsum`` does.

    The sum is held exactly, as parts that do not overlap, smallest first (Shewchuk, 1997).
    """
    n_parts = 0
    for k in range(n):
        carry, kept = terms[k], 0
        for part in range(n_parts):
            carry, error = two_sum(carry, partials[part])
            partials[kept] = error
            kept += error != 0
        partials[kept] = carry
        n_parts = kept + 1

    total = error = 0.0
    while n_parts > 0 and error == 0:
        n_parts -= 1
        total, error = two_sum(total, partials[n_parts])
    # If that rounding broke a tie, the smaller parts say on which side the sum really lies.
    leans_on = n_parts > 0 and (error > 0) == (partials[n_parts - 1] > 0)
    if leans_on and (total + 2 * error) - total == 2 * error:
        return total + 2 * error
    return total


@kernel
def two_sum(a: float, b: float) -> tuple[float, float]:
    """Return the rounded sum, and exactly what the rounding lost."""
    total = a + b
    from_b = total - a
    return total, (a - (total - from_b)) + (b - from_b)
