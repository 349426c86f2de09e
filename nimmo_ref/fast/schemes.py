"""The twins of the HD, R2 and SRA schemes. Each returns the place in R of the worst member."""

import math
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from nimmo_ref._arrays import Array, Indices
from nimmo_ref.fast.compiler import kernel
from nimmo_ref.fast.exact import epsilon_fitness, extremes, fsum
from nimmo_ref.fast.screening import SMALLEST_KAPPA, rough_exp, tolerance
from nimmo_ref.fast.workspace import Workspace
from nimmo_ref.fitness import HD_REFERENCE, R2_UTOPIA


class Tables(NamedTuple):
    """What these schemes need beyond the workspace. The last axis runs over R."""

    indicator: Array  # I(y, x)
    weights: Array
    utility: Array  # Tchebycheff values, a row for each weight
    merit: Array  # SRA's two indicators
    order: Indices


def make_tables(work: Workspace, weights: Array, *, pairs: bool) -> Tables:
    padded = len(work.terms)
    return Tables(
        indicator=np.zeros((work.n if pairs else 0, padded)),
        weights=np.array(weights, dtype=float, order="C"),
        utility=np.zeros((len(weights), padded)),
        merit=np.zeros((2, work.n)),
        order=np.zeros(work.n, np.intp),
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
    scaled, weights, utility = work.scaled, tables.weights, tables.utility
    for w in range(len(weights)):
        row = utility[w]
        for x in range(len(row)):
            row[x] = 0.0
        for i in range(len(scaled)):
            weight = weights[w, i]
            for x in range(len(row)):
                row[x] = max(row[x], weight * (scaled[i, x] - R2_UTOPIA))
    for y in range(work.n):
        row = tables.indicator[y]
        for x in range(len(row)):
            row[x] = 0.0
        for w in range(len(weights)):  # outside, so that each sum keeps the literal order
            own = utility[w, y]
            for x in range(len(row)):
                row[x] += max(0.0, own - utility[w, x])
        for x in range(len(row)):
            row[x] /= len(weights)
    return worst_by_indicator(tables.indicator, work)


@kernel
def worst_by_indicator(indicator: Array, work: Workspace) -> int:
    """Equation (2), screened as in ``screening`` and then settled exactly."""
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
    for x in range(n):
        merit[0, x] = -epsilon_fitness(x, work)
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
def least_shifted_distance(x: int, work: Workspace) -> float:
    scaled, squares = work.scaled, work.terms
    for y in range(len(squares)):
        squares[y] = 0.0
    for i in range(len(scaled)):
        own = scaled[i, x]
        for y in range(len(squares)):
            excess = max(0.0, scaled[i, y] - own)
            squares[y] += excess * excess
    squares[x] = np.inf
    return math.sqrt(extremes(squares, work.n)[0])
