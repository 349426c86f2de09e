"""IDMP (Liu, Ishibuchi, Yen, Nojima and Masuyama, 2020): subsets that are unequally hard to find.

Objective i is the distance to vertex i of a polygon plus that polygon's penalty, for the polygon
where this sum is smallest. With two objectives the polygons are two segments on the axis of x1.
With three or four they are four triangles or squares in the plane of x1 and x2. The penalty is 0
where each remaining variable is at the polygon's height, and its shape makes the difficulty.
"""

import math
from collections.abc import Sequence
from functools import partial

import numpy as np

from problems.benchmark import Benchmark, Output, Vector, images, labelled
from problems.geometry import SQRT2, grid, inside_polygon
from problems.problem import Array, Labels

RADIUS = 0.1
SEGMENTS = ((-0.5, 0.0, -0.5), (0.5, 0.0, 0.5))  # the centre's x1 and x2, and the height
POLYGONS = ((-0.5, -0.5, -0.6), (0.5, -0.5, -0.2), (0.5, 0.5, 0.2), (-0.5, 0.5, 0.6))
TRIANGLE = ((-math.sqrt(3) / 2, -0.5), (0.0, 1.0), (math.sqrt(3) / 2, -0.5))
SQUARE = tuple((a / SQRT2, b / SQRT2) for a, b in ((-1, -1), (-1, 1), (1, 1), (1, -1)))

# The shapes of a penalty. The first four are the types T1 to T4, and IDMP_e adds the last.
LINEAR, POWER, TILTED, RUGGED, PERIODIC = 1, 2, 3, 4, 5
Penalty = tuple[int, float]  # a shape, and its strength

# (type, number of objectives): the strength of each polygon's penalty
STRENGTHS: dict[tuple[int, int], tuple[float, ...]] = {
    (LINEAR, 2): (1, 3),
    (POWER, 2): (0, 0.4),
    (TILTED, 2): (0, 0.4),
    (RUGGED, 2): (1, 4),
    (LINEAR, 3): (1, 2, 3, 4),
    (POWER, 3): (0, 0.2, 0.4, 0.6),
    (TILTED, 3): (0, 0.1, 0.2, 0.3),
    (RUGGED, 3): (1, 2, 3, 4),
    (LINEAR, 4): (1, 2, 3, 4),
    (POWER, 4): (0, 0.2, 0.4, 0.6),
    (TILTED, 4): (0, 0.05, 0.1, 0.15),
    (RUGGED, 4): (1, 2, 3, 4),
}
SEGMENT_SIZE = 1000
GRID_SIDE = {3: 400, 4: 317}


def formula(x: Vector, constants: Vector, f: Output) -> None:
    """The constants are the shape and the strength of each polygon's penalty, in pairs."""
    n_obj = len(f)
    for i in range(n_obj):
        f[i] = math.inf
    for p in range(2 if n_obj == 2 else 4):
        centre1, centre2, height = SEGMENTS[p] if n_obj == 2 else POLYGONS[p]
        z1 = x[0] - centre1
        z2 = 0.0 if n_obj == 2 else x[1] - centre2
        shape, strength = constants[2 * p], constants[2 * p + 1]
        g = 0.0
        for j in range(1 if n_obj == 2 else 2, n_obj):
            smooth = shape == RUGGED and j == 3  # x4 has no ripples
            g += penalty(shape, 0.0 if smooth else strength, x[j] - height, z1 + z2)
        for i in range(n_obj):
            f[i] = min(f[i], distance_to_vertex(n_obj, i, z1, z2) + g)


def penalty(shape: float, strength: float, error: float, along: float) -> float:
    """Return the penalty of a variable that is ``error`` above the polygon's height."""
    if shape == LINEAR:
        return strength * abs(error)
    if shape == POWER:
        return 100 * math.pow(abs(error), 2 - strength)
    if shape == TILTED:
        gap = error + strength * along
        return 100 * gap * gap
    ripple = 1 - math.cos(2 * math.pi * strength * error)
    return 100 * (error * error + ripple) if shape == RUGGED else 100 * ripple


def distance_to_vertex(n_obj: int, i: int, z1: float, z2: float) -> float:
    """Return the distance to vertex i from the point z, which is measured from the centre."""
    if n_obj == 2:
        return abs(z1 + RADIUS) if i == 0 else abs(z1 - RADIUS)
    vertex1, vertex2 = TRIANGLE[i] if n_obj == 3 else SQUARE[i]
    gap1, gap2 = z1 - RADIUS * vertex1, z2 - RADIUS * vertex2
    return math.sqrt(gap1 * gap1 + gap2 * gap2)


def penalties_of(kind: int, n_obj: int) -> list[Penalty]:
    """Return the penalty of each polygon in a problem of type ``kind``."""
    return [(kind, strength) for strength in STRENGTHS[kind, n_obj]]


def constants_of(penalties: Sequence[Penalty]) -> list[float]:
    """Lay out the penalties as ``formula`` reads them."""
    return [value for pair in penalties for value in pair]


def filled(n_obj: int, segment_size: int) -> Array:
    """Return the reference points of one segment or polygon, measured from its centre."""
    if n_obj == 2:
        return np.linspace(-RADIUS, RADIUS, segment_size)[:, None]
    axis = np.linspace(0, 1, GRID_SIDE[n_obj]) - 0.5
    axis = axis[np.abs(axis) <= RADIUS]
    return inside_polygon(grid(axis, axis), RADIUS * np.array(TRIANGLE if n_obj == 3 else SQUARE))


def subset(
    n_obj: int, Z: Array, p: int, penalties: Sequence[Penalty], height: float | None = None
) -> Array:
    """Move the points of ``filled`` to polygon p, at its own height or at another."""
    *centre, own_height = (SEGMENTS if n_obj == 2 else POLYGONS)[p]
    shape, strength = penalties[p]
    tilt = strength if shape == TILTED else 0.0
    rest = (own_height if height is None else height) - tilt * Z.sum(axis=1)
    return np.column_stack([Z + centre[: Z.shape[1]], *[rest] * (n_obj - Z.shape[1])])


def idmp(n_obj: int, kind: int) -> Benchmark:
    """Return the problem of type ``kind`` with ``n_obj`` objectives and as many variables."""
    penalties = penalties_of(kind, n_obj)

    def subsets() -> list[Array]:
        Z = filled(n_obj, SEGMENT_SIZE)
        return [subset(n_obj, Z, p, penalties) for p in range(len(penalties))]

    def front() -> Array:
        return images(formula, constants_of(penalties), n_obj, subsets()[0])

    def front_rows() -> tuple[Array, Labels]:
        F = front()
        return F, np.tile(np.arange(len(F)), len(penalties))

    return Benchmark(
        f"IDMPM{n_obj}T{kind}",
        formula,
        constants_of(penalties),
        [-1] * n_obj,
        [1] * n_obj,
        n_obj,
        solutions=lambda: labelled(subsets()),
        n_subsets=len(penalties),
        front=front,
        front_rows=front_rows,
    )


PROBLEMS = {f"IDMPM{n_obj}T{kind}": partial(idmp, n_obj, kind) for kind, n_obj in STRENGTHS}
