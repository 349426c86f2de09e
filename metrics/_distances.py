"""Indicators that measure how near a set comes to a reference set."""

from collections.abc import Sequence
from numbers import Integral

import numpy as np
from numpy.typing import ArrayLike

from metrics._nearest import nearest_distances
from metrics.checks import as_pair, ratio


def igd(F: ArrayLike, reference: ArrayLike) -> float:
    """Compute the inverted generational distance (IGD). Smaller is better.

    It is the mean, over the reference points, of the Euclidean distance to the nearest row of F.

    Parameters
    ----------
    F
        The objective vectors to score, one in each row.
    reference
        Points of the Pareto front, one in each row.

    Returns
    -------
    float
        The mean distance. It is 0 if F contains every reference point.

    References
    ----------
    Tanabe and Ishibuchi (2019), equation (4). The CEC competitions call it IGDF.

    Examples
    --------
    >>> igd([[0, 0]], [[0, 0], [3, 4], [6, 8]])
    5.0
    """
    points, targets = as_pair(F, reference, "F")
    return float(nearest_distances(targets, points).mean())


def igdx(X: ArrayLike, reference: ArrayLike) -> float:
    """Compute IGD in variable space (IGDX). Smaller is better.

    Parameters
    ----------
    X
        The solutions to score, one in each row.
    reference
        Points of the Pareto set, one in each row.

    Returns
    -------
    float
        The mean distance from a reference point to the nearest row of X.

    References
    ----------
    Zhou, Zhang and Jin (2009); Tanabe and Ishibuchi (2019), equation (5).

    Examples
    --------
    >>> igdx([[0, 0], [1, 2]], [[0, 0], [2, 2]])
    0.5
    """
    points, targets = as_pair(X, reference, "X")
    return float(nearest_distances(targets, points).mean())


def cover_rate(
    X: ArrayLike, reference: ArrayLike, *, root: bool = True, ignore: Sequence[int] = ()
) -> float:
    """Compute the cover rate (CR): how much of the Pareto set's range X spans. Larger is better.

    CR = (delta_1 ... delta_D)^(1 / 2D), where delta_i is the square of the share of the reference
    set's range in variable i that X spans, or 1 if that range is a single value.

    Parameters
    ----------
    X
        The solutions to score, one in each row.
    reference
        Points of the Pareto set, one in each row.
    root
        If false, the product is returned without its root.
    ignore
        Variables, counted from 0, whose delta is set to 1. The program of CEC 2019 does this for
        the last variable of MMF9 to MMF12, MMF14 and MMF15.

    Returns
    -------
    float
        A number from 0 to 1.

    References
    ----------
    Yue, Qu and Liang (2018); Tanabe and Ishibuchi (2019), equations (7) and (8).

    Examples
    --------
    >>> round(cover_rate([[0, 0], [1, 2]], [[0, 0], [2, 2]]), 6)
    0.707107
    """
    points, targets = as_pair(X, reference, "X")
    by_variable = np.ascontiguousarray(targets.T)  # NumPy reduces a row far faster than a column
    low, high = by_variable.min(axis=1), by_variable.max(axis=1)
    overlap = np.minimum(high, points.max(axis=0)) - np.maximum(low, points.min(axis=0))
    shares = np.divide(overlap.clip(min=0), high - low, out=np.ones_like(low), where=high > low)
    for column in ignore:
        if isinstance(column, bool) or not isinstance(column, Integral):
            raise ValueError(f"ignore must list whole numbers, not {column!r}")
        if not 0 <= column < len(shares):
            raise ValueError(f"ignore must list columns from 0 to {len(shares) - 1}, not {column}")
        shares[column] = 1
    # The root is taken first: with many variables the product alone would underflow.
    return float(np.prod(shares ** (1 / len(shares) if root else 2)))


def psp(X: ArrayLike, reference: ArrayLike, *, root: bool = True) -> float:
    """Compute the Pareto sets proximity, PSP = CR / IGDX. Larger is better.

    Parameters
    ----------
    X
        The solutions to score, one in each row.
    reference
        Points of the Pareto set, one in each row.
    root
        As in :func:`cover_rate`. The values printed in the NIMMO paper fit ``root=False``.

    Returns
    -------
    float
        The ratio. It is infinite if X contains every reference point.

    References
    ----------
    Yue, Qu and Liang (2018); Tanabe and Ishibuchi (2019), equation (6).

    Examples
    --------
    >>> X, reference = [[0, 0], [1, 2]], [[0, 0], [2, 2]]
    >>> round(psp(X, reference), 6), psp(X, reference, root=False), psp(X, X)
    (1.414214, 0.5, inf)
    """
    return ratio(cover_rate(X, reference, root=root), igdx(X, reference))


def rpsp(X: ArrayLike, reference: ArrayLike, *, ignore: Sequence[int] = ()) -> float:
    """Compute the reciprocal of PSP, rPSP = IGDX / CR. Smaller is better.

    Parameters
    ----------
    X
        The solutions to score, one in each row.
    reference
        Points of the Pareto set, one in each row.
    ignore
        As in :func:`cover_rate`.

    Returns
    -------
    float
        The ratio, which is never below IGDX. It is infinite if the cover rate is 0.

    References
    ----------
    Liang, Suganthan, Qu, Gong and Yue (2020), the report of the CEC 2020 competition.

    Examples
    --------
    >>> round(rpsp([[0, 0], [1, 2]], [[0, 0], [2, 2]]), 6)
    0.707107
    """
    return ratio(igdx(X, reference), cover_rate(X, reference, ignore=ignore))


def igd_plus(F: ArrayLike, reference: ArrayLike) -> float:
    """Compute IGD+, which counts only the objectives in which F is worse. Smaller is better.

    Parameters
    ----------
    F
        The objective vectors to score, one in each row.
    reference
        Points of the Pareto front, one in each row.

    Returns
    -------
    float
        The mean of that distance over the reference points, computed by moocore.

    References
    ----------
    Ishibuchi, Masuda, Tanigaki and Nojima (2015).

    Examples
    --------
    >>> igd_plus([[0, 5]], [[3, 1]])
    4.0
    """
    import moocore

    points, targets = as_pair(F, reference, "F")
    return float(moocore.igd_plus(points, ref=targets))
