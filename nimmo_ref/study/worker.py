"""What a worker does: one run, and its scores."""

from dataclasses import dataclass

import metrics
import nimmo_ref
from nimmo_ref.core.arrays import Array
from nimmo_ref.core.result import Result
from nimmo_ref.core.scoring import reference_of, score
from nimmo_ref.optimize.run import minimize
from nimmo_ref.study.plan import THINNED_TO, Plan, Run
from nimmo_ref.study.provenance import arithmetic
from nimmo_ref.study.user_optimizer import Optimizer, run_own


@dataclass(frozen=True)
class Job:
    """What all runs of a folder share. ``platform`` is what ``this_platform`` must return."""

    plan: Plan
    platform: tuple[str, dict[str, str]]
    optimizer: Optimizer | None = None

    def scored_set(self, run: Run) -> Result:
        if this_platform() != self.platform:
            raise RuntimeError(
                "this worker's version of nimmo-ref or its arithmetic differs from the study's: "
                f"{this_platform()} against {self.platform}"
            )
        problem, plan = reference_of(run.problem).problem, self.plan
        assert problem is not None
        if self.optimizer is not None:
            result = run_own(self.optimizer, problem, run.mu, plan.max_evals, run.seed)
        else:
            result = minimize(
                problem,
                run.algorithm,
                seed=run.seed,
                max_evals=plan.max_evals,
                mu=run.mu,
                T=run.T,
                options=plan.options,
            )
        return result.nondominated() if plan.nondominated else result

    def solutions(self, run: Run) -> Array:
        return self.scored_set(run).X

    def scores(self, run: Run) -> dict[str, float]:
        """Return the values of the run's row."""
        result, reference = self.scored_set(run), reference_of(run.problem)
        X, F = result.X, result.F
        row = {"n_evals": result.n_evals, "n_scored": len(X), **score(X, F, reference)}
        if run.is_thinned:
            assert reference.problem is not None
            box = reference.problem.xl, reference.problem.xu
            kept = metrics.select_subset(X, THINNED_TO, *box, seed=run.seed)
            thinned = (
                row if len(kept) == len(X) else score(X[kept], F[kept], reference, subsets=False)
            )
            row |= {f"thinned_{name}": thinned[name] for name in ("igd", "igdx", "psp_noroot")}
        return row

    def warm_up(self, algorithms: list[str]) -> None:
        """Compile what is not cached, so that workers neither repeat that nor race to store it."""
        for algorithm in algorithms if self.optimizer is None else []:
            # On SYM-PART1, TriMOEA-TA&R takes all of its paths.
            minimize("SYM-PART1", algorithm, mu=20, max_evals=40, options=self.plan.options)


def this_platform() -> tuple[str, dict[str, str]]:
    return nimmo_ref.__version__, arithmetic()
