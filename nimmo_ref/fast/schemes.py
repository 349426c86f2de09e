"""The compiled HD, R2 and SRA schemes. Each returns the place in R of the worst member."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator

from nimmo_ref.core.arrays import Array, Indices
from nimmo_ref.fast import lanes, r2_screening
from nimmo_ref.fast.compiler import kernel
from nimmo_ref.fast.exact import epsilon_fitness, extremes, fsum
from nimmo_ref.fast.screening import SMALLEST_KAPPA, estimate_all, rough_exp, tolerance
from nimmo_ref.fast.workspace import Workspace
from nimmo_ref.fitness import HD_REFERENCE, R2_UTOPIA


class Tables(NamedTuple):
    """What these schemes need beyond the workspace. The last axis runs over R."""

    indicator: Array  # I(y, x)
    weights: Array
    utility: Array  # Tchebycheff values, a row for each weight
    merit: Array  # SRA's two indicators
    order: Indices
    rough: r2_screening.RoughTables


def make_tables(work: Workspace, weights: Array) -> Tables:
    padded = lanes.padded(work.n)
    return Tables(
        indicator=np.zeros((padded, padded)),
        weights=np.array(weights, dtype=float, order="C"),
        utility=np.zeros((len(weights), padded)),
        merit=np.zeros((2, work.n)),
        order=np.zeros(work.n, np.intp),
        rough=r2_screening.make_rough_tables(work, weights),
    )


@kernel
def worst_by_hd(work: Workspace, tables: Tables) -> int:
    scaled, volumes, worse_by = work.scaled, work.estimates, work.terms
    for x in range(work.n):
        volumes[x] = 1.0
        for i in range(len(scaled)):
            volumes[x] *= HD_REFERENCE - scaled[i, x]
    for y in range(work.n):
        shared = tables.indicator[y]
        for x in range(len(shared)):
            shared[x], worse_by[x] = 1.0, 0.0
        for i in range(len(scaled)):
            own = scaled[i, y]
            for x in range(len(shared)):
                shared[x] *= HD_REFERENCE - max(own, scaled[i, x])
                worse_by[x] = max(worse_by[x], own - scaled[i, x])
        for x in range(work.n):
            shared[x] = volumes[x] - (shared[x] if worse_by[x] > 0 else volumes[y])
    return worst_by_indicator(tables.indicator, work)


@kernel
def worst_by_r2(work: Workspace, tables: Tables) -> int:
    worst = r2_screening.clear_worst_by_r2(work, tables.rough)
    return worst if worst >= 0 else exact_worst_by_r2(work, tables)


@kernel
def exact_worst_by_r2(work: Workspace, tables: Tables) -> int:
    fill_utility(work.scaled, tables.weights, tables.utility)
    utility, indicator, zero = tables.utility, tables.indicator, lanes.filled(0.0)
    for x in range(0, len(indicator), lanes.WIDTH):
        for y in range(0, work.n, 4):  # four sums at a time, each in the literal order
            a = b = c = d = zero
            for w in range(len(utility)):
                t_x = lanes.load(utility, (w, x))
                a = lanes.add(a, excess(lanes.load_one(utility, (w, y)), t_x))
                b = lanes.add(b, excess(lanes.load_one(utility, (w, y + 1)), t_x))
                c = lanes.add(c, excess(lanes.load_one(utility, (w, y + 2)), t_x))
                d = lanes.add(d, excess(lanes.load_one(utility, (w, y + 3)), t_x))
            for k, total in enumerate((a, b, c, d)):
                lanes.store(indicator, (y + k, x), lanes.divide(total, len(utility)))
    return worst_by_indicator(indicator, work)


@kernel
def excess(a: Any, b: Any) -> Any:
    """Return max(0, a - b), lane by lane."""
    return lanes.larger(lanes.subtract(a, b), 0.0)


@kernel
def fill_utility(scaled: Array, weights: Array, utility: Array) -> None:
    for x in range(0, utility.shape[1], lanes.WIDTH):
        for w in range(len(weights)):
            largest = lanes.filled(0.0)
            for i in range(len(scaled)):
                offset = lanes.subtract(lanes.load(scaled, (i, x)), R2_UTOPIA)
                largest = lanes.larger(
                    largest, lanes.multiply(offset, lanes.load_one(weights, (w, i)))
                )
            lanes.store(utility, (w, x), largest)


@kernel
def worst_by_indicator(indicator: Array, work: Workspace) -> int:
    """Equation (2), screened as in ``screening`` and then decided exactly."""
    n, estimates, terms = work.n, work.estimates, work.terms
    largest = 0.0
    for y in range(n):
        low, high = extremes(indicator[y], n)
        largest = max(largest, -low, high)
        estimates[y] = 0.0
    if largest == 0:
        return 0
    divisor = work.kappa * largest
    if work.kappa >= SMALLEST_KAPPA:
        for y in range(n):
            for x in range(n):
                estimates[x] += rough_exp(-indicator[y, x] / divisor)
    threshold = extremes(estimates, n)[1] * (1 - 2 * tolerance(n))

    worst, worst_fitness = 0, -1.0
    for x in range(n):
        if estimates[x] >= threshold:
            for y in range(n):
                terms[y] = math.exp(-indicator[y, x] / divisor)
            terms[x] = 0.0
            fitness = fsum(terms, n, work.partials)
            if fitness > worst_fitness:
                worst, worst_fitness = x, fitness
    return worst


@kernel
def worst_by_sra(work: Workspace, tables: Tables, rng: Generator) -> int:
    """R must be listed by distance from the child."""
    n, merit, order = work.n, tables.merit, tables.order
    screened = work.kappa >= SMALLEST_KAPPA
    if screened:
        estimate_all(work)
    for x in range(n):  # only the order of I_1 counts, so an estimate that stands clear will do
        clear = screened and stands_clear(x, work)
        merit[0, x] = 1 - work.estimates[x] if clear else -epsilon_fitness(x, work)
        merit[1, x] = least_shifted_distance(x, work)
        order[x] = x
    p_c = 0.4 + 0.2 * rng.random()
    for _ in range((n + 1) // 2):
        swapped = False
        for k in range(n - 1):
            chosen = int(rng.random() >= p_c)
            ahead, behind = order[k], order[k + 1]
            swap = merit[chosen, ahead] < merit[chosen, behind]
            order[k + swap], order[k + 1 - swap] = ahead, behind
            swapped |= swap
        if not swapped:
            break
    return int(order[n - 1])


@kernel
def stands_clear(x: int, work: Workspace) -> bool:
    """Say whether no other estimate is so close to that of x that their order is in doubt."""
    own, n_close = work.estimates[x], 0
    for y in range(work.n):
        n_close += abs(work.estimates[y] - own) <= 2 * tolerance(work.n) * own
    return n_close == 1


@kernel
def least_shifted_distance(x: int, work: Workspace) -> float:
    scaled, squares = work.scaled, work.terms
    for y in range(0, work.n, lanes.WIDTH):
        total = lanes.filled(0.0)
        for i in range(len(scaled)):
            worse_by = excess(lanes.load(scaled, (i, y)), scaled[i, x])
            total = lanes.add(total, lanes.multiply(worse_by, worse_by))
        lanes.store(squares, y, total)
    squares[x] = np.inf
    return math.sqrt(extremes(squares, work.n)[0])
