"""MO_Ring_PSO_SCD (Yue, Qu and Liang, 2018), as in Yue's MATLAB program.

An archive is an array of rows (x, f), best first. All particles' archives of one kind have the
same length, so they stack into one array. Copies are kept.
"""

from functools import partial

import numpy as np
from numpy.random import Generator

import metrics
from nimmo_ref.algorithms.parts.special_crowding import best_of_each, special_crowding
from nimmo_ref.core.arrays import Array
from nimmo_ref.fast.evaluation import Evaluator
from nimmo_ref.fast.variation import uniform_points

INERTIA = 0.7298
ACCELERATION = 2.05
PERSONAL_SIZE = 5
NEIGHBOURHOOD_SIZE = 15


def run(evaluate: Evaluator, mu: int, max_evals: int, rng: Generator) -> tuple[Array, Array]:
    xl, xu, n_var = evaluate.xl, evaluate.xu, evaluate.n_var
    X = uniform_points(mu, xl, xu, rng)
    V = (rng.random(X.shape) - 0.5) * (xu - xl)
    personal = np.hstack([X, evaluate(X)])[:, None]
    neighbourhood = refresh(personal, personal, n_var)
    evaluate.record_lazily(partial(final_set, neighbourhood, n_var))
    for _ in range(max_evals // mu - 1):
        X, V = move(X, V, personal[:, 0, :n_var], neighbourhood[:, 0, :n_var], xl, xu, rng)
        visited = np.concatenate([personal, np.hstack([X, evaluate(X)])[:, None]], axis=1)
        personal = best_of_each(visited, n_var, PERSONAL_SIZE)
        neighbourhood = refresh(personal, neighbourhood, n_var)
        evaluate.record_lazily(partial(final_set, neighbourhood, n_var))
    return final_set(neighbourhood, n_var)


def final_set(neighbourhood: Array, n_var: int) -> tuple[Array, Array]:
    """Return the least crowded non-dominated members of all archives, at most one per particle."""
    mu, pool = len(neighbourhood), np.vstack(list(neighbourhood))
    pool = pool[metrics.is_nondominated(pool[:, n_var:])]
    X, F = pool[:, :n_var].copy(), pool[:, n_var:].copy()
    kept = np.argsort(-special_crowding(X, F), kind="stable")[:mu]
    return X[kept], F[kept]


def refresh(personal: Array, neighbourhood: Array, n_var: int) -> Array:
    """Offer each neighbourhood archive the personal archives of three particles on the ring."""
    ring = [np.roll(personal, 1, axis=0), personal, np.roll(personal, -1, axis=0)]
    return best_of_each(np.concatenate([*ring, neighbourhood], axis=1), n_var, NEIGHBOURHOOD_SIZE)


def move(
    X: Array, V: Array, own_best: Array, local_best: Array, xl: Array, xu: Array, rng: Generator
) -> tuple[Array, Array]:
    """A coordinate that leaves the box lands in the nearest quarter, and keeps its velocity."""
    to_own, to_local, landing = rng.random((3, *X.shape))
    V = INERTIA * V + ACCELERATION * (to_own * (own_best - X) + to_local * (local_best - X))
    V = np.clip(V, (xl - xu) / 2, (xu - xl) / 2)
    X, inset = X + V, landing * (xu - xl) / 4
    return np.where(xl > X, xl + inset, np.where(xu < X, xu - inset, X)), V
