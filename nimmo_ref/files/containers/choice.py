"""Choosing the population among everything that a file holds, such as a saved workspace."""

from dataclasses import replace
from fnmatch import fnmatchcase

import numpy as np

from nimmo_ref.core.scoring import Reference
from nimmo_ref.files import words
from nimmo_ref.files.columns import sizes_of
from nimmo_ref.files.containers.assembly import runs_of_candidates
from nimmo_ref.files.containers.candidates import (
    Candidate,
    candidates_in,
    matched_by_evaluating,
    matrix_of,
)
from nimmo_ref.files.containers.ranking import Judge, best_candidates, preferred
from nimmo_ref.files.containers.stacks import as_matrices
from nimmo_ref.files.containers.tree import Contents, Leaf
from nimmo_ref.files.numbers import has_even_column
from nimmo_ref.files.types import Found, NotARunError

MOST_NAMES_SHOWN = 8
GENERATIONS_NOTE = (
    "took the sets for runs, although the first looks like an initial population; if they are "
    "generations, choose the last with --sheet"
)


def chosen_runs(
    contents: Contents,
    reference: Reference,
    sheet: str | None,
    *,
    as_reference: bool = False,
    one_run: bool = False,
) -> list[Found]:
    """Return the runs in a file. A note names the matrices that were passed over.

    Parameters
    ----------
    contents
        What the file holds.
    reference
        What is known of the problem. Its sizes and its function are the evidence.
    sheet
        The names that the user asked for.
    as_reference
        Look for the reference sets instead of a result.
    one_run
        The file is named as one run. A workspace then gives its last run, even if it also
        collects the earlier ones.
    """
    if not contents.leaves:
        raise ValueError(f"{contents.path} holds no numbers")
    leaves = as_matrices(contents, _asked_for(contents, sheet), reference)
    leaves = preferred(leaves, lambda leaf: (A := matrix_of(leaf)) is None or A.size > 1)
    leaves = preferred(leaves, lambda leaf: not _is_vector_beside_sets(leaf, leaves))
    leaves = [_with_name_checked(leaf, sizes_of(reference)) for leaf in leaves]
    every = candidates_in(matched_by_evaluating(_with_references_marked(leaves), reference.problem))
    judge = Judge(reference, as_reference)
    chosen = best_candidates(every, judge, is_asked=sheet is not None, one_run=one_run)
    are_distinct = len({candidate.main.stem for candidate in chosen}) == len(chosen)
    are_meant = len(chosen) == 1 or sheet or _are_algorithms(chosen, judge, contents)
    if not (are_distinct and are_meant):
        raise ValueError(
            f"{contents.path} has several {contents.item}s of numbers; choose one of "
            f"{_listed([','.join(s.name for s in c.parts) for c in chosen])} with --sheet"
        )
    if not (sheet or as_reference or any(map(judge.is_named, chosen))):
        _refuse_indicators(contents, chosen)
    used = {series for candidate in chosen for series in candidate.parts}
    rivals = [s for c in every if judge.is_rival(c) for s in c.parts if s not in used]
    runs = runs_of_candidates(chosen, contents, sizes_of(reference))
    if any(map(judge.looks_like_generations, chosen)) and len(runs) > 1:
        for run in runs:
            run.notes.append(GENERATIONS_NOTE)
    if rivals:
        taken = _listed([series.name for candidate in chosen for series in candidate.parts])
        ignored = _listed([series.name for series in rivals])
        for run in runs:
            run.notes.append(f"--sheet chooses what is read: took {taken}, and ignored {ignored}")
    return runs


def _listed(names: list[str]) -> str:
    names = list(dict.fromkeys(names))
    return ", ".join(names[:MOST_NAMES_SHOWN]) + (", ..." if names[MOST_NAMES_SHOWN:] else "")


