"""NIMMO in NumPy, as an example for `nimmo validate my_nimmo.py`."""

import numpy as np

__all__ = ["optimize"]  # the helpers below are not to be checked on their own


def optimize(evaluate, xl, xu, n_obj, mu, T, max_evals, seed):
    """Return the final population. `evaluate` gives the objectives of a point, or of each row."""
    rng = np.random.default_rng(seed)
    scale = np.where(xu > xl, xu - xl, 1)  # a fixed variable adds no distance
    X = rng.uniform(xl, xu, (mu, len(xl)))  # line 1
    F = evaluate(X)
    for _ in range(max_evals - mu):  # line 2
        a, b = X[rng.permutation(mu)[:2]]  # line 3
        u = mutate(crossover(a, b, rng).clip(xl, xu), xu - xl, rng).clip(xl, xu)  # lines 4-5
        f = evaluate(u)
        near = np.argsort((((X - u) / scale) ** 2).sum(axis=1))[:T]  # lines 6-8
        worst = fitness(np.vstack([F[near], f])).argmax()  # lines 9-12
        if worst < T:  # line 13
            X[near[worst]], F[near[worst]] = u, f
    return X


def crossover(a, b, rng):
    """The unbounded SBX, with eta_c = 20."""
    r, side, crosses = rng.random((3, len(a)))
    beta = np.where(r <= 0.5, 2 * r, 1 / (2 - 2 * r)) ** (1 / 21) * np.sign(side - 0.5)
    return np.where(crosses < 0.5, (a + b) / 2 + beta * (a - b) / 2, a)


def mutate(x, width, rng):
    """The unbounded polynomial mutation, with p_m = 1/D and eta_m = 20."""
    r, mutates = rng.random((2, len(x)))
    step = np.where(r <= 0.5, (2 * r) ** (1 / 21) - 1, 1 - (2 - 2 * r) ** (1 / 21))
    return np.where(mutates < 1 / len(x), x + step * width, x)


def fitness(F, kappa=0.05):
    """Equations (2) and (3). I(y, x) is in row y and column x."""
    span = F.max(axis=0) - F.min(axis=0)
    F = (F - F.min(axis=0)) / np.where(span > 0, span, 1)  # a constant objective becomes 0
    indicator = (F[:, None] - F[None, :]).max(axis=2)
    terms = np.exp(-indicator / (kappa * (np.abs(indicator).max() or 1)))
    np.fill_diagonal(terms, 0)
    return terms.sum(axis=0)
