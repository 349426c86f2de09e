"""The runs that ``optimize`` is asked for. docs/validate.md lists them for the implementer."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

import problems
from nimmo_ref.conformance.checks.mutation import UNCHANGED
from nimmo_ref.core.arrays import Array
from nimmo_ref.core.population_size import default_mu
from nimmo_ref.core.settings import PAPER_MAX_EVALS

# From a point scaled to the unit box, and the points before it, to its objectives.
Objectives = Callable[[Array, list[Array]], list[float]]


@dataclass(frozen=True, eq=False)
class Scenario:
    name: str
    objectives: Objectives | problems.Problem
    xl: Array
    xu: Array
    n_obj: int
    mu: int
    T: int
    max_evals: int

    def scaled(self, X: Array) -> Array:
        return (X - self.xl) / np.where(self.xu > self.xl, self.xu - self.xl, 1)


def uneven_box(n_var: int) -> tuple[Array, Array]:
    """Return bounds whose sides differ ten-thousandfold, and none of which starts at 0."""
    return np.resize([-1.0, 20.0, 0.5], n_var), np.resize([2.0, 520.0, 0.55], n_var)


def valleys(z: Array, _: list[Array]) -> list[float]:
    """Two objectives of unlike size and sign, with three equivalent valleys."""
    depth = float(np.square(z[1:] - 0.4).sum())
    position = abs(math.sin(1.5 * math.pi * z[0] + 0.1))
    return [position + depth - 3, 1000 * ((1 - position) ** 2 + 2 * depth)]


def three_targets(z: Array, _: list[Array]) -> list[float]:
    return [
        (k + 1) * math.dist(z, target)
        for k, target in enumerate([(0.2, 0.3), (0.8, 0.4), (0.5, 0.9)])
    ]


def constant(z: Array, _: list[Array]) -> list[float]:
    return [1.0, 1.0]


FROZEN_MU = 16


def only_the_first_are_good(z: Array, earlier: list[Array]) -> list[float]:
    """Every child is dominated by all, so the initial population mates again and again."""
    return (z[:2] + (2 if len(earlier) >= FROZEN_MU else 0)).tolist()  # type: ignore[no-any-return]


def unlike_the_first(z: Array, earlier: list[Array]) -> list[float]:
    """The population becomes copies of the first point, and a child is then its pure mutant."""
    return [float((np.abs(z - earlier[0]) > UNCHANGED).sum()) if earlier else 0.0] * 2


def of_paper(name: str, *, whole: bool = False) -> Scenario:
    problem = problems.get(name)
    mu = default_mu(problem.n_obj)
    T = mu if whole else mu // 10
    return Scenario(name, problem, problem.xl, problem.xu, problem.n_obj, mu, T, PAPER_MAX_EVALS)


SHORT = Scenario("valleys", valleys, *uneven_box(3), 2, mu=13, T=4, max_evals=211)
NO_CHILD = Scenario("valleys", valleys, *uneven_box(2), 2, mu=10, T=3, max_evals=10)
FLAT = Scenario("constant", constant, *uneven_box(2), 2, mu=8, T=3, max_evals=60)
UNEQUAL_BOX = Scenario("valleys", valleys, *uneven_box(3), 2, mu=40, T=9, max_evals=1501)
MANY_VARIABLES = Scenario("valleys", valleys, *uneven_box(12), 2, mu=50, T=7, max_evals=3000)
WHOLE = Scenario("three targets", three_targets, *uneven_box(2), 3, mu=25, T=25, max_evals=1000)
FIXED = Scenario(
    "valleys", valleys, np.array([0.0, 2, -1]), np.array([1.0, 2, 1]), 2, mu=20, T=6, max_evals=400
)
FROZEN = Scenario(
    "frozen", only_the_first_are_good, *uneven_box(30), 2, FROZEN_MU, T=3, max_evals=4000
)
COPIES = tuple(
    Scenario("copies", unlike_the_first, *uneven_box(D), 2, mu=4, T=4, max_evals=4000)
    for D in (4, 12)
)
PAPER_LENGTH = of_paper("SYM-PART1")
MANY_OBJECTIVES = of_paper("15-RPolygon")
WHOLE_PAPER_LENGTH = of_paper("MMF4", whole=True)
