"""``compare``: a user's runs ranked against our stored runs."""

import os
import shutil
import tempfile
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import problems as builtin
from nimmo_ref.algorithms.registry import ALGORITHMS
from nimmo_ref.core.settings import PAPER_RUNS
from nimmo_ref.files.inventory import Inventory, score_inventory, take_inventory
from nimmo_ref.files.types import Hints
from nimmo_ref.paper.baselines import misfits, require_protocol, stored_baseline, wanted_problems
from nimmo_ref.paper.plans import OWN, plan_study
from nimmo_ref.paper.studies import load
from nimmo_ref.study import store
from nimmo_ref.study.baseline import Baseline, Runs, runs_of_study
from nimmo_ref.study.comparison import Comparison
from nimmo_ref.study.reports.caveats import caveats_of
from nimmo_ref.study.results import Results


class _SuitesRuns(int):
    """The default of ``runs``: the paper's 31, which gives way to a suite's own number."""


def compare(
    source: str | os.PathLike[str] | Any,
    *,
    name: str | None = None,
    problems: Iterable[str] | None = None,
    hints: Hints | None = None,
    runs: int = _SuitesRuns(PAPER_RUNS),
    seed: int = 0,
    out: str | os.PathLike[str] | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[int, int], None] | None = None,
    suite: str | None = None,
    pattern: str | None = None,
    mu: int | None = None,
    max_evals: int | None = None,
) -> Comparison:
    """Rank your runs against our stored runs. None of our algorithms is run.

    Parameters
    ----------
    source
        A folder of result files, or a study folder; or an optimiser to run, which is a pymoo
        algorithm or a function ``optimizer(problem, mu, max_evals, seed)`` that returns its
        final solutions.
    name
        The heading of your column.
    problems
        Use only these of the suite's problems.
    hints, pattern
        For result files: how to read an ambiguous file, and how the files are named, as in
        ``"{algorithm}/{problem}_{run}.mat"``.
    runs, seed, out, jobs, scheduler, progress
        For an optimiser, as in ``run``. There are as many runs as the suite has, unless you say
        otherwise. Without ``out``, the runs are kept only if some of them fail.
    suite
        Compare with our runs on this suite. By default, the suite of a study folder, or else the
        paper's nine algorithms on the paper's problems. ``"paper"`` adds the five later ones.
    mu, max_evals
        The stored runs fix both, so any other value is an error. ``run`` takes any values.

    Returns
    -------
    Comparison
        The scores, the tables, and warnings where the comparison is unfair.
    """
    if name is not None and not name.strip():
        raise ValueError("the name is empty")
    folder = Path(source) if isinstance(source, str | os.PathLike) else None
    study = load(folder) if folder and holds_study(folder, pattern) else None
    if suite is None and study and study.plan.suite != "paper":
        suite = study.plan.suite
    protocol = builtin.suite(suite or "paper")
    wanted = wanted_problems(problems, protocol)
    require_protocol(protocol, wanted, mu, max_evals)
    if folder and not study:
        return compare_inventory(
            inventory_of(folder, None if problems is None else wanted, hints, suite, pattern),
            suite,
            name,
        )
    baseline = stored_baseline(suite)
    if study:
        return _beside(
            runs_of_study(study), baseline, wanted, name, misfits(study, baseline, wanted)
        )
    label = _heading(name or getattr(source, "__name__", type(source).__name__))
    count = protocol.runs if isinstance(runs, _SuitesRuns) else runs
    grid = {"problems": wanted, "suite": suite, "runs": count, "seed": seed}
    results = _run(label, source, grid, out, jobs, scheduler, progress)
    return _beside(runs_of_study(results), baseline, wanted, name, [])


def holds_study(folder: Path, pattern: str | None) -> bool:
    """Say whether a folder is read as a study. Result files may have a manifest of their own."""
    return pattern is None and store.is_study_folder(folder) and (folder / store.RUNS).is_file()


def inventory_of(
    folder: Path,
    problems: Iterable[str] | None,
    hints: Hints | None,
    suite: str | None,
    pattern: str | None,
) -> Inventory:
    """Find out what each result file of a folder is."""
    protocol = builtin.suite(suite or "paper")
    wanted = None if problems is None else wanted_problems(problems, protocol)
    named = None if suite is None else protocol.name
    return take_inventory(
        folder, hints=hints or Hints(), pattern=pattern, suite=named, problems=wanted
    )


def compare_inventory(inventory: Inventory, suite: str | None, name: str | None) -> Comparison:
    """Score the runs of an inventory, and lay them beside the stored runs."""
    baseline = stored_baseline(suite)
    wanted = baseline.first.plan.problems
    return _beside(score_inventory(inventory), baseline, wanted, name, inventory.warnings())


def _beside(
    found: Runs,
    baseline: Baseline,
    wanted: Sequence[str],
    name: str | None,
    warnings: Sequence[str],
) -> Comparison:
    """Give a user's runs their headings, and lay them beside the baseline."""
    if name is not None and not name.strip():
        raise ValueError("the name is empty")
    if name and len(found) > 1:
        raise ValueError(f"one name cannot head the columns of {', '.join(found)}")
    columns = {_heading(name or label): column for label, column in found.items()}
    if len(columns) < len(found):
        raise ValueError(f"these names cannot be told apart: {list(found)}")
    scores, unfair = baseline.beside(columns, wanted)
    notes = caveats_of(scores, baseline.entries)
    return Comparison(tuple(columns), scores, (*warnings, *unfair), tuple(notes), baseline)


def _heading(name: str) -> str:
    printable = "".join(c if c.isprintable() else " " for c in name).strip()
    return f"{printable} (yours)" if printable in ALGORITHMS else printable


def _run(
    label: str,
    optimizer: Any,
    grid: dict[str, Any],
    out: str | os.PathLike[str] | None,
    jobs: int | None,
    scheduler: str | None,
    progress: Callable[[int, int], None] | None,
) -> Results:
    from nimmo_ref.study.planning.request import make_plan
    from nimmo_ref.study.runner import RunsFailed, fill

    plan = make_plan([{"name": label, "algorithm": optimizer}], **grid)
    folder = Path(tempfile.mkdtemp(prefix="nimmo-compare-") if out is None else out)
    if grid["suite"] is None:  # stored as the study "own" of format 1, as it has always been
        old = plan_study("nimmo", plan.problems, runs=plan.runs, seed=plan.seed)
        plan = replace(old, study=OWN, entries=tuple(replace(e, mu=None) for e in plan.entries))
    is_wanted = out is not None
    try:
        return fill(folder, plan, jobs, scheduler, progress)
    except RunsFailed:
        is_wanted = True  # the error says that the other runs are kept there
        raise
    finally:
        if not is_wanted:
            shutil.rmtree(folder, ignore_errors=True)
