"""An adapter for `nimmo validate`: here around NIMMO as a pymoo algorithm. Put yours instead."""

from collections.abc import Callable
from typing import Any

from pymoo.optimize import minimize

import problems
from nimmo_ref.pymoo import NIMMO, to_pymoo


def optimize(
    evaluate: Callable[[Any], Any],
    xl: Any,
    xu: Any,
    n_obj: int,
    mu: int,
    T: int,
    max_evals: int,
    seed: int,
) -> Any:
    problem = to_pymoo(problems.Problem(evaluate, xl, xu, n_obj))
    result = minimize(problem, NIMMO(pop_size=mu, T=T), ("n_eval", max_evals), seed=seed)
    return result.pop.get("X")
