"""NIMMO in fully vectorised NumPy, as a MATLAB user would write it, by a model from the docs alone.
The only loop is over evaluations. It takes the freedoms that the manual calls legal: the population
lives in the unit box and is mapped back for each evaluation and for the result, the first
population is evaluated in one call, the generator is the Mersenne Twister, the neighbours come from
argpartition, and both a tie in fitness and the choice between SBX's two children go by chance.
"""

import numpy as np

__all__ = [
    "cover_rate",
    "crossover",
    "epsilon",
    "fitness",
    "igd",
    "igdx",
    "mutate",
    "optimize",
    "psp",
    "select",
]

E = 21.0  # the distribution index of both operators, plus 1
KAPPA = 0.05


def _to_unit(X, lo, hi):
    """Scale each column from [lo, hi] to [0, 1]; one without width becomes 0."""
    return (X - lo) / np.where(hi > lo, hi - lo, 1.0)


def _to_box(U, xl, xu):
    return np.clip(xl + U * (xu - xl), xl, xu)


def _sbx(p, q, width, rng):
    """Make both children of two parents in the unit box, and return one at random."""
    coin, r, swap = rng.rand(3, p.size)
    a, b = np.minimum(p, q), np.maximum(p, q)
    crossed = (coin < 0.5) & ((b - a) * width > 1e-14)
    d = np.where(crossed, b - a, 1.0)
    alpha = 2 - (1 + 2 * np.array([a, 1 - b]) / d) ** -E
    beta = np.where(r * alpha <= 1, r * alpha, 1 / (2 - r * alpha)) ** (1 / E)
    C = np.clip((a + b + [[-1], [1]] * beta * d) / 2, 0, 1)  # the lower row, then the upper
    children = np.where(crossed, np.where(swap < 0.5, C[::-1], C), [p, q])
    return children[rng.randint(2)]


def _polynomial_mutation(u, width, rng):
    coin, r = rng.rand(2, u.size)
    down = (2 * r + (1 - 2 * r) * (1 - u) ** E) ** (1 / E) - 1
    up = 1 - (2 * (1 - r) + (2 * r - 1) * u**E) ** (1 / E)
    mutated = (coin < 1 / u.size) & (width > 0)
    return np.clip(u + mutated * np.where(r <= 0.5, down, up), 0, 1)


def _loser(U, F, T, kappa, rng):
    """Return the worst row among the child, which is the last, and its T nearest members."""
    distance = np.linalg.norm(U[:-1] - U[-1], axis=1)
    R = np.append(np.argpartition(distance, T - 1)[:T], len(U) - 1)
    values = fitness(F[R], kappa)
    return int(rng.choice(R[values == values.max()]))


def optimize(evaluate, xl, xu, n_obj, mu, T, max_evals, seed):
    rng = np.random.RandomState(seed)
    width = xu - xl
    U, F = np.zeros((mu + 1, xl.size)), np.zeros((mu + 1, n_obj))  # the last row is the child's
    U[:mu] = rng.rand(mu, xl.size) * (width > 0)
    F[:mu] = evaluate(_to_box(U[:mu], xl, xu))
    for _ in range(max_evals - mu):
        p, q = U[rng.choice(mu, 2, replace=False)]
        U[mu] = _polynomial_mutation(_sbx(p, q, width, rng), width, rng)
        F[mu] = evaluate(_to_box(U[mu], xl, xu))
        worst = _loser(U, F, T, KAPPA, rng)
        U[worst], F[worst] = U[mu], F[mu]
    return _to_box(U[:mu], xl, xu)


def select(X, F, xl, xu, T, kappa):
    return _loser(_to_unit(X, xl, xu), F, T, kappa, np.random.RandomState(0))


def epsilon(a, b):
    return np.max(a - b, axis=-1)


def fitness(F, kappa):
    S = _to_unit(F, F.min(axis=0), F.max(axis=0))
    indicator = epsilon(S[:, None], S[None, :])  # I(y, x) is in row y and column x
    terms = np.exp(-indicator / (kappa * (np.abs(indicator).max() or 1.0)))
    np.fill_diagonal(terms, 0)
    return terms.sum(axis=0)


def crossover(a, b, xl, xu, seed):
    p, q = _to_unit(np.array([a, b]), xl, xu)
    return _to_box(_sbx(p, q, xu - xl, np.random.RandomState(seed)), xl, xu)


def mutate(x, xl, xu, seed):
    u = _polynomial_mutation(_to_unit(x, xl, xu), xu - xl, np.random.RandomState(seed))
    return _to_box(u, xl, xu)


def igd(F, reference):
    return np.linalg.norm(reference[:, None] - F[None, :], axis=2).min(axis=1).mean()


def igdx(X, reference):
    return igd(X, reference)


def cover_rate(X, reference):
    lo, hi = reference.min(axis=0), reference.max(axis=0)
    overlap = np.maximum(np.minimum(hi, X.max(axis=0)) - np.maximum(lo, X.min(axis=0)), 0)
    delta = np.divide(overlap, hi - lo, out=np.ones(lo.size), where=hi > lo) ** 2
    return delta.prod() ** (1 / (2 * lo.size))


def psp(X, reference):
    distance = igdx(X, reference)
    return np.inf if distance == 0 else cover_rate(X, reference) / distance
