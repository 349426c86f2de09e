"""The hypervolume, and the sum that the CEC competitions call by that name."""

import numpy as np
from numpy.typing import ArrayLike

from metrics.checks import Array, as_points, as_vector

MOST_OBJECTIVES = 31  # the limit of moocore


def hypervolume(F: ArrayLike, reference_point: ArrayLike) -> float:
    """Compute the volume that F dominates, up to a reference point. Larger is better.

    The result is exact, so its cost grows exponentially with the number of objectives.

    Parameters
    ----------
    F
        The objective vectors to score, one in each row.
    reference_point
        The far corner of the volume. A row that is beyond it in any objective adds nothing.

    Returns
    -------
    float
        The volume, computed by moocore.

    References
    ----------
    Zitzler and Thiele (1998).

    Examples
    --------
    >>> hypervolume([[0, 1], [1, 0]], [2, 2])
    3.0
    """
    import moocore

    points, corner = _points_and_corner(F, reference_point)
    return float(moocore.hypervolume(points, ref=corner))


def hypervolume_approx(F: ArrayLike, reference_point: ArrayLike) -> float:
    """Estimate the hypervolume, for so many objectives that the exact value takes too long.

    The estimate uses a fixed set of directions, so the same input always gives the same result.

    Parameters
    ----------
    F
        The objective vectors to score, one in each row, with at most 31 objectives.
    reference_point
        As in :func:`hypervolume`.

    Returns
    -------
    float
        The estimate, computed by ``moocore.hv_approx``.

    References
    ----------
    Deng and Zhang (2019).

    Examples
    --------
    >>> round(hypervolume_approx([[0, 1], [1, 0]], [2, 2]), 2)
    3.0
    """
    import moocore

    points, corner = _points_and_corner(F, reference_point)
    if len(corner) > MOST_OBJECTIVES:
        raise ValueError(
            f"the hypervolume can be estimated for at most {MOST_OBJECTIVES} objectives, "
            f"not {len(corner)}"
        )
    inside = points[(points < corner).all(axis=1)]
    if len(inside) == 0:
        return 0.0
    # The directions are even in angle, so they serve best when all objectives have one scale.
    sides = corner - inside.min(axis=0)
    scaled = (inside - corner) / sides
    return float(moocore.hv_approx(scaled, ref=np.zeros_like(corner)) * sides.prod())


def hypervolume_cec(F: ArrayLike, reference_point: ArrayLike) -> float:
    """Compute the "HV" of the CEC 2019 and 2020 competitions, which is not the hypervolume.

    The rows are sorted by f1, and the terms (r1 - f1_i) (f2_(i-1) - f2_i) are added, with
    f2_0 = r2. This equals the hypervolume only for two objectives, and only if no row is dominated
    or beyond the reference point. Use it to compare with published numbers, and for nothing else.

    Parameters
    ----------
    F
        The objective vectors to score, one in each row. Only the first two columns count.
    reference_point
        The point r, with one number for each column of F.

    Returns
    -------
    float
        The sum. It can be negative.

    References
    ----------
    The programs of Liang, Suganthan, Qu, Gong and Yue (2020).

    Examples
    --------
    >>> hypervolume_cec([[0, 1], [1, 0]], [2, 2])
    3.0
    >>> hypervolume_cec([[0, 1], [1, 0], [1.5, 9]], [2, 2])
    -1.5
    """
    points, corner = _points_and_corner(F, reference_point)
    if len(corner) < 2:
        raise ValueError("the competition's HV needs at least 2 objectives, not 1")
    f1, f2 = points[np.argsort(points[:, 0], kind="stable"), :2].T
    return float(((corner[0] - f1) * -np.diff(f2, prepend=corner[1])).sum())


def _points_and_corner(F: ArrayLike, reference_point: ArrayLike) -> tuple[Array, Array]:
    points = as_points(F, "F")
    return points, as_vector(reference_point, points.shape[1], "the reference point")
