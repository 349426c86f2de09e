"""The bridge to pymoo, both ways. It needs the extra ``[pymoo]``.

>>> from pymoo.optimize import minimize
>>> result = minimize(to_pymoo("SYM-PART1"), NIMMO(pop_size=20), ("n_eval", 100), seed=1)
>>> result.pop.get("X").shape
(20, 2)
"""

from typing import Any

import metrics
import problems
from nimmo_ref.core.problem_forms import as_problem
from nimmo_ref.core.settings import MAX_EVALS, PAPER_MAX_EVALS, Engine
from nimmo_ref.fitness import KAPPA
from nimmo_ref.optimize.ask_tell import AskTell

try:
    from pymoo.core.algorithm import Algorithm
    from pymoo.core.population import Population
    from pymoo.util.display.multi import MultiObjectiveOutput

    from nimmo_ref.core.pymoo_problems import WrappedProblem, from_pymoo
except ModuleNotFoundError as error:
    raise ModuleNotFoundError("install nimmo-ref with the extra [pymoo] for this") from error

__all__ = ["NIMMO", "from_pymoo", "to_pymoo"]


def to_pymoo(problem: problems.Problem | str) -> Any:
    """Return one of our problems as a pymoo problem, with its Pareto set and front."""
    return WrappedProblem(as_problem(problem))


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
