"""What a worker does: it makes one run of a plan."""

from collections.abc import Collection
from contextlib import nullcontext
from dataclasses import dataclass
from typing import Any, NamedTuple

import problems
from nimmo_ref.core.result import Result
from nimmo_ref.optimize.run import minimize
from nimmo_ref.optimize.warm_up import compile_ahead
from nimmo_ref.study.checkpoints import History
from nimmo_ref.study.own_code.global_random import own_global_generators
from nimmo_ref.study.own_code.optimizers import run_optimizer
from nimmo_ref.study.parallel.executors import Executor, once
from nimmo_ref.study.plan import Plan, RunKey
from nimmo_ref.study.provenance import Platform, this_platform
from nimmo_ref.study.run_scores import reference_for, row_of
from nimmo_ref.study.store import Row
from problems import Problem


class Outcome(NamedTuple):
    """The scores of a run, and its final population if that is to be kept."""

    row: Row
    population: Result | None


@dataclass(frozen=True)
class Job:
    """What all runs of a study share. A worker whose ``platform`` is another refuses to run."""

    plan: Plan
    platform: Platform
    keep_populations: bool = False

    def uses_own_code(self, run: RunKey) -> bool:
        """Say whether the algorithm or the problem of a run is a user's."""
        return bool(self.plan.entry_of(run).source or self.plan.instance(run.problem).source)

    def keeps(self, run: RunKey) -> bool:
        """Say whether a run's population is kept. One of ours can be made again when needed."""
        return self.keep_populations or (self.plan.FORMAT > 1 and self.uses_own_code(run))

    def outcome(self, run: RunKey) -> Outcome:
        """Make a run and score it."""
        if this_platform() != self.platform:
            raise RuntimeError(
                "this worker's version of nimmo-ref or its arithmetic differs from the study's: "
                f"{this_platform()} against {self.platform}"
            )
        with own_global_generators(run.seed) if self.uses_own_code(run) else nullcontext():
            reference = reference_for(self.plan.instance(run.problem))
            assert reference.problem is not None
            final, history = self._make(run, reference.problem)
        row = row_of(self.plan, run, reference, final, history)
        return Outcome(row, final if self.keeps(run) else None)

    def scores(self, run: RunKey) -> Row:
        """Make a run and return its row."""
        return self.outcome(run).row

    def _make(self, run: RunKey, problem: Problem) -> tuple[Result, list[Result | None]]:
        entry, checkpoints = self.plan.entry_of(run), self.plan.checkpoints_of(run.problem)
        max_evals = self.plan.instance(run.problem).max_evals
        settings: dict[str, Any] = {"mu": run.mu, "max_evals": max_evals, "seed": run.seed}
        if entry.source:
            optimizer = entry.source.value
            return run_optimizer(
                optimizer, entry.options, problem, checkpoints=checkpoints, **settings
            )
        history: History[Result] = History(checkpoints, max_evals)
        if checkpoints:
            settings["callback"] = lambda result: history.observe(result, result.n_evals)
        if entry.kappa is not None:
            settings["kappa"] = entry.kappa
        assert entry.builtin is not None
        final = minimize(problem, entry.builtin, T=run.T, options=entry.options, **settings)
        history.finish(final, final.n_evals)
        return final, history.populations

    def prepare(self, execute: Executor, runs: Collection[RunKey]) -> None:
        """Let one worker compile what the runs need, before all workers would do so at once.

        This also refuses a bad value of an option once, instead of in every run.
        """
        if runs:
            once(execute, self.warm_up, {run.algorithm for run in runs})

    def warm_up(self, labels: Collection[str]) -> None:
        """Compile these algorithms and all formulas, so that the other workers need not."""
        ours = [e for e in self.plan.entries if e.builtin and self.plan.label_of(e) in labels]
        formulas = [problems.get(p.name) for p in self.plan.instances if not p.source]
        # The two are compiled apart, so each needs to be named only once.
        for k in range(max(len(ours), len(formulas)) if ours else 0):
            entry = ours[k % len(ours)]
            problem = formulas[k] if k < len(formulas) else None
            compile_ahead(str(entry.builtin), problem, entry.options)
