"""The paper's indicators, and two more from moocore."""

import math

import moocore
import numpy as np
from numpy.typing import ArrayLike

from metrics._nearest import nearest_distances
from metrics.checks import as_pair, as_points, as_vector


def igd(F: ArrayLike, reference: ArrayLike) -> float:
    """Return the inverted generational distance, equation (4). Smaller is better.

    It is the mean, over the reference points, of the Euclidean distance to the nearest row of F.

    >>> igd([[0, 0]], [[0, 0], [3, 4], [6, 8]])
    5.0
    """
    points, targets = as_pair(F, reference, "F")
    return float(nearest_distances(targets, points).mean())


def igdx(X: ArrayLike, reference: ArrayLike) -> float:
    """Return IGD in solution space, equation (5). Smaller is better.

    >>> igdx([[0, 0], [1, 2]], [[0, 0], [2, 2]])
    0.5
    """
    points, targets = as_pair(X, reference, "X")
    return float(nearest_distances(targets, points).mean())


def cover_rate(X: ArrayLike, reference: ArrayLike, *, root: bool = True) -> float:
    """Return the cover rate, equations (7) and (8). It lies in [0, 1]; larger is better.

    CR = (delta_1 ... delta_D)^(1 / 2D), where delta_i is the square of the share of the reference
    set's range in variable i that X spans, or 1 if that range is a point. ``root=False`` leaves
    the root out.

    >>> round(cover_rate([[0, 0], [1, 2]], [[0, 0], [2, 2]]), 6)
    0.707107
    """
    points, targets = as_pair(X, reference, "X")
    low, high = targets.min(axis=0), targets.max(axis=0)
    overlap = np.minimum(high, points.max(axis=0)) - np.maximum(low, points.min(axis=0))
    shares = np.divide(overlap.clip(min=0), high - low, out=np.ones_like(low), where=high > low)
    # The root is taken first: with many variables the product alone would underflow.
    return float(np.prod(shares ** (1 / len(shares) if root else 2)))


def psp(X: ArrayLike, reference: ArrayLike, *, root: bool = True) -> float:
    """Return the Pareto sets proximity CR / IGDX, equation (6). Larger is better.

    The values printed in the paper fit ``root=False``. A perfect set scores infinity.

    >>> X, reference = [[0, 0], [1, 2]], [[0, 0], [2, 2]]
    >>> round(psp(X, reference), 6), psp(X, reference, root=False), psp(X, X)
    (1.414214, 0.5, inf)
    """
    distance = igdx(X, reference)
    return cover_rate(X, reference, root=root) / distance if distance > 0 else math.inf


def igd_plus(F: ArrayLike, reference: ArrayLike) -> float:
    """Return IGD+, which counts a distance only in the objectives where F is worse.

    >>> igd_plus([[0, 5]], [[3, 1]])
    4.0
    """
    points, targets = as_pair(F, reference, "F")
    return float(moocore.igd_plus(points, ref=targets))


def hypervolume(F: ArrayLike, reference_point: ArrayLike) -> float:
    """Return the volume that F dominates up to the reference point. Larger is better.

    It is exact, so its cost grows exponentially with the number of objectives.

    >>> hypervolume([[0, 1], [1, 0]], [2, 2])
    3.0
    """
    points = as_points(F, "F")
    corner = as_vector(reference_point, points.shape[1], "the reference point")
    return float(moocore.hypervolume(points, ref=corner))
