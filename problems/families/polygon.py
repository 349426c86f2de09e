"""Polygon (Ishibuchi, Akedo and Nojima, 2011) and its rotated form: nine filled M-gons."""

import itertools
import math

import numpy as np

from problems.benchmark import REFERENCE_SIZE, Benchmark, LabelledSet, Output, Vector
from problems.geometry import GOLDEN, rotate, rotate_back
from problems.problem import Array, Problem

CENTRES = (0.15, 0.5, 0.85)
RADIUS = 0.05


def formula(x: Vector, constants: Vector, f: Output) -> None:
    """The constants are 1 if rotated, then each vertex's offset from its centre."""
    z1, z2 = rotate(x[0], x[1]) if constants[0] else (x[0], x[1])
    for i in range(len(f)):
        # The centres form a grid, so the nearest of the nine is the nearest along each axis.
        gap1 = gap_to_centre(z1 - constants[2 * i + 1])
        gap2 = gap_to_centre(z2 - constants[2 * i + 2])
        f[i] = math.sqrt(gap1 * gap1 + gap2 * gap2)


def gap_to_centre(z: float) -> float:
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
        labels = np.repeat(np.arange(len(parts)), [len(part) for part in parts])
        return to_x(np.vstack(parts)), labels

    def even_front(problem: Problem) -> Array:
        dense = _fill(vertices, 3 * REFERENCE_SIZE, 0.5) + CENTRES[1]
        return _farthest_points(problem.evaluate(to_x(dense)), REFERENCE_SIZE)

    return Benchmark(
        f"{n_obj}-{'R' if rotated else ''}Polygon",
        formula,
        (rotated, *vertices.ravel()),
        [-1, -1],
        [2, 2],
        n_obj,
        solutions=solutions,
        even_front=even_front,
    )


def _fill(vertices: Array, n: float, shift: float) -> Array:
    """Return the points, about ``n``, of a golden-ratio lattice that lie inside the polygon."""
    sides = len(vertices)
    share_of_square = sides * math.sin(2 * math.pi / sides) / 8
    steps = np.arange(round(n / share_of_square))
    unit = np.column_stack([(steps + shift) / len(steps), (steps * GOLDEN + shift) % 1])
    points: Array = RADIUS * (2 * unit - 1)
    for start, end in zip(vertices, np.roll(vertices, -1, axis=0), strict=True):
        edge, offset = end - start, points - start
        points = points[edge[0] * offset[:, 1] <= edge[1] * offset[:, 0]]  # vertices run clockwise
    return points


def _farthest_points(F: Array, n: int) -> Array:
    chosen, gaps = [0], np.full(len(F), np.inf)
    while len(chosen) < n:
        offsets = F - F[chosen[-1]]
        gaps = np.minimum(gaps, np.einsum("ij,ij->i", offsets, offsets))
        chosen.append(int(gaps.argmax()))
    return F[chosen]
