"""The section of a report that shows each algorithm's median run, in both spaces."""

from collections.abc import Mapping
from functools import partial
from pathlib import Path

import golden
from nimmo_ref.core.result import Result
from nimmo_ref.report import page
from nimmo_ref.report.plots import save_plot
from nimmo_ref.report.spaces_plot import draw_spaces
from nimmo_ref.study import populations, references
from nimmo_ref.study.batches import Failure
from nimmo_ref.study.executors import executor
from nimmo_ref.study.plan import RunKey, file_name
from nimmo_ref.study.provenance import this_platform
from nimmo_ref.study.results import Results
from nimmo_ref.study.resuming import rows_agree
from nimmo_ref.study.run_scores import reference_for, scored_set, thinned_set
from nimmo_ref.study.worker import Job

FOLDER = "median_runs"


def save_median_runs(
    folder: Path, results: Results, study: str, scores: golden.Scores, jobs: int | None
) -> str:
    """Draw a figure for each problem, and return the figures as HTML."""
    plan, parts = results.plan, []
    medians = median_runs(results, study, scores)
    found, missing = populations_of(results, list(dict.fromkeys(medians.values())), jobs)
    for problem in scores.problems:
        sets, instance = {}, plan.instance(problem)
        for entry in scores.entries:
            if (run := medians.get((problem, entry))) in found and run:
                shown, metric = (
                    scored_set(plan, found[run]),
                    _deciding_metric(scores, problem, entry),
                )
                if plan.column_of("igdx", study) != "igdx":
                    shown = thinned_set(plan, run, reference_for(instance), shown)
                value = scores.of_median_run(metric, problem, entry)
                sets[entry] = shown, f"{metric} = {value:.4g}"
        if sets:
            draw = partial(
                draw_spaces, problem, sets, *references.sets_of(results.folder, instance)
            )
            png = save_plot(draw, folder / FOLDER, file_name(problem))
            caption = f"{problem}: variables above, objectives below. Reference points are grey."
            parts.append(page.foldable(problem, page.picture(png, caption), is_open=not parts))
    lead = "The median run is the one with the median IGDX, or with the median IGD without IGDX."
    return page.paragraph(lead) + page.bullets(missing) + "".join(parts)


def _deciding_metric(scores: golden.Scores, problem: str, entry: str) -> str:
    return next((m for m in ("IGDX", "IGD") if len(scores.sample(m, problem, entry))), "")


def median_runs(
    results: Results, study: str, scores: golden.Scores
) -> dict[tuple[str, str], RunKey]:
    """Return the median run of each problem and entry."""
    return {
        (problem, entry.name): run
        for problem in scores.problems
        for entry in results.plan.entries_of(study)
        if _deciding_metric(scores, problem, entry.name)
        for seed in [scores.of_median_run("seed", problem, entry.name)]
        for run in results.plan.runs_of(entry, problem)
        if run.seed == seed
    }


def populations_of(
    results: Results, runs: list[RunKey], jobs: int | None
) -> tuple[Mapping[RunKey, Result], list[str]]:
    """Return the final populations that can be had, and a sentence on each algorithm's others.

    A population that was not kept is made again, and is used only if its scores are the stored.
    """
    plan, found, reasons = results.plan, {}, {}
    job = Job(plan, this_platform(), keep_populations=True)
    for run in runs:
        if populations.path_of(results.folder, run).exists():
            sizes = plan.instance(run.problem).n_var, int(results.rows[run]["n_evals"])
            found[run] = populations.read_population(results.folder, run, *sizes)
        elif job.uses_own_code(run):
            reasons[run.algorithm] = "the folder does not hold their populations"
    with executor(jobs, None) as execute:
        waiting = [run for run in runs if run not in found and not job.uses_own_code(run)]
        job.prepare(execute, waiting)
        for run, outcome in execute(job.outcome, waiting):
            if isinstance(outcome, Failure):
                reasons[run.algorithm] = f"they cannot be made again ({outcome.message})"
            elif outcome.population is None or not rows_agree(results.rows[run], outcome.row):
                reasons[run.algorithm] = "made again here, they do not give their stored scores"
            else:
                found[run] = outcome.population
    return found, [f"Runs of {name} are left out: {why}." for name, why in sorted(reasons.items())]
