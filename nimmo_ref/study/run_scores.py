"""The row of runs.csv for a finished run."""

from collections.abc import Sequence
from functools import cache

import metrics
import problems
from nimmo_ref.core.result import Result
from nimmo_ref.core.scoring import Reference, reference_if_known, score
from nimmo_ref.study.plan import AFTER_THINNING, Instance, Plan, RunKey, checkpoint_column
from nimmo_ref.study.store import Row


def reference_for(instance: Instance) -> Reference:
    """Return a problem of a plan, with the reference sets that it has."""
    return reference_if_known(instance.source.value) if instance.source else _builtin(instance.name)


@cache
def _builtin(name: str) -> Reference:
    return reference_if_known(problems.get(name))


def scored_set(plan: Plan, population: Result) -> Result:
    """Return the members that the plan scores: the non-dominated ones, or all."""
    return population.nondominated() if plan.nondominated else population


def thinned_set(plan: Plan, run: RunKey, reference: Reference, scored: Result) -> Result:
    """Return the evenly spread part of a set that the plan asks for."""
    size, problem = plan.thinned_size(run), reference.problem
    if size is None or problem is None:
        return scored
    kept = metrics.select_subset(scored.X, size, problem.xl, problem.xu, seed=run.seed)
    return Result(scored.X[kept], scored.F[kept], scored.n_evals)


def row_of(
    plan: Plan, run: RunKey, reference: Reference, final: Result, history: Sequence[Result | None]
) -> Row:
    """Score the final population, and the population at each checkpoint."""
    scored = scored_set(plan, final)
    X, F = scored.X, scored.F
    row = {"n_evals": final.n_evals, "n_scored": len(X)} | score(
        X, F, reference, extra=plan.extra_indicators
    )
    if plan.thinned_size(run):
        few = thinned_set(plan, run, reference, scored)
        thinned = row if len(few.X) == len(X) else score(few.X, few.F, reference, subsets=False)
        row |= {f"thinned_{name}": thinned[name] for name in AFTER_THINNING}
    for k, population in enumerate(history):
        if population is not None:
            values = _distances(scored_set(plan, population), reference)
            row |= {checkpoint_column(k, name): value for name, value in values.items()}
    return {name: row[name] for name in plan.value_columns if name in row}


def _distances(scored: Result, reference: Reference) -> Row:
    values: Row = {"n_evals": scored.n_evals}
    if reference.F is not None:
        values["igd"] = metrics.igd(scored.F, reference.F)
    if reference.X is not None:
        values["igdx"] = metrics.igdx(scored.X, reference.X)
    return values
