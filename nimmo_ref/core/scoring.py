"""The indicators of one result, measured against the reference sets of one problem."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray

import metrics
import problems
from metrics.checks import ratio
from nimmo_ref.core.arrays import Array
from problems.benchmark import Benchmark, Preimages

REACH = 0.02  # a subset is reached from within this share of the box's diagonal
HV_MARGIN = 0.1  # how far our own reference point lies beyond the front, as a share of its range
MOST_HV_OBJECTIVES = 6  # with more, the exact hypervolume of a population can take minutes


@dataclass(frozen=True)
class Indicator:
    """How an indicator is shown and ranked, and what a problem must have for it."""

    label: str
    larger_is_better: bool
    needs: str


_SET, _FRONT = "a reference set", "a reference front"
INDICATORS: dict[str, Indicator] = {
    "igd": Indicator("IGD", False, _FRONT),
    "igdx": Indicator("IGDX", False, _SET),
    "cr": Indicator("CR", True, _SET),
    "psp": Indicator("PSP", True, _SET),
    "psp_noroot": Indicator("PSP (no root)", True, _SET),
    "rpsp": Indicator("rPSP", False, _SET),
    "igdm": Indicator("IGDM", False, "a problem of IDMP, IDMP_e or MMMOP"),
    "rhv": Indicator("1/HV", False, f"{_FRONT} and at most {MOST_HV_OBJECTIVES} objectives"),
    "rhv_cec": Indicator("1/HV (CEC)", False, f"{_FRONT} and at least 2 objectives"),
}


@dataclass(frozen=True, eq=False)
class Reference:
    """What a result is scored against. Whatever is not known is None."""

    X: Array | None
    F: Array | None
    problem: problems.Problem | None = None
    labels: NDArray[np.intp] | None = None

    @property
    def n_subsets(self) -> int | None:
        return None if self.labels is None else int(self.labels.max()) + 1

    @cached_property
    def hv_point(self) -> Array | None:
        """The hypervolume's reference point: the official one, or else just beyond the front."""
        if isinstance(self.problem, Benchmark) and self.problem.hv_reference_point is not None:
            return np.array(self.problem.hv_reference_point)
        if self.F is None:
            return None
        span = np.ptp(self.F, axis=0)
        return np.asarray(self.F.max(axis=0) + HV_MARGIN * np.where(span > 0, span, 1.0))

    @cached_property
    def preimages(self) -> Preimages | None:
        """What IGDM needs. It is not known if the problem's own reference set was replaced."""
        if not (isinstance(self.problem, Benchmark) and self.problem.has_preimages):
            return None
        if self.X is None or not np.array_equal(self.X, self.problem.pareto_set()):
            return None
        if self.F is None or not np.array_equal(self.F, self.problem.pareto_front()):
            return None
        return self.problem.preimages()


@lru_cache(maxsize=128)
def reference_of(name: str) -> Reference:
    """Return the reference sets of a built-in problem."""
    problem = problems.get(name)
    return Reference(problem.pareto_set(), problem.pareto_front(), problem, problem.subset_labels())


def reference_if_known(problem: problems.Problem) -> Reference:
    """Return the reference sets that any problem has, which may be none."""
    if isinstance(problem, Benchmark):
        try:
            return reference_of(problem.name)
        except ValueError:  # Omni-test in many variables has a front, but no set
            pass
    X = problem.pareto_set() if problem.has_pareto_set else None
    return Reference(X, problem.pareto_front() if problem.has_pareto_front else None, problem)


def score(
    X: Array | None,
    F: Array | None,
    reference: Reference,
    *,
    subsets: bool = True,
    extra: Iterable[str] = (),
) -> dict[str, float]:
    """Compute each indicator for which both the scored set and its reference are known.

    Parameters
    ----------
    X, F
        The solutions and their objectives. Either may be None.
    reference
        What they are scored against.
    subsets
        Whether to count the subsets that X reaches, under the key ``"subsets"``.
    extra
        Keys of ``INDICATORS``. IGD, IGDX, CR and both forms of PSP are computed in any case, and
        the others only if they are named here.

    Returns
    -------
    dict
        The value of each indicator, by its key.
    """
    wanted = list(extra)
    if unknown := [key for key in wanted if key not in INDICATORS]:
        raise ValueError(f"unknown indicator {unknown[0]!r}; choose from {', '.join(INDICATORS)}")
    scores: dict[str, float] = {}
    if F is not None and reference.F is not None:
        scores["igd"] = metrics.igd(F, reference.F)
    if X is not None and reference.X is not None:
        # PSP and rPSP are as in the package metrics, but IGDX is measured only once.
        scores["igdx"] = igdx = metrics.igdx(X, reference.X)
        scores["cr"] = metrics.cover_rate(X, reference.X)
        scores["psp"] = ratio(scores["cr"], igdx)
        scores["psp_noroot"] = ratio(metrics.cover_rate(X, reference.X, root=False), igdx)
        if subsets and reference.problem is not None and reference.labels is not None:
            radius = REACH * math.dist(reference.problem.xl, reference.problem.xu)
            scores["subsets"] = metrics.subsets_reached(
                X, reference.X, reference.labels, radius=radius
            )
        if "rpsp" in wanted:
            scores["rpsp"] = ratio(igdx, scores["cr"])
    if F is None:
        return scores
    if "igdm" in wanted and X is not None and reference.problem and reference.preimages:
        box = reference.problem.xl, reference.problem.xu
        scores["igdm"] = metrics.igdm(X, F, *reference.preimages, *box)
    if "rhv" in wanted and reference.hv_point is not None and F.shape[1] <= MOST_HV_OBJECTIVES:
        scores["rhv"] = ratio(1, metrics.hypervolume(F, reference.hv_point))
    if "rhv_cec" in wanted and reference.hv_point is not None and F.shape[1] >= 2:
        scores["rhv_cec"] = ratio(1, metrics.hypervolume_cec(F, reference.hv_point))
    return scores


def spread(values: Sequence[float]) -> float | None:
    """Return the sample standard deviation, or None for one value or an infinite one."""
    return float(np.std(values, ddof=1)) if len(values) > 1 and np.isfinite(values).all() else None
