"""MOEA/D-AD (Tanabe and Ishibuchi, 2018), as in its authors' program.

A subproblem may have many members. A child competes only with those members of its subproblem that
are near it in variable space, so the population grows to thousands. The result is at most mu of its
non-dominated members, chosen to be far apart.
"""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

import metrics
from nimmo_ref.algorithms.parts.columns import (
    NOBODY,
    as_columns,
    count_below,
    fill_squares,
    position_of_smallest,
    whole_blocks,
)
from nimmo_ref.algorithms.parts.directions import nearest_direction, unit_columns
from nimmo_ref.core.arrays import Array, Indices
from nimmo_ref.core.weights import weight_vectors
from nimmo_ref.fast.compiler import compiled, kernel
from nimmo_ref.fast.evaluation import Evaluator, Formula, evaluate_or_wait
from nimmo_ref.fast.variation import copy_into, draw, make_child, uniform_points

ZERO_WEIGHT = 1e-5
MOST_MEMBERS = 10_000  # the program's limit
SIZE, END, HEAD_END = 0, 1, 2  # the entries of Population.counts


class Population(NamedTuple):
    """The members in their order. A removed one leaves an empty place, until the rest move up.

    The *head* is the first mu members. The child has the last place.
    """

    X: Array
    F: Array
    points: Array  # the variables divided by their widths, as columns; NaN at an empty place
    subproblem: Indices  # of each place; NOBODY if it is empty
    previous: Indices  # of each place: the place before it that has the same subproblem
    last: Indices  # of each subproblem: its last place
    counts: Indices  # the number of members, the place after the last one, and after the head
    squares: Array  # the squared distances from the child
    widths: Array


class Subproblems(NamedTuple):
    weights: Array
    units: Array
    ideal: Array
    worst: Array  # of the head
    ranges: Array  # from the ideal point to the worst of the head and the child
    scaled: Array  # scratch
    projections: Array  # scratch


def run(evaluate: Evaluator, mu: int, max_evals: int, rng: Generator) -> tuple[Array, Array]:
    """Run MOEA/D-AD, and return X and F of at most mu non-dominated members."""
    start = rng.random()  # drawn now, so that asking for the result in mid-run changes nothing
    return result_of(search(evaluate, mu, max_evals, rng, start), mu, start)


def search(
    evaluate: Evaluator, mu: int, max_evals: int, rng: Generator, start: float
) -> Population:
    """Return the whole final population. ``start`` is for ``result_of``."""
    xl, xu, steps = evaluate.xl, evaluate.xu, max_evals - mu
    X = uniform_points(mu, xl, xu, rng)
    F = evaluate(X)
    population = make_population(X, F, xu - xl, steps)
    subproblems = make_subproblems(F, weight_vectors(evaluate.n_obj, mu))
    loop = evolve(population, subproblems, evaluate.formula, xl, xu, steps, rng)
    result = partial(result_of, population, mu, start)
    evaluate.record_lazily(result)
    evaluate.drive(loop, steps, population.X, population.F, result)
    return population


