"""Filling a study folder, so that an interrupted study ends like an unbroken one."""

import hashlib
import json
import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import asdict
from pathlib import Path
from typing import Any, TypeVar

from nimmo_ref.algorithms.registry import Options
from nimmo_ref.core.settings import PAPER_RUNS
from nimmo_ref.core.wording import counted
from nimmo_ref.study import store
from nimmo_ref.study.executors import Executor, Failure, executor
from nimmo_ref.study.plan import Plan, Run, plan_study
from nimmo_ref.study.provenance import provenance
from nimmo_ref.study.results import Results, load
from nimmo_ref.study.user_optimizer import Optimizer
from nimmo_ref.study.worker import Job

Progress = Callable[[int, int], None]
Item = TypeVar("Item")
Value = TypeVar("Value")

HOME = Path("nimmo-results")
PICTURED = ("MMF2", "15-Polygon")  # Figures 4 and 7 show these problems' median runs
FAILURES_SHOWN = 5


class RunsFailed(RuntimeError):
    """Some runs raised an error. All others are on disk, and the same call tries these again."""

    def __init__(self, failures: Mapping[Run, str], folder: Path) -> None:
        self.failures = dict(failures)
        shown = [f"\n  {run}: {message}" for run, message in failures.items()][:FAILURES_SHOWN]
        super().__init__(
            f"{counted(len(failures), 'run')} failed; the others are kept in "
            f"{folder}{''.join(shown)}"
        )


def reproduce(
    study: str = "nimmo",
    *,
    out: str | os.PathLike[str] | None = None,
    problems: Iterable[str] | None = None,
    entries: Iterable[str] | None = None,
    runs: int = PAPER_RUNS,
    seed: int = 0,
    options: Options | None = None,
    nondominated: bool = True,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> Results:
    """Run a study, or what is left of it, and return its results.

    Parameters
    ----------
    study
        One of ``STUDIES``.
    out
        The study folder. By default it is under ``nimmo-results``, named after the settings.
    problems, entries
        The rows and columns of the tables to make. By default, all of the paper's.
    runs, seed
        Each cell gets the seeds ``seed`` to ``seed + runs - 1``.
    options
        A rival's own settings, if it is the only entry.
    nondominated
        Score the non-dominated members, as the paper does, or else all.
    jobs, scheduler
        The number of processes, by default one for each core; or a Dask scheduler's address.
    progress
        Called with the number of finished runs and the number of all.
    """
    plan = plan_study(study, problems, entries, runs, seed, options, nondominated)
    return fill(default_folder(plan) if out is None else Path(out), plan, jobs, scheduler, progress)


def default_folder(plan: Plan) -> Path:
    """Each plan gets a folder of its own, so that no two commands get in each other's way."""
    if plan == plan_study(plan.study):
        return HOME / plan.study
    return (
        HOME / f"{plan.study}-{hashlib.sha256(json.dumps(asdict(plan)).encode()).hexdigest()[:6]}"
    )


def fill(
    folder: Path,
    plan: Plan,
    jobs: int | None,
    scheduler: str | None,
    progress: Progress | None,
    optimizer: Optimizer | None = None,
) -> Results:
    runs = plan.all_runs()
    with executor(jobs, scheduler) as execute, store.locked(folder):
        # Asked of a worker: on a cluster, this process may be on another kind of machine.
        here = _once(execute, provenance, plan.problems) if scheduler else provenance(plan.problems)
        rows = _open(folder, plan, runs, here)
        job = Job(plan, (here["versions"]["nimmo-ref"], here["platform"]["arithmetic"]), optimizer)

        waiting, failures = [run for run in runs if run not in rows], {}
        if waiting:
            _once(execute, job.warm_up, list(dict.fromkeys(run.algorithm for run in waiting)))
        for run, outcome in execute(job.scores, waiting):
            if isinstance(outcome, Failure):
                failures[run] = outcome.message
            else:
                store.append_row(folder, run, outcome)
                rows[run] = outcome
            if progress:
                progress(len(rows) + len(failures), len(runs))
        store.write_rows(folder, {run: rows[run] for run in runs if run in rows})
        if failures:
            raise RunsFailed(failures, folder)
        results = load(folder)
        _keep_median_populations(results, job, execute)
    return results


def _once(execute: Executor, function: Callable[[Item], Value], item: Item) -> Value:
    [(_, outcome)] = execute(function, [item])
    if isinstance(outcome, Failure):
        raise ValueError(f"the study cannot run: {outcome.message}")
    return outcome


def _open(folder: Path, plan: Plan, runs: list[Run], here: dict[str, Any]) -> store.Rows:
    """Start a folder, or return the rows of one that this very study may go on with."""
    if not (folder / store.MANIFEST).exists():
        for name in (store.RUNS, store.POPULATIONS, "tables"):
            if (folder / name).exists():
                raise ValueError(
                    f"{folder} has {name} but no {store.MANIFEST}; choose another folder"
                )
        store.write_manifest(folder, {"settings": asdict(plan), **here})
    old = load(folder)
    if changes := _differences(old.manifest["settings"], asdict(plan)):
        raise ValueError(
            f"{folder} holds a study with other settings ({changes}); choose another folder"
        )
    if strangers := old.rows.keys() - set(runs):
        raise ValueError(f"{folder} has a row that is not of this study: {next(iter(strangers))}")
    changes = _differences(_what_decides_rows(old.manifest), _what_decides_rows(here))
    if changes and len(old.rows) < len(runs):
        raise ValueError(
            f"{folder} was begun elsewhere ({changes}), so new rows would not fit the old; "
            "finish it there, or choose another folder"
        )
    store.write_rows(folder, old.rows)  # without a torn last line
    return old.rows


def _what_decides_rows(manifest: Mapping[str, Any]) -> dict[str, object]:
    return {
        "nimmo-ref": manifest.get("versions", {}).get("nimmo-ref"),
        "arithmetic": manifest.get("platform", {}).get("arithmetic"),
        **{
            f"reference sets of {p}": sets for p, sets in manifest.get("reference_sets", {}).items()
        },
    }


def _differences(old: Mapping[str, object], new: Mapping[str, object]) -> str:
    changed = (name for name in new if old.get(name) != new[name])
    return "; ".join(f"{name}: {old.get(name)} there, {new[name]} here" for name in changed)


def _keep_median_populations(results: Results, job: Job, execute: Executor) -> None:
    """Make the median runs again for their points, which costs less than storing every run's."""
    plan = job.plan
    if "comparison" not in plan.studies() or (results.folder / store.POPULATIONS).exists():
        return
    scores = results.scores("comparison")
    runs = [
        plan.runs_of(entry, problem)[
            int(scores.of_median_run("seed", problem, entry.name)) - plan.seed
        ]
        for problem in PICTURED
        if problem in plan.problems
        for entry in plan.entries_of("comparison")
    ]
    points = {run: (run.seed, _once(execute, job.solutions, run)) for run in runs}
    if points:
        store.write_populations(results.folder, {(r.problem, r.algorithm): points[r] for r in runs})
