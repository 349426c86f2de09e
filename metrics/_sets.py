"""Which members of a set to score, and which subsets they reach."""

from numbers import Integral

import moocore
import numpy as np
from numpy.typing import ArrayLike, NDArray

from metrics._nearest import nearest
from metrics.checks import as_pair, as_points, as_vector

MOOCORE_MAX_N_OBJ = 255


def is_nondominated(F: ArrayLike) -> NDArray[np.bool_]:
    """Return a mask of the rows that no other row dominates.

    Equal rows do not dominate each other, so all of them stay: they may be different solutions.

    >>> is_nondominated([[0, 1], [0, 1], [1, 1], [1, 0]]).tolist()
    [True, True, False, True]
    """
    points = as_points(F, "F")
    if 2 <= points.shape[1] <= MOOCORE_MAX_N_OBJ:
        # Adding zero turns -0.0 into 0.0, which a comparison of bits would tell apart.
        return np.asarray(moocore.is_nondominated(points + 0.0, keep_weakly=True), dtype=bool)
    return np.array([not ((points <= f).all(1) & (points < f).any(1)).any() for f in points])


def select_subset(
    X: ArrayLike, n: int, xl: ArrayLike, xu: ArrayLike, *, seed: int = 0
) -> NDArray[np.intp]:
    """Return the rows that the paper's distance-based selection keeps, in the order chosen.

    The first is random. Each further one is the farthest from those already chosen, with every
    variable scaled by its bounds. A set of at most ``n`` rows is kept whole, in its own order.

    >>> select_subset([[0.0], [0.1], [0.5], [0.9], [1.0]], 3, [0], [1], seed=3).tolist()
    [0, 4, 2]
    """
    points = as_points(X, "X")
    lower, upper = as_vector(xl, points.shape[1], "xl"), as_vector(xu, points.shape[1], "xu")
    if (lower > upper).any():
        raise ValueError(f"the bounds of variable {int((lower > upper).argmax())} are reversed")
    for name, value, least in (("n", n, 1), ("seed", seed, 0)):
        if not isinstance(value, Integral) or value < least:
            raise ValueError(f"{name} must be a whole number of at least {least}, not {value!r}")
    if len(points) <= n:
        return np.arange(len(points))

    columns = ((points - lower) / np.where(upper > lower, upper - lower, np.inf)).T.copy()
    chosen = [int(np.random.Generator(np.random.PCG64(seed)).random() * len(points))]
    gaps = np.full(len(points), np.inf)
    while len(chosen) < n:
        gaps = np.minimum(gaps, np.square(columns - columns[:, chosen[-1], None]).sum(axis=0))
        gaps[chosen[-1]] = -1  # never again, even when only copies are left
        chosen.append(int(gaps.argmax()))
    return np.array(chosen)


def subsets_reached(X: ArrayLike, reference: ArrayLike, labels: ArrayLike, *, radius: float) -> int:
    """Return how many equivalent subsets X reaches.

    ``labels`` names the subset of each reference point. A row of X reaches the subset of its
    nearest reference point, if that is no farther than ``radius``.

    >>> subsets_reached([[0.1], [3.0]], [[0.0], [1.0], [5.0]], [0, 0, 1], radius=0.5)
    1
    """
    points, targets = as_pair(X, reference, "X")
    subset = np.asarray(labels)
    if subset.shape != (len(targets),):
        raise ValueError(f"{len(targets)} reference points need as many labels, not {subset.shape}")
    if not radius >= 0:
        raise ValueError(f"the radius must be at least 0, not {radius}")
    distances, rows = nearest(points, targets)
    return len(np.unique(subset[rows[distances <= radius]]))
