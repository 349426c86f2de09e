"""NIMMO in plain Python, written by a model from the docs alone.

It uses only the standard library: points are lists, and all randomness is a `random.Random`. It
takes the freedoms that the docs call legal: the loser is removed from the list and the child is
appended, ties of distance and of fitness go to the last candidate, and SBX's second child is kept.
"""

import math
import random
import re

KAPPA = 0.05
E = 21  # the distribution index of both operators, plus one


def _floats(x):
    return [float(v) for v in x]


def _rows(X):
    return [_floats(x) for x in X]


# Selection


def epsilon(a, b):
    return float(max(p - q for p, q in zip(a, b, strict=True)))


def _unit(column):
    low, high = min(column), max(column)
    return [(v - low) / (high - low) if high > low else 0.0 for v in column]


def fitness(F, kappa):
    scaled = list(zip(*map(_unit, zip(*_rows(F), strict=True)), strict=True))
    table = [[epsilon(y, x) for y in scaled] for x in scaled]  # table[x][y] is I(y, x)
    largest = max(abs(v) for row in table for v in row) or 1.0
    return [
        math.fsum(math.exp(-v / (kappa * largest)) for y, v in enumerate(row) if y != x)
        for x, row in enumerate(table)
    ]


def select(X, F, xl, xu, T, kappa):
    child = len(X) - 1
    sides = [(j, u - low) for j, (low, u) in enumerate(zip(xl, xu, strict=True)) if u > low]

    def distance(i):
        return math.hypot(*((X[i][j] - X[child][j]) / width for j, width in sides))

    nearest = sorted(range(child), key=lambda i: (distance(i), -i))[:T]
    niche = [*nearest, child]
    return max(zip(fitness([F[i] for i in niche], kappa), niche, strict=True))[1]


# Variation


def _beta(gap, d, r):
    alpha = 2 - (1 + 2 * gap / d) ** -E
    return (r * alpha) ** (1 / E) if r * alpha <= 1 else (2 - r * alpha) ** (-1 / E)


def _sbx(first, second, xl, xu, rng):
    """Return both children."""
    one, two = list(first), list(second)
    for j, (low, high) in enumerate(zip(xl, xu, strict=True)):
        a, b = sorted((first[j], second[j]))
        d = b - a
        if rng.random() < 0.5 and d > 1e-14:
            r = rng.random()
            below = max(low, (a + b - _beta(a - low, d, r) * d) / 2)
            above = min(high, (a + b + _beta(high - b, d, r) * d) / 2)
            one[j], two[j] = (below, above) if rng.random() < 0.5 else (above, below)
    return one, two


def _polynomial(x, xl, xu, rng):
    y = list(x)
    for j, (low, high) in enumerate(zip(xl, xu, strict=True)):
        if rng.random() < 1 / len(x) and high > low:
            p, r = (x[j] - low) / (high - low), rng.random()
            if r <= 0.5:
                s = (2 * r + (1 - 2 * r) * (1 - p) ** E) ** (1 / E) - 1
            else:
                s = 1 - (2 * (1 - r) + (2 * r - 1) * p**E) ** (1 / E)
            y[j] = min(high, max(low, x[j] + s * (high - low)))
    return y


def crossover(a, b, xl, xu, seed):
    return _sbx(*_rows((a, b, xl, xu)), random.Random(int(seed)))[1]


def mutate(x, xl, xu, seed):
    return _polynomial(*_rows((x, xl, xu)), random.Random(int(seed)))


# The algorithm


def optimize(evaluate, xl, xu, n_obj, mu, T, max_evals, seed):
    rng = random.Random(int(seed))
    xl, xu = _floats(xl), _floats(xu)
    X = [[rng.uniform(*side) for side in zip(xl, xu, strict=True)] for _ in range(mu)]
    F = [_floats(evaluate(x)) for x in X]
    for _ in range(max_evals - mu):
        first, second = rng.sample(X, 2)
        child = _polynomial(_sbx(first, second, xl, xu, rng)[1], xl, xu, rng)
        X.append(child)
        F.append(_floats(evaluate(child)))
        loser = select(X, F, xl, xu, T, KAPPA)
        del X[loser], F[loser]
    return X


# Indicators


