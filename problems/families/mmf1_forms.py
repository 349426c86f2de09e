"""MMF1_z and MMF1_e (CEC 2019): MMF1, with a right half that differs from the left."""

import math
from functools import partial

import numpy as np

from problems.benchmark import Benchmark, LabelledSet, Output, Vector
from problems.families.mmf import SET_SIZE, mmf
from problems.geometry import each


def formula(x: Vector, constants: Vector, f: Output) -> None:
    """The constant is 1 for MMF1_e and 0 for MMF1_z."""
    f[0] = abs(x[0] - 2)
    height = x[1] - ridge(constants[0] == 1, x[0])
    f[1] = 1 - math.sqrt(f[0]) + 2 * height * height


def ridge(exponential: bool, x1: float) -> float:
    """Return x2 on the Pareto set. Its right half is taller in MMF1_e, and slower in MMF1_z."""
    t = abs(x1 - 2)
    if x1 < 2:
        return math.sin(6 * math.pi * t + math.pi)
    if exponential:
        return math.exp(x1) * math.sin(6 * math.pi * t + math.pi)
    return math.sin(2 * math.pi * t + math.pi)


def mmf1_form(*, exponential: bool) -> Benchmark:
    """Return MMF1_e or MMF1_z."""

    def solutions() -> LabelledSet:
        x1 = np.linspace(1, 3, SET_SIZE)
        x2 = each(partial(ridge, exponential), x1)
        return np.column_stack([x1, x2]), (x1 > 2).astype(np.intp)

    x2_limit = 20 if exponential else 1
    return Benchmark(
        "MMF1_e" if exponential else "MMF1_z",
        formula,
        (exponential,),
        [1, -x2_limit],
        [3, x2_limit],
        2,
        solutions=solutions,
        n_subsets=2,
        even_front=lambda _: mmf(1).pareto_front(even=True),
        hv_reference_point=(1.1, 1.1),
    )


PROBLEMS = {
    "MMF1_z": partial(mmf1_form, exponential=False),
    "MMF1_e": partial(mmf1_form, exponential=True),
}
