"""From a path to populations, whatever the format."""

import os
import re
from dataclasses import replace
from pathlib import Path

from nimmo_ref.core.problem_forms import as_problem
from nimmo_ref.core.scoring import Reference, reference_if_known
from nimmo_ref.files import problem_match as evidence
from nimmo_ref.files.columns import MEANING, detect_layout, given_layout, role_in_name, sizes_of
from nimmo_ref.files.containers.formats import binary_runs
from nimmo_ref.files.tables.cells import Table
from nimmo_ref.files.tables.logs import declared_runs
from nimmo_ref.files.tables.runs import runs_of
from nimmo_ref.files.tables.text import decode, rows_of
from nimmo_ref.files.types import MAX_BYTES, Block, Found, Hints, Population, refuse_if_beyond
from problems import Problem

JMETAL_NAME = re.compile(r"(VAR|FUN)(?![a-z])(.*)", re.I)


def read(
    path: str | os.PathLike[str], problem: Problem | str | None = None, hints: Hints | None = None
) -> list[Population]:
    """Return the runs in a result file. The format is taken from the content.

    With a ``problem``, unnamed columns are told apart by evaluating them, the bounds and the
    stored objectives are checked, and missing objectives are computed. jMetal's VAR and FUN files
    are read together, whichever is named. What cannot be decided raises ``ValueError``, and the
    message names the field of ``hints`` that settles it.
    """
    reference = (
        Reference(None, None) if problem is None else reference_if_known(as_problem(problem))
    )
    return populations(Path(path), reference, hints or Hints())


def populations(path: Path, reference: Reference, hints: Hints) -> list[Population]:
    return [_checked(found, str(path), reference) for found in find_runs(path, reference, hints)]


def find_runs(
    path: Path, reference: Reference, hints: Hints, ambiguous: str | None = None
) -> list[Found]:
    """Return the runs with their variables and objectives told apart, and of the right widths.

    ``ambiguous`` says what a matrix holds whose width fits both.
    """
    files = jmetal_pair(path)
    runs = _found_in(path, hints, may_split=not files)
    if len(files) == 2 and len(runs) == 1 and runs[0].unnamed:
        parts = {
            role: (runs if file == path else _found_in(file, hints, may_split=False))[0]
            for role, file in files.items()
        }
        X, F = (parts[role].unnamed or getattr(parts[role], role.upper()) for role in "xf")
        runs = [Found(X, F, notes=parts["x"].notes + parts["f"].notes)]
    for found in runs:
        if block := found.unnamed:
            sizes = sizes_of(reference)
            if hints.columns:
                layout = given_layout(hints.columns, block, sizes)
            elif files and block.width != sum(sizes.values()) * (len(sizes) == 2):
                layout = {role: slice(None) for role in files}
            else:
                layout, note = detect_layout(block, reference, role_in_name(path), ambiguous)
                if note:
                    found.notes.append(note)
            found.X, found.F = (
                block.columns(layout[role]) if role in layout else None for role in "xf"
            )
        _check_shapes(found, reference)
    return runs


def jmetal_pair(path: Path) -> dict[str, Path]:
    """Return the files of variables and of objectives, as far as they exist, if this is one."""
    if not (match := JMETAL_NAME.fullmatch(path.name)):
        return {}
    role, other, prefix = ("x", "f", "fun") if match[1].lower() == "var" else ("f", "x", "var")
    wanted = f"{prefix}{match[2]}".casefold()
    beside = path.parent.iterdir() if path.parent.is_dir() else ()
    partners = [file for file in beside if file.name.casefold() == wanted]
    return {role: path} | ({other: partners[0]} if partners else {})


def _found_in(path: Path, hints: Hints, *, may_split: bool) -> list[Found]:
    if not path.is_file():
        kind = (
            "is a folder; `nimmo compare` reads folders"
            if path.is_dir()
            else "is not a file that exists"
        )
        raise ValueError(f"{path} {kind}")
    refuse_if_beyond(path.stat().st_size, MAX_BYTES, "bytes", str(path))
    if (runs := binary_runs(path, hints)) is not None:
        return runs
    rows, separator = rows_of(
        decode(path.read_bytes(), str(path), hints.encoding), str(path), hints
    )
    table = Table(rows, str(path), separator, hints)
    return declared_runs(table) or runs_of(table, may_split=may_split)


def _check_shapes(found: Found, reference: Reference) -> None:
    for role, size in sizes_of(reference).items():
        block: Block | None = found.X if role == "x" else found.F
        if block and block.width != size:
            whose = reference.problem.name if reference.problem else "the reference set"
            raise ValueError(
                f"{block.source} has {block.width} {MEANING[role]}, but {whose} has {size}"
            )
    if found.paired and found.X and found.F and len(found.X.values) != len(found.F.values):
        raise ValueError(
            f"{found.X.source} has {len(found.X.values)} points, but {found.F.source} has "
            f"{len(found.F.values)}"
        )


def _checked(found: Found, source: str, reference: Reference) -> Population:
    """Hold a run against the problem, if there is one. Our objectives replace wrong ones."""
    X, F, problem = found.X, found.F, reference.problem
    run = Population(
        source,
        found.label,
        X.values if X else None,
        F.values if F else None,
        found.paired,
        tuple(found.notes),
    )
    if not (problem and X):
        return run
    evidence.check_bounds(X, F, problem)
    if F is None:
        return replace(run, F=evidence.evaluate(X.values, problem))
    if len(F.values) != len(X.values):
        return run
    if not (mismatch := evidence.describe_mismatch(X, F, problem)):
        return replace(run, paired=True)
    if not found.paired and not evidence.variant_that_fits(X.values, F.values, problem):
        note = (
            "the rows of the set and the front do not correspond, or the problem differs; each is "
            "scored as it is"
        )
        return replace(run, notes=(*run.notes, note))
    notes = (*run.notes, f"{mismatch}. Ours are scored")
    return replace(run, F=evidence.evaluate(X.values, problem), paired=True, notes=notes)
