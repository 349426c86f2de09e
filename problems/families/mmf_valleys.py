"""MMF9 to MMF13 (CEC 2019 and 2020): each valley of a function g is a global or a local set.

A name that ends in _l is the same function, with the local set added to the reference set.
"""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from problems.benchmark import CORRECTED, Benchmark, Output, Vector, images, labelled
from problems.geometry import arc_lengths, even_parameters, grid
from problems.problem import Array, Problem

DECAY = math.log10(2)  # the report prints log(2), and the programs take base 10
LINE_SIZE, MMF12_STEPS, GRID_SIDE = 200, 800, 25
EVEN_FRONT_SIZE = 1000
FINENESS = 10  # an even front is measured out on curves that are this many times finer

# number: (the stated positions of the valleys, the official reference point of the hypervolume)
LAYOUT = {
    9: ((0.25, 0.75), (1.21, 11.0)),
    10: ((0.2, 0.6), (1.21, 13.2)),
    11: ((0.25, 0.75), (1.21, 15.4)),
    12: ((0.25, 0.75), (1.54, 1.1)),
    13: ((0.75, 1.25), (1.54, 15.4)),
}
MMF13_OMITTED_VALLEY = 1.75


def formula(x: Vector, constants: Vector, f: Output) -> None:
    """The constants are the problem's number, and the decay of the valleys' depth."""
    number, x1 = int(constants[0]), x[0]
    g = landscape(number, constants[1], x[1] + math.sqrt(x[2]) if number == 13 else x[1])
    f[0] = x1
    f[1] = g - x1 * x1 / g - x1 * math.sin(8 * math.pi * x1) if number == 12 else g / x1


def landscape(number: int, decay: float, u: float) -> float:
    """Return g, whose minima are the optimal sets."""
    if number == 10:
        narrow, wide = (u - 0.2) / 0.004, (u - 0.6) / 0.4
        return 2 - math.exp(-narrow * narrow) - 0.8 * math.exp(-wide * wide)
    sine = math.sin(2 * math.pi * u)
    square = sine * sine
    return 2 - (1.0 if number == 9 else depth(decay, u)) * square * square * square


def depth(decay: float, u: float) -> float:
    """Return the factor that makes a valley shallower the farther it is from u = 0.1."""
    distance = (u - 0.1) / 0.8
    return math.exp(-2 * decay * distance * distance)


def valley_floor(g: Callable[[float], float], stated: float) -> float:
    """Walk downhill from the stated position of a valley to the true minimum of g."""
    u, step = stated, 1e-3
    while step > 1e-8:
        lowest = min((u, u - step, u + step), key=g)
        u, step = lowest, step / 2 if lowest == u else step
    return round(u, 7)


def mmf_valleys(number: int, *, local: bool = False, corrected: bool = False) -> Benchmark:
    """Return one of MMF9 to MMF13, with or without its local set in the reference set."""
    both, hv_reference_point = LAYOUT[number]
    stated = list(both if local or number == 9 else both[:1])
    if number == 13 and local and corrected:
        stated.append(MMF13_OMITTED_VALLEY)
    g = partial(landscape, number, DECAY)

    def subsets(fineness: int = 1) -> list[Array]:
        valleys = [valley_floor(g, u) for u in stated] if corrected else stated
        if number == 13:
            return [_surface(u, GRID_SIDE, inside_box=corrected) for u in valleys]
        if number == 12:
            cut_short = not (local or corrected or fineness > 1)
            size = LINE_SIZE if cut_short else None
            return [_pieces(u, MMF12_STEPS * fineness)[:size] for u in valleys]
        return [_line(u, LINE_SIZE) for u in valleys]

    def mmf13_front() -> Array:
        f1 = np.linspace(0.1, 1.1, GRID_SIDE**2)
        return np.column_stack([f1, g(both[0]) / f1])

    def even_front(problem: Problem) -> Array:
        parts = subsets(FINENESS if number == 12 else 1)
        if number == 12:
            breaks = [np.flatnonzero(np.diff(X[:, 0]) > 1 / MMF12_STEPS) + 1 for X in parts]
            parts = [
                piece for X, at in zip(parts, breaks, strict=True) for piece in np.split(X, at)
            ]
        return _even_along(problem, parts[:1] if number == 9 else parts)  # MMF9's fronts coincide

    n_var, lower = 3 if number == 13 else 2, 0.0 if number == 12 else 0.1
    return Benchmark(
        _name(number, local, corrected),
        formula,
        (number, DECAY),
        [lower] * n_var,
        [lower + 1] * n_var,
        2,
        solutions=lambda: labelled(subsets()),
        n_subsets=len(stated),
        local_subsets=range(1, len(stated)) if local else (),
        front=mmf13_front if number == 13 and not (local or corrected) else None,
        even_front=even_front,
        hv_reference_point=hv_reference_point,
    )


def _line(u: float, n: int) -> Array:
    return grid(np.linspace(0.1, 1.1, n), np.array([u]))


def _pieces(u: float, n: int) -> Array:
    """Return the points of MMF12's line x2 = u that no other point of that line dominates."""
    X = grid(np.linspace(0, 1, n), np.array([u]))
    f2 = images(formula, (12, DECAY), 2, X)[:, 1]
    return np.asarray(X[f2 == np.minimum.accumulate(f2)])


def _surface(u: float, side: int, *, inside_box: bool) -> Array:
    """Return a grid on MMF13's surface x2 + sqrt(x3) = u. The official one can leave the box."""
    least, most = 0.1, u - math.sqrt(0.1)
    if inside_box:
        least, most = max(least, u - math.sqrt(1.1)), min(most, 1.1)
    X = grid(np.linspace(0.1, 1.1, side), np.linspace(least, most, side))
    x3 = np.square(u - X[:, 1])
    return np.column_stack([X, x3.clip(0.1, 1.1) if inside_box else x3])


def _even_along(problem: Problem, parts: list[Array]) -> Array:
    """Return points at equal distances along the fronts of connected parts of the Pareto set."""

    def front_at(part: Array, x1: Array) -> Array:  # within a part, only x1 changes the objectives
        return problem.evaluate(np.column_stack([x1, np.tile(part[0, 1:], (len(x1), 1))]))

    fine = [np.linspace(part[0, 0], part[-1, 0], FINENESS * LINE_SIZE) for part in parts]
    curves = [front_at(part, x1) for part, x1 in zip(parts, fine, strict=True)]
    lengths = np.array([arc_lengths(curve)[-1] for curve in curves])
    sizes = np.rint(EVEN_FRONT_SIZE * lengths / lengths.sum()).astype(int)
    even = map(even_parameters, fine, curves, sizes)
    return np.vstack([front_at(part, x1) for part, x1 in zip(parts, even, strict=True)])


def _name(number: int, local: bool, corrected: bool) -> str:
    return f"MMF{number}" + "_l" * local + CORRECTED * corrected


def _forms(*, corrected: bool) -> dict[str, Callable[[], Benchmark]]:
    return {
        _name(number, local, corrected): partial(
            mmf_valleys, number, local=local, corrected=corrected
        )
        for number in (10, 11, 12, 13)
        for local in (False, True)
    }


PROBLEMS = {"MMF9": partial(mmf_valleys, 9), **_forms(corrected=False)}
OTHER_FORMS = _forms(corrected=True)
