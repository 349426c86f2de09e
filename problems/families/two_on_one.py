"""Two-On-One (Preuss, Naujoks and Rudolph, 2006): two subsets that meet at the origin."""

import math
from functools import partial

import numpy as np

from problems.benchmark import REFERENCE_SIZE, Benchmark, LabelledSet, Output, Vector
from problems.geometry import each, even_parameters
from problems.problem import Array, Problem

# The authors' reference set is the segment x2 = SLOPE x1, |x1| <= REACH.
SLOPE = (math.sqrt(101) - 1) / 10
REACH = math.sqrt(math.sqrt(101) + 1) / 2


def formula(x: Vector, constants: Vector, f: Output) -> None:
    a, b = x[0] * x[0], x[1] * x[1]
    f[0] = a * a + b * b - a + b - 10 * x[0] * x[1] + 20
    f[1] = a + b


def two_on_one(*, exact: bool = False) -> Benchmark:
    """Return the problem, with the authors' segment or the true curve as its Pareto set."""
    half = _curve if exact else _segment

    def solutions() -> LabelledSet:
        position = np.linspace(-1, 1, REFERENCE_SIZE)
        return np.sign(position)[:, None] * half(np.abs(position)), (position > 0).astype(np.intp)

    def even_front(problem: Problem) -> Array:
        fine = np.linspace(0, 1, REFERENCE_SIZE)
        position = even_parameters(fine, problem.evaluate(half(fine)), REFERENCE_SIZE)
        return problem.evaluate(half(position))

    name = "Two-On-One-exact" if exact else "Two-On-One"
    return Benchmark(
        name,
        formula,
        (),
        [-3, -3],
        [3, 3],
        2,
        solutions=solutions,
        n_subsets=2,
        even_front=even_front,
    )


def _segment(position: Array) -> Array:
    return np.outer(position, [REACH, SLOPE * REACH])


def _curve(position: Array) -> Array:
    """Return the minimum of f1 on each circle, on which f2 is constant."""
    radius = position * math.hypot(REACH, SLOPE * REACH)
    low, high = np.full_like(radius, math.pi / 8), np.full_like(radius, math.pi / 4)
    for _ in range(60):
        angle = (low + high) / 2
        sin_4, sin_2 = each(math.sin, 4 * angle), each(math.sin, 2 * angle)
        falling = radius * radius * sin_4 - 2 * sin_2 + 10 * each(math.cos, 2 * angle) > 0
        low, high = np.where(falling, angle, low), np.where(falling, high, angle)
    return np.column_stack([radius * each(math.cos, low), radius * each(math.sin, low)])


PROBLEMS = {"Two-On-One": two_on_one}
OTHER_FORMS = {"Two-On-One-exact": partial(two_on_one, exact=True)}
