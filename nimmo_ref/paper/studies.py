"""Running the paper's studies, and opening a study folder of any format."""

import os
from collections.abc import Callable, Iterable
from pathlib import Path

import golden
from nimmo_ref.algorithms.registry import Options
from nimmo_ref.core.settings import PAPER_RUNS
from nimmo_ref.paper.plans import PaperPlan, plan_study
from nimmo_ref.study import store
from nimmo_ref.study.plan import Plan
from nimmo_ref.study.results import Results, plan_in, read_results


def load(folder: str | os.PathLike[str] | None = None) -> Results:
    """Read a study folder, finished or not.

    Parameters
    ----------
    folder
        A folder that ``run``, ``reproduce`` or ``compare`` has written. By default, our stored
        runs of the paper's five studies.

    Returns
    -------
    Results
        The scores of its finished runs.
    """
    path = golden.RESULTS if folder is None else Path(folder)
    manifest = store.read_manifest(path)
    kind = PaperPlan if manifest["format"] == PaperPlan.FORMAT else Plan
    return read_results(path, manifest, plan_in(path, manifest, kind.from_settings))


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
    progress: Callable[[int, int], None] | None = None,
) -> Results:
    """Run one of the paper's studies, or what is left of it.

    Parameters
    ----------
    study
        One of ``STUDIES``.
    out
        The study folder. By default it is under ``nimmo-results``, named after the settings.
    problems, entries
        The rows and the columns of the tables to make. By default, all of the paper's.
    runs, seed
        Each entry runs on each problem with the seeds ``seed`` to ``seed + runs - 1``.
    options
        An algorithm's own settings, if it is the only entry.
    nondominated
        Whether only the non-dominated members are scored, as in the paper.
    jobs, scheduler
        The number of processes, by default one for each core; or a Dask scheduler's address.
    progress
        Called after each run with the number of finished runs and the number of all runs.

    Returns
    -------
    Results
        The scores of all runs.

    Raises
    ------
    RunsFailed
        After all other runs are stored, if some raised an error.

    References
    ----------
    Tanabe and Ishibuchi (2019).
    """
    plan = plan_study(study, problems, entries, runs, seed, options, nondominated)
    return run_plan(
        default_folder(plan) if out is None else Path(out), plan, jobs, scheduler, progress
    )


def run_plan(
    folder: Path,
    plan: PaperPlan,
    jobs: int | None,
    scheduler: str | None,
    progress: Callable[[int, int], None] | None,
) -> Results:
    """Fill a folder with the runs of a plan, and with the populations that the figures show."""
    # Imported here, so that `load` does not wait for the compiler's libraries.
    from nimmo_ref.paper.median_runs import keep_median_populations
    from nimmo_ref.study.runner import fill

    return fill(folder, plan, jobs, scheduler, progress, finish=keep_median_populations)


def default_folder(plan: PaperPlan) -> Path:
    """Return the folder of a study that was given none. A whole study's has its plain name."""
    from nimmo_ref.study.runner import HOME, folder_named_after

    return HOME / plan.study if plan == plan_study(plan.study) else folder_named_after(plan)
