"""IDMP_e (Li, Yao, Zhang, Wang and Wang, 2023): IDMP with local sets.

In some regions a small step is added to every objective, so the subsets there are local sets.
"""

from functools import partial
from typing import NamedTuple

import numpy as np

from problems.benchmark import CORRECTED, Benchmark, Output, Vector, images, labelled
from problems.families.idmp import (
    LINEAR,
    PERIODIC,
    TILTED,
    Penalty,
    constants_of,
    filled,
    penalties_of,
    subset,
)
from problems.families.idmp import formula as idmp_formula
from problems.problem import Array, Labels

SEGMENT_SIZE = 201


class Layout(NamedTuple):
    """The subsets as (polygon, height), grouped by their step; and any changed penalties.

    Polygons are counted from 0. The first group has no step, and so is global.
    """

    groups: tuple[tuple[tuple[int, float], ...], ...]
    penalties: tuple[Penalty, ...] = ()


# (number of objectives, type): layout
LAYOUTS = {
    (2, 1): Layout((((0, -0.5),), ((1, 0.5),))),
    (2, 2): Layout((((0, -0.5),), ((1, 0.5),))),
    (2, 3): Layout((((0, -0.5), (0, 0.5)), ((1, 0.5),)), ((PERIODIC, 1), (TILTED, 0.4))),
    (2, 4): Layout(
        (((0, -0.5),), ((0, 0.5), (1, -1), (1, -0.5), (1, 0)), ((1, 0.5), (1, 1))),
        ((PERIODIC, 1), (PERIODIC, 2)),
    ),
    (3, 1): Layout((((0, -0.6), (1, -0.2)), ((2, 0.2), (3, 0.6))), ((LINEAR, 1), (LINEAR, 2)) * 2),
    (3, 2): Layout((((1, -0.2), (3, 0.6)), ((2, 0.2),), ((0, -0.6),))),
    (3, 3): Layout((((0, -0.6), (2, 0.2)), ((1, -0.2),), ((3, 0.6),))),
    (3, 4): Layout(
        (((1, -0.2), (1, 0.8)), ((2, 0.2), (2, -0.8)), ((0, -0.6), (0, 0.4), (3, 0.6), (3, -0.4))),
        ((PERIODIC, 1),) * 4,
    ),
}
# The official front of IDMPM3T4_e lacks the step of this polygon.
FAULTY_FRONT, FAULTY_POLYGON, MISSING_STEP = (3, 4), 3, 0.06


def formula(x: Vector, constants: Vector, f: Output) -> None:
    """The constants are those of IDMP, followed by the type."""
    idmp_formula(x, constants, f)
    kind = constants[len(constants) - 1]
    step = step_of_two(kind, x[0], x[1]) if len(f) == 2 else step_of_three(kind, x[0], x[1])
    for i in range(len(f)):
        f[i] += step


def step_of_two(kind: float, x1: float, x2: float) -> float:
    """Return the step of a problem with two objectives."""
    if kind <= 2:
        return 0.01 if x2 > 0 else 0.0
    step = 0.01 if x1 > 0 else 0.0
    return step + 0.01 if kind == 4 and x2 > 0.2 else step


def step_of_three(kind: float, x1: float, x2: float) -> float:
    """Return the step of a problem with three objectives."""
    if kind == 1:
        return 0.03 if x2 > 0 else 0.0
    if x1 > 0:
        raised = x2 < 0 if kind == 3 else x2 > 0
        return 0.03 if raised else 0.0
    raised = kind == 4 or (x2 >= 0 if kind == 3 else x2 <= 0)
    return 0.06 if raised else 0.0


def idmp_e(n_obj: int, kind: int, *, corrected: bool = False) -> Benchmark:
    """Return the problem of type ``kind`` with ``n_obj`` objectives and as many variables."""
    groups, changed = LAYOUTS[n_obj, kind]
    penalties = changed or penalties_of(kind, n_obj)
    constants = (*constants_of(penalties), kind)
    places = [place for group in groups for place in group]

    def subsets() -> list[Array]:
        Z = filled(n_obj, SEGMENT_SIZE)
        return [subset(n_obj, Z, p, penalties, height) for p, height in places]

    def faulty_front() -> Array:
        X, labels = labelled(subsets())
        F = images(formula, constants, n_obj, X)
        F[np.array([p == FAULTY_POLYGON for p, _ in places])[labels]] -= MISSING_STEP
        return F

    def front_rows() -> tuple[Array, Labels]:
        # The subsets of one group share a front.
        parts = dict(zip(places, subsets(), strict=True))
        fronts = [images(formula, constants, n_obj, parts[group[0]]) for group in groups]
        rows = np.arange(len(groups) * len(fronts[0])).reshape(len(groups), -1)
        return np.vstack(fronts), rows.repeat([len(group) for group in groups], axis=0).ravel()

    return Benchmark(
        f"IDMPM{n_obj}T{kind}_e" + CORRECTED * corrected,
        formula,
        constants,
        [-1] * n_obj,
        [1] * n_obj,
        n_obj,
        solutions=lambda: labelled(subsets()),
        n_subsets=len(places),
        local_subsets=range(len(groups[0]), len(places)),
        front=faulty_front if (n_obj, kind) == FAULTY_FRONT and not corrected else None,
        front_rows=front_rows,
    )


PROBLEMS = {f"IDMPM{n_obj}T{kind}_e": partial(idmp_e, n_obj, kind) for n_obj, kind in LAYOUTS}
OTHER_FORMS = {"IDMPM3T4_e" + CORRECTED: partial(idmp_e, *FAULTY_FRONT, corrected=True)}
