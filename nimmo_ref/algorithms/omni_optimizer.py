"""Omni-optimizer (Deb and Tiwari, 2008), as in the authors' C program."""

import numpy as np
from numpy.random import Generator

from nimmo_ref.algorithms.parts.crowding import add_end_gaps, add_gaps, combined_crowding, survivors
from nimmo_ref.algorithms.parts.fronts import front_numbers
from nimmo_ref.algorithms.parts.mating import breed_pairs, generation_sizes, tournament
from nimmo_ref.algorithms.parts.ordering import shuffle, shuffled
from nimmo_ref.core.arrays import Array, Indices
from nimmo_ref.fast import lanes
from nimmo_ref.fast.compiler import compiled, kernel
from nimmo_ref.fast.evaluation import Evaluator

DELTA = 0.001  # the margin of epsilon-dominance, as a share of each objective's range
EXTREME = 10.0  # the program's stand-in for infinite crowding


def run(evaluate: Evaluator, mu: int, max_evals: int, rng: Generator) -> tuple[Array, Array]:
    X = latin_hypercube(mu, evaluate.xl, evaluate.xu, rng)
    X, F, crowding = survive(X, evaluate(X), mu)
    evaluate.record(X, F)
    for size in generation_sizes(mu, max_evals):
        spread = np.ptp(X, axis=0)
        scaled = (X - X.min(axis=0)) / np.where(spread > 0, spread, 1)
        parents = choose_parents(scaled, F, crowding, rng)
        children = breed_pairs(X, parents, evaluate.xl, evaluate.xu, rng)[:size]
        X, F, crowding = survive(np.vstack([X, children]), np.vstack([F, evaluate(children)]), mu)
        evaluate.record(X, F)
    return X, F


def latin_hypercube(n: int, xl: Array, xu: Array, rng: Generator) -> Array:
    cells = np.column_stack([shuffled(n, rng) for _ in xl])
    return np.clip(xl + (cells + rng.random(cells.shape)) / n * (xu - xl), xl, xu)


def survive(X: Array, F: Array, mu: int) -> tuple[Array, Array, Array]:
    return survivors(X, F, front_numbers(F, DELTA * np.ptp(F, axis=0)), mu, crowding_in_both_spaces)


@compiled
def choose_parents(scaled: Array, F: Array, crowding: Array, rng: Generator) -> Indices:
    """Twice, use up a shuffled list: its first member meets the nearest one still listed."""
    order, parents = np.zeros(len(F) + lanes.WIDTH, np.intp), np.empty(len(F), np.intp)
    squares = np.empty(len(order))
    for k in range(len(F)):
        head = 2 * k % len(F)
        if head == 0:
            shuffle(order[: len(F)], rng)
        nearest = nearest_after(head, order, scaled, squares)
        order[head + 1], order[nearest] = order[nearest], order[head + 1]
        parents[k] = tournament(order[head], order[head + 1], F, crowding, rng)
    return parents


@kernel
def nearest_after(head: int, order: Indices, X: Array, squares: Array) -> int:
    """Return the place after ``head`` of the member nearest to it. ``order`` has room for lanes."""
    own = X[order[head]]
    for block in range(head + 1, len(X), lanes.WIDTH):
        total = lanes.filled(0.0)
        for j in range(len(own)):
            difference = lanes.subtract(lanes.gather(X, order, block, j), own[j])
            total = lanes.add(total, lanes.multiply(difference, difference))
        lanes.store(squares, block, total)
    later, nearest, least = squares[head + 1 : len(X)], 0, np.inf
    for k in range(len(later)):
        if later[k] < least:
            nearest, least = k, later[k]
    return head + 1 + nearest


@compiled
def crowding_in_both_spaces(X: Array, F: Array) -> Array:
    """Return each member's crowding, from its gaps in variable space and in objective space.

    As in the authors' C program, the mean crowding that serves as a threshold is divided once more
    by M or D. We chose that over their paper's rule by comparing both with the NIMMO paper's
    printed means; see docs/evidence.md.
    """
    n, n_obj = F.shape
    if n <= 2:
        return np.full(n, EXTREME)
    order, in_x, in_f = np.empty(n, np.intp), np.zeros(n), np.zeros(n)
    for j in range(X.shape[1]):
        add_gaps(X, j, 0.0, order, in_x)
        add_end_gaps(X[:, j], 0.0, order, in_x)
    for i in range(n_obj):
        add_gaps(F, i, 0.0, order, in_f)
        in_f[order[0]] = np.inf

    threshold_x = threshold_f = 0.0
    for member in range(n):
        in_x[member] /= X.shape[1]
        in_f[member] = min(in_f[member] / n_obj, EXTREME)
        threshold_x += in_x[member] / (n * X.shape[1])
        threshold_f += in_f[member] / (n * n_obj) if in_f[member] < EXTREME else 0.0
    crowding = np.empty(n)
    for member in range(n):
        crowding[member] = combined_crowding(in_x[member], threshold_x, in_f[member], threshold_f)
    return crowding
