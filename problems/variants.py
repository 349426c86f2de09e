"""Other programs' and papers' versions of our problems, kept so that a mismatch can be named."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from problems.benchmark import CORRECTED, Formula, Output, Vector, images
from problems.families import idmp, mmf, mmf_spheres, mmf_valleys, mmmop
from problems.geometry import SQRT2, rotate_back
from problems.problem import Array, Problem
from problems.registry import get


@dataclass(frozen=True)
class Variant:
    """Another function that goes by the name of one of ours.

    ``difference`` says how it differs, and ``evaluate`` maps shape (n, n_var) to (n, n_obj).
    A few variants differ from ours only in their bounds, ``xl`` and ``xu``.
    """

    name: str
    difference: str
    evaluate: Callable[[Array], Array]
    xl: Array
    xu: Array


def variants_of(problem: Problem) -> list[Variant]:
    """Return the known other versions of a built-in problem."""
    name = problem.name.removesuffix(CORRECTED)
    finders = (_sym_part, _polygon, _mmf_branches, _mmf_bounds, _mmf_logarithm, _idmp, _mmmop)
    return [variant for find in finders if (variant := find(name, problem)) is not None]


def _same_box(
    problem: Problem, name: str, difference: str, formula: Formula, constants: Vector = ()
) -> Variant:
    evaluate = partial(images, formula, constants, problem.n_obj)
    return Variant(name, difference, evaluate, problem.xl, problem.xu)


def _sym_part(name: str, problem: Problem) -> Variant | None:
    rotated = name in ("SYM-PART2", "SYM-PART-rotated")
    if not rotated and name not in ("SYM-PART1", "SYM-PART-simple"):
        return None

    def evaluate(X: Array) -> Array:
        Z = rotate_back(X) if rotated else X
        p1, p2 = (Z - 10 * np.sign(Z) * (np.abs(Z) > (6, 5))).T
        return np.column_stack([(p1 + 1) ** 2 + p2**2, (p1 - 1) ** 2 + p2**2])

    difference = "bounds of 100, a tile edge at |z1| = 6 and the opposite rotation"
    return Variant("pymoo's SYM-PART", difference, evaluate, 5 * problem.xl, 5 * problem.xu)


def _polygon(name: str, problem: Problem) -> Variant | None:
    if not name.endswith("-Polygon"):
        return None
    return Variant(
        "the tenfold Polygon",
        "it is ten times larger in both spaces, as in Tanabe's ADA archive",
        lambda X: 10 * problem.evaluate(X / 10),
        10 * problem.xl,
        10 * problem.xu,
    )


def _mmf_with_offset(number: int, offset: Callable[[float], float]) -> Formula:
    """Return an MMF formula whose branch is chosen by x2 alone."""

    def formula(x: Vector, _: Vector, f: Output) -> None:
        f[0] = mmf.first_objective(number, x[0])
        height = x[1] - offset(x[1]) - mmf.ridge(number, x[0])
        f[1] = mmf.front(number, f[0]) + mmf.penalty(number, height)

    return formula


def _mmf2_of_the_report(x: Vector, _: Vector, f: Output) -> None:
    mmf.formula(x, (2,), f)
    if x[1] > 1:
        f[1] += 2 * math.cos(20 * math.pi * (x[1] - 1 - math.sqrt(x[0])) / SQRT2)


_MMF_BRANCHES: dict[str, tuple[str, str, Formula]] = {
    "MMF2": (
        "the MMF2 of the CEC 2020 report",
        "on the upper branch, the cosine lacks its factor 2",
        _mmf2_of_the_report,
    ),
    "MMF3": (
        "the miscopied MMF3",
        "it tests x2 against 0.25 where x1 is meant, losing part of the upper subset",
        _mmf_with_offset(3, lambda x2: 0.5 if x2 >= 1 else 0.0),
    ),
    "MMF4": (
        "the MMF4 of the CEC 2020 report",
        "it puts x2 = 1 on the upper branch instead of the lower",
        _mmf_with_offset(4, lambda x2: 1.0 if x2 >= 1 else 0.0),
    ),
    "MMF6": (
        "PlatEMO's MMF6",
        "it shifts every x2 > 1 and no other, whatever x1 is",
        _mmf_with_offset(6, lambda x2: 1.0 if x2 > 1 else 0.0),
    ),
}


def _mmf_branches(name: str, problem: Problem) -> Variant | None:
    return _same_box(problem, *_MMF_BRANCHES[name]) if name in _MMF_BRANCHES else None


def _mmf_bounds(name: str, problem: Problem) -> Variant | None:
    if name == "MMF5":
        difference, xl, xu = "the bounds of x1 and x2 are swapped", [-1.0, 1.0], [3.0, 3.0]
    elif name == "MMF1_e":
        difference = "x2 is bounded by e^3 = 20.09 instead of 20"
        xl, xu = [1.0, -math.exp(3)], [3.0, math.exp(3)]
    else:
        return None
    title = f"the {name} of the CEC 2020 report"
    return Variant(title, difference, problem.evaluate, np.array(xl), np.array(xu))


def _mmf_logarithm(name: str, problem: Problem) -> Variant | None:
    plain = name.removesuffix("_l")
    if plain in ("MMF11", "MMF12", "MMF13"):
        formula = mmf_valleys.formula
    elif plain in mmf_spheres.LAYOUTS and mmf_spheres.LAYOUTS[plain].number > 14:
        formula = mmf_spheres.formula
    else:
        return None
    constants = [math.log(2) if c == mmf_valleys.DECAY else c for c in get(name).constants]
    difference = "it reads the report's log(2) as ln 2, where the official programs take base 10"
    return _same_box(problem, f"{name} with the natural logarithm", difference, formula, constants)


def _idmp_e_of_the_paper(x: Vector, constants: Vector, f: Output) -> None:
    for i in range(len(f)):
        f[i] = min(
            idmp.distance_to_vertex(2, i, x[0] - centre, 0.0) + strength * abs(x[1] - height) + step
            for (centre, _, height), strength, step in zip(
                idmp.SEGMENTS, idmp.STRENGTHS[idmp.LINEAR, 2], (0.0, 0.01), strict=True
            )
        )


def _idmp(name: str, problem: Problem) -> Variant | None:
    if name == "IDMPM2T3":
        difference = "the second subset is tilted by 3 instead of 0.4"
        constants = idmp.constants_of([(idmp.TILTED, 0), (idmp.TILTED, 3)])
        return _same_box(problem, "the IDMPM2T3 of 2021", difference, idmp.formula, constants)
    if name == "IDMPM2T1_e":
        difference = "it adds 0.01 to the second penalty, and not wherever x2 > 0"
        title = "the IDMPM2T1_e of the HREA paper"
        return _same_box(problem, title, difference, _idmp_e_of_the_paper)
    return None


def _mmmop(name: str, problem: Problem) -> Variant | None:
    form = mmmop.FORMS.get(name)
    if form and form.number == 6:
        title = "the MMMOP6 of its paper and of PlatEMO"
        difference = f"it adds g instead of multiplying by 1 + g; we offer it as {name}-additive"
        return _same_box(problem, title, difference, mmmop.formula, form._replace(additive=True))
    if form and name == "MMMOP3B":
        title, difference = "the authors' program of MMMOP3B", "it has d = 1 instead of 2"
        return _same_box(problem, title, difference, mmmop.formula, form._replace(d=1))
    return None
