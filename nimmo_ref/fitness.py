"""The fitness of line 11, as printed, and the paper's three other schemes.

A scheme takes the raw objective vectors of R, nearest neighbour first and child last, and kappa.
It returns a fitness for each; smaller is better. Sums of exponentials use ``math.fsum``, which
rounds once, so they depend neither on the order of the members nor on the version of Python.
"""

import math
from collections.abc import Callable, Sequence

Vector = Sequence[float]
Scheme = Callable[[Sequence[Vector], float], Sequence[float]]

KAPPA = 0.05

# The paper leaves details of its three other schemes open. We settled them by comparing
# alternatives with its printed means; see docs/evidence.md.
HD_REFERENCE = 2.0  # every coordinate of I_HD's reference point, after scaling
R2_UTOPIA = -1.0  # every coordinate of I_R2's utopian point, after scaling


def epsilon_fitness(R: Sequence[Vector], kappa: float = KAPPA) -> list[float]:
    """NIMMO's own scheme: equation (2) with the indicator of equation (3)."""
    return indicator_fitness(normalize(R), epsilon, kappa)


def normalize(R: Sequence[Vector]) -> list[Vector]:
    """f'_i = (f_i - f_i^min) / (f_i^max - f_i^min) over R. A constant objective becomes 0."""
    M = len(R[0])
    f_min = [min(f[i] for f in R) for i in range(M)]
    f_max = [max(f[i] for f in R) for i in range(M)]
    return [
        [
            (f[i] - f_min[i]) / (f_max[i] - f_min[i]) if f_max[i] > f_min[i] else 0.0
            for i in range(M)
        ]
        for f in R
    ]


def epsilon(y: Vector, x: Vector) -> float:
    """I_eps+(y, x), equation (3): the least shift that makes y weakly dominate x."""
    return max(y_i - x_i for y_i, x_i in zip(y, x, strict=True))


def indicator_fitness(
    R: Sequence[Vector], indicator: Callable[[Vector, Vector], float], kappa: float
) -> list[float]:
    """Equation (2). If I^max is 0, all members tie."""
    members = range(len(R))
    I = [[indicator(y, x) for x in R] for y in R]  # noqa: E741 - the paper's symbol
    I_max = max(abs(I[y][x]) for y in members for x in members)
    if I_max == 0:
        return [len(R) - 1.0 for _ in members]
    return [
        math.fsum(math.exp(-I[y][x] / (kappa * I_max)) for y in members if y != x) for x in members
    ]


def hd_fitness(R: Sequence[Vector], kappa: float = KAPPA) -> list[float]:
    """The scheme of NIMMO-HD: equation (2) with the hypervolume difference."""
    return indicator_fitness(normalize(R), hypervolume_difference, kappa)


def hypervolume_difference(y: Vector, x: Vector) -> float:
    """I_HD(y, x): the volume that x dominates and y does not; negative if y dominates x."""

    def volume(point: Vector) -> float:
        return math.prod(HD_REFERENCE - value for value in point)

    if all(y_i <= x_i for y_i, x_i in zip(y, x, strict=True)):
        return volume(x) - volume(y)
    return volume(x) - volume([max(y_i, x_i) for y_i, x_i in zip(y, x, strict=True)])


def r2_fitness(R: Sequence[Vector], kappa: float, *, weights: Sequence[Vector]) -> list[float]:
    """The scheme of NIMMO-R2: equation (2) with the binary R2 indicator."""
    return indicator_fitness([tchebycheff(f, weights) for f in normalize(R)], r2, kappa)


def tchebycheff(f: Vector, weights: Sequence[Vector]) -> list[float]:
    """A scaled objective vector's weighted distance from the utopian point, for each weight."""
    return [max(w_i * (f_i - R2_UTOPIA) for w_i, f_i in zip(w, f, strict=True)) for w in weights]


def r2(t_y: Vector, t_x: Vector) -> float:
    """I_R2(y, x) = R2({y}) - R2({x, y}), from the two members' ``tchebycheff`` values."""
    total = 0.0
    for of_y, of_x in zip(t_y, t_x, strict=True):
        total += max(0.0, of_y - of_x)
    return total / len(t_y)


def sra_fitness(R: Sequence[Vector], kappa: float, *, U: Callable[[], float]) -> list[float]:
    """The scheme of NIMMO-SRA: each member's place after stochastic ranking on two indicators."""
    scaled, members = normalize(R), range(len(R))
    others = [[scaled[y] for y in members if y != x] for x in members]
    I_1 = [-math.fsum(math.exp(-epsilon(y, scaled[x]) / kappa) for y in others[x]) for x in members]
    I_2 = [min(shifted_distance(y, scaled[x]) for y in others[x]) for x in members]

    p_c = 0.4 + 0.2 * U()
    order = list(members)
    for _ in range(math.ceil(len(R) / 2)):
        swapped = False
        for k in range(len(R) - 1):
            merit = I_1 if U() < p_c else I_2
            if merit[order[k]] < merit[order[k + 1]]:
                order[k], order[k + 1] = order[k + 1], order[k]
                swapped = True
        if not swapped:
            break
    return [float(order.index(x)) for x in members]


def shifted_distance(y: Vector, x: Vector) -> float:
    """The distance from x to y, counting only the objectives in which y is worse."""
    total = 0.0
    for y_i, x_i in zip(y, x, strict=True):
        excess = max(0.0, y_i - x_i)
        total += excess * excess
    return math.sqrt(total)
