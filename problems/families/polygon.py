"""Polygon (Ishibuchi, Akedo and Nojima, 2011) and its rotated form: nine filled polygons.

The NIMMO paper does not give the box of the unrotated form. We chose it by comparing alternatives
with the printed means, so agreement with those means is no independent evidence for it; see
docs/evidence.md.
"""

import itertools
import math
import re
from functools import partial

import numpy as np

from problems.benchmark import REFERENCE_SIZE, Benchmark, LabelledSet, Output, Vector, labelled
from problems.geometry import GOLDEN, farthest_points, inside_polygon, rotate, rotate_back
from problems.names import simplify, size_in_name
from problems.problem import Array, Problem

CENTRES = (0.15, 0.5, 0.85)
RADIUS = 0.05
MAX_N_OBJ = 1000


def formula(x: Vector, constants: Vector, f: Output) -> None:
    """The first constant is 1 if rotated. The others place each vertex relative to its centre."""
    z1, z2 = rotate(x[0], x[1]) if constants[0] else (x[0], x[1])
    for i in range(len(f)):
        # The centres form a grid, so the nearest of the nine is the nearest along each axis.
        gap1 = gap_to_centre(z1 - constants[2 * i + 1])
        gap2 = gap_to_centre(z2 - constants[2 * i + 2])
        f[i] = math.sqrt(gap1 * gap1 + gap2 * gap2)


def gap_to_centre(z: float) -> float:
    """Return the distance along one axis to the nearest centre."""
    return min(abs(z - CENTRES[0]), abs(z - CENTRES[1]), abs(z - CENTRES[2]))


def polygon(n_obj: int, *, rotated: bool) -> Benchmark:
    """Return the problem whose objective i is the distance to vertex i of the nearest polygon."""
    turn = 0.0 if n_obj % 2 else math.pi / n_obj
    angles = [2 * math.pi * i / n_obj - turn for i in range(n_obj)]
    vertices = RADIUS * np.array([(math.sin(angle), math.cos(angle)) for angle in angles])

    def to_x(Z: Array) -> Array:
        return rotate_back(Z) if rotated else Z

    def solutions() -> LabelledSet:
        # Each polygon's lattice is shifted, so that no two points have the same image.
        centres = list(itertools.product(CENTRES, repeat=2))
        parts = [
            _fill(vertices, REFERENCE_SIZE / len(centres), (k + 0.5) / len(centres)) + centre
            for k, centre in enumerate(centres)
        ]
        return labelled([to_x(part) for part in parts])

    def even_front(problem: Problem) -> Array:
        dense = _fill(vertices, 3 * REFERENCE_SIZE, 0.5) + CENTRES[1]
        return farthest_points(problem.evaluate(to_x(dense)), REFERENCE_SIZE)

    return Benchmark(
        f"{n_obj}-{'R' if rotated else ''}Polygon",
        formula,
        (rotated, *vertices.ravel()),
        [-1, -1],
        [2, 2],
        n_obj,
        solutions=solutions,
        n_subsets=len(CENTRES) ** 2,
        even_front=even_front,
    )


def _fill(vertices: Array, n: float, shift: float) -> Array:
    """Return the points, about ``n``, of a golden-ratio lattice that lie inside the polygon."""
    sides = len(vertices)
    share_of_square = sides * math.sin(2 * math.pi / sides) / 8
    steps = np.arange(round(n / share_of_square))
    unit = np.column_stack([(steps + shift) / len(steps), (steps * GOLDEN + shift) % 1])
    return inside_polygon(RADIUS * (2 * unit - 1), vertices)


def of_any_size(name: str) -> Benchmark | None:
    """Return M-Polygon or M-RPolygon, if the name has that form."""
    if match := re.fullmatch(r"(\d+)(r?)polygon", simplify(name)):
        n_obj = size_in_name(match[1], "objectives", name, 3, MAX_N_OBJ)
        return polygon(n_obj, rotated=bool(match[2]))
    return None


PROBLEMS = {
    f"{n_obj}-{family}": partial(polygon, n_obj, rotated=family == "RPolygon")
    for family in ("Polygon", "RPolygon")
    for n_obj in (3, 5, 8, 10, 15)
}
