"""``compare``: a user's runs ranked against our stored runs, on any suite that has some."""

import os
import shutil
import tempfile
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import golden
import problems as builtin
from nimmo_ref.algorithms.registry import ALGORITHMS
from nimmo_ref.core.scoring import INDICATORS
from nimmo_ref.core.settings import PAPER_RUNS
from nimmo_ref.files.types import Hints
from nimmo_ref.paper.plans import COLUMNS, OWN, PaperPlan, plan_study
from nimmo_ref.paper.studies import load
from nimmo_ref.study import store
from nimmo_ref.study.baseline import Baseline, Runs, runs_of_study
from nimmo_ref.study.caveats import caveats_of
from nimmo_ref.study.comparison import Comparison
from nimmo_ref.study.keys import listed
from nimmo_ref.study.results import Results
from problems.suites import suites_of

if TYPE_CHECKING:
    from nimmo_ref.study.plan import Plan

BASELINES = golden.RESULTS.with_name("baselines")
RUN_THEM_YOURSELF = (
    "To compare there, run our algorithms beside yours: study.run([your_optimizer, 'NIMMO', ...], "
    "problems, max_evals=...), or `nimmo study`; study.report or `nimmo report` makes the tables"
)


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
    study = load(folder) if folder and store.is_study_folder(folder) else None
    if suite is None and study and study.plan.suite != "paper":
        suite = study.plan.suite
    baseline = stored_baseline(suite)
    protocol = baseline.first.plan
    wanted = wanted_problems(problems, protocol)
    for key, value in (("mu", mu), ("max_evals", max_evals)):
        if value is not None and any(
            value != getattr(builtin.suite(str(protocol.suite)), key)(p) for p in wanted
        ):
            raise ValueError(f"there are no stored runs with {key} = {value}. {RUN_THEM_YOURSELF}")
    if folder is None:
        label = _heading(name or getattr(source, "__name__", type(source).__name__))
        count = protocol.runs if isinstance(runs, _SuitesRuns) else runs
        grid = {"problems": wanted, "suite": protocol.suite, "runs": count, "seed": seed}
        found, warnings = (
            runs_of_study(_run(label, source, grid, out, jobs, scheduler, progress)),
            [],
        )
    elif study:
        found, warnings = runs_of_study(study), _misfits(study, baseline, wanted)
    else:
        found, warnings = _runs_of_files(folder, wanted, hints or Hints())
    return compare_runs(found, baseline, wanted, name, warnings)


