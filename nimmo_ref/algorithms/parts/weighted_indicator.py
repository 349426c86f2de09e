"""MMEA-WI's survival: IBEA's fitness, weighted by closeness in variable space.

With the objectives scaled to [0, 1], let I(a, b) = max_i (f_i(a) - f_i(b)) and
C(b) = max_a |I(a, b)|. Then, with phi the density of a narrow normal distribution,

    fitness(b) = -sum over a != b of exp(-I(a, b) / (kappa C(b)))
    W(a) = (sum over b of phi(|a - b|) fitness(b)) (sum over b of phi(|a - b|)).

The members with the smallest W are deleted.
"""

import math
from typing import Any

import numpy as np

from nimmo_ref.algorithms.parts.columns import (
    append_flagged,
    fill_squares,
    position_of_smallest,
    put,
    whole_blocks,
)
from nimmo_ref.algorithms.parts.exponential import bounded_exp
from nimmo_ref.core.arrays import Array, Indices
from nimmo_ref.fast import lanes
from nimmo_ref.fast.compiler import compiled, kernel

KAPPA = 0.05
NEGLIGIBLE = 64.0  # a weight below exp(-64) is left out: no fitness exceeds n exp(20)
SMALLEST_VARIANCE = 1e-200  # keeps phi finite


def survivors(X: Array, F: Array, mu: int, progress: float) -> Indices:
    """Return the mu rows that survive, in their order. ``progress`` is the share of the budget."""
    _, weighted, scaled, rates = weighted_fitness(X, F, progress)
    return delete_worst(weighted, scaled, rates, len(X), mu)


@compiled
def weighted_fitness(X: Array, F: Array, progress: float) -> tuple[Array, Array, Array, Array]:
    """Return the fitness, W, the scaled objectives and -1 / (kappa C), a column for each row."""
    n, n_places = len(X), whole_blocks(len(X))
    points, scaled = np.empty((X.shape[1], n_places)), np.empty((F.shape[1], n_places))
    for place in range(n_places):  # the padding repeats the last member, and is never summed
        put(points, place, X[min(place, n - 1)])
        put(scaled, place, F[min(place, n - 1)])
    for i in range(len(scaled)):
        low, spread = low_and_range(scaled[i])
        for place in range(n_places):
            scaled[i, place] = (scaled[i, place] - low) / spread if spread > 0 else 0.0

    fitness, weighted, rates = np.empty(n_places), np.empty(n_places), np.empty(n_places)
    fill_fitness(scaled, np.empty(n * lanes.WIDTH), rates, fitness)
    sigma = math.exp(-progress) * mean_range(points) / n
    scratch = np.empty(n_places), np.empty(n_places), np.empty(n_places, np.intp)
    fill_weighted(points, n, max(sigma * sigma, SMALLEST_VARIANCE), fitness, weighted, *scratch)
    return fitness, weighted, scaled, rates


@kernel
def low_and_range(values: Array) -> tuple[float, float]:
    lows = highs = lanes.load(values, 0)
    for block in range(0, len(values), lanes.WIDTH):
        lows = lanes.smaller(lows, lanes.load(values, block))
        highs = lanes.larger(highs, lanes.load(values, block))
    return lanes.smallest(lows), lanes.largest(highs) - lanes.smallest(lows)


@kernel
def mean_range(points: Array) -> float:
    """Return the geometric mean of the variables' ranges, without those that are zero."""
    total, count = 0.0, 0
    for j in range(len(points)):
        spread = low_and_range(points[j])[1]
        if spread > 0:
            total, count = total + math.log(spread), count + 1
    return math.exp(total / max(count, 1))


@kernel
def indicators(scaled: Array, a: int, block: int) -> Any:
    """Return I(a, b) for the eight members b of a block."""
    largest = lanes.filled(-np.inf)
    for i in range(len(scaled)):
        difference = lanes.subtract(lanes.filled(scaled[i, a]), lanes.load(scaled, (i, block)))
        largest = lanes.larger(largest, difference)
    return largest


@kernel
def exponentiate(values: Array) -> None:
    for place in range(len(values)):
        values[place] = bounded_exp(values[place])


@kernel
def fill_fitness(scaled: Array, stored: Array, rates: Array, fitness: Array) -> None:
    """Treat eight members b at a time. ``stored`` has room for their I(a, b) with every a."""
    for block in range(0, len(fitness), lanes.WIDTH):
        highest = lowest = lanes.filled(0.0)
        for a in range(len(stored) // lanes.WIDTH):
            values = indicators(scaled, a, block)
            lanes.store(stored, a * lanes.WIDTH, values)
            highest, lowest = lanes.larger(highest, values), lanes.smaller(lowest, values)
        # Where C is 0, so is every I, and each term is 1.
        C = lanes.larger(lanes.larger(highest, lanes.multiply(lowest, -1.0)), 1e-300)
        rate, total = lanes.divide(lanes.filled(-1 / KAPPA), C), lanes.filled(0.0)
        for start in range(0, len(stored), lanes.WIDTH):
            lanes.store(stored, start, lanes.multiply(lanes.load(stored, start), rate))
        exponentiate(stored)
        for start in range(0, len(stored), lanes.WIDTH):
            total = lanes.add(total, lanes.load(stored, start))
        lanes.store(rates, block, rate)
        lanes.store(fitness, block, lanes.subtract(lanes.filled(1.0), total))  # b's own term is 1


@kernel
def fill_weighted(
    points: Array,
    n: int,
    variance: float,
    fitness: Array,
    weighted: Array,
    weights: Array,
    squares: Array,
    listed: Indices,
) -> None:
    """Write W, visiting each close pair once. The last three arrays are scratch."""
    for a in range(n):
        fill_squares(points, points, a, squares[: whole_blocks(a)])
        n_close, own_weighted, own_weights = 0, 0.0, 0.0
        for block in range(0, a, lanes.WIDTH):
            flags = lanes.bits_at_most(lanes.load(squares, block), 2 * variance * NEGLIGIBLE)
            n_close = append_flagged(flags, block, listed, n_close)
        for entry in range(n_close):
            b = listed[entry]
            if b < a:
                weight = math.exp(-squares[b] / (2 * variance))
                own_weighted, own_weights = own_weighted + weight * fitness[b], own_weights + weight
                weighted[b] += weight * fitness[a]
                weights[b] += weight
        weighted[a], weights[a] = own_weighted + fitness[a], own_weights + 1
    for a in range(len(weighted)):
        weighted[a] = weighted[a] * weights[a] / (2 * math.pi * variance) if a < n else np.nan


@compiled
def delete_worst(weighted: Array, scaled: Array, rates: Array, n: int, mu: int) -> Indices:
    """Delete members until mu remain, and return these.

    As in the program, a deleted member x gives exp(-I(x, b) / (kappa C(x))) back to each W(b):
    with no weight, and with its own C.
    """
    exponents = np.empty(len(weighted))
    for _ in range(n - mu):
        x = position_of_smallest(weighted)
        weighted[x] = np.nan
        for block in range(0, len(weighted), lanes.WIDTH):
            lanes.store(exponents, block, lanes.multiply(indicators(scaled, x, block), rates[x]))
        for member in range(len(weighted)):
            weighted[member] += bounded_exp(exponents[member])
    kept, count = np.empty(n, np.intp), 0
    for member in range(n):
        kept[count] = member
        count += not math.isnan(weighted[member])
    return kept[:count]
