"""NSGA-III (Deb and Jain, 2014), as in Tanabe's adaptation of Yuan's Java program."""

import numpy as np
from numpy.random import Generator

from nimmo_ref.algorithms.parts.directions import associate, unit_columns
from nimmo_ref.algorithms.parts.fronts import pareto_fronts, split_at_overflow
from nimmo_ref.algorithms.parts.mating import generation_sizes
from nimmo_ref.core.arrays import Array, Indices
from nimmo_ref.core.weights import weight_vectors
from nimmo_ref.fast.compiler import compiled, kernel
from nimmo_ref.fast.evaluation import Evaluator
from nimmo_ref.fast.variation import draw, draw_two, make_child, uniform_points

OFF_AXIS_PENALTY = 1e6


def run(evaluate: Evaluator, mu: int, max_evals: int, rng: Generator) -> tuple[Array, Array]:
    units = unit_columns(weight_vectors(evaluate.n_obj, mu))
    X = uniform_points(mu, evaluate.xl, evaluate.xu, rng)
    F = evaluate(X)
    evaluate.record(X, F)
    for size in generation_sizes(mu, max_evals):
        children = breed(X, size, evaluate.xl, evaluate.xu, rng)
        X, F = np.vstack([X, children]), np.vstack([F, evaluate(children)])
        kept = survive(F, mu, units, rng)
        X, F = X[kept], F[kept]
        evaluate.record(X, F)
    return X, F


@compiled
def breed(X: Array, size: int, xl: Array, xu: Array, rng: Generator) -> Array:
    children = np.empty((size, X.shape[1]))
    for k in range(size):
        a, b = draw_two(len(X), rng)
        make_child(X[a], X[b], xl, xu, rng, children[k])
    return children


def survive(F: Array, mu: int, units: Array, rng: Generator) -> Indices:
    admitted, waiting = split_at_overflow(pareto_fronts(F), mu)
    n = len(admitted)
    lines, _, distances = associate(normalize(F[np.concatenate([admitted, waiting])]), units)
    counts = np.bincount(lines[:n], minlength=units.shape[1])
    # The waiting members queue up line by line, the nearest first.
    queue = np.lexsort((distances[n:], lines[n:]))
    ends = np.cumsum(np.bincount(lines[n:], minlength=len(counts)))
    chosen = fill_niches(queue, np.append(0, ends[:-1]), ends, counts, mu - n, rng)
    return np.concatenate([admitted, waiting[chosen]])


def normalize(F: Array) -> Array:
    """Scale by the intercepts of the plane through the extreme points, or failing that by range."""
    shifted = F - F.min(axis=0)
    with np.errstate(all="ignore"):
        try:
            intercepts = 1 / np.linalg.solve(shifted[extreme_rows(shifted)], np.ones(F.shape[1]))
        except np.linalg.LinAlgError:
            intercepts = np.zeros(F.shape[1])
        if not (np.isfinite(intercepts) & (intercepts > 0)).all():
            intercepts = shifted.max(axis=0)
        return np.asarray(shifted / np.where(intercepts > 0, intercepts, 1))


def extreme_rows(shifted: Array) -> Indices:
    """Return, for each axis j, the row that minimises max(f_j, 10^6 f_i for the other i)."""
    second, largest = np.hsplit(np.sort(shifted, axis=1)[:, -2:], 2)
    off_axis = np.where(shifted == largest, second, largest)
    return np.asarray(np.maximum(shifted, OFF_AXIS_PENALTY * off_axis).argmin(axis=0))


@compiled
def fill_niches(
    queue: Indices, heads: Indices, ends: Indices, counts: Indices, room: int, rng: Generator
) -> Indices:
    """Admit from the emptiest lines: the nearest member to an empty one, else a random one."""
    chosen, emptiest, n_listed = np.empty(room, np.intp), np.empty(len(counts), np.intp), 0
    for k in range(room):
        if n_listed == 0:
            n_listed = list_emptiest(counts, heads, ends, emptiest)
        drawn, n_listed = draw(n_listed, rng), n_listed - 1
        line, emptiest[drawn] = emptiest[drawn], emptiest[n_listed]
        head = heads[line]
        place = head + (draw(ends[line] - head, rng) if counts[line] else 0)
        chosen[k], queue[place] = queue[place], queue[head]
        heads[line] += 1
        counts[line] += 1
    return chosen


@kernel
def list_emptiest(counts: Indices, heads: Indices, ends: Indices, emptiest: Indices) -> int:
    """List the lines with the smallest count among those that still have a queue."""
    n = 0
    for line in range(len(counts)):
        if heads[line] < ends[line]:
            if n > 0 and counts[line] < counts[emptiest[0]]:
                n = 0
            if n == 0 or counts[line] == counts[emptiest[0]]:
                emptiest[n], n = line, n + 1
    return n
