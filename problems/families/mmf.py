"""MMF1-8 (Liang, Yue and Qu, 2016; Yue, Qu and Liang, 2018), as in Yue's programs."""

import math
from functools import partial

import numpy as np

from problems.benchmark import REFERENCE_SIZE, Benchmark, LabelledSet, Output, Vector
from problems.geometry import SQRT2, each, even_parameters
from problems.problem import Array, Problem

SET_SIZE = 400

# number: (lower bounds, upper bounds, x2 offsets of the branches, x1 where subsets meet)
LAYOUT: dict[int, tuple[tuple[float, ...], ...]] = {
    1: ((1, -1), (3, 1), (0,), (2,)),
    2: ((0, 0), (1, 2), (0, 1), ()),
    3: ((0, 0), (1, 1.5), (0, 0.5), ()),
    4: ((-1, 0), (1, 2), (0, 1), (0,)),
    5: ((1, -1), (3, 3), (0, 2), (2,)),
    6: ((1, -1), (3, 2), (0, 1), (2,)),
    7: ((1, -1), (3, 1), (0,), (2,)),
    8: ((-math.pi, 0), (math.pi, 9), (0, 4), (-math.pi / 2, 0, math.pi / 2)),
}


def formula(x: Vector, constants: Vector, f: Output) -> None:
    """f2 is the front's value at f1, plus a penalty for the height of x2 above the Pareto set."""
    number, x1, x2 = int(constants[0]), x[0], x[1]
    f[0] = first_objective(number, x1)
    height = x2 - offset(number, x1, x2) - ridge(number, x1)
    f[1] = front(number, f[0]) + penalty(number, height)


def first_objective(number: int, x1: float) -> float:
    if number in (2, 3):
        return x1
    if number == 4:
        return abs(x1)
    if number == 8:
        return math.sin(abs(x1))
    return abs(x1 - 2)


def front(number: int, f1: float) -> float:
    """Return f2 on the Pareto front."""
    if number == 4:
        return 1 - f1 * f1
    if number == 8:
        return math.sqrt(1 - f1 * f1)
    return 1 - math.sqrt(f1)


def ridge(number: int, x1: float) -> float:
    """Return x2 on the lowest branch of the Pareto set."""
    if number in (2, 3):
        return math.sqrt(x1)
    if number == 4:
        return math.sin(math.pi * abs(x1))
    if number == 8:
        return math.sin(abs(x1)) + abs(x1)
    t = abs(x1 - 2)
    wave = math.sin(6 * math.pi * t + math.pi)
    if number == 7:
        return (0.3 * t * t * math.cos(24 * math.pi * t + 4 * math.pi) + 0.6 * t) * wave
    return wave


def offset(number: int, x1: float, x2: float) -> float:
    """Return how far the branch that claims the point lies above the lowest one."""
    if number in (2, 4) and x2 > 1:
        return 1.0
    if number == 3 and (x2 >= 1 or (x2 > 0.5 and x1 <= 0.25)):
        return 0.5
    if number == 5 and x2 > 1:
        return 2.0
    if number == 6 and x2 > 1 and in_sixths(x1, (6, 8, 10, 13, 15, 17)):
        return 1.0
    if number == 6 and 0 < x2 <= 1 and in_sixths(x1, (7, 9, 11, 12, 14, 16)):
        return 1.0
    if number == 8 and x2 > 4:
        return 4.0
    return 0.0


def in_sixths(x1: float, sixths: tuple[int, ...]) -> bool:
    """Say whether k / 6 < x1 <= (k + 1) / 6 for one of the given k."""
    for k in sixths:  # noqa: SIM110 - the compiler takes no generator
        if k / 6 < x1 <= (k + 1) / 6:
            return True
    return False


def penalty(number: int, height: float) -> float:
    """Return what is added to f2 at this height above the Pareto set."""
    if number in (2, 3):
        return 2 * (4 * height * height - 2 * math.cos(20 * math.pi * height / SQRT2) + 2)
    return height * height if number == 7 else 2 * height * height


def mmf(number: int) -> Benchmark:
    """Return the problem with Yue's 400-point reference sets, repeated points included."""
    xl, xu, branches, joints = LAYOUT[number]

    def on_front(f1: Array) -> Array:
        return np.array([(value, front(number, value)) for value in f1.tolist()])

    def solutions() -> LabelledSet:
        if number == 1:
            x1 = np.concatenate([np.linspace(a, a + 1, SET_SIZE // 2) for a in (1, 2)])
        else:
            x1 = np.linspace(xl[0], xu[0], SET_SIZE // len(branches))
        X = [(value, ridge(number, value) + lift) for lift in branches for value in x1.tolist()]
        piece = np.searchsorted(joints, x1)
        labels = [piece + branch * (len(joints) + 1) for branch in range(len(branches))]
        return np.array(X), np.concatenate(labels)

    def paper_front() -> Array:
        # Not the images of the set: four of its points fall on the wrong side of a branch.
        if number > 4:
            return on_front(np.linspace(0, 1, SET_SIZE))
        f1 = np.abs(np.linspace(-1 if number == 4 else 0, 1, SET_SIZE // 2))
        return on_front(np.tile(f1, 2))

    def even_front(_: Problem) -> Array:
        # Finest at both ends, where a front can be vertical.
        fine = np.square(each(math.sin, np.linspace(0, math.pi / 2, REFERENCE_SIZE)))
        return on_front(even_parameters(fine, on_front(fine), REFERENCE_SIZE))

    return Benchmark(
        f"MMF{number}",
        formula,
        (number,),
        xl,
        xu,
        2,
        solutions=solutions,
        n_subsets=len(branches) * (len(joints) + 1),
        front=paper_front,
        even_front=even_front,
        hv_reference_point=(1.1, 1.1),
    )


PROBLEMS = {f"MMF{number}": partial(mmf, number) for number in LAYOUT}