def make_population(X: Array, F: Array, widths: Array, steps: int) -> Population:
    """Member k belongs to subproblem k, whatever its objectives are."""
    mu, widths = len(X), np.where(widths > 0, widths, 1.0)
    most = max(mu, min(mu + steps, MOST_MEMBERS))
    points = as_columns(X / widths, most + most // 16 + 32)
    n_places = points.shape[1]
    all_X, all_F = (np.pad(A, ((0, n_places - mu), (0, 0))) for A in (X, F))
    subproblem, previous = np.full(n_places, NOBODY), np.full(n_places, NOBODY)
    subproblem[:mu] = last = np.arange(mu)
    counts = np.full(3, mu)
    return Population(
        all_X, all_F, points, subproblem, previous, last, counts, np.empty(n_places), widths
    )


def make_subproblems(F: Array, weights: Array) -> Subproblems:
    positive, n_obj = np.where(weights == 0, ZERO_WEIGHT, weights), F.shape[1]
    scratch = np.empty(n_obj), np.empty(n_obj), np.empty(len(weights))
    return Subproblems(positive, unit_columns(positive), F.min(axis=0), F.max(axis=0), *scratch)


@compiled
def evolve(
    population: Population,
    subproblems: Subproblems,
    formula: Formula,
    xl: Array,
    xu: Array,
    steps: int,
    rng: Generator,
) -> Iterator[int]:
    X, F, subproblem, counts = population.X, population.F, population.subproblem, population.counts
    for step in range(steps):
        a = draw_member(subproblem[: counts[END]], NOBODY, rng)
        b = draw_member(subproblem[: counts[END]], a, rng)
        make_child(X[a], X[b], xl, xu, rng, X[-1])
        if evaluate_or_wait(formula, X[-1], F[-1], step):
            yield step
        offer_child(population, subproblems)


@kernel
def draw_member(subproblem: Indices, excluded: int, rng: Generator) -> int:
    while True:
        place = draw(len(subproblem), rng)
        if subproblem[place] != NOBODY and place != excluded:
            return place


@kernel
def offer_child(population: Population, subproblems: Subproblems) -> int:
    """Let the child compete with its rivals, the members of its subproblem. Return that subproblem.

    It replaces the first neighbouring rival that it beats, and the others that it beats are
    removed. As in the program, it is also appended unless the *last* rival is a neighbour.
    """
    F, counts, child = population.F, population.counts, len(population.F) - 1
    k = choose_subproblem(F[child], subproblems)
    for j in range(len(population.widths)):
        population.points[j, child] = population.X[child, j] / population.widths[j]
    squares = population.squares[: whole_blocks(counts[END])]
    fill_squares(population.points, population.points, child, squares)

    n_neighbours, own_value = counts[SIZE] // 10, tchebycheff(F[child], k, subproblems)
    inside, outside = -1.0, np.inf  # squares known to be those of a neighbour, and of no neighbour
    loser, is_last, is_appended, rival = NOBODY, True, True, population.last[k]
    while rival != NOBODY:  # from the last rival to the first
        is_beaten = own_value < tchebycheff(F[rival], k, subproblems)
        if population.subproblem[rival] == k and (is_last or is_beaten):
            is_neighbour, inside, outside = judge(rival, squares, n_neighbours, inside, outside)
            if is_last:
                is_last, is_appended = False, not is_neighbour
            if is_neighbour and is_beaten:
                if loser != NOBODY:
                    population.subproblem[loser], population.points[0, loser] = NOBODY, np.nan
                    counts[SIZE] -= 1
                loser = rival
        rival = population.previous[rival]

    if loser != NOBODY:
        copy_member(child, loser, population)
    if is_appended and counts[SIZE] < MOST_MEMBERS:
        append(child, k, population)
    if counts[END] - counts[SIZE] > 8 + counts[SIZE] // 16:
        close_up(population)
        measure_head(population, subproblems.worst)
    elif NOBODY < loser < counts[HEAD_END]:
        measure_head(population, subproblems.worst)
    return k


@kernel
def choose_subproblem(f: Array, subproblems: Subproblems) -> int:
    """Rescale the objectives for this child, and return the subproblem whose line is nearest."""
    ideal, ranges = subproblems.ideal, subproblems.ranges
    for i in range(len(f)):
        ideal[i] = min(ideal[i], f[i])
        worst = max(subproblems.worst[i], f[i])
        ranges[i] = worst - ideal[i] if worst > ideal[i] else 1.0
        subproblems.scaled[i] = (f[i] - ideal[i]) / ranges[i]
    return nearest_direction(subproblems.scaled, subproblems.units, subproblems.projections)


@kernel
def tchebycheff(f: Array, k: int, subproblems: Subproblems) -> float:
    value = 0.0
    for i in range(len(f)):
        scaled = (f[i] - subproblems.ideal[i]) / subproblems.ranges[i]
        value = max(value, subproblems.weights[k, i] * scaled)
    return value


@kernel
def judge(
    member: int, squares: Array, n_neighbours: int, inside: float, outside: float
) -> tuple[bool, float, float]:
    """Say whether a member is among the nearest; of equally near ones, the earlier comes first.

    Counting is needed only between the squares ``inside`` and ``outside``. Return them, narrowed.
    """
    square = squares[member]
    if not inside < square < outside:
        return square <= inside, inside, outside
    n_before, n_at_most = count_below(squares, square)
    if n_at_most <= n_neighbours:
        return True, square, outside
    if n_before >= n_neighbours:
        return False, inside, square
    for earlier in range(member):
        n_before += squares[earlier] == square
    return n_before < n_neighbours, inside, outside


@kernel
def copy_member(old: int, new: int, population: Population) -> None:
    copy_into(population.X[new], population.X[old])
    copy_into(population.F[new], population.F[old])
    for j in range(len(population.points)):
        population.points[j, new] = population.points[j, old]


@kernel
def append(old: int, k: int, population: Population) -> None:
    """Copy a member to the end of the population, as the last of subproblem k."""
    new = population.counts[END]
    copy_member(old, new, population)
    population.subproblem[new], population.previous[new] = k, population.last[k]
    population.last[k] = new
    population.counts[END] += 1
    population.counts[SIZE] += 1


@kernel
def close_up(population: Population) -> None:
    """Move the members forward over the empty places, keeping their order."""
    end = population.counts[END]
    population.counts[END] = population.counts[SIZE] = 0
    for k in range(len(population.last)):
        population.last[k] = NOBODY
    for old in range(end):
        if population.subproblem[old] != NOBODY:
            append(old, population.subproblem[old], population)
    for place in range(population.counts[END], end):
        population.subproblem[place], population.points[0, place] = NOBODY, np.nan


@kernel
def measure_head(population: Population, worst: Array) -> None:
    """Find where the first mu members end, and their worst value of each objective."""
    place = n_seen = 0
    while n_seen < len(population.last) and place < population.counts[END]:
        if population.subproblem[place] != NOBODY:
            for i in range(len(worst)):
                value = population.F[place, i]
                worst[i] = max(worst[i], value) if n_seen else value
            n_seen += 1
        place += 1
    population.counts[HEAD_END] = place


def result_of(population: Population, mu: int, start: float) -> tuple[Array, Array]:
    """Return at most mu non-dominated members. ``start``, from [0, 1), picks the first of them."""
    members = np.flatnonzero(population.subproblem != NOBODY)
    members = members[metrics.is_nondominated(population.F[members])]
    if len(members) > mu:
        members = members[::-1]  # so that the last among equals is taken
        points = as_columns(population.X[members] / population.widths)
        members = members[far_apart(points, int(start * len(members)), mu)]
    return population.X[members], population.F[members]


@compiled
def far_apart(points: Array, first: int, n: int) -> Indices:
    """Return n columns: ``first``, and then always the one farthest from those already taken."""
    taken, squares = np.empty(n, np.intp), np.empty(points.shape[1])
    closeness = np.empty(len(squares))  # minus the squared distance to the nearest one taken
    for entry in range(n):
        taken[entry] = newest = position_of_smallest(closeness) if entry else first
        fill_squares(points, points, newest, squares)
        for place in range(len(squares)):
            if entry == 0 or -squares[place] > closeness[place]:
                closeness[place] = -squares[place]
        closeness[newest] = np.nan
    return taken
