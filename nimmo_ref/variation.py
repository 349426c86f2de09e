"""Bounded SBX and polynomial mutation, with the paper's settings.

p_c = 1, p_m = 1/D and eta_c = eta_m = 20. ``U()`` draws a uniform number from [0, 1). The
functions of one variable are compiled as they stand for the fast engine and the other algorithms.
"""

import math
from collections.abc import Callable, Sequence

Vector = Sequence[float]
Uniform = Callable[[], float]

ETA = 20.0
SAME = 1e-14  # parent values this close are not recombined


def uniform_point(x_min: Vector, x_max: Vector, U: Uniform) -> list[float]:
    """A uniform point of the box."""
    return [
        clip(low + U() * (high - low), low, high) for low, high in zip(x_min, x_max, strict=True)
    ]


def sbx(
    x_a: Vector, x_b: Vector, x_min: Vector, x_max: Vector, U: Uniform, eta: float = ETA
) -> tuple[list[float], list[float]]:
    """Two children. Each variable is recombined with probability 0.5, or else inherited."""
    _require_in_box(x_a, x_min, x_max)
    _require_in_box(x_b, x_min, x_max)
    first, second = list(x_a), list(x_b)
    for j in range(len(first)):
        if U() < 0.5 and abs(x_a[j] - x_b[j]) > SAME:
            a, b, r = min(x_a[j], x_b[j]), max(x_a[j], x_b[j]), U()
            lower, upper = sbx_lower(a, b, x_min[j], r, eta), sbx_upper(a, b, x_max[j], r, eta)
            first[j], second[j] = (lower, upper) if U() < 0.5 else (upper, lower)
    return first, second


def sbx_lower(a: float, b: float, low: float, r: float, eta: float) -> float:
    """The new value on the side of the smaller parent value a."""
    return max(low, (a + b - spread(a - low, b - a, r, eta) * (b - a)) / 2)


def sbx_upper(a: float, b: float, high: float, r: float, eta: float) -> float:
    """The new value on the side of the larger parent value b."""
    return min(high, (a + b + spread(high - b, b - a, r, eta) * (b - a)) / 2)


def spread(gap: float, d: float, r: float, eta: float) -> float:
    """SBX's beta for parents d apart, its distribution cut off at a bound ``gap`` beyond them."""
    alpha = 2 - math.pow(1 + 2 * gap / d, -(eta + 1))
    if r * alpha <= 1:
        return math.pow(r * alpha, 1 / (eta + 1))
    return math.pow(2 - r * alpha, -1 / (eta + 1))


def polynomial_mutation(
    x: Vector, x_min: Vector, x_max: Vector, U: Uniform, eta: float = ETA
) -> list[float]:
    """A copy of x in which each variable is mutated with probability 1/D."""
    _require_in_box(x, x_min, x_max)
    u = list(x)
    for j in range(len(u)):
        if U() < 1 / len(u) and x_max[j] > x_min[j]:
            u[j] = mutated(x[j], x_min[j], x_max[j], U(), eta)
    return u


def mutated(x: float, low: float, high: float, r: float, eta: float) -> float:
    """One value after bounded polynomial mutation with the uniform number r."""
    p, e = (x - low) / (high - low), eta + 1
    if r <= 0.5:
        step = math.pow(2 * r + (1 - 2 * r) * math.pow(1 - p, e), 1 / e) - 1
    else:
        step = 1 - math.pow(2 * (1 - r) + (2 * r - 1) * math.pow(p, e), 1 / e)
    return clip(x + step * (high - low), low, high)


def clip(x: float, low: float, high: float) -> float:
    return min(max(x, low), high)


def _require_in_box(x: Vector, x_min: Vector, x_max: Vector) -> None:
    """The operators are defined only for a parent inside the bounds."""
    if not len(x) == len(x_min) == len(x_max):
        raise ValueError(
            f"the parent has {len(x)} variables, but the bounds have {len(x_min)} and {len(x_max)}"
        )
    for j in range(len(x)):
        if not x_min[j] <= x[j] <= x_max[j]:
            fault = (
                "NaN"
                if math.isnan(x[j])
                else f"{x[j]}, outside its bounds [{x_min[j]}, {x_max[j]}]"
            )
            raise ValueError(f"variable {j} of the parent is {fault}")
