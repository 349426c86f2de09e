"""Nearest neighbours, without a matrix of all distances."""

import math

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree

from metrics._checks import Array

# Squares of numbers up to 2^500 are finite, with room left to add them.
LARGEST_EXPONENT = 500


def nearest(queries: Array, points: Array) -> tuple[Array, NDArray[np.intp]]:
    """Return, for each query, the Euclidean distance to the nearest point and that point's row."""
    # A change of unit by a power of two is exact, and keeps squares from overflow and underflow.
    largest = max(np.abs(queries).max(), np.abs(points).max())
    shift = LARGEST_EXPONENT - math.frexp(largest)[1]
    tree = KDTree(np.ldexp(points, shift), leafsize=16, balanced_tree=False)
    distances, rows = tree.query(np.ldexp(queries, shift))
    return np.ldexp(distances, -shift), np.asarray(rows)
