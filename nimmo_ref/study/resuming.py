"""Opening a study folder: which stored runs may stay when a study is resumed or extended."""

import math
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from nimmo_ref.study import populations, references, store
from nimmo_ref.study.parallel.batches import Failure
from nimmo_ref.study.parallel.executors import Executor
from nimmo_ref.study.plan import Entry, Instance, Plan, RunKey
from nimmo_ref.study.planning.keys import naming
from nimmo_ref.study.results import plan_in, require_planned
from nimmo_ref.study.store import Row, Rows
from nimmo_ref.study.worker import Job

OUR_FILES = (
    store.RUNS,
    populations.FOLDER,
    "populations.csv",
    references.FOLDER,
    "tables",
    "report",
)
ENVIRONMENT = ("versions", "platform", "code")

# A changed run differs in its first digits. Only the last bit of a score, which passes through
# NumPy's power function, depends on the processor.
SCORE_TOLERANCE = 1e-12


@dataclass(frozen=True)
class Changes:
    """What the user says about algorithms and problems that changed since the folder was made."""

    redo: Collection[str] = ()  # the names whose stored runs are discarded
    accepted: bool = False  # edits of the user's code do not alter its results


def stored_study(
    folder: Path, plan: Plan, changes: Changes
) -> tuple[dict[str, Any], Rows, list[RunKey]]:
    """Return the folder's manifest, the rows that stay, and the runs that are to be discarded.

    Raise ``ValueError`` if the plan neither repeats nor extends the folder's study.
    """
    if not store.is_study_folder(folder):
        for name in OUR_FILES:
            if (folder / name).exists():
                raise ValueError(
                    f"{folder} has {name} but no {store.MANIFEST}; choose another folder"
                )
        return {}, {}, []
    manifest = store.read_manifest(folder)
    if manifest["format"] != plan.FORMAT:
        raise ValueError(
            f"{folder} holds a study of format {manifest['format']}, which only the command that "
            "began it can continue; choose another folder"
        )
    if plan.FORMAT == Plan.FORMAT:
        old = plan_in(folder, manifest)
        obstacles = list(_obstacles(old, plan, changes.redo))
    else:  # format 1 can be resumed, but not extended
        old, obstacles = plan, _differences(manifest.get("settings", {}), plan.settings())
    if obstacles:
        raise ValueError(
            f"{folder} holds a study with other settings ({'; '.join(obstacles)}); "
            "choose another folder"
        )
    rows = store.read_rows(folder, plan.value_columns)
    require_planned(folder, old, rows)
    with naming("redo"):
        known = {*old.problems, *plan.problems, *(e.name for e in (*old.entries, *plan.entries))}
        if unknown := set(changes.redo) - known:
            raise ValueError(f"the study has no {unknown.pop()!r}, only {', '.join(sorted(known))}")
    discarded = [run for run in old.all_runs() if {run.algorithm, run.problem} & {*changes.redo}]
    for run in discarded:
        rows.pop(run, None)
    if not changes.accepted:
        _require_same_code(folder, old, plan, rows)
    return manifest, rows, discarded


def _obstacles(old: Plan, new: Plan, redo: Collection[str]) -> Iterator[str]:
    """A study may gain algorithms, problems and seeds. Nothing else may change."""
    before, now = old.settings(), new.settings()
    fixed = ("suite", "nondominated", "indicators", "checkpoints")
    yield from _differences(before, {key: now[key] for key in fixed})
    if old.seed < new.seed or old.seeds.stop > new.seeds.stop:
        yield from _differences(before, {key: now[key] for key in ("runs", "seed")})
    for key in ("algorithms", "problems"):
        parts = {part["name"]: part for part in now[key]}
        for part in (part for part in before[key] if part["name"] not in redo):
            if (name := part["name"]) not in parts:
                yield f"{key}: it also has {name}, so name that too"
                continue
            fields = [field for field in part | parts[name] if field != "source"]
            changed = _differences(part, {field: parts[name].get(field) for field in fields})
            yield from (f"{key}: {name} has {change}" for change in changed)


def _differences(old: Mapping[str, object], new: Mapping[str, object]) -> list[str]:
    return [f"{k}: {old.get(k)} there, {new[k]} here" for k in new if old.get(k) != new[k]]


def _require_same_code(folder: Path, old: Plan, new: Plan, rows: Rows) -> None:
    used = {name for run in rows for name in (run.algorithm, run.problem)}
    parts: list[tuple[Sequence[Entry | Instance], Sequence[Entry | Instance]]]
    parts = [(old.entries, new.entries), (old.instances, new.instances)]
    for before, now in parts:
        marks = {part.name: part.source and part.source.identity for part in before}
        for part in (part for part in now if part.name in used and part.name in marks):
            if marks[part.name] != (part.source and part.source.identity):
                code = part.source.code if part.source else part.name
                raise ValueError(
                    f"the code of {part.name} ({code}) has changed since its runs in {folder} were "
                    f"made. Add --redo {part.name} to make them again, or --accept-changes if the "
                    "change cannot alter a result; in Python, redo=[...] or accept_changes=True"
                )


