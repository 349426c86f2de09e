"""The runs that ``optimize`` is asked for. docs/validate.md lists them for the implementer."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

import problems
from nimmo_ref.conformance.replay.log import UNCHANGED
from nimmo_ref.conformance.replay.selection import usable_widths
from nimmo_ref.core.arrays import Array
from nimmo_ref.core.population_size import default_mu
from nimmo_ref.core.settings import PAPER_MAX_EVALS

Point = list[float]
# From a point scaled to the unit box, and the points evaluated before it, to its objectives.
Objectives = Callable[[Point, list[Point]], list[float]]


@dataclass(frozen=True, eq=False)
class Scenario:
    """A problem, by the name that reports give it, and the settings of a run on it."""

    name: str
    objectives: Objectives | problems.Problem
    xl: Array
    xu: Array
    n_obj: int
    mu: int
    T: int
    max_evals: int

    def scaled(self, X: Array) -> Array:
        """Return the points scaled to the unit box."""
        return (X - self.xl) / usable_widths(self.xu - self.xl)


def uneven_box(n_var: int) -> tuple[Array, Array]:
    """Return bounds whose sides differ ten-thousandfold, and none of which starts at 0."""
    return np.resize([-1.0, 20.0, 0.5], n_var), np.resize([2.0, 520.0, 0.55], n_var)


def _valleys(z: Point, _: list[Point]) -> list[float]:
    """Two objectives of unlike size and sign, with three equivalent valleys."""
    depth = sum([(value - 0.4) ** 2 for value in z[1:]])
    position = abs(math.sin(1.5 * math.pi * z[0] + 0.1))
    return [position + depth - 3, 1000 * ((1 - position) ** 2 + 2 * depth)]


def _small_valleys(scale: float, z: Point, earlier: list[Point]) -> list[float]:
    return [scale * value for value in _valleys(z, earlier)]


def _large_valleys(z: Point, earlier: list[Point]) -> list[float]:
    """One objective varies little for its size, and the other is huge."""
    first, second = _valleys(z, earlier)
    return [1e5 + first, 1e30 * second]


def _three_targets(z: Point, _: list[Point]) -> list[float]:
    targets = [(0.2, 0.3), (0.8, 0.4), (0.5, 0.9)]
    return [weight * math.dist(z, target) for weight, target in enumerate(targets, start=1)]


def _constant(z: Point, _: list[Point]) -> list[float]:
    return [1.0, 1.0]


def _only_the_first_are_good(mu: int, z: Point, earlier: list[Point]) -> list[float]:
    """Every child is dominated by all members, so the first population mates again and again.

    Each member dominates all with a larger first variable. So every kind of tournament, whether by
    fitness, by front or by one objective, prefers the same members.
    """
    return [z[0] + (2 if len(earlier) >= mu else 0)] * 2


def _unlike_the_first(z: Point, earlier: list[Point]) -> list[float]:
    """The population becomes copies of the first point, and a child is then its pure mutant."""
    first = earlier[0] if earlier else z
    return [float(sum([abs(a - b) > UNCHANGED for a, b in zip(z, first, strict=True)]))] * 2


def _frozen(n_var: int, mu: int, max_evals: int) -> Scenario:
    objectives = partial(_only_the_first_are_good, mu)
    return Scenario("frozen", objectives, *uneven_box(n_var), 2, mu, min(mu, 3), max_evals)


def of_paper(name: str, *, T_is_mu: bool = False) -> Scenario:
    """Return a run on a built-in problem with the settings of the paper."""
    problem = problems.get(name)
    mu = default_mu(problem.n_obj)
    T = mu if T_is_mu else mu // 10
    return Scenario(name, problem, problem.xl, problem.xu, problem.n_obj, mu, T, PAPER_MAX_EVALS)


SHORT = Scenario("valleys", _valleys, *uneven_box(3), 2, mu=13, T=4, max_evals=211)
NO_CHILD = Scenario("valleys", _valleys, *uneven_box(2), 2, mu=10, T=3, max_evals=10)
CONSTANT = Scenario("constant", _constant, *uneven_box(2), 2, mu=8, T=3, max_evals=60)
UNEQUAL_BOX = Scenario("valleys", _valleys, *uneven_box(3), 2, mu=40, T=9, max_evals=1501)
MANY_VARIABLES = Scenario("valleys", _valleys, *uneven_box(12), 2, mu=50, T=7, max_evals=3000)
T_IS_MU = Scenario("three targets", _three_targets, *uneven_box(2), 3, mu=25, T=25, max_evals=1000)
SMALL_OBJECTIVES = tuple(
    Scenario(
        f"valleys times {scale}", partial(_small_valleys, scale), *uneven_box(4), 2, 40, 6, 600
    )
    for scale in (1e-5, 1e-8, 1e-11)
)
LARGE_OBJECTIVES = Scenario("large valleys", _large_valleys, *uneven_box(4), 2, 40, 6, 600)
FIXED_VARIABLE = Scenario(
    "valleys", _valleys, np.array([0.0, 2, -1]), np.array([1.0, 2, 1]), 2, mu=20, T=6, max_evals=400
)
FROZEN = _frozen(n_var=30, mu=16, max_evals=4000)
COPIES = tuple(
    Scenario("copies", _unlike_the_first, *uneven_box(n_var), 2, mu=4, T=4, max_evals=4000)
    for n_var in (4, 12)
)
PAPER_LENGTH = of_paper("SYM-PART1")
MANY_OBJECTIVES = of_paper("15-RPolygon")
T_IS_MU_PAPER_LENGTH = of_paper("MMF4", T_is_mu=True)

# These are run only to find the cause of a failure.
FROZEN_FEW = _frozen(n_var=30, mu=4, max_evals=800)
FROZEN_PAIRS = tuple(_frozen(n_var, mu=2, max_evals=4000) for n_var in (2, 6))
