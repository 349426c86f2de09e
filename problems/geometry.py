"""Rotation, and ways to spread points evenly."""

import math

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


def arc_lengths(curve: Array) -> Array:
    """Return the length of the polyline up to each of its points."""
    steps = np.sqrt(np.square(np.diff(curve, axis=0)).sum(axis=1))
    return np.concatenate([[0.0], np.cumsum(steps)])


def even_parameters(parameters: Array, curve: Array, n: int) -> Array:
    """Return ``n`` parameter values that cut a finely sampled curve into equal lengths."""
    lengths = arc_lengths(curve)
    return np.asarray(np.interp(np.linspace(0, lengths[-1], n), lengths, parameters))
