"""One run of a user's optimiser: a function, or a pymoo algorithm."""

import inspect
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from metrics.checks import as_points
from nimmo_ref.core.arrays import Array
from nimmo_ref.core.result import Result
from nimmo_ref.study.checkpoints import History
from nimmo_ref.study.own_code.pymoo_algorithms import build, is_pymoo_algorithm, run_pymoo
from problems import Problem

Optimizer = Callable[..., Any] | Any


def check_optimizer(optimizer: Optimizer, options: Mapping[str, Any]) -> None:
    """Raise ``ValueError`` unless a study can call the optimiser with these options."""
    if is_pymoo_algorithm(optimizer):
        if options and not isinstance(optimizer, type):
            raise ValueError("a pymoo algorithm that is already built takes no options")
        return
    try:
        settings = {"mu": 2, "max_evals": 2, "seed": 0, **options}
        watching = {"callback": None} if takes_callback(optimizer) else {}
        inspect.signature(optimizer).bind("problem", **settings, **watching)
    except (TypeError, ValueError) as error:
        extra = "".join(f", {name}=..." for name in options)
        raise ValueError(
            "an optimiser is a pymoo algorithm, or a function that can be called "
            f"as optimizer(problem, mu=..., max_evals=..., seed=...{extra}): {error}"
        ) from None


def takes_callback(function: Callable[..., Any]) -> bool:
    """Say whether a function can report its populations during a run."""
    return "callback" in inspect.signature(function).parameters


def run_optimizer(
    optimizer: Optimizer,
    options: Mapping[str, Any],
    problem: Problem,
    *,
    mu: int,
    max_evals: int,
    seed: int,
    checkpoints: list[int],
) -> tuple[Result, list[Result | None]]:
    """Return the final population, and the population at each checkpoint if it is known.

    The optimiser gets a problem that counts its evaluations and hides the reference sets. The
    objectives of what it returns are computed again, and these evaluations are not counted.
    """
    n_evals = 0
    history: History[tuple[Array, int]] = History(checkpoints, max_evals)

    def counted(x: Array) -> Array:
        nonlocal n_evals
        n_evals += len(x) if problem.vectorized else 1
        return problem.evaluate(x) if problem.vectorized else problem.evaluate_point(x)

    def callback(population: Any) -> None:
        if checkpoints:
            history.observe((_solutions(population, "the callback's argument"), n_evals), n_evals)

    box = problem.xl, problem.xu, problem.n_obj
    given = Problem(counted, *box, name=problem.name, vectorized=problem.vectorized)
    if is_pymoo_algorithm(optimizer):
        algorithm = build(optimizer, problem.n_obj, mu, options)
        answer = run_pymoo(algorithm, given, max_evals, seed, callback if checkpoints else None)
    else:
        watching = {"callback": callback} if takes_callback(optimizer) else {}
        answer = optimizer(given, mu=mu, max_evals=max_evals, seed=seed, **options, **watching)
    last = _solutions(answer, "the optimiser's result"), n_evals
    history.finish(last, n_evals)
    final = _evaluated(problem, *last)
    return final, [
        final if seen is last else seen and _evaluated(problem, *seen)
        for seen in history.populations
    ]


def _solutions(population: Any, what: str) -> Array:
    return as_points(getattr(population, "X", population), what).copy()


def _evaluated(problem: Problem, X: Array, n_evals: int) -> Result:
    F = problem.evaluate(X)
    outside = ((problem.xl > X) | (problem.xu < X)).any(axis=1)
    if outside.any():
        row = int(np.argmax(outside))
        raise ValueError(f"row {row} of the result is outside the bounds: {X[row].tolist()}")
    return Result(X, F, n_evals)
