"""Geometry that several families share: rotation, the sphere, and evenly spread points."""

import math
from collections.abc import Callable

import numpy as np

from problems.problem import Array

SQRT2 = math.sqrt(2.0)
GOLDEN = (math.sqrt(5.0) - 1) / 2


def rotate(x1: float, x2: float) -> tuple[float, float]:
    """Turn a point anticlockwise by 45 degrees about the origin."""
    return (x1 - x2) / SQRT2, (x1 + x2) / SQRT2


def rotate_back(Z: Array) -> Array:
    """Undo ``rotate`` on every row."""
    return np.column_stack([Z[:, 1] + Z[:, 0], Z[:, 1] - Z[:, 0]]) / SQRT2


def onto_sphere(f: list[float] | Array, radius: float) -> None:
    """Turn M - 1 positions, each from 0 to 1, into a point of the sphere, in place.

    Position i, counted from 0, is taken from ``f[M - 1 - i]``. With c and s for the cosine and sine
    of pi / 2 times a position, the point for M = 3 is radius (c_0 c_1, c_0 s_1, s_0).
    """
    for m in range(len(f) - 1, 0, -1):
        angle = math.pi / 2 * f[m]
        f[m] = radius * math.sin(angle)
        radius *= math.cos(angle)
    f[0] = radius


def inside_polygon(points: Array, vertices: Array) -> Array:
    """Return the points that lie in a convex polygon, whose vertices run clockwise."""
    for start, end in zip(vertices, np.roll(vertices, -1, axis=0), strict=True):
        edge, offset = end - start, points - start
        points = points[edge[0] * offset[:, 1] <= edge[1] * offset[:, 0]]
    return points


def arc_lengths(curve: Array) -> Array:
    """Return the length of the polyline up to each of its points."""
    steps = np.sqrt(np.square(np.diff(curve, axis=0)).sum(axis=1))
    return np.concatenate([[0.0], np.cumsum(steps)])


def even_parameters(parameters: Array, curve: Array, n: int) -> Array:
    """Return ``n`` parameter values that cut a finely sampled curve into equal lengths."""
    lengths = arc_lengths(curve)
    return np.asarray(np.interp(np.linspace(0, lengths[-1], n), lengths, parameters))


def farthest_points(F: Array, n: int) -> Array:
    """Return ``n`` rows: the first, and then always the farthest from those chosen so far."""
    chosen, gaps = [0], np.full(len(F), np.inf)
    while len(chosen) < n:
        offsets = F - F[chosen[-1]]
        gaps = np.minimum(gaps, np.einsum("ij,ij->i", offsets, offsets))
        chosen.append(int(gaps.argmax()))
    return F[chosen]


def each(function: Callable[[float], float], values: Array) -> Array:
    """Apply a function of ``math`` to a vector. NumPy's own versions vary with the processor."""
    return np.array([function(value) for value in values.tolist()])


def grid(first: Array, second: Array) -> Array:
    """Return all pairs of a value from ``first`` and a value from ``second``, one in each row."""
    return np.column_stack([np.repeat(first, len(second)), np.tile(second, len(first))])
