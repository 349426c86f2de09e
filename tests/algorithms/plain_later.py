"""CPDEA, MMEA-WI and HREA in plain NumPy: all pairs are measured again at every step.

They share only the variation with the compiled versions, and draw the same random numbers.
"""

import math

import numpy as np

from nimmo_ref.algorithms.parts.mating import breed_pairs_unbounded


def distances(A, B):
    return np.sqrt(sum(np.square(A[:, None, j] - B[None, :, j]) for j in range(A.shape[1])))


def near(d, k):
    """Return the sum of the distances from each member to its k nearest others."""
    return np.sort(d, axis=1)[:, 1 : k + 1].sum(axis=1)


def over_mean(values):
    return values / values.mean() if values.any() else values


def phi(d, sigma):
    return np.exp(-np.square(d) / (2 * sigma**2)) / (sigma * math.sqrt(2 * math.pi))


def exact_sums(terms):
    """Sum each row in a way that does not depend on its order, so that copies tie."""
    return np.array([math.fsum(row) for row in terms.tolist()])


def dominance(F):
    """Entry (a, b) says whether a dominates b."""
    return (F[:, None] <= F).all(axis=2) & (F[:, None] < F).any(axis=2)


def archive(X, F, mu, k):
    """Return the rows that form the double-nearest archive, and their fitness g."""
    kept = np.flatnonzero(~dominance(F).any(axis=0))
    if len(kept) <= min(k, mu):
        return kept, np.zeros(len(kept))
    p, q = (over_mean(near(distances(A[kept], A[kept]), k)) for A in (F, X))
    g = 1 / (1 + (p + q))
    while len(kept) > mu:
        kept, q = np.delete(kept, g.argmax()), np.delete(q, g.argmax())
        g = 1 / (1 + q)
    return kept, g


class Archive:
    def __init__(self, X, F, mu, k):
        self.X, self.F, self.mu, self.k = X[:0], F[:0], mu, k
        self.update(X, F)

    def update(self, X, F):
        X, F = np.vstack([self.X, X]), np.vstack([self.F, F])
        kept, self.g = archive(X, F, self.mu, self.k)
        self.X, self.F = X[kept], F[kept]

    def mates(self, first, population, n):
        both = np.vstack([self.X, population])
        return both[np.argsort(distances(self.X[[first]], both)[0], kind="stable")[1 : n + 1]]


def cpdea_density(X, F, widths, is_initial):
    """Return each member's penalty c, and its density."""
    n, d = len(X), distances(X, X)
    free = widths[widths > 0]
    sigma = 2 * (free.prod() / n) ** (1 / len(free))
    later_in_first_population = np.tri(n, dtype=bool) & is_initial & is_initial[:, None]
    equal = (F[:, None] == F).all(axis=2) & ~np.eye(n, dtype=bool) & ~later_in_first_population
    c = exact_sums(phi(d, sigma) * (dominance(F) | equal).T)
    return c, 1 / (1 + near(d / (1 + (c[:, None] + c) / 2), 3))


def uniform(problem, n, rng):
    X = problem.xl + rng.random((n, problem.n_var)) * (problem.xu - problem.xl)
    return X, problem.evaluate(X)


def cpdea(problem, mu, budget, rng):
    xl, xu = problem.xl.copy(), problem.xu.copy()
    X, F = uniform(problem, mu + 1, rng)
    best, is_initial = Archive(X, F, mu, 3), np.ones(mu + 1, bool)

    def one_of(choices):
        return choices[int(rng.random() * len(choices))]

    for spent in range(mu + 1, budget):
        _, density = cpdea_density(X, F, xu - xl, is_initial)
        deleted = density.argmax()
        alive = np.delete(np.arange(mu + 1), deleted)
        if spent > budget / 2 and len(best.X) > 3 and rng.random() < 0.5:
            first = one_of(np.flatnonzero(best.g == best.g.min()))
            parents = [best.X[first], one_of(best.mates(first, X[alive], problem.n_var))]
        else:
            parents = [X[min(one_of(alive), one_of(alive), key=density.item)] for _ in range(2)]
        child = breed_pairs_unbounded(np.array(parents), xl, xu, rng)[:1]
        X[deleted], F[deleted], is_initial[deleted] = child[0], problem.evaluate(child)[0], False
        best.update(X[[deleted]], F[[deleted]])
    return best.X


def mean_range(X):
    ranges = np.ptp(X, axis=0)
    return ranges[ranges > 0].prod() ** (1 / np.count_nonzero(ranges))


def in_unit_box(A):
    ranges = np.ptp(A, axis=0)
    return (A - A.min(axis=0)) / np.where(ranges > 0, ranges, 1)


def mmea_wi_survivors(X, F, mu, t):
    n, scaled = len(X), in_unit_box(F)
    indicator = (scaled[:, None] - scaled).max(axis=2)
    C = np.abs(indicator).max(axis=0)
    fitness = 1 - exact_sums(np.exp(-indicator / (0.05 * C)).T)
    weights = phi(distances(X, X), math.exp(-t) * mean_range(X) / n)
    W, alive = exact_sums(weights * fitness) * exact_sums(weights), list(range(n))
    while len(alive) > mu:
        x = min(alive, key=W.item)
        alive.remove(x)
        W += np.exp(-indicator[x] / (0.05 * C[x]))
    return alive


