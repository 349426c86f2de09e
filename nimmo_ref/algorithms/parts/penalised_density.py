"""CPDEA's survival: the density of a population in which dominated members seem closer.

A member's penalty c is the sum of phi(|a - b|) over the members b that dominate it, where phi is
the density of a normal distribution. The distance between a and b is divided by
1 + (c(a) + c(b)) / 2. A member's *isolation* is the sum of its three smallest such distances, and
the paper's density is 1 / (1 + isolation). The least isolated member is deleted.

A step does not measure all pairs. The penalties are updated, in whole numbers, so that no
rounding error gathers. Each isolation is kept as a lower bound, which stays true when a member
leaves or a penalty falls. Only members whose bound could be the smallest are measured.
"""

import math
from typing import NamedTuple

import numpy as np

from nimmo_ref.algorithms.parts.columns import (
    as_columns,
    geometric_mean,
    position_of_smallest,
    put,
)
from nimmo_ref.algorithms.parts.exponential import bounded_exp
from nimmo_ref.algorithms.parts.nearest_sums import (
    NearestSums,
    make_nearest_sums,
    offer_to_all,
    squares_from,
    take_nearest,
)
from nimmo_ref.core.arrays import Array
from nimmo_ref.fast import lanes
from nimmo_ref.fast.compiler import compiled, kernel, reordering_kernel

WIDTH_FACTOR = 2.0  # the paper's eta
N_NEAREST = 3
# A bound may exceed the truth by this factor, so that a small rise of a penalty costs nothing.
# Its value changes no result.
SLACK = 1 + 1 / 32
ROUNDING = 1 + 2.0**-40


class Population(NamedTuple):
    """The mu + 1 members, a column for each."""

    bounds: NearestSums  # the variables, and the bounds on the penalised distances
    F: Array
    seniority: Array  # the position in the first population; NaN for a child
    penalties: Array  # c, as a whole number of units
    halves: Array  # (1 + c) / 2
    ceilings: Array  # how far each of these may rise before the others' bounds must be lowered
    scratch: Array  # three rows
    n: int
    rate: float  # -1 / (2 sigma^2)
    units_at_peak: float  # phi(0) / unit
    unit: float


def make_population(X: Array, F: Array, widths: Array) -> Population:
    """Return the first population, with its penalties. ``widths`` are those of the bounds."""
    n, n_free = len(X), max(int(np.count_nonzero(widths)), 1)
    sigma = max(WIDTH_FACTOR * geometric_mean(widths) / math.pow(n, 1 / n_free), 1e-100)
    units_at_peak = float(2 ** (53 - n.bit_length()))  # so that every sum is exact
    bounds = make_nearest_sums(as_columns(X), N_NEAREST)
    n_places = len(bounds.sums)
    population = Population(
        bounds=bounds,
        F=as_columns(F),
        seniority=np.arange(n_places, dtype=float),
        penalties=np.zeros(n_places),
        halves=np.empty(n_places),
        ceilings=np.full(n_places, np.inf),
        scratch=np.empty((3, n_places)),
        n=n,
        rate=-1 / (2 * sigma * sigma),
        units_at_peak=units_at_peak,
        unit=1 / (sigma * math.sqrt(2 * math.pi) * units_at_peak),
    )
    measure_all(population)
    return population


@compiled
def measure_all(population: Population) -> None:
    for member in range(population.n):
        penalise_dominated(member, 1.0, population)
    for member in range(population.n):
        population.ceilings[member] = SLACK * population.halves[member]
        isolation(member, population)


@kernel
def replace_member(place: int, x: Array, f: Array, population: Population) -> None:
    """Put a child in a member's place, and bring the penalties and the bounds up to date."""
    penalise_dominated(place, -1.0, population)
    put(population.bounds.points, place, x)
    put(population.F, place, f)
    population.seniority[place] = np.nan
    population.penalties[place] = own = penalise_dominated(place, 1.0, population)
    population.halves[place], population.ceilings[place] = (1 + own * population.unit) / 2, 0.0
    for member in range(population.n):
        if population.halves[member] > population.ceilings[member]:
            announce(member, population)


