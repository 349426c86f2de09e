"""The problem as a compiled algorithm sees it: evaluating, counting, and recording populations.

A generational algorithm calls ``evaluate(X)`` and ``evaluate.record(X, F)``. A steady-state
algorithm is a compiled generator that ``evaluate.drive`` runs. It calls ``evaluate_or_wait`` for
each child and yields when told to, so that Python can evaluate a function that is not compiled,
call the callback, and react to Ctrl-C.
"""

import math
from collections.abc import Callable, Iterator

import numpy as np
from numpy.random import Generator

from nimmo_ref.core.arrays import Array
from nimmo_ref.core.monitor import Monitor
from nimmo_ref.fast.compiler import compiled, kernel
from nimmo_ref.fast.formulas import IN_PYTHON, Formula, evaluate_compiled, machine_code_of
from nimmo_ref.fast.python_calls import point_evaluator
from nimmo_ref.fast.variation import uniform_points
from problems import Problem
from problems.benchmark import Benchmark

__all__ = ["Evaluator", "Formula", "evaluate_or_wait"]


class Evaluator:
    """Evaluates the points of one run, and counts every evaluation."""

    def __init__(self, problem: Problem, mu: int, monitor: Monitor | None = None) -> None:
        self.problem = problem
        self.xl, self.xu = problem.xl.copy(), problem.xu.copy()
        self.n_var, self.n_obj = problem.n_var, problem.n_obj
        self.n_evals = 0
        self._monitor = monitor or Monitor()
        self._machine_code = machine_code_of(problem)  # the address is valid while this lives
        constants = problem.constants if isinstance(problem, Benchmark) else ()
        self.formula = Formula(
            address=self._machine_code.address if self._machine_code else IN_PYTHON,
            constants=np.array(constants, dtype=float),
            mu=mu,
            # Python sees Ctrl-C only when a loop yields, and a large population's steps are slow.
            steps_per_yield=64 if mu <= 300 and problem.n_obj <= 50 else 1,
        )

    def __call__(self, X: Array) -> Array:
        """Return the objectives of all rows."""
        F, done = np.empty((len(X), self.n_obj)), 0
        if self.formula.address != IN_PYTHON:
            done = _evaluate_rows(self.formula, np.ascontiguousarray(X), F)
        with self._monitor.interrupts.allowed():
            if self.problem.vectorized and len(X):
                F[:] = self.problem.evaluate(X)
            elif done < len(X):
                x, f = np.empty(self.n_var), np.empty(self.n_obj)
                evaluate_point = point_evaluator(self.problem, x, f)
                for row in range(done, len(X)):
                    x[:] = X[row]
                    evaluate_point()
                    F[row] = f
        self.n_evals += len(X)
        return F

    def record(self, X: Array, F: Array) -> None:
        """Report what the run would return if it stopped now. Do not change the arrays later."""
        self._monitor.record(lambda: (X, F), self.n_evals)

    def record_lazily(self, population: Callable[[], tuple[Array, Array]]) -> None:
        """Like ``record``, with a function that is called only if the population is needed."""
        self._monitor.record(population, self.n_evals)

    def start(self, mu: int, rng: Generator) -> tuple[Array, Array]:
        """Return X and F of a uniform population, with one more row for the child."""
        X, F = np.zeros((mu + 1, self.n_var)), np.zeros((mu + 1, self.n_obj))
        X[:mu] = uniform_points(mu, self.xl, self.xu, rng)
        F[:mu] = self(X[:mu])
        self.record(X[:mu].copy(), F[:mu].copy())
        return X, F

    def drive(
        self,
        loop: Iterator[int],
        steps: int,
        X: Array,
        F: Array,
        population: Callable[[], tuple[Array, Array]] | None = None,
    ) -> None:
        """Run a compiled loop that evaluates one child in each of its steps.

        The loop yields the number of the step, from 0. The child is the last row of X and F. The
        population is the other rows, unless a function ``population`` returns it.
        """
        x, f, before, mu = X[-1], F[-1], self.n_evals, self.formula.mu
        population = population or (lambda: (X[:-1], F[:-1]))
        evaluate_child, step = point_evaluator(self.problem, x, f), 0
        in_python = self.formula.address == IN_PYTHON
        try:
            with self._monitor.interrupts.allowed():
                for step in loop:
                    if step % mu == 0:
                        self._monitor.record(population, before + step)
                    if in_python or math.isnan(f[0]):
                        evaluate_child()
        except BaseException:
            self._monitor.keep(population, before + step)  # the loop waits between two steps
            raise
        self.n_evals += steps


@kernel
def evaluate_or_wait(formula: Formula, x: Array, f: Array, step: int) -> bool:
    """Write the objectives if the function is compiled. Return whether the loop must yield."""
    is_done = evaluate_compiled(formula, x, f)
    return not is_done or step % formula.mu == 0 or step % formula.steps_per_yield == 0


@compiled
def _evaluate_rows(formula: Formula, X: Array, F: Array) -> int:
    """Return the number of rows that were evaluated before one needed Python."""
    for row in range(len(X)):
        if not evaluate_compiled(formula, X[row], F[row]):
            return row
    return len(X)
