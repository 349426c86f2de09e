"""All the indicators of one result, against one problem's reference sets."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

import metrics
import problems
from nimmo_ref.core.arrays import Array
from problems.benchmark import Benchmark

REACH = 0.02  # a subset is reached from within this share of the box's diagonal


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


@lru_cache(maxsize=32)
def reference_of(name: str) -> Reference:
    """Return the reference sets of a built-in problem."""
    problem = problems.get(name)
    return Reference(problem.pareto_set(), problem.pareto_front(), problem, problem.subset_labels())


def reference_if_known(problem: problems.Problem) -> Reference:
    """Return the reference sets that a problem has, which may be none."""
    if not isinstance(problem, Benchmark):
        X = problem.pareto_set() if problem.has_pareto_set else None
        return Reference(X, problem.pareto_front() if problem.has_pareto_front else None, problem)
    try:
        return reference_of(problem.name)
    except ValueError:
        return Reference(None, problem.pareto_front(), problem)


def score(
    X: Array | None, F: Array | None, reference: Reference, *, subsets: bool = True
) -> dict[str, float]:
    """Return each indicator for which both the set and its reference are known."""
    scores: dict[str, float] = {}
    if F is not None and reference.F is not None:
        scores["igd"] = metrics.igd(F, reference.F)
    if X is None or reference.X is None:
        return scores
    scores["igdx"] = igdx = metrics.igdx(X, reference.X)
    scores["cr"] = metrics.cover_rate(X, reference.X)
    # As metrics.psp, without measuring IGDX twice more.
    for name, cr in (
        ("psp", scores["cr"]),
        ("psp_noroot", metrics.cover_rate(X, reference.X, root=False)),
    ):
        scores[name] = cr / igdx if igdx > 0 else math.inf
    if subsets and reference.problem is not None and reference.labels is not None:
        radius = REACH * math.dist(reference.problem.xl, reference.problem.xu)
        scores["subsets"] = metrics.subsets_reached(X, reference.X, reference.labels, radius=radius)
    return scores


def spread(values: Sequence[float]) -> float | None:
    """Return the sample standard deviation, if there is one."""
    return float(np.std(values, ddof=1)) if len(values) > 1 and np.isfinite(values).all() else None