def breed(parents, xl, xu, rng):
    h = len(parents) // 2
    families = [breed_pairs_unbounded(parents[[k, h + k]], xl, xu, rng) for k in range(h)]
    return np.array([family[which] for which in (0, 1) for family in families])


def mmea_wi(problem, mu, budget, rng):
    xl, xu = problem.xl.copy(), problem.xu.copy()
    X, F = uniform(problem, mu, rng)
    best = Archive(np.vstack([X, X]), np.vstack([F, F]), mu, 5)
    spent, m, n_mates = mu, math.floor(mu / 10 + 0.5), math.floor(mu / 5 + 0.5)
    while spent < budget:
        if spent >= math.ceil(0.4 * budget) and rng.random() < 0.5:
            first = best.g.argmin()
            mates = best.mates(first, X, n_mates)[np.argsort(rng.random(n_mates))[:m]]
            parents = np.vstack([best.X[first], mates])
        else:
            mating = 1 / (1 + over_mean(near(distances(X, X), mu // 2)))
            pairs = (rng.random((m, 2)) * mu).astype(int).tolist()
            parents = X[[min(pair, key=mating.item) for pair in pairs]]
        children = breed(parents, xl, xu, rng)
        objectives = problem.evaluate(children)
        spent += len(children)
        X, F = np.vstack([X, children]), np.vstack([F, objectives])
        kept = mmea_wi_survivors(X, F, mu, spent / budget)
        X, F = X[kept], F[kept]
        best.update(children, objectives)
    return best.X


def spacing(X):
    d = distances(in_unit_box(X), in_unit_box(X)) + np.diag(np.full(len(X), np.inf))
    with np.errstate(divide="ignore"):
        return (len(X) - 1) / exact_sums(1 / d) if len(X) > 1 else np.zeros(1)


def fronts_of(F, rows):
    while len(rows):
        is_dominated = dominance(F[rows]).any(axis=0)
        yield rows[~is_dominated]
        rows = rows[is_dominated]


def hrea_survivors(X, F, mu):
    d = distances(X, X)
    neighbours = d < 0.2 * mean_range(X)
    dominating = dominance(F) | np.triu((F[:, None] == F).all(axis=2), 1)
    c, s = (dominating & neighbours).sum(axis=0) / neighbours.sum(axis=0), near(d, 2)
    return sorted(range(len(X)), key=lambda row: (c[row], -s[row]))[:mu]


def hrea_archive(X, F, mu, t):
    e = 0.3 if t >= 0.5 else 2 * (1 - 0.3) / (2 * t + 1) + 2 * 0.3 - 1
    G = next(fronts_of(F, np.arange(len(F))))
    picked, remaining, is_close = list(G), np.arange(len(F)), distances(X, X) < 0.2 * mean_range(X)
    while len(remaining := remaining[~is_close[picked][:, remaining].any(axis=0)]):
        front = next(fronts_of(F, remaining))
        good = [a for a in front if not dominance(np.vstack([F[G], (1 - e) * F[a]]))[:, -1].any()]
        picked += good
        if len(good) < len(front):
            break
    if len(picked) <= mu:
        return picked, np.ones(len(picked))
    fronts = list(fronts_of(F, np.array(picked)))
    q = math.ceil(mu / len(fronts))
    small = {a: q - len(front) + 1 for front in fronts if len(front) < q for a in front}
    pool = [a for front in fronts if len(front) >= q for a in front]
    while len(small) + len(pool) > mu:
        del pool[near(distances(X[pool], X[pool]), 2).argmin()]
    return [*small, *pool], np.array([*small.values(), *[1] * len(pool)])


def hrea(problem, mu, budget, rng):
    xl, xu = problem.xl.copy(), problem.xu.copy()
    X, F = uniform(problem, mu, rng)
    kept, weights = hrea_archive(X, F, mu, 0)
    best_X, best_F, spent = X[kept], F[kept], mu
    while spent < budget:
        in_archive = spent >= budget / 2 and rng.random() < 0.5
        pool, mating = (best_X, weights * spacing(best_X)) if in_archive else (X, spacing(X))
        pairs = (rng.random((2, mu)) * len(pool)).astype(int).T.tolist()
        children = breed(pool[[max(pair, key=mating.item) for pair in pairs]], xl, xu, rng)
        objectives = problem.evaluate(children)
        spent += len(children)
        X, F = np.vstack([X, children]), np.vstack([F, objectives])
        kept = hrea_survivors(X, F, mu)
        X, F = X[kept], F[kept]
        best_X, best_F = np.vstack([best_X, children]), np.vstack([best_F, objectives])
        kept, weights = hrea_archive(best_X, best_F, mu, spent / budget)
        best_X, best_F = best_X[kept], best_F[kept]
    return best_X
