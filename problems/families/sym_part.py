"""SYM-PART 1, 2 and 3 (Rudolph, Naujoks and Preuss, 2007): nine segments on a grid of tiles."""

import itertools
import math
from functools import partial

import numpy as np

from problems.benchmark import REFERENCE_SIZE, Benchmark, LabelledSet, Output, Vector, labelled
from problems.geometry import arc_lengths, even_parameters, rotate, rotate_back
from problems.problem import Array, Problem

TILES = tuple(itertools.product((-10, 0, 10), repeat=2))  # the centre of each subset
CEC_SUBSET_SIZE = 44


def formula(x: Vector, constants: Vector, f: Output) -> None:
    number = constants[0]
    z1, z2 = x[0], x[1]
    if number == 3:
        z1 = 40 * z1 / (z2 + 20.001)
    if number >= 2:
        z1, z2 = rotate(z1, z2)
    p1, p2 = within_tile(z1), within_tile(z2)
    f[0] = (p1 + 1) * (p1 + 1) + p2 * p2
    f[1] = (p1 - 1) * (p1 - 1) + p2 * p2


def within_tile(z: float) -> float:
    """Return the coordinate measured from the centre of its tile."""
    return z - math.copysign(10.0, z) if abs(z) > 5 else z


def sym_part(number: int) -> Benchmark:
    """Return SYM-PART1 (plain), 2 (rotated) or 3 (rotated and distorted)."""
    fine = np.linspace(-1, 1, REFERENCE_SIZE)
    subset = partial(_subset, number)

    def solutions() -> LabelledSet:
        # The distortion changes the subsets' lengths, so each gets points in proportion to its own.
        curves = [subset(fine, tile) for tile in TILES]
        lengths = np.array([arc_lengths(curve)[-1] for curve in curves])
        sizes = np.rint(REFERENCE_SIZE * lengths / lengths.sum()).astype(np.intp)
        parts = [
            subset(even_parameters(fine, curve, size), tile)
            for tile, curve, size in zip(TILES, curves, sizes, strict=True)
        ]
        return labelled(parts)

    def even_front(problem: Problem) -> Array:
        u = even_parameters(fine, problem.evaluate(subset(fine, (0, 0))), REFERENCE_SIZE)
        return problem.evaluate(subset(u, (0, 0)))

    return Benchmark(
        f"SYM-PART{number}",
        formula,
        (number,),
        [-20, -20],
        [20, 20],
        2,
        solutions=solutions,
        n_subsets=len(TILES),
        even_front=even_front,
    )


def cec_form(name: str, number: int) -> Benchmark:
    """Return SYM-PART1 or 2 with the smaller reference sets of CEC 2019."""
    usual, u = sym_part(number), np.linspace(-1, 1, CEC_SUBSET_SIZE)
    return Benchmark(
        name,
        formula,
        usual.constants,
        usual.xl,
        usual.xu,
        2,
        solutions=lambda: labelled([_subset(number, u, tile) for tile in TILES]),
        n_subsets=len(TILES),
        even_front=lambda _: usual.pareto_front(even=True),
        hv_reference_point=(4.4, 4.4),
    )


def _subset(number: int, u: Array, tile: tuple[int, ...]) -> Array:
    """Return the points at the positions ``u``, from -1 to 1, along the segment of one tile."""
    X = np.column_stack([tile[0] + u, np.full_like(u, tile[1])])
    if number >= 2:
        X = rotate_back(X)
    if number == 3:
        X[:, 0] *= (X[:, 1] + 20.001) / 40
    return X


PROBLEMS = {
    **{f"SYM-PART{number}": partial(sym_part, number) for number in (1, 2, 3)},
    "SYM-PART-simple": partial(cec_form, "SYM-PART-simple", 1),
    "SYM-PART-rotated": partial(cec_form, "SYM-PART-rotated", 2),
}
