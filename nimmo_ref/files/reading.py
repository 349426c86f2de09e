"""From a path to populations, whatever the format.

A file is opened (``containers.formats``), the population is chosen among what it holds
(``containers.choice``), its columns get their roles (``roles``), and it is checked (``checking``).
"""

import os
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import problems
from nimmo_ref.core.problem_forms import as_problem
from nimmo_ref.core.scoring import Reference, reference_if_known
from nimmo_ref.files.checking import checked_population
from nimmo_ref.files.columns import sizes_of
from nimmo_ref.files.containers.choice import chosen_runs
from nimmo_ref.files.containers.formats import contents_of
from nimmo_ref.files.containers.tree import Contents
from nimmo_ref.files.pairs import (
    JMETAL_NAME,
    Pair,
    file_pairs,
    joined_runs,
    pair_in_folder,
    role_of_file,
)
from nimmo_ref.files.problem_match import gives_objectives
from nimmo_ref.files.problem_names import by_problem, in_suite
from nimmo_ref.files.roles import Clues, with_roles
from nimmo_ref.files.types import Found, Hints, Population
from problems import Problem


def read(
    path: str | os.PathLike[str], problem: Problem | str | None = None, hints: Hints | None = None
) -> list[Population]:
    """Read the runs in a result file. The format is taken from the content.

    Parameters
    ----------
    path
        The file. jMetal's VAR and FUN files are read together, whichever of them is named. So is
        any other pair of files in one folder, if evaluating shows that they belong together.
    problem
        The problem, or the name of a built-in one. With it, unnamed columns are told apart by
        evaluating them, the bounds and the stored objectives are checked, and missing objectives
        are computed.
    hints
        Settings for a file that can be read in more than one way.

    Returns
    -------
    list of Population
        The final set of each run.

    Raises
    ------
    ValueError
        If the file is damaged, does not fit the problem, or is ambiguous. In the last case the
        message names the flag that settles it, which is also a field of ``hints``.
    """
    known = Reference(None, None) if problem is None else reference_if_known(as_problem(problem))
    return list(read_all([Path(path)], known, hints or Hints()))


def read_all(paths: Sequence[Path], reference: Reference, hints: Hints) -> Iterator[Population]:
    """Yield the runs of several files. Each comes once, even if both files of a pair are named."""
    unread = {path.resolve(): path for path in reversed(paths)}
    pairs: dict[Path, Pair] = {}
    with suppress(ValueError):  # on Windows, paths on two drives have no folder in common
        top = Path(os.path.commonpath([file.parent for file in unread]))
        for x, f in file_pairs(unread, top).items():
            pairs[unread[x]] = pairs[unread[f]] = unread[x], unread[f]
    for path in paths:
        if not unread.pop(path.resolve(), None):
            continue
        if pair := pairs.get(path):
            runs = _opened_pair(pair, reference, hints)
        else:
            runs, pair = _with_neighbour(path, reference, hints) or (None, None)
        for file in pair if runs and pair else ():
            unread.pop(file.resolve(), None)
        runs = runs or chosen_runs(
            _about(open_file(path, hints), reference), reference, hints.sheet
        )
        for found in runs:
            for run in with_roles(found, reference, clues_of(path, hints)):
                yield checked_population(run, str(path), reference.problem)


def find_runs(
    path: Path,
    reference: Reference,
    hints: Hints,
    ambiguous: str | None = None,
    *,
    as_reference: bool = False,
) -> list[Found]:
    """Return the runs of a file with their roles settled, but not yet checked.

    Parameters
    ----------
    path, reference, hints
        The file, what is known of the problem, and the user's settings.
    ambiguous
        The role of a matrix whose width fits both, or None to decide by evidence.
    as_reference
        Look for the reference sets in a workspace, instead of a result.
    """
    if JMETAL_NAME.match(path.name) and (both := _with_neighbour(path, reference, hints)):
        runs = both[0]
    else:
        contents = _about(open_file(path, hints), reference)
        runs = chosen_runs(contents, reference, hints.sheet, as_reference=as_reference)
    clues = replace(clues_of(path, hints), usual=ambiguous)
    return [run for found in runs for run in with_roles(found, reference, clues)]


def open_file(path: Path, hints: Hints) -> Contents:
    """Return what a file holds. jMetal writes one run in a file, so its empty lines split none."""
    return contents_of(path, hints, may_split=not JMETAL_NAME.match(path.name))


def clues_of(path: Path, hints: Hints) -> Clues:
    """Return what the user and the name of a file say about its columns."""
    role = role_of_file(path)
    named = role.symbol if role and not role.is_weak else None
    return Clues(hints.columns, named, is_certain=bool(JMETAL_NAME.match(path.name)))


def pair_runs(x: Contents, f: Contents, reference: Reference, hints: Hints) -> list[Found] | None:
    """Return the joined runs of two files, or None if they prove to be no pair."""
    variables, objectives = (chosen_runs(file, reference, hints.sheet) for file in (x, f))
    return joined_runs(variables, objectives, x.path, sizes_of(reference))


def _opened_pair(pair: Pair, reference: Reference, hints: Hints) -> list[Found] | None:
    x, f = (_about(open_file(file, hints), reference) for file in pair)
    return pair_runs(x, f, reference, hints)


def _with_neighbour(
    path: Path, reference: Reference, hints: Hints
) -> tuple[list[Found], Pair] | None:
    """A neighbour that the user did not name is taken only with proof, or if it is jMetal's."""
    is_jmetal, problem = JMETAL_NAME.match(path.name), reference.problem
    if not (is_jmetal or (problem and not hints.columns)) or not (pair := pair_in_folder(path)):
        return None
    if is_jmetal:
        runs = _opened_pair(pair, reference, hints)
        return (runs, pair) if runs else None
    with suppress(ValueError):
        runs = _opened_pair(pair, reference, hints)
        if runs and problem and all(is_proven(run, problem) for run in runs):
            note = f"read {pair[0].name} and {pair[1].name} together"
            return [replace(run, notes=[*run.notes, note]) for run in runs], pair
    return None


def is_proven(run: Found, problem: Problem) -> bool:
    """Say whether a run stores objectives, and evaluating its variables gives them."""
    return bool(run.X and run.F and gives_objectives(run.X.values, run.F.values, problem))


def _about(contents: Contents, reference: Reference) -> Contents:
    """Of a file with runs on several problems, keep those on the problem that is asked for."""
    groups = by_problem(contents)
    names = [name for name in groups if name]
    stated = {leaf.stated.get("problem") for leaf in contents.leaves}
    if len(names) < 2 and len(stated) < 2:
        return contents
    wanted = reference.problem.name if reference.problem else None
    meanings = {name: {in_suite(name, suite) for suite in problems.SUITES} for name in names}
    fitting = [name for name in names if name == wanted] or [
        n for n in names if wanted and wanted in meanings[n]
    ]
    leaves = [leaf for leaf in contents.leaves if wanted and leaf.stated.get("problem") == wanted]
    if len(fitting) != 1 and not leaves:
        raise ValueError(
            f"{contents.path} has runs on several problems "
            f"({', '.join(names or sorted(filter(None, stated)))}); name one with --problem"
        )
    note = f"read only the runs on {wanted}, of the several problems in the file"
    kept = groups[fitting[0]].leaves if len(fitting) == 1 else leaves
    return replace(contents, leaves=kept, notes=(*contents.notes, note))
