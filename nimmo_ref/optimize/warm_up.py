"""Compiling ahead of time, so that several processes need not each compile the same code."""

from nimmo_ref.algorithms.registry import Options
from nimmo_ref.optimize.run import minimize
from problems import Problem
from problems.benchmark import Benchmark


def compile_ahead(
    algorithm: str, problem: Problem | None = None, options: Options | None = None
) -> None:
    """Fill the cache with the code of an algorithm and of a built-in problem's formula.

    A user's problem is not evaluated.
    """
    from nimmo_ref.fast import compiler, formulas

    if compiler.is_switched_off():
        return
    # On SYM-PART1 every algorithm reaches all of its compiled functions.
    minimize("SYM-PART1", algorithm, mu=20, max_evals=400, options=options)
    if isinstance(problem, Benchmark):
        formulas.machine_code_of(problem)
