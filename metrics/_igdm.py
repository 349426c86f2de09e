"""IGDM, which judges a set in variable space and in objective space at once."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from metrics._nearest import in_unit_box
from metrics.checks import Array, as_bounds, as_pair

DISTANCES_AT_ONCE = 16_000  # few enough to stay in the processor's cache


def igdm(
    X: ArrayLike,
    F: ArrayLike,
    reference_set: ArrayLike,
    reference_front: ArrayLike,
    front_rows: ArrayLike,
    xl: ArrayLike,
    xu: ArrayLike,
) -> float:
    """Compute the multi-modal inverted generational distance (IGDM). Smaller is better.

    A *preimage* of a front point is an optimal solution that has this point as its objectives.
    For each front point, every row of X is given to the nearest of its preimages. A preimage then
    scores the smallest distance in objective space between the front point and the rows that it
    was given, but at most 1; without any row it scores 1. Variables are scaled by their bounds,
    and objectives by the range of the reference front.

    Parameters
    ----------
    X, F
        The solutions to score and their objectives, one solution in each row.
    reference_set
        The preimages of all front points, one in each row.
    reference_front
        The front points, one in each row, without repeats.
    front_rows
        For each row of ``reference_set``, the row of ``reference_front`` that it belongs to.
        A built-in problem gives these three arguments through its method ``preimages()``.
    xl, xu
        The lower and upper bound of each variable.

    Returns
    -------
    float
        The mean score of all preimages, from 0 to 1.

    References
    ----------
    Liu, Yen and Gong (2019).

    Examples
    --------
    One front point has two preimages, and only one of them is found.

    >>> igdm([[0.2]], [[0, 1]], [[0.2], [0.8]], [[0, 1]], [0, 0], xl=[0], xu=[1])
    0.5
    """
    X, preimages = as_pair(X, reference_set, "X")
    F, front = as_pair(F, reference_front, "F")
    if len(X) != len(F):
        raise ValueError(f"X has {len(X)} rows, but F has {len(F)}")
    rows = _checked_rows(front_rows, len(preimages), len(front))
    lower, upper = as_bounds(xl, xu, X.shape[1])
    X, preimages = in_unit_box(X, lower, upper), in_unit_box(preimages, lower, upper)
    best, worst = front.min(axis=0), front.max(axis=0)
    span = np.where(worst > best, worst - best, 1.0)
    F, front = (F - best) / span, (front - best) / span

    # Front points with equally many preimages are handled together, a block at a time.
    preimages = preimages[np.argsort(rows, kind="stable")]
    counts = np.bincount(rows)
    starts = np.cumsum(counts) - counts
    size = max(DISTANCES_AT_ONCE // len(X), 1)
    total = 0.0
    for count in np.unique(counts):
        alike = np.flatnonzero(counts == count)
        for block in np.split(alike, range(size, len(alike), size)):
            own = preimages[starts[block] + np.arange(count)[:, None]]
            total += _sum_of_scores(X, F, own, front[block])
    return total / len(preimages)


def _sum_of_scores(X: Array, F: Array, preimages: Array, front: Array) -> float:
    """Add the scores of all preimages. ``preimages[k, i]`` is preimage k of ``front[i]``."""
    from scipy.spatial.distance import cdist

    in_x = [cdist(kth, X, "sqeuclidean") for kth in preimages]
    nearest = in_x[0].copy()
    for squares in in_x[1:]:
        np.minimum(nearest, squares, out=nearest)
    in_f = cdist(front, F, "sqeuclidean")
    total = 0.0
    for squares in in_x:
        given = squares == nearest
        total += np.sqrt(np.where(given, in_f, 1.0).min(axis=1).clip(max=1.0)).sum()
        np.putmask(nearest, given, -1.0)  # in a tie, the first preimage gets the solution
    return float(total)


def _checked_rows(front_rows: ArrayLike, n_preimages: int, n_front: int) -> NDArray[np.intp]:
    rows = np.asarray(front_rows)
    if rows.shape != (n_preimages,) or rows.dtype.kind not in "iu":
        raise ValueError(
            f"front_rows must be {n_preimages} whole numbers, one for each row of the reference "
            f"set, not {rows.dtype.name} of shape {rows.shape}"
        )
    if rows.min() < 0 or rows.max() >= n_front:
        raise ValueError(
            f"front_rows must lie from 0 to {n_front - 1}, the rows of the reference front, "
            f"not from {rows.min()} to {rows.max()}"
        )
    rows = rows.astype(np.intp)
    if not (counts := np.bincount(rows, minlength=n_front)).all():
        raise ValueError(f"row {counts.argmin()} of the reference front has no preimage")
    return rows
