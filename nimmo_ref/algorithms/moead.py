"""MOEA/D (Zhang and Li, 2007), with a normalised Tchebycheff function.

That combination was chosen by comparing alternatives with the NIMMO paper's printed means; see
docs/evidence.md. X and F have mu + 1 rows: one for each subproblem, and the child.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from nimmo_ref.algorithms.parts.directions import neighbourhoods
from nimmo_ref.algorithms.parts.ordering import shuffle
from nimmo_ref.core.arrays import Array, Indices
from nimmo_ref.core.weights import weight_vectors
from nimmo_ref.fast.compiler import compiled, kernel
from nimmo_ref.fast.evaluation import Evaluator, Formula, evaluate_or_wait
from nimmo_ref.fast.variation import copy_into, draw_two, make_child

ZERO_WEIGHT = 1e-5


class State(NamedTuple):
    X: Array
    F: Array
    weights: Array
    neighbours: Indices
    ideal: Array
    ranges: Array  # from the ideal point to the worst of the population and the child
    order: Indices


def run(evaluate: Evaluator, mu: int, max_evals: int, rng: Generator) -> tuple[Array, Array]:
    X, F = evaluate.start(mu, rng)
    state = make_state(X, F, weight_vectors(evaluate.n_obj, mu))
    loop = evolve(state, evaluate.formula, evaluate.xl, evaluate.xu, max_evals - mu, rng)
    evaluate.drive(loop, max_evals - mu, X, F)
    return X[:mu], F[:mu]


def make_state(X: Array, F: Array, weights: Array) -> State:
    ideal = F[:-1].min(axis=0)
    positive = np.where(weights == 0, ZERO_WEIGHT, weights)
    order = np.arange(len(weights))
    return State(X, F, positive, neighbourhoods(weights), ideal, np.ones_like(ideal), order)


@compiled
def evolve(
    state: State, formula: Formula, xl: Array, xu: Array, steps: int, rng: Generator
) -> Iterator[int]:
    X, F, mu = state.X, state.F, len(state.weights)
    for step in range(steps):
        if step % mu == 0:
            shuffle(state.order, rng)
        neighbours = state.neighbours[state.order[step % mu]]
        a, b = draw_two(len(neighbours), rng)
        make_child(X[neighbours[a]], X[neighbours[b]], xl, xu, rng, X[mu])
        if evaluate_or_wait(formula, X[mu], F[mu], step):
            yield step
        offer_child(state, neighbours)


@kernel
def offer_child(state: State, neighbours: Indices) -> None:
    """Let the child replace every neighbour whose subproblem it strictly improves."""
    X, F, ideal = state.X, state.F, state.ideal
    for i in range(len(ideal)):
        ideal[i], worst = min(ideal[i], F[-1, i]), column_maximum(F, i)
        state.ranges[i] = worst - ideal[i] if worst > ideal[i] else 1.0
    for k in neighbours:
        if tchebycheff(F[-1], k, state) < tchebycheff(F[k], k, state):
            copy_into(X[k], X[-1])
            copy_into(F[k], F[-1])


@kernel
def column_maximum(F: Array, i: int) -> float:
    """Keep four maxima side by side, so that no comparison waits for the one before it."""
    quarter, a, b, c, d = len(F) // 4, F[0, i], F[0, i], F[0, i], F[0, i]
    for row in range(quarter):
        a, b = max(a, F[row, i]), max(b, F[quarter + row, i])
        c, d = max(c, F[2 * quarter + row, i]), max(d, F[3 * quarter + row, i])
    for row in range(4 * quarter, len(F)):
        a = max(a, F[row, i])
    return float(max(a, b, c, d))


@kernel
def tchebycheff(f: Array, subproblem: int, state: State) -> float:
    value = 0.0
    for i in range(len(f)):
        value = max(value, state.weights[subproblem, i] * (f[i] - state.ideal[i]) / state.ranges[i])
    return value
