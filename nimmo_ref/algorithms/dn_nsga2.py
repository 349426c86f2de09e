"""DN-NSGA-II (Liang, Yue and Qu, 2016), as in its authors' program.

It is NSGA-II with two changes. A member competes for mating with a near neighbour in variable
space, and the last front is thinned by crowding in variable space.

It runs max_evals // mu generations after the first population, each of about 0.95 mu children.
"""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from nimmo_ref.algorithms.parts.crowding import add_gaps
from nimmo_ref.algorithms.parts.fronts import pareto_fronts
from nimmo_ref.core.arrays import Array, Indices
from nimmo_ref.fast.compiler import compiled, kernel
from nimmo_ref.fast.evaluation import Evaluator
from nimmo_ref.fast.variation import draw, uniform_points
from nimmo_ref.variation import ETA

CROSSOVER_PROBABILITY = 0.9


class Population(NamedTuple):
    X: Array
    F: Array
    fronts: Indices
    crowding_f: Array


def run(evaluate: Evaluator, mu: int, max_evals: int, rng: Generator) -> tuple[Array, Array]:
    """Run DN-NSGA-II, and return X and F of its final population."""
    X = uniform_points(mu, evaluate.xl, evaluate.xu, rng)
    population = survive(X, evaluate(X), mu)
    evaluate.record(population.X, population.F)
    for _ in range(max_evals // mu):
        pool = population.X[hold_contests(population, rng)]
        children = breed(pool, bool((pool == pool[0]).all()), rng).clip(evaluate.xl, evaluate.xu)
        X, F = np.vstack([population.X, children]), np.vstack([population.F, evaluate(children)])
        population = survive(X, F, mu)
        evaluate.record(population.X, population.F)
    return population.X, population.F


def survive(X: Array, F: Array, mu: int) -> Population:
    """Admit whole fronts, and from the one that overflows the least crowded in variable space."""
    fronts, crowding_f = pareto_fronts(F), np.zeros(len(F))
    admitted: list[Indices] = []
    room = mu
    while room > 0:
        members = np.flatnonzero(fronts == len(admitted))
        crowding_f[members] = crowding(F[members])
        if len(members) > room:
            members = members[np.argsort(-crowding(X[members]), kind="stable")[:room]]
        admitted.append(members)
        room -= len(members)
    kept = np.concatenate(admitted)
    return Population(X[kept], F[kept], fronts[kept], crowding_f[kept])


@compiled
def crowding(front: Array) -> Array:
    """Return the sum of the gaps. It is infinite at both ends, and for all if a range is zero."""
    order, totals = np.empty(len(front), np.intp), np.zeros(len(front))
    for column in range(front.shape[1]):
        add_gaps(front, column, np.inf, order, totals)
        totals[order[0]] = totals[order[-1]] = np.inf
    return totals


@compiled
def hold_contests(population: Population, rng: Generator) -> Indices:
    """Return the winners of mu / 2 contests.

    Each contest draws mu / 2 distinct members, and the first meets its nearest among the others.
    """
    X, fronts, crowding_f = population.X, population.fronts, population.crowding_f
    order, winners = np.empty(len(X), np.intp), np.empty((len(X) + 1) // 2, np.intp)
    for member in range(len(X)):
        order[member] = member
    for contest in range(len(winners)):
        first = rival = draw_without_replacement(order, 0, rng)
        shortest = np.inf
        for n_drawn in range(1, len(winners)):
            other = draw_without_replacement(order, n_drawn, rng)
            square = squared_distance(X, first, other)
            if square < shortest:
                rival, shortest = other, square
        if fronts[rival] == fronts[first]:
            winners[contest] = rival if crowding_f[rival] > crowding_f[first] else first
        else:
            winners[contest] = rival if fronts[rival] < fronts[first] else first
    return winners


@kernel
def draw_without_replacement(order: Indices, n_drawn: int, rng: Generator) -> int:
    """Draw one of the entries after the first ``n_drawn``, and move it up to join them."""
    place = n_drawn + draw(len(order) - n_drawn, rng)
    order[n_drawn], order[place] = order[place], order[n_drawn]
    return int(order[n_drawn])


@kernel
def squared_distance(X: Array, a: int, b: int) -> float:
    total = 0.0
    for j in range(X.shape[1]):
        total += (X[a, j] - X[b, j]) * (X[a, j] - X[b, j])
    return total


@compiled
def breed(pool: Array, all_copies: bool, rng: Generator) -> Array:
    """Cross two parents or else mutate one, once for each member of the pool. Nothing is clipped.

    Both operators change every variable. The mutation's step is not scaled by the bounds.
    """
    children, n, exponent = np.empty((2 * len(pool), pool.shape[1])), 0, 1 / (ETA + 1)
    for _ in range(len(pool)):
        a = b = draw(len(pool), rng)
        if rng.random() < CROSSOVER_PROBABILITY:
            while not all_copies and not differ(pool, a, b):
                b = draw(len(pool), rng)
            for j in range(pool.shape[1]):
                r = rng.random()
                beta = (2 * r if r <= 0.5 else 1 / (2 - 2 * r)) ** exponent
                middle, reach = (pool[a, j] + pool[b, j]) / 2, beta * (pool[a, j] - pool[b, j]) / 2
                children[n, j], children[n + 1, j] = middle + reach, middle - reach
            n += 2
        else:
            for j in range(pool.shape[1]):
                r = rng.random()
                step = (2 * r) ** exponent - 1 if r < 0.5 else 1 - (2 - 2 * r) ** exponent
                children[n, j] = pool[a, j] + step
            n += 1
    return children[:n]


@kernel
def differ(X: Array, a: int, b: int) -> bool:
    different = False
    for j in range(X.shape[1]):
        different |= X[a, j] != X[b, j]
    return different
