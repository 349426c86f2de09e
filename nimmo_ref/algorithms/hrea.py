"""HREA (Li, Yao, Zhang, Wang and Wang, 2023), as in its authors' program.

The population prefers members that few of their neighbours dominate. The archive, which is the
result, holds the first front and also local fronts that are nearly as good. So the result has
dominated members on purpose.

It finishes its last generation, and so may pass the budget.
"""

import math

import numpy as np
from numpy.random import Generator

import metrics
from nimmo_ref.algorithms.parts.columns import (
    are_equal,
    as_columns,
    count_below,
    fill_squares,
    geometric_mean,
    in_unit_box,
    list_weakly,
    position_of_smallest,
)
from nimmo_ref.algorithms.parts.fronts import pareto_fronts
from nimmo_ref.algorithms.parts.nearest_sums import (
    NearestSums,
    depart,
    make_nearest_sums,
    squares_from,
    take_nearest,
)
from nimmo_ref.algorithms.parts.paired_halves import breed_halves
from nimmo_ref.core.arrays import Array, Indices, Mask
from nimmo_ref.fast.compiler import compiled
from nimmo_ref.fast.evaluation import Evaluator
from nimmo_ref.fast.variation import uniform_points

RADIUS_SHARE = 0.2
ARCHIVE_MATING_PROBABILITY = 0.5
N_NEAREST = 2


def run(
    evaluate: Evaluator, mu: int, max_evals: int, rng: Generator, *, epsilon: float = 0.3
) -> tuple[Array, Array]:
    """Run HREA, and return X and F of its archive.

    A local front is kept if the first front does not dominate it once its objectives have been
    multiplied by 1 - ``epsilon``. With ``epsilon`` = 0 only the first front is kept.
    """
    if not 0 <= epsilon <= 1:
        raise ValueError(f"epsilon must lie between 0 and 1, not {epsilon}")
    X = uniform_points(mu, evaluate.xl, evaluate.xu, rng)
    F, spent = evaluate(X), mu
    kept, weights = update_archive(X, F, mu, epsilon, 0.0)
    archive_X, archive_F = X[kept], F[kept]
    evaluate.record(archive_X, archive_F)
    while spent < max_evals:
        if spent >= max_evals / 2 and rng.random() < ARCHIVE_MATING_PROBABILITY:
            parents = archive_X[winners(weights * spacing(archive_X), mu, rng)]
        else:
            parents = X[winners(spacing(X), mu, rng)]
        children_X = breed_halves(parents, evaluate.xl, evaluate.xu, rng)
        children_F = evaluate(children_X)
        spent += len(children_X)

        X, F = np.vstack([X, children_X]), np.vstack([F, children_F])
        kept = survivors(X, F, mu)
        X, F = X[kept], F[kept]
        all_X, all_F = np.vstack([archive_X, children_X]), np.vstack([archive_F, children_F])
        kept, weights = update_archive(all_X, all_F, mu, epsilon, spent / max_evals)
        archive_X, archive_F = all_X[kept], all_F[kept]
        evaluate.record(archive_X, archive_F)
    return archive_X, archive_F


def winners(values: Array, n: int, rng: Generator) -> Indices:
    """Hold n binary tournaments on the larger value. A tie goes to the first drawn."""
    a, b = (rng.random((2, n)) * len(values)).astype(np.intp)
    return np.asarray(np.where(values[a] >= values[b], a, b))


def spacing(X: Array) -> Array:
    """Return each row's harmonic mean distance to the others, with the set scaled to a unit box."""
    if len(X) == 1:
        return np.zeros(1)
    return (len(X) - 1) / sum_reciprocal_distances(as_columns(in_unit_box(X)), len(X))


@compiled
def sum_reciprocal_distances(points: Array, n: int) -> Array:
    totals, squares = np.zeros(n), np.empty(points.shape[1])
    for member in range(n):
        fill_squares(points, points, member, squares)
        squares[member] = np.inf
        for other in range(n):
            totals[other] += 1 / math.sqrt(squares[other])
    return totals


def squared_radius(X: Array) -> float:
    """Two members of this set are neighbours if their squared distance is below this."""
    radius = RADIUS_SHARE * geometric_mean(np.ptp(X, axis=0))
    return radius * radius


