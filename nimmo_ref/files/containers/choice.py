"""Choosing the population among everything that a file holds, such as a saved workspace."""

import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from fnmatch import fnmatchcase
from typing import TypeVar

import numpy as np

from nimmo_ref.core.arrays import Array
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
from nimmo_ref.files.containers.stacks import as_matrices
from nimmo_ref.files.containers.tree import Contents, Leaf
from nimmo_ref.files.numbers import has_even_column
from nimmo_ref.files.problem_match import gives_objectives
from nimmo_ref.files.types import Found, NotARunError

Item = TypeVar("Item")

BY_THE_WAY = words.INITIAL_WORDS | words.INDICATOR_WORDS | words.LOG_WORDS | words.HISTORY_WORDS
USUAL_NAMES = {"x", "ps", "var", "vars", "variables", "dec", "decs", "popdec"}
USUAL_NAMES |= {"f", "pf", "fun", "obj", "objs", "objectives", "popobj"}
MOST_NAMES_SHOWN = 8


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
    leaves = _preferred(leaves, lambda leaf: (A := matrix_of(leaf)) is None or A.size > 1)
    leaves = _preferred(leaves, lambda leaf: not _is_vector_beside_sets(leaf, leaves))
    every = candidates_in(matched_by_evaluating(_with_references_marked(leaves), reference.problem))
    judge = _Judge(reference, as_reference)
    chosen = _best(every, judge, is_asked=sheet is not None, one_run=one_run)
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
    if rivals:
        taken = _listed([series.name for candidate in chosen for series in candidate.parts])
        ignored = _listed([series.name for series in rivals])
        for run in runs:
            run.notes.append(f"--sheet chooses what is read: took {taken}, and ignored {ignored}")
    return runs


def _preferred(items: list[Item], test: Callable[[Item], object]) -> list[Item]:
    """Return the items that pass the test, or all of them if none does."""
    return [item for item in items if test(item)] or items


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


def _are_algorithms(chosen: list[Candidate], judge: "_Judge", contents: Contents) -> bool:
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


class _Judge:
    """The questions by which candidates are ranked."""

    def __init__(self, reference: Reference, as_reference: bool) -> None:
        self.problem, self.sizes = reference.problem, sizes_of(reference)
        self.as_reference = as_reference

    def _first(self, candidate: Candidate) -> dict[str, Array]:
        return next(iter(candidate.matrices()), {})

    def is_wanted(self, candidate: Candidate) -> bool:
        """It is no reference set, unless that is what we look for."""
        return candidate.main.first.is_reference == self.as_reference

    def is_main(self, candidate: Candidate) -> bool:
        """Its own name is not that of an initial population, a log or an indicator."""
        place = candidate.main.first.place
        named = [step for step in place if not re.fullmatch(r"(run |gen )?\d+", step)]
        return not (
            BY_THE_WAY.intersection(words.texts_in(*named[-1:]))
            or (words.INITIAL_WORDS | words.HISTORY_WORDS).intersection(candidate.main.stem)
        )

    def is_named(self, candidate: Candidate) -> bool:
        """Its name or its header says what it holds."""
        return bool(self._first(candidate).keys() - {""}) or candidate.symbol is not None

    def fits(self, candidate: Candidate) -> bool:
        """Its widths are those of the problem."""
        widths = {role: A.shape[1] for role, A in self._first(candidate).items()}
        if "" in widths and self.sizes:
            both = sum(self.sizes.values())
            return widths[""] in self.sizes.values() or both <= widths[""] <= 2 * both + 4
        return bool(widths) and all(self.sizes.get(r, w) == w for r, w in widths.items())

    def is_set(self, candidate: Candidate) -> bool:
        """It has more than one point."""
        return any(len(A) > 1 for run in candidate.matrices() for A in run.values())

    def is_rival(self, candidate: Candidate) -> bool:
        """The user might have meant it."""
        is_broken = isinstance(candidate.main.first.content, ValueError)
        return is_broken or (
            self.fits(candidate) and (self.is_set(candidate) or self.is_named(candidate))
        )

    def is_proven(self, candidate: Candidate) -> bool:
        """Evaluating its variables gives its objectives."""
        run, problem = self._first(candidate), self.problem
        if not problem:
            return False
        if (A := run.get("")) is None:
            return len(run) == 2 and gives_objectives(run["x"], run["f"], problem)
        D, M = problem.n_var, problem.n_obj
        orders = (A[:, :D], A[:, D : D + M]), (A[:, M : M + D], A[:, :M])
        return any(gives_objectives(X, F, problem) for X, F in orders)

    def has_variables(self, candidate: Candidate) -> bool:
        """It is known to hold variables."""
        return "x" in self._first(candidate) or candidate.symbol == "x" or self.is_proven(candidate)


def _best(
    candidates: list[Candidate], judge: _Judge, *, is_asked: bool, one_run: bool
) -> list[Candidate]:
    """Narrow the candidates down. Several remain if they are several algorithms, or are tied."""
    if not is_asked:
        candidates = _preferred(candidates, judge.is_main)
        candidates = _preferred(candidates, lambda c: judge.is_named(c) or judge.is_rival(c))
        candidates = _preferred(candidates, lambda c: judge.is_set(c) or not c.matrices())
        candidates = _preferred(candidates, judge.is_wanted)
        wholes = [candidate for candidate in candidates if judge.has_variables(candidate)]
        repeats = [(c, whole) for c in candidates for whole in wholes if _repeats(c, whole)]
        needless = {whole if one_run else part for part, whole in repeats}
        candidates = [candidate for candidate in candidates if candidate not in needless]
        for test in (judge.has_variables, judge.is_named):
            candidates = _preferred(candidates, test)
        if any(not c.main.stem and judge.fits(c) and judge.is_named(c) for c in candidates):
            candidates = [c for c in candidates if not c.main.stem]
    by_stem = defaultdict(list)
    for candidate in candidates:
        by_stem[candidate.main.stem].append(candidate)
    best = []
    for alike in by_stem.values():
        for test in (judge.fits, _has_usual_names, judge.is_proven, _has_matching_names):
            alike = _preferred(alike, test)
        best += [c for k, c in enumerate(alike) if not any(_within(c, b) for b in alike[:k])]
    return best


def _has_usual_names(candidate: Candidate) -> bool:
    """Prefer X and F to opt_X and opt_F."""
    return all(series.first.name.lower() in USUAL_NAMES for series in candidate.parts)


def _has_matching_names(candidate: Candidate) -> bool:
    """Prefer final_x with final_f to final_x with best_f."""
    fillers = [words.FILLERS.intersection(words.texts_in(s.first.name)) for s in candidate.parts]
    return fillers[0] == fillers[-1]


def _within(part: Candidate, whole: Candidate) -> bool:
    """Say whether each run of one candidate is also a run of another."""
    sets = [run.get("x", next(iter(run.values()))) for run in part.matrices()]
    others = [A for run in whole.matrices() for A in run.values()]
    return bool(sets) and all(any(np.array_equal(A, B) for B in others) for A in sets)


def _repeats(part: Candidate, whole: Candidate) -> bool:
    """Find the last run of a loop, which the workspace holds once more beside all the runs."""
    is_one_plain_run = len(part.main.members) == 1 and not part.main.stem
    is_collection = len(whole.main.members) > 1 or bool(
        whole.main.stem and whole.main.first.place[1:]
    )
    return is_one_plain_run and is_collection and _within(part, whole)