def _asked_for(contents: Contents, sheet: str | None) -> list[Leaf]:
    """A name also matches everything inside it. Letter case counts only where it must."""
    if sheet is None or not any(leaf.place for leaf in contents.leaves):
        return contents.leaves

    def matching(pattern: str) -> list[Leaf]:
        pattern = pattern.strip().replace("[", "[[]")
        for fold in (str, str.casefold):
            ends = fold(pattern), fold(f"{pattern}.*")
            if found := [
                x for x in contents.leaves if any(fnmatchcase(fold(x.name), e) for e in ends)
            ]:
                return found
        return []

    asked = set(matching(sheet))
    for pattern in [] if asked else sheet.split(","):
        if not (found := matching(pattern)):
            raise ValueError(
                f"{contents.path} has no {contents.item} {pattern!r}; choose one of "
                f"{_listed([leaf.name for leaf in contents.leaves])} with --sheet"
            )
        asked.update(found)
    return [leaf for leaf in contents.leaves if leaf in asked]


def _is_vector_beside_sets(leaf: Leaf, leaves: list[Leaf]) -> bool:
    """Find a loop's leftover ``x`` or ``f`` beside the population of the same role."""
    if not (isinstance(leaf.content, np.ndarray) and leaf.content.ndim == 1):
        return False
    if any(map(words.is_numeral, words.texts_in(*leaf.place))):
        return False  # it may be a run with one point
    return any(
        isinstance(A := other.content, np.ndarray)
        and A.ndim == 2
        and len(A) > 1
        and (role := words.role_in_path(*other.place))
        and not role.is_weak
        for other in leaves
    )


def _with_name_checked(leaf: Leaf, sizes: dict[str, int]) -> Leaf:
    """``fitness`` may be one number for each solution, and ``position`` may hold both spaces."""
    role, values = words.role_in_path(*leaf.place), matrix_of(leaf)
    if not role or values is None or words.USUAL_NAMES.intersection(words.texts_in(*leaf.place)):
        return leaf
    width = values.shape[1]
    if role.symbol == "f":
        return replace(leaf, is_misnamed=width != sizes.get("f", max(width, 2)))
    return replace(leaf, is_misnamed=len(sizes) == 2 and width == sum(sizes.values()))


def _with_references_marked(leaves: list[Leaf]) -> list[Leaf]:
    """Mark the leaves with names such as ``truePF``, and the PS and PF of the CEC kits.

    The kits call a result ps and pf. Without those, PS and PF count only if they lie on a grid.
    """
    capitals = [leaf for leaf in leaves if leaf.name in ("PS", "PF")]
    names = {leaf.name for leaf in leaves}
    are_of_kit = any(
        leaf.name.lower() in names or ((A := matrix_of(leaf)) is not None and has_even_column(A))
        for leaf in capitals
    )
    return [
        replace(leaf, is_reference=True)
        if (are_of_kit and leaf in capitals)
        or words.REFERENCE_WORDS.intersection(words.texts_in(*leaf.place))
        else leaf
        for leaf in leaves
    ]


def _are_algorithms(chosen: list[Candidate], judge: Judge, contents: Contents) -> bool:
    """Sheets and the fields of a struct may be algorithms. A workspace's arrays seldom are."""
    places = [candidate.main.first.place for candidate in chosen]
    are_siblings = min(map(len, places)) > 1 and (
        len({place[0] for place in places}) == 1 or len({place[1:] for place in places}) == 1
    )
    have_such_names = all(
        any(map(words.looks_like_algorithm, candidate.main.stem)) for candidate in chosen
    )
    is_sheet = contents.item == "sheet"
    return have_such_names or (all(map(judge.is_named, chosen)) and (is_sheet or are_siblings))


def _refuse_indicators(contents: Contents, chosen: list[Candidate]) -> None:
    for candidate in chosen:
        if words.INDICATOR_WORDS.intersection(words.texts_in(*candidate.main.first.place)):
            raise NotARunError(f"{contents.path} holds indicators, and no population")
