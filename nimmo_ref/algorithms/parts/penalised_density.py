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
    are_equal,
    as_columns,
    fill_squares,
    geometric_mean,
    list_weakly,
    position_of_smallest,
    put,
)
from nimmo_ref.algorithms.parts.nearest_sums import (
    NearestSums,
    make_nearest_sums,
    offer_to_all,
    squares_from,
    take_nearest,
)
from nimmo_ref.core.arrays import Array, Indices, Mask
from nimmo_ref.fast import lanes
from nimmo_ref.fast.compiler import compiled, kernel

WIDTH_FACTOR = 2.0  # the paper's eta
N_NEAREST = 3
SLACK = 1 + 2.0**-7  # a bound may exceed the truth by this factor, so small rises cost nothing
ROUNDING = 1 + 2.0**-40


class Population(NamedTuple):
    """The mu + 1 members, a column for each."""

    bounds: NearestSums  # the variables, and the bounds on the penalised distances
    F: Array
    is_initial: Mask
    penalties: Indices  # c, in units of ``unit``
    halves: Array  # (1 + c) / 2
    lowest_halves: Array  # the lowest that the others' bounds may have been measured with
    waiting: Array  # scratch
    listed: Indices  # scratch
    sigma: float
    units_at_peak: float  # phi(0) / unit
    unit: float


def make_population(X: Array, F: Array, widths: Array) -> Population:
    """Return the first population, with its penalties. ``widths`` are those of the bounds."""
    n, n_free = len(X), max(np.count_nonzero(widths), 1)
    sigma = max(WIDTH_FACTOR * geometric_mean(widths) / math.pow(n, 1 / n_free), 1e-100)
    units_at_peak = 2.0 ** (62 - n.bit_length())
    bounds = make_nearest_sums(as_columns(X), N_NEAREST)
    n_places = len(bounds.sums)
    population = Population(
        bounds=bounds,
        F=as_columns(F),
        is_initial=np.ones(n, np.bool_),
        penalties=np.zeros(n, np.intp),
        halves=np.full(n_places, 0.5),
        lowest_halves=np.full(n_places, np.inf),
        waiting=np.empty(n_places),
        listed=np.empty(n_places, np.intp),
        sigma=sigma,
        units_at_peak=units_at_peak,
        unit=1 / (sigma * math.sqrt(2 * math.pi) * units_at_peak),
    )
    measure_all(population)
    return population


@compiled
def measure_all(population: Population) -> None:
    n = len(population.penalties)
    for member in range(n):
        sum_penalty(member, population)
    for member in range(n):
        isolation(member, population)


@kernel
def replace_member(place: int, x: Array, f: Array, population: Population) -> None:
    """Put a child in a member's place, and bring the penalties and the bounds up to date."""
    penalise_dominated(place, -1, population)
    put(population.bounds.points, place, x)
    put(population.F, place, f)
    population.is_initial[place] = False
    sum_penalty(place, population)
    for entry in range(penalise_dominated(place, 1, population)):
        member = population.listed[entry]
        if population.halves[member] > SLACK * population.lowest_halves[member]:
            announce(member, population)
    announce(place, population)


@kernel
def counts_as_dominating(a: int, b: int, population: Population) -> bool:
    """Say whether a, which is nowhere worse than b, adds to the penalty of b.

    Members with equal objectives dominate each other, except that in the first population only
    the earlier dominates the later.
    """
    if a > b and population.is_initial[a] and population.is_initial[b]:
        return not are_equal(population.F, a, b)
    return a != b


@kernel
def closeness(square: float, sigma: float, units_at_peak: float) -> int:
    """Return phi of a distance, in whole units."""
    return int(math.exp(-square / (2 * sigma * sigma)) * units_at_peak)


@kernel
def sum_penalty(member: int, population: Population) -> None:
    points, squares = population.bounds.points, population.bounds.squares
    fill_squares(points, points, member, squares)
    total = 0
    for entry in range(list_weakly(True, population.F, member, population.listed)):
        other = population.listed[entry]
        if counts_as_dominating(other, member, population):
            total += closeness(squares[other], population.sigma, population.units_at_peak)
    population.penalties[member] = total
    population.halves[member] = (1 + total * population.unit) / 2
    population.lowest_halves[member] = population.halves[member]


@kernel
def penalise_dominated(member: int, sign: int, population: Population) -> int:
    """Add a member's terms to the others' penalties, or take them off. Return how many it lists."""
    points, squares = population.bounds.points, population.bounds.squares
    fill_squares(points, points, member, squares)
    n_listed = list_weakly(False, population.F, member, population.listed)
    for entry in range(n_listed):
        other = population.listed[entry]
        if counts_as_dominating(member, other, population):
            term = closeness(squares[other], population.sigma, population.units_at_peak)
            population.penalties[other] += sign * term
            population.halves[other] = half = (
                1 + population.penalties[other] * population.unit
            ) / 2
            population.lowest_halves[other] = min(population.lowest_halves[other], half)
    return n_listed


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
    population.lowest_halves[member] = population.halves[member]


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
    waiting = population.waiting
    for place in range(len(waiting)):
        waiting[place] = population.bounds.sums[place]
    worst, smallest = 0, np.inf
    for _ in range(len(population.penalties)):
        member = position_of_smallest(waiting)
        if waiting[member] > smallest * SLACK * ROUNDING:
            break
        waiting[member], value = np.nan, isolation(member, population)
        if value < smallest or (value == smallest and member < worst):
            worst, smallest = member, value
    return worst
