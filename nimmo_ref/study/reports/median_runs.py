"""The section of a report that shows each algorithm's median run, in both spaces."""

from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import Any

import golden
from nimmo_ref.core.result import Result
from nimmo_ref.report import page
from nimmo_ref.report.plots import save_plot
from nimmo_ref.report.spaces_plot import draw_spaces
from nimmo_ref.study import populations, references
from nimmo_ref.study.parallel.batches import Failure
from nimmo_ref.study.parallel.executors import Executor, executor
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
    medians = median_runs(results, study, scores)
    with executor(jobs, None) as execute:
        found, missing = populations_of(results, list(dict.fromkeys(medians.values())), execute)
        panels: dict[str, dict[str, tuple[Result, str]]] = {}
        for (problem, entry), run in ((cell, run) for cell, run in medians.items() if run in found):
            metric = _deciding_metric(scores, problem, entry)
            heading = f"{metric} = {scores.of_median_run(metric, problem, entry):#.4g}"
            panels.setdefault(problem, {})[entry] = (
                _scored(results, study, run, found[run]),
                heading,
            )
        sets = {
            name: references.sets_of(results.folder, results.plan.instance(name)) for name in panels
        }
        figures = [(name, panels[name], *sets[name]) for name in panels]
        pngs = {name: png for (name, *_), png in execute(partial(_save, folder / FOLDER), figures)}
    parts: list[str] = []
    for problem in panels:
        if isinstance(png := pngs[problem], Failure):
            raise ValueError(f"the median runs on {problem} cannot be drawn: {png.message}")
        caption = f"{problem}: variables above, objectives below. Reference points are grey."
        parts.append(page.foldable(problem, page.picture(png, caption), is_open=not parts))
    lead = "The median run is the one with the median IGDX, or IGD if there is no IGDX."
    return page.paragraph(lead) + page.bullets(missing) + "".join(parts)


def _save(folder: Path, figure: tuple[Any, ...]) -> Path:
    problem, *_ = figure
    return save_plot(partial(draw_spaces, *figure), folder, file_name(problem))


def _scored(results: Results, study: str, run: RunKey, population: Result) -> Result:
    """Return the members whose scores the tables show."""
    plan, scored = results.plan, scored_set(results.plan, population)
    if plan.column_of("igdx", study) == "igdx":
        return scored
    return thinned_set(plan, run, reference_for(plan.instance(run.problem)), scored)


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
    results: Results, runs: list[RunKey], execute: Executor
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
