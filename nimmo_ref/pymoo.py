"""The bridge to pymoo, both ways. It needs the extra ``[pymoo]``.

>>> from pymoo.optimize import minimize
>>> result = minimize(to_pymoo("SYM-PART1"), NIMMO(pop_size=20), ("n_eval", 100), seed=1)
>>> result.pop.get("X").shape
(20, 2)
"""

from typing import Any

import numpy as np

import metrics
import problems
from nimmo_ref._arrays import Array
from nimmo_ref._ask_tell import AskTell
from nimmo_ref._minimize import Engine
from nimmo_ref._problem_forms import as_problem
from nimmo_ref._settings import MAX_EVALS, PAPER_MAX_EVALS
from nimmo_ref.fitness import KAPPA
from problems._benchmark import Benchmark

try:
    from pymoo.core.algorithm import Algorithm
    from pymoo.core.population import Population
    from pymoo.core.problem import Problem as PymooProblem
    from pymoo.util.display.multi import MultiObjectiveOutput
except ModuleNotFoundError as error:
    raise ModuleNotFoundError("install nimmo-ref with the extra [pymoo] for this") from error

__all__ = ["NIMMO", "from_pymoo", "to_pymoo"]


class _Ours(PymooProblem):  # type: ignore[misc]
    def __init__(self, problem: problems.Problem) -> None:
        xl, xu = problem.xl.copy(), problem.xu.copy()
        super().__init__(n_var=problem.n_var, n_obj=problem.n_obj, xl=xl, xu=xu, vtype=float)
        self.ours = problem

    def name(self) -> str:
        return self.ours.name

    def _evaluate(self, X: Array, out: dict[str, Array], *_: Any, **__: Any) -> None:
        out["F"] = self.ours.evaluate(X)

    def _calc_pareto_set(self, *_: Any, **__: Any) -> Array | None:
        return self.ours.pareto_set() if isinstance(self.ours, Benchmark) else None

    def _calc_pareto_front(self, *_: Any, **__: Any) -> Array | None:
        return self.ours.pareto_front() if isinstance(self.ours, Benchmark) else None


def to_pymoo(problem: problems.Problem | str) -> Any:
    """Return one of our problems as a pymoo problem, with its Pareto set and front."""
    return _Ours(as_problem(problem))


def from_pymoo(problem: Any) -> problems.Problem:
    """Return an unconstrained pymoo problem in real variables as one of ours."""
    if isinstance(problem, _Ours):
        return problem.ours
    name = problem.name()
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

    def objectives(x: Array) -> Any:
        return problem.evaluate(x, return_values_of=["F"])

    return problems.Problem(objectives, problem.xl, problem.xu, problem.n_obj, name=name)


class NIMMO(Algorithm):  # type: ignore[misc]
    """NIMMO for ``pymoo.optimize.minimize``. For one seed it makes the run of our ``minimize``.

    It is a steady-state algorithm: after the first, each of pymoo's generations is one child. So
    end it by evaluations; the default is the paper's 10,000. ``result.pop`` is the population,
    and ``result.X`` its non-dominated members. None for ``pop_size`` or ``T`` is the paper's.
    """

    def __init__(
        self,
        pop_size: int | None = None,
        T: int | None = None,
        kappa: float = KAPPA,
        *,
        engine: Engine = "fast",
        termination: Any = ("n_eval", PAPER_MAX_EVALS),
        callback: Any = None,
        seed: int | None = None,
    ) -> None:
        output = MultiObjectiveOutput()
        super().__init__(termination=termination, output=output, callback=callback, seed=seed)
        self.pop_size, self.T, self.kappa, self.engine = pop_size, T, kappa, engine

    def _setup(self, problem: Any, **_: Any) -> None:
        ours = from_pymoo(problem)
        self._search = AskTell(
            ours.xl,
            ours.xu,
            ours.n_obj,
            seed=int(self.random_state.integers(2**63)) if self.seed is None else self.seed,
            max_evals=MAX_EVALS,  # pymoo's termination decides
            mu=self.pop_size,
            T=self.T,
            kappa=self.kappa,
            engine=self.engine,
        )

    def _infill(self) -> Any:
        return Population.new(X=self._search.ask())

    def _initialize_infill(self) -> Any:
        return self._infill()

    def _initialize_advance(self, infills: Any = None, **_: Any) -> None:
        self._search.tell(infills.get("F"))

    def _advance(self, infills: Any = None, **_: Any) -> None:
        self._search.tell(infills.get("F"))
        if (row := self._search._discarded) < len(self.pop):
            self.pop: Any = self.pop.copy()  # a callback may have kept the old one
            self.pop[row] = infills[0]

    def _set_optimum(self) -> None:
        self.opt = self.pop[metrics.is_nondominated(self._search.result().F)]
