"""The checks of an implementation's own indicators."""

import math
from collections.abc import Callable

import numpy as np
from scipy.spatial.distance import cdist

import metrics
from nimmo_ref.conformance.checks.counterexamples import Case, Draws, close, search, shown
from nimmo_ref.conformance.checks.subject import Subject
from nimmo_ref.conformance.outcomes import Cause, Details, Mismatch, Passed, confirmed
from nimmo_ref.conformance.transport.implementation import Declined, ReturnedNaN
from nimmo_ref.conformance.transport.protocol import as_call
from nimmo_ref.core.arrays import Array

Metric = Callable[[Array, Array], float]


def _gaps(A: Array, R: Array, metric: str = "euclidean") -> Array:
    return np.asarray(cdist(R, A, metric).min(axis=1))  # type: ignore[call-overload]


def _in_units_of(R: Array, A: Array) -> Array:
    return np.asarray(A / np.ptp(R, axis=0))


OF_IGD: dict[str, Metric] = {
    "the root of the summed squares, over n, which is jMetal's default": lambda A, R: (
        math.hypot(*_gaps(A, R)) / len(R)
    ),
    "the root mean square": lambda A, R: math.hypot(*_gaps(A, R)) / math.sqrt(len(R)),
    "GD, which is IGD with the arguments swapped": lambda A, R: metrics.igd(R, A),
    "the distances after scaling by the reference set's range": lambda A, R: metrics.igd(
        _in_units_of(R, A), _in_units_of(R, R)
    ),
    "the distances after filtering out dominated points": lambda A, R: metrics.igd(
        A[metrics.is_nondominated(A)], R
    ),
    "IGD+": metrics.igd_plus,
    "the mean of squared distances": lambda A, R: float(np.square(_gaps(A, R)).mean()),
    "the sum of the distances, not their mean": lambda A, R: float(_gaps(A, R).sum()),
    "Manhattan distances": lambda A, R: float(_gaps(A, R, "cityblock").mean()),
}
OF_COVER_RATE: dict[str, Metric] = {
    "the product with no root": lambda A, R: metrics.cover_rate(A, R, root=False),
    "the D-th root in place of the 2D-th": lambda A, R: metrics.cover_rate(A, R) ** 2,
    "shares that are not squared": lambda A, R: math.sqrt(metrics.cover_rate(A, R)),
    "the shares with the arguments swapped": lambda A, R: metrics.cover_rate(R, A),
}


def _over(cover_rate: Metric, igdx: Metric) -> Metric:
    return lambda A, R: cover_rate(A, R) / igdx(A, R)


OF_PSP: dict[str, Metric] = {
    **{f"its cover rate from {name}": _over(f, metrics.igdx) for name, f in OF_COVER_RATE.items()},
    **{f"its IGDX from {name}": _over(metrics.cover_rate, f) for name, f in OF_IGD.items()},
    "IGDX / CR, the reciprocal": _over(metrics.igdx, metrics.cover_rate),
    "1 / IGDX, without the cover rate": _over(lambda A, R: 1, metrics.igdx),
}
MISREADINGS = {"igd": OF_IGD, "igdx": OF_IGD, "cover_rate": OF_COVER_RATE, "psp": OF_PSP}
_MEAN_DISTANCE = (
    "is the mean Euclidean distance from each reference point to the nearest scored point."
)
RULES = {
    "igd": f"IGD {_MEAN_DISTANCE}",
    "igdx": f"IGDX {_MEAN_DISTANCE}",
    "cover_rate": "The cover rate is the 2D-th root of the product of the squared covered shares.",
    "psp": "PSP is the cover rate divided by IGDX.",
}


def _sets(draws: Draws) -> Case:
    width = draws.one_of([2, 3, 5])
    A, R = (draws.table(draws.one_of(range(1, 8)), width, 20) for _ in range(2))
    offset, scale = draws.one_of([(0, 1), (-10, 1), (3, 0.125)])
    return (A + offset) * scale, (R + offset) * scale


def _is_defined(name: str, A: Array, R: Array) -> bool:
    """The paper's two special cases of delta contradict each other where both apply."""
    apart = (A.min(axis=0) >= R.max(axis=0)) | (A.max(axis=0) <= R.min(axis=0))
    if name in ("cover_rate", "psp") and (apart & (np.ptp(R, axis=0) == 0)).any():
        return False
    return name != "psp" or metrics.igdx(A, R) > 0


def check_indicator(name: str, subject: Subject) -> Passed:
    """The indicator has our value: for drawn sets, for a perfect set, and for a large one."""
    ours: Metric = getattr(metrics, name)
    rng = subject.generator(name)
    realistic = [
        (rng.random((n, D)) * 4 + 0.7, rng.random((r, D)) * 5)
        for n, r, D in ((9, 14, 2), (8, 12, 3), (200, 1100, 2))
    ]

    def investigate() -> Details:
        seen = [(case, subject.implementation.call(name, *case)) for case in realistic]
        if all(close(value, ours(*case)) for case, value in seen):
            return {}
        causes = [
            Cause(f"computes {formula}", RULES[name])
            for formula, wrong in MISREADINGS[name].items()
            if all(close(value, wrong(*case)) for case, value in seen)
        ]
        return confirmed(causes, f"this gives your values on {len(seen)} other inputs")

    def examine(A: Array, R: Array) -> None:
        if not _is_defined(name, A, R):
            return
        actual = subject.implementation.call(name, A, R)
        if not close(actual, expected := ours(A, R)):
            is_small = len(R) < 20
            raise Mismatch(
                f"{name} gives another value than the paper",
                investigate=investigate,
                expected=shown(expected),
                actual=shown(actual),
                reproduce=as_call(name, (A, R))
                if is_small
                else f"{len(A)} random points against {len(R)}",
            )

    def examine_with_properties(A: Array, R: Array) -> None:
        for scored in (A, R, np.vstack([A, R[:1]])):  # as drawn, perfect, and with a point added
            examine(scored, R)

    passed = search(subject, _sets, examine_with_properties, 100)
    for case in realistic:
        examine(*case)
    return passed


def check_nan_is_refused(subject: Subject) -> Passed:
    """A set with a NaN gets an error or NaN. A crash or a hang is neither."""
    case = np.array([[1, 1], [np.nan, 0]]), np.zeros((1, 2))
    try:
        value = subject.implementation.call("igd", *case)
    except (Declined, ReturnedNaN):
        return Passed("a NaN gives an error or NaN")
    raise Mismatch(
        "a set with a NaN gets a perfect score" if value == 0 else "a set with a NaN gets a score",
        expected="an error, or NaN",
        actual=shown(value),
        reproduce=as_call("igd", case).replace("nan", "np.nan"),
    )


def check_perfect_set(subject: Subject) -> Passed:
    """The reference set itself has an infinite PSP."""
    R = np.array([[0.0, 0], [2, 2]])
    if (value := subject.implementation.call("psp", R, R)) != math.inf:
        what = "a perfect set has a finite PSP"
        raise Mismatch(what, expected="inf", actual=shown(value), reproduce=as_call("psp", (R, R)))
    return Passed("a perfect set scores infinity")
