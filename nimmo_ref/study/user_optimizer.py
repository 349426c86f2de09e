"""One run of a user's optimiser: a function, or a pymoo algorithm."""

import inspect
import sys
from collections.abc import Callable
from typing import Any

import numpy as np

from metrics.checks import as_points
from nimmo_ref.core.arrays import Array
from nimmo_ref.core.result import Result
from problems import Problem

Optimizer = Callable[..., Any] | Any


def is_pymoo_algorithm(optimizer: object) -> bool:
    pymoo = sys.modules.get("pymoo.core.algorithm")  # whoever has one has imported it
    return pymoo is not None and isinstance(optimizer, pymoo.Algorithm)


def check_optimizer(optimizer: Optimizer) -> None:
    if is_pymoo_algorithm(optimizer):
        return
    try:
        inspect.signature(optimizer).bind("problem", mu=2, max_evals=2, seed=0)
    except (TypeError, ValueError) as error:
        raise ValueError(
            "an optimiser is a pymoo algorithm (an instance), or a function that can be called "
            f"as optimizer(problem, mu=..., max_evals=..., seed=...): {error}"
        ) from None


def run_own(optimizer: Optimizer, problem: Problem, mu: int, max_evals: int, seed: int) -> Result:
    """The optimiser gets a problem that counts its evaluations and hides the reference sets."""
    n_evals = 0

    def counted(x: Array) -> Array:
        nonlocal n_evals
        n_evals += 1
        return problem.evaluate_point(x)

    given = Problem(counted, problem.xl, problem.xu, problem.n_obj, name=problem.name)
    if is_pymoo_algorithm(optimizer):
        from pymoo.optimize import minimize

        from nimmo_ref.core.pymoo_problems import WrappedProblem

        answer = minimize(
            WrappedProblem(given), optimizer, ("n_eval", max_evals), seed=seed
        ).pop.get("X")
    else:
        answer = optimizer(given, mu=mu, max_evals=max_evals, seed=seed)
    X = as_points(getattr(answer, "X", answer), "the optimiser's result")
    F = problem.evaluate(X)
    outside = ((problem.xl > X) | (problem.xu < X)).any(axis=1)
    if outside.any():
        row = int(np.argmax(outside))
        raise ValueError(f"row {row} of the result is outside the bounds: {X[row].tolist()}")
    return Result(X, F, n_evals)
