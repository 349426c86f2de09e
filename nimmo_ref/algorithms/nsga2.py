"""NSGA-II (Deb, Pratap, Agarwal and Meyarivan, 2002), as in jMetal 4.5."""

import numpy as np
from numpy.random import Generator

from nimmo_ref.algorithms.parts.crowding import add_gaps, survivors
from nimmo_ref.algorithms.parts.fronts import pareto_fronts
from nimmo_ref.algorithms.parts.mating import breed_pairs, generation_sizes, tournament
from nimmo_ref.algorithms.parts.ordering import shuffle
from nimmo_ref.core.arrays import Array, Indices
from nimmo_ref.fast.compiler import compiled
from nimmo_ref.fast.evaluation import Evaluator
from nimmo_ref.fast.variation import uniform_points


def run(evaluate: Evaluator, mu: int, max_evals: int, rng: Generator) -> tuple[Array, Array]:
    X = uniform_points(mu, evaluate.xl, evaluate.xu, rng)
    F = evaluate(X)
    evaluate.record(X, F)
    crowding = np.zeros(mu)  # it decides nothing at the first mating
    for size in generation_sizes(mu, max_evals):
        parents = choose_parents(F, crowding, rng)
        children = breed_pairs(X, parents, evaluate.xl, evaluate.xu, rng)[:size]
        X, F = np.vstack([X, children]), np.vstack([F, evaluate(children)])
        X, F, crowding = survivors(X, F, pareto_fronts(F), mu, lambda _, F: crowding_distance(F))
        evaluate.record(X, F)
    return X, F


@compiled
def choose_parents(F: Array, crowding: Array, rng: Generator) -> Indices:
    """Hold tournaments between consecutive members of two shuffles of the population."""
    order, parents = np.empty(len(F), np.intp), np.empty(len(F), np.intp)
    for k in range(len(F)):
        place = 2 * k % len(F)
        if place == 0:
            shuffle(order, rng)
        parents[k] = tournament(order[place], order[place + 1], F, crowding, rng)
    return parents


@compiled
def crowding_distance(F: Array) -> Array:
    """Return the sum of the gaps in a front; infinity at both ends of each objective."""
    order, totals = np.empty(len(F), np.intp), np.zeros(len(F))
    for i in range(F.shape[1]):
        add_gaps(F, i, 0.0, order, totals)
        totals[order[0]] = totals[order[-1]] = np.inf
    return totals
