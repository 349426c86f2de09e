"""The indicators of the runs in result files."""

import os
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

import metrics
from nimmo_ref.core import scoring as _scoring
from nimmo_ref.core.arrays import Array
from nimmo_ref.core.problem_forms import as_problem
from nimmo_ref.core.scoring import Reference, reference_if_known
from nimmo_ref.files.columns import role_in_name
from nimmo_ref.files.problem_match import evaluate
from nimmo_ref.files.reading import find_runs, jmetal_pair, populations
from nimmo_ref.files.types import Hints, Population
from problems import Problem

Paths = str | os.PathLike[str] | Iterable[str | os.PathLike[str]]

INDICATORS = ("igd", "igdx", "cr", "psp", "psp_noroot")
# Exact hypervolume takes minutes beyond this many points for this many objectives.
MOST_POINTS_FOR_HYPERVOLUME = {5: 20_000, 6: 2000, 7: 600, 8: 300, 9: 150, 10: 100}


def score(
    paths: Paths,
    problem: Problem | str | None = None,
    *,
    reference: Paths | None = None,
    reference_columns: str | None = None,
    nondominated: bool = True,
    igd_plus: bool = False,
    hypervolume: bool | Sequence[float] = False,
    hints: Hints | None = None,
) -> list[dict[str, Any]]:
    """Return what ``nimmo score --json`` prints: a dict for each run in the files.

    Parameters
    ----------
    problem, reference
        A problem, or one or two files with the Pareto set and front, or both.
    reference_columns
        As ``hints.columns``, for the reference files.
    nondominated
        Score the non-dominated members, as the paper does, or else all.
    igd_plus, hypervolume
        Add these. The hypervolume's reference point may be given; by default it lies a tenth of
        the reference front's range beyond that front's worst values.
    """
    hints = hints or Hints()
    against, notes = reference_for(problem, reference, reference_columns, hints)
    return [
        record_of(run, against, nondominated, igd_plus, hypervolume)
        for run in read_all(paths, against, hints, notes)
    ]


def as_paths(paths: Paths) -> list[Path]:
    listed = [Path(paths)] if isinstance(paths, str | os.PathLike) else list(map(Path, paths))
    if not listed:
        raise ValueError("no file is given")
    return listed


def read_all(
    paths: Paths, reference: Reference, hints: Hints, notes: Sequence[str] = ()
) -> Iterator[Population]:
    """Each run comes once, even if both of jMetal's files are named, or one file twice."""
    seen: set[Path] = set()
    for path in as_paths(paths):
        if path.resolve() not in seen:
            runs = populations(path, reference, hints)
            is_whole = runs[0].X is not None and runs[0].F is not None
            seen.update(
                file.resolve() for file in [path, *(jmetal_pair(path).values() if is_whole else [])]
            )
            yield from (replace(run, notes=(*notes, *run.notes)) for run in runs)


def reference_for(
    problem: Problem | str | None, paths: Paths | None, columns: str | None, hints: Hints
) -> tuple[Reference, list[str]]:
    """A reference file is taken as it is: repeated and dominated rows stay."""
    if problem is None and paths is None:
        raise ValueError(
            "name the problem with --problem, or give its reference set with --reference"
        )
    known = Reference(None, None) if problem is None else reference_if_known(as_problem(problem))
    sets: dict[str, Array] = {}
    notes, usual = [], "x" if hints.columns == "x" else "f"
    for path in [] if paths is None else as_paths(paths):
        own = Hints(columns, hints.decimal, hints.encoding, hints.header, split=False)
        try:
            runs = find_runs(
                path, known, own, None if known.problem else role_in_name(path) or usual
            )
        except ValueError as error:
            raise ValueError(str(error).replace("--columns", "--reference-columns")) from None
        notes += [
            f"the reference: {note}".replace("--columns", "--reference-columns")
            for note in runs[0].notes
        ]
        for role in "XF":
            if blocks := [block.values for run in runs if (block := getattr(run, role))]:
                if role in sets and not np.array_equal(sets[role], np.vstack(blocks)):
                    kind = "Pareto set" if role == "X" else "front"
                    raise ValueError(
                        f"{path} gives a second {kind}; head the columns x1, x2, ... or f1, f2, ..."
                    )
                sets[role] = np.vstack(blocks)
    if "X" in sets and "F" not in sets and known.problem:
        sets["F"] = evaluate(sets["X"], known.problem)
    labels = None if "X" in sets else known.labels
    reference = Reference(sets.get("X", known.X), sets.get("F", known.F), known.problem, labels)
    if reference.X is None and reference.F is None:
        raise ValueError("only built-in problems have reference sets; give yours with --reference")
    return reference, notes


def scored_set(run: Population, reference: Reference, nondominated: bool) -> Population:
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
    return replace(
        run, F=F, notes=(*run.notes, "without each solution's objectives, all solutions are scored")
    )


def record_of(
    whole: Population,
    reference: Reference,
    nondominated: bool = True,
    igd_plus: bool = False,
    hypervolume: bool | Sequence[float] = False,
) -> dict[str, Any]:
    """An indicator that cannot be had is None."""
    run = scored_set(whole, reference, nondominated)
    scores = _scoring.score(run.X, run.F, reference)
    if not scores:
        has, lacks = ("variables", "Pareto set") if run.F is None else ("objectives", "front")
        raise ValueError(
            f"{run.source} has only {has}, and the reference no {lacks}; "
            "--columns and --reference-columns say what unnamed columns hold"
        )
    n_points, n_scored = (len(p.F if p.X is None else p.X) for p in (whole, run))  # type: ignore[arg-type]
    record: dict[str, Any] = {
        "file": run.source,
        "run": run.label,
        "n_points": n_points,
        "n_scored": n_scored,
    }
    record |= {name: scores.get(name) for name in (*INDICATORS, "subsets")}
    record["n_subsets"] = reference.n_subsets
    if igd_plus:
        record["igd_plus"] = (
            metrics.igd_plus(run.F, reference.F)
            if run.F is not None and reference.F is not None
            else None
        )
    if hypervolume is not False:
        record |= _hypervolume(run.F, reference, hypervolume)
    return record | {"notes": list(run.notes)}


def _hypervolume(
    F: Array | None, reference: Reference, point: bool | Sequence[float]
) -> dict[str, Any]:
    if isinstance(point, bool):
        if reference.F is None:
            raise ValueError(
                "without a reference front, the hypervolume needs a point: give --hv-point"
            )
        point = (reference.F.max(axis=0) + 0.1 * np.ptp(reference.F, axis=0)).tolist()
    if (
        F is not None
        and F.shape[1] > 4
        and len(F) > (most := MOST_POINTS_FOR_HYPERVOLUME.get(F.shape[1], 20))
    ):
        raise ValueError(
            f"the exact hypervolume of {len(F)} points in {F.shape[1]} objectives is beyond the "
            f"limit of {most} points"
        )
    assert not isinstance(point, bool)
    return {
        "hypervolume": None if F is None else metrics.hypervolume(F, point),
        "hv_point": list(point),
    }
