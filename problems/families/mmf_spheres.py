"""MMF14 to MMF16 (CEC 2019 and 2020): three objectives, with a sphere as each front.

x1 and x2 choose the point of the sphere, and x3 its radius 1 + g. Each valley of g is a global or a
local set. In the forms marked _a the valleys bend with x2.
"""

import math
from functools import partial
from typing import NamedTuple

import numpy as np

from problems.benchmark import CORRECTED, Benchmark, LabelledSet, Output, Vector, labelled
from problems.families.mmf_valleys import DECAY, EVEN_FRONT_SIZE, GRID_SIDE, depth, valley_floor
from problems.geometry import each, farthest_points, grid, onto_sphere
from problems.problem import Array, Problem


class Layout(NamedTuple):
    """The stated positions of a problem's valleys, and whether they bend."""

    number: int
    global_valleys: tuple[float, ...]
    local_valleys: tuple[float, ...] = ()
    bent: bool = False


LAYOUTS = {
    "MMF14": Layout(14, (0.25, 0.75)),
    "MMF14_a": Layout(14, (0.25, 0.75), bent=True),
    "MMF15": Layout(15, (0.25,)),
    "MMF15_l": Layout(15, (0.25,), (0.75,)),
    "MMF15_a": Layout(15, (0.25,), bent=True),
    "MMF15_a_l": Layout(15, (0.25,), (0.75,), bent=True),
    "MMF16_l1": Layout(16, (0.125, 0.375), (0.75,)),
    "MMF16_l2": Layout(16, (0.25,), (0.625, 0.875)),
    "MMF16_l3": Layout(16, (0.125, 0.375), (0.625, 0.875)),
}
MMF14_A_OMITTED_EDGES = ((0.5, 0.0), (0.0, 1.0), (1.0, 1.0))  # (x2, x3), with x1 free


def formula(x: Vector, constants: Vector, f: Output) -> None:
    """The first constant is 1 if the valleys bend. ``landscape`` reads the others."""
    u = x[2] - bend(x[1]) if constants[0] else x[2]
    f[2], f[1] = x[0], x[1]
    onto_sphere(f, 1 + landscape(constants, u))


def bend(x2: float) -> float:
    """Return how far a bent valley lies above its stated position."""
    return 0.5 * math.sin(math.pi * x2) - 0.25


def landscape(constants: Vector, u: float) -> float:
    """Return g. Only MMF16 reads the numbers of global and local valleys."""
    number, decay, n_global, n_local = constants[1], constants[2], constants[3], constants[4]
    waves = 1.0
    if number == 16:
        waves = n_global if u < 0.5 else n_local
    sine = math.sin(2 * waves * math.pi * u)
    full_depth = number == 14 or (number == 16 and u < 0.5)
    return 2 - (1.0 if full_depth else depth(decay, u)) * sine * sine


def mmf_sphere(name: str, *, corrected: bool = False) -> Benchmark:
    """Return one of the problems in ``LAYOUTS``."""
    number, global_valleys, local_valleys, bent = LAYOUTS[name]
    constants = (bent, number, DECAY, len(global_valleys), len(local_valleys))
    stated = global_valleys + local_valleys
    edges = MMF14_A_OMITTED_EDGES if corrected and name == "MMF14_a" else ()

    def surfaces(side: int) -> list[Array]:
        X = grid(np.linspace(0, 1, side), np.linspace(0, 1, side))
        lift = each(bend, X[:, 1]) if bent else np.zeros(len(X))
        if not corrected:
            return [np.column_stack([X, u + lift]) for u in stated]
        floors = [valley_floor(partial(landscape, constants), u) for u in stated]
        return [np.column_stack([X, (u + lift).clip(0, 1)]) for u in floors]

    def solutions() -> LabelledSet:
        lines = [np.array([(x1, *edge) for x1 in np.linspace(0, 1, GRID_SIDE)]) for edge in edges]
        return labelled(surfaces(GRID_SIDE) + lines)

    def even_front(problem: Problem) -> Array:
        return farthest_points(problem.evaluate(np.vstack(surfaces(100))), EVEN_FRONT_SIZE)

    return Benchmark(
        name + CORRECTED * corrected,
        formula,
        constants,
        [0, 0, 0],
        [1, 1, 1],
        3,
        solutions=solutions,
        n_subsets=len(stated) + len(edges),
        local_subsets=range(len(global_valleys), len(stated)),
        even_front=even_front,
        hv_reference_point=[2.2 if number == 14 else 2.5] * 3,
    )


PROBLEMS = {name: partial(mmf_sphere, name) for name in LAYOUTS}
OTHER_FORMS = {
    name + CORRECTED: partial(mmf_sphere, name, corrected=True)
    for name in LAYOUTS
    if name != "MMF14"
}
