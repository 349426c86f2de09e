"""The checks of an implementation's own indicators."""

import math
from collections.abc import Callable

import numpy as np
from hypothesis import strategies as st
from scipy.spatial.distance import cdist

import metrics
from nimmo_ref.conformance.checks.counterexamples import Case, close, search, shown, tables
from nimmo_ref.conformance.checks.subject import Subject
from nimmo_ref.conformance.outcomes import Broken, Mismatch, Passed
from nimmo_ref.conformance.transport.protocol import as_call
from nimmo_ref.core.arrays import Array

Metric = Callable[[Array, Array], float]


def _gaps(A: Array, R: Array, metric: str = "euclidean") -> Array:
    return np.asarray(cdist(R, A, metric).min(axis=1))  # type: ignore[call-overload]


def _in_units_of(R: Array, A: Array) -> Array:
    return np.asarray(A / np.ptp(R, axis=0))


OF_IGD: dict[str, Metric] = {
    "jMetal's default: the root of the summed squares, over n": lambda A, R: (
        math.hypot(*_gaps(A, R)) / len(R)
    ),
    "the root mean square": lambda A, R: math.hypot(*_gaps(A, R)) / math.sqrt(len(R)),
    "the arguments swapped, which is GD": lambda A, R: metrics.igd(R, A),
    "hidden scaling by the reference set's range": lambda A, R: metrics.igd(
        _in_units_of(R, A), _in_units_of(R, R)
    ),
    "hidden filtering of dominated points": lambda A, R: metrics.igd(
        A[metrics.is_nondominated(A)], R
    ),
    "IGD+": metrics.igd_plus,
    "the mean of squared distances": lambda A, R: float(np.square(_gaps(A, R)).mean()),
    "the sum of the distances, not their mean": lambda A, R: float(_gaps(A, R).sum()),
    "Manhattan distances": lambda A, R: float(_gaps(A, R, "cityblock").mean()),
}
OF_COVER_RATE: dict[str, Metric] = {
    "no root of the product": lambda A, R: metrics.cover_rate(A, R, root=False),
    "the D-th root for the 2D-th": lambda A, R: metrics.cover_rate(A, R) ** 2,
    "shares that are not squared": lambda A, R: math.sqrt(metrics.cover_rate(A, R)),
    "the arguments swapped": lambda A, R: metrics.cover_rate(R, A),
}


def _over(cover_rate: Metric, igdx: Metric) -> Metric:
    return lambda A, R: cover_rate(A, R) / igdx(A, R)


OF_PSP: dict[str, Metric] = {
    **{f"a cover rate with {name}": _over(f, metrics.igdx) for name, f in OF_COVER_RATE.items()},
    **{f"an IGDX with {name}": _over(metrics.cover_rate, f) for name, f in OF_IGD.items()},
    "IGDX / CR, the reciprocal": _over(metrics.igdx, metrics.cover_rate),
    "1 / IGDX, without the cover rate": _over(lambda A, R: 1, metrics.igdx),
}
MISREADINGS = {"igd": OF_IGD, "igdx": OF_IGD, "cover_rate": OF_COVER_RATE, "psp": OF_PSP}


@st.composite
def _sets(draw: st.DrawFn) -> Case:
    width = draw(st.sampled_from([2, 3, 5]))
    A, R = (draw(tables(draw(st.integers(1, 7)), width, 20)) for _ in range(2))
    offset, scale = draw(st.sampled_from([(0, 1), (-10, 1), (3, 0.125)]))
    return (A + offset) * scale, (R + offset) * scale


def _is_defined(name: str, A: Array, R: Array) -> bool:
    """The paper's two special cases of delta contradict each other where both apply."""
    apart = (A.min(axis=0) >= R.max(axis=0)) | (A.max(axis=0) <= R.min(axis=0))
    if name in ("cover_rate", "psp") and (apart & (np.ptp(R, axis=0) == 0)).any():
        return False
    return name != "psp" or metrics.igdx(A, R) > 0


def check_metric(name: str, subject: Subject) -> Passed:
    ours: Metric = getattr(metrics, name)
    rng = subject.generator(name)
    realistic = [
        (rng.random((n, D)) * 4 + 0.7, rng.random((r, D)) * 5)
        for n, r, D in ((9, 14, 2), (8, 12, 3), (200, 1100, 2))
    ]

    def examine(A: Array, R: Array) -> None:
        if not _is_defined(name, A, R):
            return
        actual = subject.implementation.call(name, A, R)
        if not close(actual, ours(A, R)):
            what = f"{name} gives another value than the paper"
            call = (
                as_call(name, (A, R)) if len(R) < 20 else f"{len(A)} random points against {len(R)}"
            )
            raise Mismatch(what, expected=shown(ours(A, R)), actual=shown(actual), reproduce=call)

    def examine_with_properties(A: Array, R: Array) -> None:
        for scored in (A, R, np.vstack([A, R[:1]])):  # as drawn, perfect, and with a point added
            examine(scored, R)

    try:
        passed = search(subject, _sets(), examine_with_properties, 100)
        for case in realistic:
            examine(*case)
    except Broken:
        raise
    except Mismatch as mismatch:
        seen = [(case, subject.implementation.call(name, *case)) for case in realistic[:2]]
        known = MISREADINGS[name].items()
        names = [text for text, f in known if all(close(value, f(*case)) for case, value in seen)]
        if names and not all(close(value, ours(*case)) for case, value in seen):
            mismatch.details["diagnosis"] = f"it computes {'; or '.join(names)}"
        raise
    return passed


def check_nan_is_refused(subject: Subject) -> Passed:
    case = np.array([[1, 1], [np.nan, 0]]), np.zeros((1, 2))
    try:
        value = subject.implementation.call("igd", *case)
    except Broken:
        return Passed("a NaN gives an error or NaN")
    raise Mismatch(
        "a set with a NaN gets a score",
        expected="an error that names row 1",
        actual=shown(value),
        diagnosis="a NaN scores as perfect" if value == 0 else "the NaN is passed over",
        reproduce=as_call("igd", case).replace("nan", "np.nan"),
    )


def check_perfect_set(subject: Subject) -> Passed:
    R = np.array([[0.0, 0], [2, 2]])
    if (value := subject.implementation.call("psp", R, R)) != math.inf:
        what = "a perfect set has a finite PSP"
        raise Mismatch(what, expected="inf", actual=shown(value), reproduce=as_call("psp", (R, R)))
    return Passed("a perfect set scores infinity")