def igd(F, reference):
    points = _rows(F)
    for i, point in enumerate(points):
        if any(map(math.isnan, point)):
            raise ValueError(f"row {i} holds a NaN")
    gaps = [min(math.dist(r, p) for p in points) for r in _rows(reference)]
    return math.fsum(gaps) / len(gaps)


def igdx(X, reference):
    return igd(X, reference)


def cover_rate(X, reference):
    deltas = []
    for j in range(len(reference[0])):
        got, wanted = [float(x[j]) for x in X], [float(r[j]) for r in reference]
        low, high = min(wanted), max(wanted)
        overlap = max(0.0, min(high, max(got)) - max(low, min(got)))
        deltas.append((overlap / (high - low)) ** 2 if high > low else 1.0)
    return math.prod(deltas) ** (1 / (2 * len(deltas)))


def psp(X, reference):
    distance = igdx(X, reference)
    return cover_rate(X, reference) / distance if distance else math.inf


# Problems


def _rot(x1, x2):
    return (x1 - x2) / math.sqrt(2), (x1 + x2) / math.sqrt(2)


def _sym_part(number, x1, x2):
    if number == 3:
        x1 = 40 * x1 / (x2 + 20.001)
    z = (x1, x2) if number == 1 else _rot(x1, x2)
    p1, p2 = (v - math.copysign(10, v) if abs(v) > 5 else v for v in z)
    return [(p1 + 1) ** 2 + p2**2, (p1 - 1) ** 2 + p2**2]


def _polygon(M, z):
    grid = (0.15, 0.5, 0.85)
    angles = [2 * math.pi * i / M - (0 if M % 2 else math.pi / M) for i in range(M)]
    shifts = [(0.05 * math.sin(a), 0.05 * math.cos(a)) for a in angles]
    return [min(math.dist(z, (u + du, v + dv)) for u in grid for v in grid) for du, dv in shifts]


def _in_sixths(x1, ks):
    return any(k / 6 < x1 <= (k + 1) / 6 for k in ks)


def _mmf(number, x1, x2):
    if number in (2, 3):
        if number == 2:
            offset = 1 if x2 > 1 else 0
        else:
            offset = 0.5 if x2 >= 1 or (x2 > 0.5 and x1 <= 0.25) else 0
        y = x2 - offset - math.sqrt(x1)
        penalty = 2 * (4 * y**2 - 2 * math.cos(20 * math.pi * y / math.sqrt(2)) + 2)
        return [x1, 1 - math.sqrt(x1) + penalty]
    if number == 4:
        y = x2 - (1 if x2 > 1 else 0) - math.sin(math.pi * abs(x1))
        return [abs(x1), 1 - x1**2 + 2 * y**2]
    if number == 8:
        f1 = math.sin(abs(x1))
        y = x2 - (4 if x2 > 4 else 0) - (f1 + abs(x1))
        return [f1, math.sqrt(1 - f1**2) + 2 * y**2]
    t = abs(x1 - 2)
    w = math.sin(6 * math.pi * t + math.pi)
    if number == 7:
        ridge = (0.3 * t**2 * math.cos(24 * math.pi * t + 4 * math.pi) + 0.6 * t) * w
        return [t, 1 - math.sqrt(t) + (x2 - ridge) ** 2]
    offset = 0
    if number == 5 and x2 > 1:
        offset = 2
    elif number == 6 and x2 > 0:
        ks = (6, 8, 10, 13, 15, 17) if x2 > 1 else (7, 9, 11, 12, 14, 16)
        offset = 1 if _in_sixths(x1, ks) else 0
    return [t, 1 - math.sqrt(t) + 2 * (x2 - offset - w) ** 2]


def evaluate(problem_name, x):
    x = _floats(x)
    if problem_name == "Two-On-One":
        x1, x2 = x
        return [x1**4 + x2**4 - x1**2 + x2**2 - 10 * x1 * x2 + 20, x1**2 + x2**2]
    if problem_name == "Omni-test":
        return [sum(wave(math.pi * v) for v in x) for wave in (math.sin, math.cos)]
    if found := re.fullmatch(r"SYM-PART([1-3])", problem_name):
        return _sym_part(int(found[1]), *x)
    if found := re.fullmatch(r"MMF([1-8])", problem_name):
        return _mmf(int(found[1]), *x)
    if found := re.fullmatch(r"(\d+)-(R?)Polygon", problem_name):
        return _polygon(int(found[1]), _rot(*x) if found[2] else x)
    return None
