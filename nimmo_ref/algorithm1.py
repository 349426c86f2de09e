"""Algorithm 1 of Tanabe and Ishibuchi (2019), line for line.

Lay this file beside the pseudocode: the symbols are the paper's and each statement carries its
line number. Nothing is optimised, and the settings are not checked. ``nimmo_ref.minimize`` checks
them, and ``nimmo_ref.fast`` is a compiled version that returns an identical population.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

from nimmo_ref.fitness import KAPPA, Scheme, epsilon_fitness
from nimmo_ref.variation import Uniform, Vector, polynomial_mutation, sbx, uniform_point


@dataclass(frozen=True, eq=False)  # two individuals at the same point are still two
class Individual:
    x: Vector
    f: Vector


def nimmo(
    f: Callable[[Vector], Vector],
    x_min: Vector,
    x_max: Vector,
    mu: int,
    T: int,
    max_evals: int,
    U: Uniform,
    kappa: float = KAPPA,
    fitness: Scheme = epsilon_fitness,
    watch: Callable[[list[Individual]], object] = lambda P: None,
) -> list[Individual]:
    """Return the final population. ``U()`` draws a uniform number from [0, 1).

    ``watch(P)`` is called before each step. It is not part of the algorithm.
    """
    t = 1  # line 1
    points = [uniform_point(x_min, x_max, U) for _ in range(mu)]  # line 1
    P = [Individual(x, f(x)) for x in points]  # line 1
    while mu + t <= max_evals:  # line 2
        watch(P)
        u = make_child(P, x_min, x_max, U)  # lines 3-5
        P = select(P, Individual(u, f(u)), x_min, x_max, T, kappa, fitness)  # lines 6-13
        t = t + 1  # line 14
    return P


def make_child(P: list[Individual], x_min: Vector, x_max: Vector, U: Uniform) -> Vector:
    """Mating and reproduction, lines 3-5."""
    a = int(U() * len(P))  # line 3
    others = [i for i in range(len(P)) if i != a]  # line 3
    b = others[int(U() * len(others))]  # line 3
    u, _ = sbx(P[a].x, P[b].x, x_min, x_max, U)  # line 4
    return polynomial_mutation(u, x_min, x_max, U)  # line 5


def select(
    P: list[Individual],
    u: Individual,
    x_min: Vector,
    x_max: Vector,
    T: int,
    kappa: float = KAPPA,
    fitness: Scheme = epsilon_fitness,
) -> list[Individual]:
    """Environmental selection, lines 6-13. Return the next population.

    The paper's P is a set, and it does not break ties. Here P is a list. Of equally near or
    equally bad individuals the earliest is taken, the child counting as the last, and a
    surviving child takes the place of the discarded individual.
    """
    listed = P
    d = {x: normalized_euclidean_distance(x.x, u.x, x_min, x_max) for x in P}  # lines 6-7
    R = sorted(P, key=lambda x: d[x])[:T]  # line 8
    P = [x for x in P if x not in R]  # line 9
    R = [*R, u]  # line 10
    F = dict(zip(R, fitness([x.f for x in R], kappa), strict=True))  # line 11
    x_worst = max((x for x in [*listed, u] if x in F), key=lambda x: F[x])  # line 12
    R.remove(x_worst)  # line 12
    survivors = {*P, *R}  # line 13
    return [x if x in survivors else u for x in listed]


def normalized_euclidean_distance(x: Vector, y: Vector, x_min: Vector, x_max: Vector) -> float:
    """The distance of line 7. A variable whose bounds are equal adds nothing."""
    total = 0.0
    for j in range(len(x)):
        if x_max[j] > x_min[j]:
            difference = (x[j] - y[j]) / (x_max[j] - x_min[j])
            total += difference * difference
    return math.sqrt(total)