def checked_manifest(
    folder: Path,
    manifest: Mapping[str, Any],
    here: Mapping[str, Any],
    rows: Rows,
    job: Job,
    execute: Executor,
    *,
    adds_runs: bool,
) -> dict[str, Any]:
    """Check that the stored rows fit the environment ``here``, and return the new manifest.

    A finished study may be opened anywhere, but not with other code or reference sets of a user's.
    """
    plan, used = job.plan, dict.fromkeys(run.problem for run in rows)
    watched = (name for name in used if adds_runs or plan.instance(name).source)
    _require_same_references(folder, manifest, here, watched)
    if not adds_runs and manifest.get("code") in (None, here.get("code")):
        return {**manifest, "settings": plan.settings()}
    job.prepare(execute, plan.all_runs())
    _require_same_runs(folder, manifest, here, rows, job, execute)
    return _next_manifest(plan, manifest, here, has_rows=bool(rows))


def _require_same_references(
    folder: Path, manifest: Mapping[str, Any], here: Mapping[str, Any], problems: Iterable[str]
) -> None:
    """Raise ``ValueError`` if the stored runs on these problems had other reference sets."""
    for problem in problems:
        if manifest.get("reference_sets", {}).get(problem) != here["reference_sets"][problem]:
            raise ValueError(
                f"{folder} was begun with other reference sets of {problem}, so new scores would "
                "not fit the old; continue it as it was begun, or choose another folder"
            )


def _require_same_runs(
    folder: Path,
    manifest: Mapping[str, Any],
    here: Mapping[str, Any],
    rows: Rows,
    job: Job,
    execute: Executor,
) -> None:
    """Make some stored runs again, and raise ``ValueError`` unless they come out the same.

    A user's runs may be costly, so they are repeated only under other versions or on another
    platform. Ours are always repeated: a version number does not prove that code is unchanged.
    """
    moved = [
        change
        for key in ENVIRONMENT
        for change in _differences(manifest.get(key, {}), here.get(key, {}))
    ]
    where = f"was begun elsewhere ({'; '.join(moved)})" if moved else "was begun with other code"
    advice = (
        "so new rows would not fit the old; finish it as it was begun, or choose another folder"
    )
    libm = manifest.get("platform", {}).get("arithmetic", {}).get("libm")
    if rows and libm != here["platform"]["arithmetic"]["libm"]:
        raise ValueError(f"{folder} {where}: exp, pow, sin or cos round differently here, {advice}")
    checked = _sample([run for run in rows if moved or not job.uses_own_code(run)])
    for run, row in execute(replace(job, keep_populations=False).scores, checked):
        if isinstance(row, Failure):
            raise ValueError(f"{folder} {where}, and {run} now fails: {row.message}")
        if not rows_agree(rows[run], row):
            raise ValueError(f"{folder} {where}: {run} now gives another result, {advice}")


def _sample(runs: Sequence[RunKey]) -> list[RunKey]:
    """Return a few runs that between them have every algorithm and every problem."""
    chosen: list[RunKey] = []
    algorithms, problems = set(), set()
    for needed in (2, 1):  # first the runs that bring both a new algorithm and a new problem
        for run in runs:
            if (run.algorithm not in algorithms) + (run.problem not in problems) >= needed:
                chosen.append(run)
                algorithms.add(run.algorithm)
                problems.add(run.problem)
    return chosen


def rows_agree(stored: Row, new: Row) -> bool:
    """Say whether a run came out as stored. Only the stored row has IGD against a union front."""
    return all(
        math.isclose(stored.get(name, math.nan), value, rel_tol=SCORE_TOLERANCE)
        for name, value in new.items()
    )


def _next_manifest(
    plan: Plan, old: Mapping[str, Any], here: Mapping[str, Any], *, has_rows: bool
) -> dict[str, Any]:
    """Return the manifest with which runs are added. It names every environment that made some."""
    manifest = {"format": plan.FORMAT, "settings": plan.settings(), **here}
    if not has_rows:
        return manifest
    first, now = ({key: facts[key] for key in ENVIRONMENT if key in facts} for facts in (old, here))
    later = list(old.get("continued_with", []))
    if now != first and now not in later:
        later.append(now)
    manifest.pop("code", None)
    return manifest | first | ({"continued_with": later} if later else {})
