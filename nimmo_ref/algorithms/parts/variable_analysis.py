"""TriMOEA-TA&R's search for variables that affect convergence alone."""

import itertools

import numpy as np
from numpy.random import Generator

from nimmo_ref.algorithms.parts.fronts import pareto_fronts
from nimmo_ref.core.arrays import Mask
from nimmo_ref.fast.evaluation import Evaluator
from nimmo_ref.fast.variation import uniform_points

SAMPLES = 20
TRIALS = 6


def convergence_variables(evaluate: Evaluator, mu: int, rng: Generator) -> Mask:
    """Return a mask of the set C. It takes 20 D + mu + 9 D (D - 1) evaluations."""
    converging = np.array([orders_totally(j, evaluate, rng) for j in range(evaluate.n_var)])
    interact = interactions(evaluate, mu, rng)
    while (tainted := converging & interact[:, ~converging].any(axis=1)).any():
        converging &= ~tainted
    return converging


def orders_totally(j: int, evaluate: Evaluator, rng: Generator) -> bool:
    """Vary one variable of a random point: is every distinct result in a front of its own?"""
    xl, xu = evaluate.xl, evaluate.xu
    X = np.repeat(uniform_points(1, xl, xu, rng), SAMPLES, axis=0)
    shares = (np.arange(SAMPLES) + rng.random(SAMPLES)) / SAMPLES
    X[:, j] = np.minimum(xl[j] + shares * (xu[j] - xl[j]), xu[j])
    F = np.unique(evaluate(X), axis=0)
    return bool(pareto_fronts(F).max() + 1 == len(F))


def interactions(evaluate: Evaluator, mu: int, rng: Generator) -> Mask:
    """Two variables interact if changing one reverses the other's effect on some objective."""
    xl, xu = evaluate.xl, evaluate.xu
    X = uniform_points(mu, xl, xu, rng)
    F = evaluate(X)
    interact = np.zeros((evaluate.n_var, evaluate.n_var), dtype=bool)
    for i, j in itertools.combinations(range(evaluate.n_var), 2):
        rows = (rng.random(TRIALS) * mu).astype(np.intp)
        new = uniform_points(TRIALS, xl, xu, rng)
        new_i, new_j, both = X[rows], X[rows], X[rows]
        new_i[:, i] = both[:, i] = new[:, i]
        new_j[:, j] = both[:, j] = new[:, j]
        before, after = evaluate(new_i) - F[rows], evaluate(both) - evaluate(new_j)
        interact[i, j] = interact[j, i] = (np.sign(before) * np.sign(after) < 0).any()
    return interact
