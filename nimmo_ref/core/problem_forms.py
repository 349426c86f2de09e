"""The forms in which a problem may be given."""

import sys

import problems
from problems import Problem

__all__ = ["Problem", "as_problem"]


def as_problem(problem: object) -> Problem:
    """Return a ``Problem`` for one of ours, a built-in's name, or a pymoo problem."""
    if isinstance(problem, Problem):
        return problem
    if isinstance(problem, str):
        return problems.get(problem)
    pymoo = sys.modules.get("pymoo.core.problem")  # whoever has such a problem has imported it
    if pymoo and isinstance(problem, pymoo.Problem):
        from nimmo_ref.core.pymoo_problems import from_pymoo

        return from_pymoo(problem)
    raise ValueError(
        f"a {type(problem).__name__} is not a problem: give a name, a pymoo problem, or "
        "problems.Problem(fn, xl, xu, n_obj)"
    )
