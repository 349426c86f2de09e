"""One step of environmental selection, on a population that the caller supplies."""

import numpy as np
from numpy.typing import ArrayLike

from metrics.checks import as_points
from nimmo_ref import algorithm1
from nimmo_ref.core.interrupts import Interrupts
from nimmo_ref.core.settings import Engine, check_engine, checked_kappa, checked_T
from nimmo_ref.fitness import KAPPA
from problems.problem import LARGEST, checked_bounds


def select(
    X: ArrayLike,
    F: ArrayLike,
    xl: ArrayLike,
    xu: ArrayLike,
    T: int,
    kappa: float = KAPPA,
    *,
    engine: Engine = "fast",
) -> int:
    """Make one step of NIMMO's selection, and return the row that it discards.

    These are lines 6-13 of Algorithm 1 in Tanabe and Ishibuchi (2019): the child competes with
    its T nearest members, and the worst of them is discarded.

    Parameters
    ----------
    X, F
        The variables and objectives of the population, with the child as the last row.
    xl, xu
        The lower and upper bounds of the variables, by which distances are scaled.
    T, kappa, engine
        As for ``minimize``.

    Returns
    -------
    int
        The discarded row, counted from 0.

    Examples
    --------
    >>> X, F = [[0.0], [0.9], [1.0]], [[9, 9], [1, 1], [0, 0]]
    >>> select(X, F, [0], [1], T=1, engine="literal"), select(X, F, [0], [1], 2, engine="literal")
    (1, 0)
    """
    points = as_points(X, "X")
    objectives = as_points(F, "F")
    lower, upper = checked_bounds(xl, xu)
    if len(points) != len(objectives) or points.shape[1] != len(lower):
        raise ValueError(
            f"the shapes do not fit: X {points.shape}, F {objectives.shape}, bounds {lower.shape}"
        )
    if max(np.abs(points).max(), np.abs(objectives).max()) > LARGEST:
        raise ValueError(f"X and F must not hold numbers beyond {LARGEST:.1e}")
    T, kappa = checked_T(T, len(points) - 1), checked_kappa(kappa)
    if check_engine(engine) == "fast":
        with Interrupts():
            from nimmo_ref.fast import compiler, nimmo

            if not compiler.is_switched_off():
                return nimmo.select(points, objectives, lower, upper, T, kappa)
    *P, u = map(algorithm1.Individual, points.tolist(), objectives.tolist())
    survivors = algorithm1.select(P, u, lower.tolist(), upper.tolist(), T, kappa)
    return survivors.index(u) if u in survivors else len(P)
