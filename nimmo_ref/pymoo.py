"""The bridge to pymoo, both ways. It needs the extra ``[pymoo]``.

>>> from pymoo.optimize import minimize
>>> result = minimize(to_pymoo("SYM-PART1"), NIMMO(pop_size=20), ("n_eval", 100), seed=1)
>>> result.pop.get("X").shape
(20, 2)
"""
# ruff: noqa: E402 - a user's file that hides one of our packages must be named first

from nimmo_ref.core.lazy import require_our_packages

require_our_packages()

import inspect
from collections.abc import Iterator
from typing import Any

import numpy as np

import metrics
import problems
from nimmo_ref.core.problem_forms import as_problem
from nimmo_ref.core.settings import MAX_EVALS, PAPER_MAX_EVALS, Engine
from nimmo_ref.fitness import KAPPA
from nimmo_ref.optimize.ask_tell import AskTell
from nimmo_ref.variation import ETA

try:
    from pymoo.core.algorithm import Algorithm
    from pymoo.core.initialization import Initialization
    from pymoo.core.population import Population
    from pymoo.core.termination import Termination
    from pymoo.operators.crossover.sbx import SBX
    from pymoo.operators.mutation.pm import PM
    from pymoo.termination.max_eval import MaximumFunctionCallTermination
    from pymoo.util.display.multi import MultiObjectiveOutput

    from nimmo_ref.core.pymoo_problems import WrappedProblem, from_pymoo
except ModuleNotFoundError as error:
    raise ModuleNotFoundError(
        "this needs pymoo: install nimmo-ref with the extra [pymoo]"
    ) from error

__all__ = ["NIMMO", "from_pymoo", "to_pymoo"]


def to_pymoo(problem: problems.Problem | str) -> Any:
    """Return one of our problems as a pymoo problem.

    Parameters
    ----------
    problem
        A ``Problem``, or the name of a built-in one.

    Returns
    -------
    pymoo.core.problem.Problem
        The same function and bounds, with the Pareto set and front where they are known.
    """
    return WrappedProblem(as_problem(problem))


class NIMMO(Algorithm):  # type: ignore[misc]
    """NIMMO for ``pymoo.optimize.minimize``. For one seed it makes the run of our ``minimize``.

    NIMMO makes one child at a time, so ``ask`` and ``next`` handle one child. Wherever pymoo
    counts generations (termination, callback, history and display), a generation is ``pop_size``
    children. A limit on evaluations is kept exactly. ``result.pop`` is the population, and
    ``result.X`` holds its non-dominated members.

    Parameters
    ----------
    pop_size, T, kappa, engine
        As ``mu``, ``T``, ``kappa`` and ``engine`` of ``nimmo_ref.minimize``.
    termination
        By default, the paper's 10,000 evaluations.
    sampling, crossover, mutation, repair
        pymoo's operators, in place of the paper's. With any of them, the run is no longer that of
        ``nimmo_ref.minimize``.
    n_offsprings, eliminate_duplicates
        Accepted only as 1 and False, since NIMMO makes one child at a time and keeps duplicates.
    callback, seed, **common
        The arguments that all of pymoo's algorithms take, such as ``save_history`` and ``output``.
    """

    sampling = crossover = mutation = repair = None  # for objects pickled by version 0.1.0
    _n_children = 0  # in the current generation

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
        sampling: Any = None,
        crossover: Any = None,
        mutation: Any = None,
        repair: Any = None,
        n_offsprings: int | None = 1,
        eliminate_duplicates: Any = False,
        **common: Any,
    ) -> None:
        if unknown := sorted(common.keys() - inspect.signature(Algorithm).parameters.keys()):
            raise TypeError(f"NIMMO has no argument {unknown[0]!r}")  # pymoo would ignore it
        if n_offsprings not in (None, 1):
            raise ValueError(
                f"NIMMO makes one child at a time, so n_offsprings cannot be {n_offsprings}"
            )
        if eliminate_duplicates:
            raise ValueError("NIMMO keeps duplicates, so eliminate_duplicates must be False")
        common.setdefault("output", MultiObjectiveOutput())
        super().__init__(termination=termination, callback=callback, seed=seed, **common)
        self.pop_size, self.T, self.kappa, self.engine = pop_size, T, kappa, engine
        self.sampling, self.repair = sampling, repair
        self.crossover, self.mutation = crossover, mutation

    def result(self) -> Any:
        """Return pymoo's result for the population as it is now, even within a generation."""
        if self.is_initialized:
            self._set_optimum()
        return super().result()

    def _setup(self, problem: Any, **_: Any) -> None:
        ours = from_pymoo(problem)
        is_population = hasattr(self.sampling, "__len__")
        self._search = AskTell(
            ours.xl,
            ours.xu,
            ours.n_obj,
            seed=int(self.random_state.integers(2**63)) if self.seed is None else self.seed,
            max_evals=MAX_EVALS,  # pymoo's termination decides
            mu=len(self.sampling) if self.pop_size is None and is_population else self.pop_size,  # type: ignore[arg-type]
            T=self.T,
            kappa=self.kappa,
            engine=self.engine,
        )

    def _initialize_infill(self) -> Any:
        X = self._search.ask()
        if self.sampling is None:
            return self._repaired(Population.new(X=X))
        start = Initialization(self.sampling, repair=self.repair)
        return start.do(self.problem, len(X), algorithm=self, random_state=self.random_state)

    def _infill(self) -> Any:
        child = Population.new(X=self._search.ask())
        if self.crossover is not None or self.mutation is not None:
            crossover = self.crossover or SBX(prob=1.0, eta=ETA)
            mutation = self.mutation or PM(prob=1.0, prob_var=1 / self.problem.n_var, eta=ETA)
            rng = self.random_state
            parents = rng.choice(len(self.pop), (1, crossover.n_parents), replace=False)
            child = crossover(self.problem, self.pop[parents], random_state=rng)[:1]
            child = mutation(self.problem, child, random_state=rng)
        return self._repaired(child)

    def _repaired(self, points: Any) -> Any:
        if self.repair is None:
            return points
        return self.repair(self.problem, points, random_state=self.random_state)

    def _initialize_advance(self, infills: Any = None, **_: Any) -> None:
        self._search.tell(infills.get("F"), X=infills.get("X"))

    def _advance(self, infills: Any = None, **_: Any) -> bool:
        """Insert the child. Return whether this ends a generation."""
        self._search.tell(infills.get("F"), X=infills.get("X"))
        if (row := self._search.replaced_row) is not None:
            self.pop: Any = self.pop.copy()  # a callback may have kept the old one
            self.pop[row] = infills[0]
        self._n_children = (self._n_children + 1) % len(self.pop)
        at_limit = self.evaluator.n_eval in _evaluation_limits(self.termination)
        return self._n_children == 0 or at_limit or self.termination.force_termination

    def _set_optimum(self) -> None:
        self.opt = self.pop[metrics.is_nondominated(self._search.result().F)]


def _evaluation_limits(termination: Any) -> Iterator[float]:
    """Yield every limit on evaluations in a termination, however deeply it is nested."""
    if isinstance(termination, MaximumFunctionCallTermination) and termination.n_max_evals:
        yield np.ceil(termination.n_max_evals)
    for value in vars(termination).values():
        for part in value if isinstance(value, list | tuple) else [value]:
            if isinstance(part, Termination):
                yield from _evaluation_limits(part)
