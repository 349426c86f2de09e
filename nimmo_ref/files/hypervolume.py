"""The hypervolume of a scored set: exact where that takes seconds, and approximate beyond."""

from collections.abc import Sequence
from typing import Any

import numpy as np

import metrics
from nimmo_ref.core.arrays import Array
from nimmo_ref.core.scoring import HV_MARGIN, Reference

# For each number of objectives, the most points whose exact hypervolume takes a few seconds.
MOST_POINTS_EXACT = {4: 50_000, 5: 10_000, 6: 1000, 7: 300, 8: 120, 9: 80, 10: 55}
MOST_POINTS_EXACT |= dict.fromkeys(range(11, 16), 20)
MOST_POINTS_EXACT_BEYOND = 12
ALWAYS_EXACT = 3  # objectives


def hypervolume_record(
    F: Array | None, reference: Reference, point: Sequence[float] | None
) -> tuple[dict[str, Any], list[str]]:
    """Return the keys that the hypervolume adds to a run's record, and notes on it.

    Parameters
    ----------
    F
        The objectives of the scored set, if they are known.
    reference
        Gives the default reference point.
    point
        The user's reference point, or None.
    """
    corner = _default_point(reference) if point is None else list(point)
    record: dict[str, Any] = {"hypervolume": None, "hv_point": corner, "hv_method": None}
    if F is None:
        return record, []
    if len(corner) != F.shape[1] or not np.isfinite(corner).all():
        raise ValueError(f"the reference point must be {F.shape[1]} finite numbers, not {corner}")
    inside = F[(corner > F).all(axis=1)]
    if not len(inside):
        note = f"the hypervolume is 0, since no point is better than {corner} in every objective"
        return record | {"hypervolume": 0.0, "hv_method": "exact"}, [note]
    counted = np.unique(inside[metrics.is_nondominated(inside)], axis=0)
    n_points, n_obj = counted.shape
    most = MOST_POINTS_EXACT.get(n_obj, MOST_POINTS_EXACT_BEYOND)
    if n_obj <= ALWAYS_EXACT or n_points <= most:
        return record | {"hypervolume": metrics.hypervolume(F, corner), "hv_method": "exact"}, []
    note = (
        f"the hypervolume is approximate: in {n_obj} objectives it is exact up to {most:,} "
        f"non-dominated points, and this set has {n_points:,}"
    )
    value = metrics.hypervolume_approx(counted, corner)
    return record | {"hypervolume": value, "hv_method": "approximate"}, [note]


def _default_point(reference: Reference) -> list[float]:
    """It lies just beyond the front. An objective that is constant there counts as 1 wide."""
    if reference.F is None:
        raise ValueError(
            "without a reference front, the hypervolume needs a point: give --hv-point"
        )
    span = np.ptp(reference.F, axis=0)
    return list((reference.F.max(axis=0) + HV_MARGIN * np.where(span > 0, span, 1.0)).tolist())
