"""MMEA-WI (Li, Zhang, Wang and Ishibuchi, 2021), as in its authors' program.

Each step makes about mu / 10 children. Survival is IBEA's, but a member's fitness is summed with
that of its close neighbours in variable space. The result is a double-nearest archive.

The archive is updated and not computed anew, and a mating value is computed only for a member that
enters a tournament. The fitness needs all pairs at every step, as each step changes its scale.

It finishes its last step, and so may pass the budget.
"""

import math

import numpy as np
from numpy.random import Generator

from nimmo_ref.algorithms.parts.columns import as_columns, fill_squares
from nimmo_ref.algorithms.parts.double_nearest import (
    Archive,
    fill_mates,
    list_most_isolated,
    make_archive,
    members_of,
    update_archive,
)
from nimmo_ref.algorithms.parts.paired_halves import breed_halves
from nimmo_ref.algorithms.parts.weighted_indicator import survivors
from nimmo_ref.core.arrays import Array, Indices
from nimmo_ref.fast.compiler import compiled
from nimmo_ref.fast.evaluation import Evaluator
from nimmo_ref.fast.neighbours import nth_smallest
from nimmo_ref.fast.variation import uniform_points

N_NEAREST = 5
EXPLORING_SHARE = 0.4  # of the budget; after it, half of the steps exploit the archive


def run(evaluate: Evaluator, mu: int, max_evals: int, rng: Generator) -> tuple[Array, Array]:
    """Run MMEA-WI, and return X and F of its archive."""
    X = uniform_points(mu, evaluate.xl, evaluate.xu, rng)
    F, spent = evaluate(X), mu
    archive = make_archive(np.vstack([X, X]), np.vstack([F, F]), mu, N_NEAREST)
    evaluate.record(*members_of(archive))
    # The program needs mu >= 15. Below that, one pair of parents is kept.
    n_parents, n_mates = max((mu + 5) // 10, 2), max((2 * mu + 5) // 10, 2)
    while spent < max_evals:
        if spent >= math.ceil(EXPLORING_SHARE * max_evals) and rng.random() < 0.5:
            parents = exploit(archive, X, n_parents, n_mates, rng)
        else:
            parents = explore(X, n_parents, rng)
        children_X = breed_halves(parents, evaluate.xl, evaluate.xu, rng)
        children_F = evaluate(children_X)
        spent += len(children_X)

        X, F = np.concatenate([X, children_X]), np.concatenate([F, children_F])
        kept = survivors(X, F, mu, spent / max_evals)
        X, F = X.take(kept, axis=0), F.take(kept, axis=0)
        update_archive(archive, children_X, children_F)
        if spent % mu < len(children_X):  # once in mu evaluations
            evaluate.record(*members_of(archive))
    return members_of(archive)


def explore(X: Array, n_parents: int, rng: Generator) -> Array:
    """Return the winners of binary tournaments on isolation. A tie goes to the first drawn."""
    drawn = (rng.random(2 * n_parents) * len(X)).astype(np.intp)
    values = isolation(as_columns(X), len(X), drawn)
    return X.take(np.where(values[::2] >= values[1::2], drawn[::2], drawn[1::2]), axis=0)


@compiled
def isolation(points: Array, mu: int, members: Indices) -> Array:
    """Return the sum of the distances from each of these members to its mu // 2 nearest others."""
    sums, squares = np.empty(len(members)), np.empty(points.shape[1])
    distances, n_nearest = squares[:mu], mu // 2 + 1  # the member itself is counted, and adds 0
    for entry in range(len(members)):
        fill_squares(points, points, members[entry], squares)
        for other in range(mu):
            distances[other] = math.sqrt(distances[other])
        keys = distances.view(np.int64)  # distances are ordered as their bits are
        rim = np.int64(nth_smallest(keys, n_nearest)).view(np.float64)
        total = 0.0
        for other in range(mu):
            total += min(distances[other], rim)
        sums[entry] = total - (mu - n_nearest) * rim  # each of the farther ones added the rim
    return sums


def exploit(archive: Archive, X: Array, n_parents: int, n_mates: int, rng: Generator) -> Array:
    """Return the archive's most isolated member, and ``n_parents`` of the points nearest to it."""
    candidates = np.empty((1 + n_mates, X.shape[1]))
    fill_candidates(archive, as_columns(X), candidates)
    drawn = 1 + np.argsort(rng.random(n_mates), kind="stable")[:n_parents]
    return np.concatenate([candidates[:1], candidates.take(drawn, axis=0)])


@compiled
def fill_candidates(archive: Archive, population: Array, candidates: Array) -> None:
    list_most_isolated(archive)
    first, points = archive.listed[0], archive.in_x.points
    for j in range(len(points)):
        candidates[0, j] = points[j, first]
    squares = np.empty(points.shape[1] + population.shape[1])
    fill_mates(archive, first, population, squares, candidates[1:])
