"""A steady-state IBEA after Zitzler and Künzli (2004). It has no neighbours and no code of ours."""

import numpy as np


def fitness(F, kappa=0.05):
    """Their sign: larger is better. Extended precision sets it apart from both engines."""
    F = np.asarray(F, dtype=np.longdouble)
    scaled = (F - F.min(axis=0)) / np.where(np.ptp(F, axis=0) > 0, np.ptp(F, axis=0), 1)
    indicator = (scaled[:, None] - scaled[None]).max(axis=2)
    losses = -np.exp(-indicator / (kappa * (np.abs(indicator).max() or 1)))
    return np.array([np.sort(np.delete(losses[:, k], k)).sum() for k in range(len(F))])


def run(problem, mu, max_evals, seed):
    """It draws its random numbers in the documented order, so that whole runs can be compared."""
    draw = np.random.Generator(np.random.PCG64(seed)).random
    bounds = list(zip(problem.xl.tolist(), problem.xu.tolist(), strict=True))
    population = [[low + draw() * (high - low) for low, high in bounds] for _ in range(mu)]
    for _ in range(max_evals - mu):
        pool = list(population)
        mother = pool.pop(int(draw() * len(pool)))
        father = pool[int(draw() * len(pool))]
        child = [
            cross(*values, *box, draw) for *values, box in zip(mother, father, bounds, strict=True)
        ]
        child = [
            mutate(x, *box, draw()) if draw() < 1 / len(child) else x
            for x, box in zip(child, bounds, strict=True)
        ]
        loser = int(fitness(problem.evaluate([*population, child])).argmin())
        if loser < mu:
            population[loser] = child
    return np.array(population)


def cross(own, other, low, high, draw):
    if draw() >= 0.5 or abs(own - other) <= 1e-14:
        return own
    a, b, r = min(own, other), max(own, other), draw()
    sign, gap = (-1, a - low) if draw() < 0.5 else (1, high - b)
    r *= 2 - (1 + 2 * gap / (b - a)) ** -21
    beta = r ** (1 / 21) if r <= 1 else (2 - r) ** (-1 / 21)
    return min(max((a + b + sign * beta * (b - a)) / 2, low), high)


def mutate(x, low, high, r):
    p = (x - low) / (high - low)
    if r <= 0.5:
        shift = (2 * r + (1 - 2 * r) * (1 - p) ** 21) ** (1 / 21) - 1
    else:
        shift = 1 - (2 - 2 * r + (2 * r - 1) * p**21) ** (1 / 21)
    return min(max(x + shift * (high - low), low), high)