def compare_runs(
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


def stored_baseline(suite: str | None) -> Baseline:
    """Return our runs on a suite; for None, those of the paper's nine algorithms."""
    protocol = builtin.suite(suite or "paper")
    folder, parts = BASELINES / protocol.name, []
    if protocol.name == "paper":
        parts.append((load(), "comparison"))
        columns = {metric: COLUMNS[metric] for metric in golden.METRICS}
    else:
        columns = {INDICATORS[key].label: key for key in protocol.indicators}
    if suite is None:
        return Baseline("the paper's nine algorithms", parts, columns)
    if not store.is_study_folder(folder):
        raise ValueError(
            f"there are no stored runs on the suite {protocol.name}. {RUN_THEM_YOURSELF}"
        )
    stored = load(folder)
    parts.append((stored, stored.plan.name))
    return Baseline(f"our stored runs on {protocol.title}", parts, columns)


def wanted_problems(names: Iterable[str] | None, protocol: "Plan") -> list[str]:
    """Return the problems that a user names, in the order of the stored runs."""
    if names is None:
        return list(protocol.problems)
    suite, spelt = builtin.suite(str(protocol.suite)), set()
    for name in listed(names, "problems"):
        if not isinstance(name, str) or ".py:" in name:
            raise ValueError(
                f"there are no stored runs on a problem of your own. {RUN_THEM_YOURSELF}"
            )
        try:
            ours = suite.resolve(name)
        except ValueError:
            ours = builtin.get(name).name  # for an unknown name, this error suggests the nearest
        if ours not in protocol.problems:
            others = [
                other for other in suites_of(ours) if store.is_study_folder(BASELINES / other)
            ]
            advice = (
                f"It is in the suite {' and '.join(others)}, so name that suite"
                if others
                else RUN_THEM_YOURSELF
            )
            raise ValueError(
                f"there are no stored runs on {ours} among the problems of {suite.title}. {advice}"
            )
        spelt.add(ours)
    return [name for name in protocol.problems if name in spelt]


def _heading(name: str) -> str:
    printable = "".join(c if c.isprintable() else " " for c in name).strip()
    return f"{printable} (yours)" if printable in ALGORITHMS else printable


def _misfits(study: Results, baseline: Baseline, wanted: Sequence[str]) -> list[str]:
    """Refuse a study whose scores mean something else. Return warnings about the rest."""
    plan, protocol = study.plan, baseline.first.plan
    ours = [instance.name for instance in plan.instances if not instance.source]
    fitting = [s for s in builtin.SUITES if ours and set(ours) <= set(builtin.suite(s).problems)]
    fitting = [s for s in fitting if store.is_study_folder(BASELINES / s)]
    advice = (
        f"Its problems are all in {' and '.join(fitting)}: add --suite {next(iter(fitting))}"
        if fitting
        else RUN_THEM_YOURSELF
    )
    if not set(ours) & set(protocol.problems):
        raise ValueError(f"{study.folder} has no problem in common with {baseline.title}. {advice}")
    for name in (name for name in wanted if name in ours):
        if study.manifest["reference_sets"].get(name) != baseline.first.manifest["reference_sets"][
            name
        ] and _same_arithmetic(study, baseline.first):
            raise ValueError(
                f"{study.folder} was scored against other reference sets of {name} "
                "than our stored runs were"
            )
    warnings = []
    if left_out := [
        name for name in plan.problems if name not in ours or name not in protocol.problems
    ]:
        warnings.append(f"There are no stored runs here on {', '.join(left_out)}. {advice}.")
    if plan.nondominated != protocol.nondominated:
        sets = {True: "only the non-dominated members", False: "all members"}
        warnings.append(
            f"Your study scored {sets[plan.nondominated]}, but our stored runs scored "
            f"{sets[protocol.nondominated]}. Run it with --suite {protocol.suite} "
            "to follow the protocol."
        )
    return warnings


def _same_arithmetic(one: Results, other: Results) -> bool:
    """On another platform, the last bits of a reference set, and so its hash, may differ."""
    return bool(one.manifest.get("platform") == other.manifest.get("platform"))


def _run(
    label: str,
    optimizer: Any,
    grid: dict[str, Any],
    out: str | os.PathLike[str] | None,
    jobs: int | None,
    scheduler: str | None,
    progress: Callable[[int, int], None] | None,
) -> Results:
    from nimmo_ref.study.planning import make_plan
    from nimmo_ref.study.runner import RunsFailed, fill

    plan = make_plan([{"name": label, "algorithm": optimizer}], **grid)
    folder = Path(tempfile.mkdtemp(prefix="nimmo-compare-") if out is None else out)
    if store.is_study_folder(folder) and store.read_manifest(folder)["format"] == PaperPlan.FORMAT:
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


def _runs_of_files(folder: Path, wanted: Sequence[str], hints: Hints) -> tuple[Runs, list[str]]:
    from nimmo_ref.core.scoring import reference_of
    from nimmo_ref.files.folders import sort_out
    from nimmo_ref.files.scoring import read_all, record_of

    found: dict[str, Any] = {}
    for algorithm, by_problem in sort_out(folder)[0].items():
        for problem in (problem for problem in wanted if problem in by_problem):
            reference = reference_of(problem)
            records = [
                record_of(run, reference) for run in read_all(by_problem[problem], reference, hints)
            ]
            column = found.setdefault(algorithm or folder.resolve().name, {})
            column[problem] = [{k: v for k, v in r.items() if v is not None} for r in records]
    if not found:
        raise ValueError(f"{folder} has no result file on one of the paper's problems")
    return found, []
