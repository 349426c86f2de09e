"""Converting problems between pymoo's form and ours. Importing this module needs pymoo."""

from typing import Any

import numpy as np
from pymoo.core.problem import Problem as PymooProblem

import problems
from nimmo_ref.core.arrays import Array


class WrappedProblem(PymooProblem):  # type: ignore[misc]
    """One of our problems in pymoo's form."""

    def __init__(self, problem: problems.Problem) -> None:
        xl, xu = problem.xl.copy(), problem.xu.copy()
        super().__init__(n_var=problem.n_var, n_obj=problem.n_obj, xl=xl, xu=xu, vtype=float)
        self.ours = problem

    def name(self) -> str:
        return self.ours.name

    def _evaluate(self, X: Array, out: dict[str, Array], *_: Any, **__: Any) -> None:
        out["F"] = self.ours.evaluate(X)

    def _calc_pareto_set(self, *_: Any, **__: Any) -> Array | None:
        return self.ours.pareto_set() if self.ours.has_pareto_set else None

    def _calc_pareto_front(self, *_: Any, **__: Any) -> Array | None:
        return self.ours.pareto_front() if self.ours.has_pareto_front else None


def from_pymoo(problem: Any) -> problems.Problem:
    """Return an unconstrained pymoo problem in real variables as one of ours.

    Parameters
    ----------
    problem
        A pymoo problem with bounds. Algorithms that make a generation at a time evaluate it a
        generation at a time.

    Returns
    -------
    problems.Problem
        The same function and bounds.
    """
    if isinstance(problem, WrappedProblem):
        return problem.ours
    name = problem.name  # a method, unless the problem has overwritten it with a string
    name = str(name() if callable(name) else name)
    if problem.has_constraints():
        raise ValueError(
            f"{name} has constraints ({problem.n_ieq_constr} inequalities, {problem.n_eq_constr} "
            "equalities), but these algorithms handle bounds only"
        )
    is_discrete = isinstance(problem.vtype, type) and not np.issubdtype(problem.vtype, np.floating)
    if is_discrete or getattr(problem, "vars", None):
        raise ValueError(f"{name} has discrete or mixed variables, but only real ones are handled")
    if not problem.has_bounds():
        raise ValueError(f"{name} has no bounds: give it xl and xu")

    def objectives(X: Array) -> Any:
        return problem.evaluate(X, return_values_of=["F"])

    return problems.Problem(
        objectives, problem.xl, problem.xu, problem.n_obj, name=name, vectorized=True
    )
