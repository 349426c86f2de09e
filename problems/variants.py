"""Other programs' versions of the paper's problems, kept so that a mismatch can be named."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from problems.families import mmf as _mmf
from problems.geometry import rotate_back
from problems.problem import Array, Problem


@dataclass(frozen=True)
class Variant:
    """A function that goes by the name of one of ours. ``evaluate`` maps (n, D) to (n, M)."""

    name: str
    difference: str
    evaluate: Callable[[Array], Array]
    xl: Array
    xu: Array


def variants_of(problem: Problem) -> list[Variant]:
    """Return the known other versions of a built-in problem."""
    name, xl, xu = problem.name, problem.xl, problem.xu
    if name in ("SYM-PART1", "SYM-PART2"):
        difference = "bounds of 100, a tile edge at |z1| = 6 and the opposite rotation"
        evaluate = partial(_pymoo_sym_part, rotated=name == "SYM-PART2")
        return [Variant("pymoo's SYM-PART", difference, evaluate, 5 * xl, 5 * xu)]
    if name == "MMF3":
        difference = "it tests x2 against 0.25 where x1 is meant, losing part of the upper subset"
        evaluate = partial(_mmf_with_offset, 3, lambda x2: 0.5 if x2 >= 1 else 0.0)
        return [Variant("the miscopied MMF3", difference, evaluate, xl, xu)]
    if name == "MMF6":
        difference = "it shifts every x2 > 1 and no other, whatever x1 is"
        evaluate = partial(_mmf_with_offset, 6, lambda x2: 1.0 if x2 > 1 else 0.0)
        return [Variant("PlatEMO's MMF6", difference, evaluate, xl, xu)]
    if name.endswith("-Polygon"):
        return [
            Variant(
                "the tenfold Polygon",
                "it is ten times larger in both spaces, as in Tanabe's ADA archive",
                lambda X: 10 * problem.evaluate(X / 10),
                10 * xl,
                10 * xu,
            )
        ]
    return []


def _pymoo_sym_part(X: Array, *, rotated: bool) -> Array:
    Z = rotate_back(X) if rotated else X
    p1, p2 = (Z - 10 * np.sign(Z) * (np.abs(Z) > (6, 5))).T
    return np.column_stack([(p1 + 1) ** 2 + p2**2, (p1 - 1) ** 2 + p2**2])


def _mmf_with_offset(number: int, offset: Callable[[float], float], X: Array) -> Array:
    F = np.empty((len(X), 2))
    for row, (x1, x2) in enumerate(X.tolist()):
        f1 = _mmf.first_objective(number, x1)
        height = x2 - offset(x2) - _mmf.ridge(number, x1)
        F[row] = f1, _mmf.front(number, f1) + _mmf.penalty(number, height)
    return F
