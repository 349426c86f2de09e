"""Evaluating any problem from compiled code, without compiling anything per problem.

The built-in formulas are all compiled in, and chosen by number. For any other function a
compiled loop is a generator: it yields, Python evaluates the child, and the loop goes on.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from nimmo_ref.core.arrays import Array
from nimmo_ref.fast.compiler import compiled, kernel
from nimmo_ref.fast.variation import uniform_points
from problems import Problem
from problems import geometry as _geometry
from problems.benchmark import Benchmark
from problems.families import mmf as _mmf
from problems.families import omni_test as _omni_test
from problems.families import polygon as _polygon
from problems.families import sym_part as _sym_part
from problems.families import two_on_one as _two_on_one

FORMULAS = (
    _two_on_one.formula,
    _omni_test.formula,
    _sym_part.formula,
    _polygon.formula,
    _mmf.formula,
)
HELPERS = (
    _geometry.rotate,
    _sym_part.within_tile,
    _polygon.gap_to_centre,
    *(_mmf.first_objective, _mmf.front, _mmf.ridge, _mmf.offset, _mmf.in_sixths, _mmf.penalty),
)
for _function in (*FORMULAS, *HELPERS):
    kernel(_function)

IN_PYTHON = -1


class Formula(NamedTuple):
    """A place in ``FORMULAS`` or ``IN_PYTHON``, and how many steps may pass between yields."""

    number: int
    constants: Array
    patience: int


class Evaluator:
    """A problem as the compiled algorithms see it. It counts every evaluation."""

    def __init__(self, problem: Problem, mu: int) -> None:
        self.problem = problem
        self.xl, self.xu = problem.xl.copy(), problem.xu.copy()
        self.n_var, self.n_obj = problem.n_var, problem.n_obj
        self.n_evals = 0
        # Python sees Ctrl-C only when a loop yields, and a large population's steps are slow.
        patience = 64 if mu <= 300 and problem.n_obj <= 50 else 1
        self.formula = Formula(IN_PYTHON, np.empty(0), 1)
        if type(problem) is Benchmark and problem.formula in FORMULAS:
            number = FORMULAS.index(problem.formula)
            self.formula = Formula(number, np.array(problem.constants, dtype=float), patience)

    def __call__(self, X: Array) -> Array:
        """Return the objectives of all rows."""
        self.n_evals += len(X)
        F = np.empty((len(X), self.n_obj))
        if self.formula.number == IN_PYTHON:
            for row, x in enumerate(X):
                F[row] = self.problem.evaluate_point(x)
        else:
            _evaluate_rows(self.formula, np.ascontiguousarray(X), F)
        return F

    def start(self, mu: int, rng: Generator) -> tuple[Array, Array]:
        """Return X and F of a uniform population, with one more row for the child."""
        X, F = np.zeros((mu + 1, self.n_var)), np.zeros((mu + 1, self.n_obj))
        X[:mu] = uniform_points(mu, self.xl, self.xu, rng)
        F[:mu] = self(X[:mu])
        return X, F

    def drive(self, loop: Iterator[int], steps: int, x: Array, f: Array) -> None:
        """Run a compiled loop of so many steps, each of which needs ``f`` for its child ``x``."""
        in_python, objectives = self.formula.number == IN_PYTHON, self.problem.evaluate_point
        for _ in loop:
            if in_python:
                f[:] = objectives(x)
        self.n_evals += steps


@kernel
def evaluate_or_wait(formula: Formula, x: Array, f: Array, step: int) -> bool:
    """Write the objectives if the formula is compiled. Return whether the loop must yield."""
    if formula.number == 0:
        _two_on_one.formula(x, formula.constants, f)
    elif formula.number == 1:
        _omni_test.formula(x, formula.constants, f)
    elif formula.number == 2:
        _sym_part.formula(x, formula.constants, f)
    elif formula.number == 3:
        _polygon.formula(x, formula.constants, f)
    elif formula.number == 4:
        _mmf.formula(x, formula.constants, f)
    return step % formula.patience == 0


@compiled
def _evaluate_rows(formula: Formula, X: Array, F: Array) -> None:
    for row in range(len(X)):
        evaluate_or_wait(formula, X[row], F[row], row)