@kernel
def penalise_dominated(member: int, sign: float, population: Population) -> float:
    """Add a member's terms to the penalties of those that it dominates, or take them off.

    Members with equal objectives dominate each other, except that in the first population only
    the earlier dominates the later. Return the member's own penalty, which is right for a child.
    """
    terms, least, most = population.scratch[0], population.scratch[1], population.scratch[2]
    squares_from(member, population.bounds.points, terms)
    rate, units_at_peak, unit = population.rate, population.units_at_peak, population.unit
    for other in range(len(terms)):
        t = terms[other] * rate
        terms[other] = np.floor(bounded_exp(t if t > -40 else -40.0) * units_at_peak)

    fill_differences(member, population.F, least, most)
    penalties, seniority = population.penalties, population.seniority
    own_seniority = seniority[member]
    for other in range(len(terms)):
        is_spared = (most[other] == 0) & (seniority[other] < own_seniority)
        penalties[other] += sign * terms[other] * ((least[other] >= 0) & ~is_spared)
    halves, ceilings = population.halves, population.ceilings
    for other in range(len(terms)):
        halves[other] = half = (1 + penalties[other] * unit) / 2
        ceilings[other] = min(ceilings[other], SLACK * half)
    return sum_where_not_positive(terms, most)


@kernel
def fill_differences(member: int, F: Array, least: Array, most: Array) -> None:
    """Write by how much each other is worse than a member: in its best objective, and its worst."""
    for block in range(0, len(least), lanes.WIDTH):
        low, high = lanes.filled(np.inf), lanes.filled(-np.inf)
        for i in range(len(F)):
            difference = lanes.subtract(lanes.load(F, (i, block)), F[i, member])
            low, high = lanes.smaller(difference, low), lanes.larger(difference, high)
        lanes.store(least, block, low)
        lanes.store(most, block, high)


@reordering_kernel
def sum_where_not_positive(whole_numbers: Array, values: Array) -> float:
    total = 0.0
    for place in range(len(values)):
        total += whole_numbers[place] * (values[place] <= 0)
    return total


@kernel
def fill_penalised_squares(member: int, points: Array, halves: Array, squares: Array) -> None:
    squares_from(member, points, squares)
    for block in range(0, len(squares), lanes.WIDTH):
        divisor = lanes.add(lanes.load(halves, block), halves[member])
        shrunk = lanes.divide(lanes.load(squares, block), lanes.multiply(divisor, divisor))
        lanes.store(squares, block, shrunk)


@kernel
def announce(member: int, population: Population) -> None:
    """Lower the bounds for a member that is new, or whose penalty has risen.

    Its earlier distance may remain among another's three as well. That keeps the bound too low,
    which is safe.
    """
    points, nearest, sums, squares, listed = population.bounds
    fill_penalised_squares(member, points, population.halves, squares)
    offer_to_all(squares, nearest, sums, listed)
    take_nearest(member, squares, nearest, sums)
    population.ceilings[member] = SLACK * population.halves[member]


@kernel
def isolation(member: int, population: Population) -> float:
    """Measure a member's isolation, which becomes its bound."""
    points, nearest, sums, squares, _ = population.bounds
    fill_penalised_squares(member, points, population.halves, squares)
    take_nearest(member, squares, nearest, sums)
    return float(sums[member])


@kernel
def least_isolated(population: Population) -> int:
    """Return the member to delete: the first of those with the smallest isolation."""
    waiting = population.scratch[0]
    for place in range(len(waiting)):
        waiting[place] = population.bounds.sums[place]
    worst, smallest = 0, np.inf
    for _ in range(population.n):
        member = position_of_smallest(waiting)
        if waiting[member] > smallest * SLACK * ROUNDING:
            break
        waiting[member], value = np.nan, isolation(member, population)
        if value < smallest or (value == smallest and member < worst):
            worst, smallest = member, value
    return worst
