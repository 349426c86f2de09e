"""The indicators of the runs in result files."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import metrics
import problems
from nimmo_ref.core import scoring as core_scoring
from nimmo_ref.core.scoring import INDICATORS, Reference
from nimmo_ref.files.hypervolume import hypervolume_record
from nimmo_ref.files.problem_match import evaluate
from nimmo_ref.files.reading import read_all
from nimmo_ref.files.references import reference_for
from nimmo_ref.files.types import Hints, Population
from problems import Problem
from problems.names import simplify

Paths = str | os.PathLike[str] | Iterable[str | os.PathLike[str]]

ALWAYS_GIVEN = ("igd", "igdx", "cr", "psp", "psp_noroot")


@dataclass(frozen=True)
class Wanted:
    """Which set is scored, and which indicators are added to the usual ones. See ``score``."""

    nondominated: bool = True
    igd_plus: bool = False
    hypervolume: bool | Sequence[float] = False
    indicators: tuple[str, ...] = ()


AS_IN_THE_PAPER = Wanted()


def score(
    paths: Paths,
    problem: Problem | str | None = None,
    *,
    reference: Paths | None = None,
    reference_columns: str | None = None,
    nondominated: bool | None = None,
    igd_plus: bool = False,
    hypervolume: bool | Sequence[float] = False,
    hints: Hints | None = None,
    indicators: Iterable[str] = (),
    suite: str | None = None,
) -> list[dict[str, Any]]:
    """Compute the indicators of each run in some result files, as ``nimmo score`` does.

    Parameters
    ----------
    paths
        One file or several.
    problem
        The problem, or the name of a built-in one. Its reference sets are used, if it has any.
    reference
        One or two files with the Pareto set and the front. They replace those of the problem.
    reference_columns
        As ``hints.columns``, for the reference files.
    nondominated
        Whether to remove the dominated members before scoring. By default they are removed, as in
        the NIMMO paper, unless the protocol of ``suite`` keeps them.
    igd_plus
        Add IGD+.
    hypervolume
        Add the hypervolume: True, or its reference point. By default that point lies a tenth of
        the reference front's range beyond the front's worst values. For many points in many
        objectives the value is approximate, and ``"hv_method"`` says so.
    hints
        Settings for files that can be read in more than one way.
    indicators
        More indicators to add, from ``"rpsp"``, ``"igdm"``, ``"rhv"`` and ``"rhv_cec"``.
    suite
        One of ``problems.SUITES``. The problem's name then has the meaning that it has in this
        suite, and the suite's indicators are added.

    Returns
    -------
    list of dict
        A record for each run, with its file, its indicators and its notes. An indicator that
        cannot be computed is None.
    """
    hints = hints or Hints()
    if suite and isinstance(problem, str):
        problem = problems.suite(suite).resolve(problem)
    wanted = wanted_for(suite, nondominated, indicators)
    wanted = replace(wanted, igd_plus=igd_plus, hypervolume=hypervolume)
    given = [] if reference is None else as_paths(reference)
    against, notes = reference_for(problem, given, reference_columns, hints)
    runs = read_all(as_paths(paths), against, hints)
    return [record_of(replace(run, notes=(*notes, *run.notes)), against, wanted) for run in runs]


def as_paths(paths: Paths) -> list[Path]:
    """Return one path or several as a list, which is not empty."""
    listed = [Path(paths)] if isinstance(paths, str | os.PathLike) else list(map(Path, paths))
    if not listed:
        raise ValueError("no file is given")
    return listed


def wanted_for(
    suite: str | None, nondominated: bool | None = None, indicators: Iterable[str] = ()
) -> Wanted:
    """Return the choices of a suite's protocol, with the user's own on top.

    An indicator may be given by its key or by its label, such as ``rhv`` or ``1/HV``.
    """
    protocol = problems.suite(suite or "paper")
    known = {simplify(name): key for key, one in INDICATORS.items() for name in (key, one.label)}
    names = [*protocol.indicators, *([indicators] if isinstance(indicators, str) else indicators)]
    if unknown := [name for name in names if simplify(name) not in known]:
        raise ValueError(f"unknown indicator {unknown[0]!r}; choose from {', '.join(INDICATORS)}")
    keys = {known[simplify(name)] for name in names}.difference(ALWAYS_GIVEN)
    return Wanted(
        protocol.nondominated if nondominated is None else nondominated,
        indicators=tuple(key for key in INDICATORS if key in keys),
    )


def scored_set(run: Population, reference: Reference, nondominated: bool) -> Population:
    """Return the members of a run that are scored: all, or the non-dominated ones."""
    X, F = run.X, run.F
    if not nondominated:
        return run
    if F is not None:
        kept = metrics.is_nondominated(F)
        F = F[kept]
        if X is None or run.paired:
            return replace(run, X=None if X is None else X[kept], F=F)
    assert X is not None
    if reference.problem:
        return replace(run, X=X[metrics.is_nondominated(evaluate(X, reference.problem))], F=F)
    note = "without each solution's objectives, all solutions are scored"
    return replace(run, F=F, notes=(*run.notes, note))


def record_of(
    whole: Population, reference: Reference, wanted: Wanted = AS_IN_THE_PAPER
) -> dict[str, Any]:
    """Return the record of one run, as ``score`` describes it."""
    run = scored_set(whole, reference, wanted.nondominated)
    # IGDM is the one indicator that needs each solution beside its own objectives.
    extra = [key for key in wanted.indicators if run.paired or key != "igdm"]
    scores = core_scoring.score(run.X, run.F, reference, extra=extra)
    if not scores:
        has, lacks = ("variables", "Pareto set") if run.F is None else ("objectives", "front")
        raise ValueError(
            f"{run.source} has only {has}, and the reference no {lacks}; "
            "--columns and --reference-columns say what unnamed columns hold"
        )
    n_points, n_scored = (len(p.F if p.X is None else p.X) for p in (whole, run))  # type: ignore[arg-type]
    record: dict[str, Any] = {"file": run.source, "run": run.label}
    record |= {"n_points": n_points, "n_scored": n_scored}
    record |= {key: scores.get(key) for key in (*ALWAYS_GIVEN, "subsets")}
    record["n_subsets"] = reference.n_subsets
    record |= {key: scores.get(key) for key in wanted.indicators}
    notes = [
        *run.notes,
        *(_why_missing(key, run) for key in wanted.indicators if key not in scores),
    ]
    if wanted.igd_plus:
        F, front = run.F, reference.F
        record["igd_plus"] = None if F is None or front is None else metrics.igd_plus(F, front)
    if wanted.hypervolume is not False:
        point = None if isinstance(wanted.hypervolume, bool) else wanted.hypervolume
        volume, remarks = hypervolume_record(run.F, reference, point)
        record, notes = record | volume, notes + remarks
    return record | {"notes": notes}


def _why_missing(key: str, run: Population) -> str:
    lacks_variables = key in ("rpsp", "igdm") and (run.X is None or not run.paired)
    needs = "the variables of each solution" if lacks_variables else INDICATORS[key].needs
    return f"{INDICATORS[key].label} needs {needs}"
