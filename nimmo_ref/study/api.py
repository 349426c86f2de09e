"""``run``: any algorithms on any problems."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from nimmo_ref.study.plan import Plan
from nimmo_ref.study.planning.keys import checked_flag, checked_text, listed
from nimmo_ref.study.planning.request import make_plan
from nimmo_ref.study.results import Results
from nimmo_ref.study.resuming import Changes
from nimmo_ref.study.runner import Progress, fill, folder_named_after


def run(
    algorithms: Any,
    problems: Any = None,
    *,
    suite: str | None = None,
    runs: int | None = None,
    seed: int = 0,
    mu: int | None = None,
    max_evals: int | None = None,
    checkpoints: int | Iterable[int] | None = None,
    nondominated: bool | None = None,
    indicators: Iterable[str] | None = None,
    keep_populations: bool = False,
    jobs: int | None = None,
    scheduler: str | None = None,
    out: str | os.PathLike[str] | None = None,
    redo: Iterable[str] | None = None,
    accept_changes: bool = False,
    progress: Progress | None = None,
) -> Results:
    """Run each algorithm several times on each problem, and store the scores in a study folder.

    Runs that the folder already has are not made again. So the same call resumes an interrupted
    study, and a call with more algorithms, problems or runs extends a finished one.

    Parameters
    ----------
    algorithms
        A list, or a dictionary from names to algorithms. An algorithm is one of ours, such as
        ``"NIMMO"`` or ``"NIMMO(T=40)"``; a function ``f(problem, mu, max_evals, seed)`` that
        returns its final solutions, or ``"file.py:f"``; or one of pymoo's, as ``"pymoo:NSGA2"``,
        a class or an instance. A dictionary with the key ``algorithm`` may add the keys ``name``,
        ``mu``, ``T``, ``kappa`` and ``options``.
    problems
        A list, or a dictionary from names to problems. A problem is the name of a built-in one,
        a ``Problem``, a pymoo problem, or ``"file.py:p"``. A dictionary with the key ``problem``
        may add the keys ``name``, ``mu`` and ``max_evals``. By default, all of the suite's.
    suite
        One of ``problems.SUITES``. Its protocol sets each of the following that is None.
    runs, seed
        The seeds are ``seed`` to ``seed + runs - 1``. Without a suite there are 31 runs.
    mu, max_evals
        The population size and the budget. Without a suite they default as in ``minimize``.
    checkpoints
        Also measure IGDX and IGD during each run: at this many evenly spaced points, or at the
        numbers of evaluations in a list.
    nondominated
        Whether only the non-dominated members are scored. Without a suite, they are.
    indicators
        What the tables show: any of igd, igdx, cr, psp, psp_noroot, rpsp, igdm, rhv and rhv_cec.
        Without a suite, igdx, igd and psp.
    keep_populations
        Keep the final population of every run. Runs of your own code are kept in any case.
    jobs, scheduler
        The number of processes, by default one for each core; or a Dask scheduler's address.
    out
        The study folder. By default it is under ``nimmo-results``, named after the settings.
    redo
        The names of algorithms or problems whose stored runs are discarded first.
    accept_changes
        Keep the stored runs of your own code although that code has been edited since.
    progress
        Called after each run with the number of finished runs and the number of all runs.

    Returns
    -------
    Results
        The scores of all runs. ``study.report`` makes tables and plots of them.

    Raises
    ------
    ValueError
        Before anything runs, if an argument is wrong or the folder holds another study.
    RunsFailed
        After all other runs are stored, if some raised an error.
    """
    plan = make_plan(
        algorithms,
        problems,
        suite=suite,
        runs=runs,
        seed=seed,
        mu=mu,
        max_evals=max_evals,
        checkpoints=checkpoints,
        nondominated=nondominated,
        indicators=indicators,
    )
    return run_plan(
        plan,
        keep_populations=keep_populations,
        jobs=jobs,
        scheduler=scheduler,
        out=out,
        redo=redo,
        accept_changes=accept_changes,
        progress=progress,
    )


def run_plan(
    plan: Plan,
    *,
    keep_populations: bool = False,
    jobs: int | None = None,
    scheduler: str | None = None,
    out: str | os.PathLike[str] | None = None,
    redo: Iterable[str] | None = None,
    accept_changes: bool = False,
    progress: Progress | None = None,
) -> Results:
    """Do the work of ``run`` for a plan that is already checked."""
    return fill(
        folder_named_after(plan) if out is None else Path(out),
        plan,
        jobs,
        None if scheduler is None else checked_text(scheduler, "scheduler"),
        progress,
        keep_populations=checked_flag(keep_populations, "keep_populations"),
        changes=Changes(listed(redo, "redo") if redo else (), accept_changes),
    )
