"""Nearest neighbours, found without holding all distances in memory."""

import math

import numpy as np
from numpy.typing import NDArray

from metrics.checks import Array

# Squares of numbers up to 2^500 are finite, with room left to add them.
LARGEST_EXPONENT = 500
FEW_POINTS, FEW_DIMENSIONS = 250, 7
BLOCK = 1000  # queries at a time, so that their distances stay in the cache


def nearest(queries: Array, points: Array) -> tuple[Array, NDArray[np.intp]]:
    """Return, for each query, the Euclidean distance to the nearest point and that point's row."""
    from scipy.spatial import KDTree

    queries, points, shift = _in_safe_units(queries, points)
    distances, rows = KDTree(points, leafsize=16, balanced_tree=False).query(queries)
    return np.ldexp(distances, -shift), np.asarray(rows)


def nearest_distances(queries: Array, points: Array) -> Array:
    """Return the distances alone. For few points in few dimensions, trying all beats a tree."""
    from scipy.spatial.distance import cdist

    if len(points) > FEW_POINTS or points.shape[1] > FEW_DIMENSIONS:
        return nearest(queries, points)[0]
    queries, points, shift = _in_safe_units(queries, points)
    blocks = (queries[start : start + BLOCK] for start in range(0, len(queries), BLOCK))
    squares = np.concatenate([cdist(points, block, "sqeuclidean").min(axis=0) for block in blocks])
    return np.asarray(np.ldexp(np.sqrt(squares), -shift))


def _in_safe_units(queries: Array, points: Array) -> tuple[Array, Array, int]:
    """Scale by a power of two, which is exact, so that no square overflows or underflows."""
    largest = max(np.abs(queries).max(), np.abs(points).max())
    shift = LARGEST_EXPONENT - math.frexp(largest)[1]
    return np.ldexp(queries, shift), np.ldexp(points, shift), shift


def in_unit_box(points: Array, lower: Array, upper: Array) -> Array:
    """Scale each column so that its bounds become 0 and 1. With equal bounds it becomes 0."""
    return (points - lower) / np.where(upper > lower, upper - lower, np.inf)