def survivors(X: Array, F: Array, mu: int) -> Indices:
    """Return the mu rows that the fewest neighbours dominate; of equals, the most isolated."""
    shares, isolation = local_quality(X, F)
    return np.lexsort((-isolation, shares))[:mu]


def local_quality(X: Array, F: Array) -> tuple[Array, Array]:
    """Return the share of each row's neighbours that dominate it, and its two nearest distances."""
    table, shares = make_nearest_sums(as_columns(X), N_NEAREST), np.empty(len(X))
    measure_neighbourhoods(table, as_columns(F), squared_radius(X), shares)
    return shares, table.sums[: len(X)]


@compiled
def measure_neighbourhoods(table: NearestSums, F: Array, limit: float, shares: Array) -> None:
    """A member is its own neighbour. Of two with equal objectives, the earlier dominates."""
    squares, listed = table.squares, table.listed
    for member in range(len(shares)):
        squares_from(member, table.points, squares)
        n_dominating = 0
        for entry in range(list_weakly(True, F, member, listed)):
            other = listed[entry]
            if squares[other] < limit:
                n_dominating += other < member or not are_equal(F, other, member)
        shares[member] = n_dominating / (1 + count_below(squares, limit)[0])
        take_nearest(member, squares, table.nearest, table.sums)


def update_archive(
    X: Array, F: Array, mu: int, epsilon: float, progress: float
) -> tuple[Indices, Array]:
    """Return the rows that form the archive, and the weight of each in mating.

    The tolerance falls from 1 to ``epsilon`` during the first half of the run.
    """
    falling = 2 * (1 - epsilon) / (2 * progress + 1) + 2 * epsilon - 1
    picked = pick_fronts(X, F, epsilon if progress >= 0.5 else falling)
    if len(picked) <= mu:
        return picked, np.ones(len(picked))

    fronts = pareto_fronts(F[picked])
    by_front = np.argsort(fronts, kind="stable")
    picked, sizes = picked[by_front], np.bincount(fronts)[fronts[by_front]]
    quota = math.ceil(mu / (fronts.max() + 1))
    protected, pool = picked[sizes < quota], picked[sizes >= quota]
    table = make_nearest_sums(as_columns(X[pool]), N_NEAREST)
    thin(table, len(pool), len(picked) - mu)
    pool = pool[~np.isnan(table.sums[: len(pool)])]
    weights = np.concatenate([quota - sizes[sizes < quota] + 1, np.ones(len(pool))])
    return np.concatenate([protected, pool]), weights


def pick_fronts(X: Array, F: Array, tolerance: float) -> Indices:
    """Return the first front, and then the local fronts that are good enough, best first."""
    is_first, limit = metrics.is_nondominated(F), squared_radius(X)
    picked, remaining, best = [np.flatnonzero(is_first)], np.flatnonzero(~is_first), F[is_first]
    while len(remaining := remaining[are_far(X[remaining], X[picked[-1]], limit)]):
        in_front = metrics.is_nondominated(F[remaining])
        front, remaining = remaining[in_front], remaining[~in_front]
        improved = (1 - tolerance) * F[front, None]
        beaten = np.any(np.all(best <= improved, axis=2) & np.any(best < improved, axis=2), axis=1)
        picked.append(front[~beaten])
        if beaten.any():
            break
    return np.concatenate(picked)


def are_far(X: Array, others: Array, limit: float) -> Mask:
    """Say for each row whether its squared distance from every other point reaches the limit."""
    return np.asarray(count_near(as_columns(X), len(X), as_columns(others), limit) == 0)


@compiled
def count_near(points: Array, n: int, others: Array, limit: float) -> Indices:
    counts, squares = np.empty(n, np.intp), np.empty(others.shape[1])
    for member in range(n):
        fill_squares(others, points, member, squares)
        counts[member] = count_below(squares, limit)[0]
    return counts


@compiled
def thin(table: NearestSums, n: int, n_deletions: int) -> None:
    """Delete the member whose two nearest are closest, again and again."""
    for member in range(n):
        squares_from(member, table.points, table.squares)
        take_nearest(member, table.squares, table.nearest, table.sums)
    for _ in range(n_deletions):
        depart(position_of_smallest(table.sums), table, len(table.sums))
