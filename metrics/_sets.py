"""Which members of a set to score, and which subsets they reach."""

from numbers import Integral

import numpy as np
from numpy.typing import ArrayLike, NDArray

from metrics._nearest import in_unit_box, nearest
from metrics.checks import as_bounds, as_pair, as_points

MOOCORE_MAX_N_OBJ = 255


def is_nondominated(F: ArrayLike) -> NDArray[np.bool_]:
    """Find the rows that no other row dominates.

    Equal rows do not dominate each other, so all of them stay: they may be different solutions.

    Parameters
    ----------
    F
        Objective vectors, one in each row. Every objective is minimised.

    Returns
    -------
    numpy.ndarray
        True for each row that is not dominated.

    Examples
    --------
    >>> is_nondominated([[0, 1], [0, 1], [1, 1], [1, 0]]).tolist()
    [True, True, False, True]
    """
    import moocore

    points = as_points(F, "F")
    if 2 <= points.shape[1] <= MOOCORE_MAX_N_OBJ:
        # Adding zero turns -0.0 into 0.0, which a comparison of bits would tell apart.
        return np.asarray(moocore.is_nondominated(points + 0.0, keep_weakly=True), dtype=bool)
    return np.array([not ((points <= f).all(1) & (points < f).any(1)).any() for f in points])


def select_subset(
    X: ArrayLike, n: int, xl: ArrayLike, xu: ArrayLike, *, seed: int = 0
) -> NDArray[np.intp]:
    """Choose ``n`` solutions that lie far apart, so that sets of unequal size can be compared.

    The first is random. Each further one is the farthest from those already chosen, with every
    variable scaled by its bounds.

    Parameters
    ----------
    X
        The solutions, one in each row.
    n
        How many to keep. A set of at most ``n`` rows is kept whole, in its own order.
    xl, xu
        The lower and upper bound of each variable.
    seed
        Decides the first solution.

    Returns
    -------
    numpy.ndarray
        The numbers of the chosen rows, in the order in which they were chosen.

    References
    ----------
    The distance-based selection of Tanabe and Ishibuchi (2019).

    Examples
    --------
    >>> select_subset([[0.0], [0.1], [0.5], [0.9], [1.0]], 3, [0], [1], seed=3).tolist()
    [0, 4, 2]
    """
    points = as_points(X, "X")
    lower, upper = as_bounds(xl, xu, points.shape[1])
    for name, value, least in (("n", n, 1), ("seed", seed, 0)):
        if not isinstance(value, Integral) or value < least:
            raise ValueError(f"{name} must be a whole number of at least {least}, not {value!r}")
    if len(points) <= n:
        return np.arange(len(points))

    columns = in_unit_box(points, lower, upper).T.copy()
    chosen = [int(np.random.Generator(np.random.PCG64(seed)).random() * len(points))]
    gaps = np.full(len(points), np.inf)
    while len(chosen) < n:
        gaps = np.minimum(gaps, np.square(columns - columns[:, chosen[-1], None]).sum(axis=0))
        gaps[chosen[-1]] = -1  # never again, even when only copies are left
        chosen.append(int(gaps.argmax()))
    return np.array(chosen)


def subsets_reached(X: ArrayLike, reference: ArrayLike, labels: ArrayLike, *, radius: float) -> int:
    """Count the subsets of the Pareto set that X reaches.

    A row of X reaches the subset of its nearest reference point, if that point is near enough.

    Parameters
    ----------
    X
        The solutions, one in each row.
    reference
        Points of the Pareto set, one in each row.
    labels
        The subset of each reference point.
    radius
        The largest distance that counts as near enough.

    Returns
    -------
    int
        The number of different subsets that are reached.

    Examples
    --------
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
