"""Filling a study folder, so that an interrupted study ends like an unbroken one."""

import hashlib
import json
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from nimmo_ref.core.wording import counted
from nimmo_ref.study import populations, resuming, store
from nimmo_ref.study.parallel.batches import Failure
from nimmo_ref.study.parallel.executors import Executor, executor, once
from nimmo_ref.study.plan import Plan, RunKey
from nimmo_ref.study.provenance import provenance
from nimmo_ref.study.references import save_own_references, score_against_union
from nimmo_ref.study.results import Manifest, Results
from nimmo_ref.study.worker import Job

Progress = Callable[[int, int], None]

HOME = Path("nimmo-results")
FAILURES_SHOWN = 5


class RunsFailed(RuntimeError):
    """Some runs of a study raised an error. The same call tries those runs again.

    Attributes
    ----------
    failures
        The error message of each failed run, by (algorithm, problem, mu, T, seed).
    folder
        The study folder, which holds all the other runs.
    """

    def __init__(self, failures: Mapping[RunKey, str], folder: Path) -> None:
        self.failures, self.folder = dict(failures), folder
        shown = [f"\n  {run}: {message}" for run, message in failures.items()][:FAILURES_SHOWN]
        super().__init__(
            f"{counted(len(failures), 'run')} failed; the others are kept in "
            f"{folder}{''.join(shown)}"
        )

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.failures, self.folder)


def folder_named_after(plan: Plan) -> Path:
    """Return a default folder. Each plan gets its own, so that no two commands collide."""
    digest = hashlib.sha256(json.dumps(plan.settings()).encode()).hexdigest()
    return HOME / f"{plan.name}-{digest[:6]}"


def fill(
    folder: Path,
    plan: Plan,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
    *,
    keep_populations: bool = False,
    changes: resuming.Changes = resuming.Changes(),  # noqa: B008
    finish: Callable[[Results, Job, Executor], None] | None = None,
) -> Results:
    """Make the runs of a plan that a folder lacks, and return all its results.

    ``finish`` is called once all runs are stored, while the workers are still there.
    """
    with executor(jobs, scheduler) as execute, store.locked(folder):
        manifest, rows, discarded = resuming.stored_study(folder, plan, changes)
        # Asked of a worker: on a cluster, this process may be on another kind of machine.
        here = once(execute, provenance, plan) if scheduler else provenance(plan)
        platform = here["versions"]["nimmo-ref"], here["platform"]["arithmetic"]
        job, runs = Job(plan, platform, keep_populations), plan.all_runs()
        lacking = _lacking_populations(folder, job, rows, here)
        waiting = [run for run in runs if run not in rows or run in lacking]
        manifest = resuming.checked_manifest(
            folder, manifest, here, rows, job, execute, adds_runs=bool(waiting)
        )
        kept = {run: row for run, row in rows.items() if run not in lacking}
        results = Results(folder, Manifest(manifest, plan), kept)
        try:
            _begin(results, waiting, discarded)
            failures = _make_runs(results, job, execute, waiting, progress)
            results = _end(results, runs, is_complete=not failures)
        except (KeyboardInterrupt, OSError) as error:
            error.add_note(f"Stopped. The finished runs are in {folder}; the same command resumes.")
            raise
        if failures:
            raise RunsFailed({run: failures[run] for run in runs if run in failures}, folder)
        if finish:
            finish(results, job, execute)
    return results


def _lacking_populations(
    folder: Path, job: Job, rows: store.Rows, here: Mapping[str, Any]
) -> set[RunKey]:
    """Return the stored runs that must be made again, because their populations are needed."""
    unions = {name for name, sets in here["reference_sets"].items() if not sets["pareto_front"]}
    needed = (run for run in rows if job.keep_populations or run.problem in unions)
    return {run for run in needed if not populations.path_of(folder, run).exists()}


def _begin(results: Results, waiting: list[RunKey], discarded: list[RunKey]) -> None:
    """Write the files in an order that leaves a valid folder, wherever this is interrupted."""
    folder, columns = results.folder, results.plan.value_columns
    if waiting:  # a union front changes with every new run
        for run, row in results.rows.items():
            if run.problem in results.without_front:
                row.pop("igd", None)
    if store.is_study_folder(folder):
        store.write_rows(folder, results.rows, columns)  # before discarded runs lose their plan
    for run in discarded:
        populations.path_of(folder, run).unlink(missing_ok=True)
    store.write_manifest(folder, results.manifest)
    if waiting:
        save_own_references(folder, results.plan)
    if not (folder / store.RUNS).exists():
        store.write_rows(folder, results.rows, columns)


def _make_runs(
    results: Results, job: Job, execute: Executor, waiting: list[RunKey], progress: Progress | None
) -> dict[RunKey, str]:
    """Store each run as it finishes, and return the messages of those that fail."""
    folder, rows, failures = results.folder, results.rows, {}
    total = len(rows) + len(waiting)
    for run, outcome in execute(job.outcome, waiting):
        if isinstance(outcome, Failure):
            failures[run] = outcome.message
        else:
            if outcome.population is not None:
                populations.write_population(folder, run, outcome.population)
            store.append_row(folder, run, outcome.row, job.plan.value_columns)
            rows[run] = outcome.row
        if progress:
            progress(len(rows) + len(failures), total)
    return failures


def _end(results: Results, runs: list[RunKey], *, is_complete: bool) -> Results:
    """Put the rows in the plan's order, so that the file does not depend on the workers."""
    rows = {run: results.rows[run] for run in runs if run in results.rows}
    for problem in results.without_front if is_complete else ():
        score_against_union(results.folder, results.plan, problem, rows)
    store.write_rows(results.folder, rows, results.plan.value_columns)
    return Results(results.folder, results.manifest, rows)
