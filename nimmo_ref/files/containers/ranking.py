"""Ranking the candidates for a file's population, by their names and by their numbers."""

import re
from collections import defaultdict
from collections.abc import Callable
from typing import TypeVar

import numpy as np

import metrics
from nimmo_ref.core.arrays import Array
from nimmo_ref.core.scoring import Reference
from nimmo_ref.files import words
from nimmo_ref.files.columns import sizes_of
from nimmo_ref.files.containers.candidates import (
    Candidate,
)
from nimmo_ref.files.problem_match import evaluate, gives_objectives

Item = TypeVar("Item")

FEWEST_TO_JUDGE = 10  # points
BY_THE_WAY = words.INITIAL_WORDS | words.INDICATOR_WORDS | words.LOG_WORDS | words.HISTORY_WORDS


def preferred(items: list[Item], test: Callable[[Item], object]) -> list[Item]:
    """Return the items that pass the test, or all of them if none does."""
    return [item for item in items if test(item)] or items


class Judge:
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

    def looks_like_generations(self, candidate: Candidate) -> bool:
        """Its first set is mostly dominated, as a random population is, and its last is not."""
        runs, shares = candidate.matrices(), []
        for run in (runs[0], runs[-1]) if len(runs) > 2 else ():
            X, F = run.get("x"), run.get("f")
            if F is None and X is not None and self.problem and X.shape[1] == self.problem.n_var:
                F = evaluate(np.nan_to_num(X), self.problem)
            if F is None or len(F) < FEWEST_TO_JUDGE or not np.isfinite(F).all():
                return False
            shares.append(metrics.is_nondominated(F).mean())
        return bool(shares) and bool(shares[0] < shares[-1] / 2)

    def has_variables(self, candidate: Candidate) -> bool:
        """It is known to hold variables."""
        return "x" in self._first(candidate) or candidate.symbol == "x" or self.is_proven(candidate)


def best_candidates(
    candidates: list[Candidate], judge: Judge, *, is_asked: bool, one_run: bool
) -> list[Candidate]:
    """Narrow the candidates down. Several remain if they are several algorithms, or are tied."""
    if not is_asked:
        candidates = preferred(candidates, judge.is_main)
        candidates = preferred(candidates, lambda c: judge.is_named(c) or judge.is_rival(c))
        has_set = any(judge.is_set(c) and judge.has_variables(c) for c in candidates)
        candidates = preferred(
            candidates,
            lambda c: judge.is_set(c) or not c.matrices() or (c.objectives and not has_set),
        )
        candidates = preferred(candidates, judge.is_wanted)
        wholes = [candidate for candidate in candidates if judge.has_variables(candidate)]
        repeats = [(c, whole) for c in candidates for whole in wholes if _repeats(c, whole)]
        needless = {
            whole if one_run or judge.looks_like_generations(whole) else part
            for part, whole in repeats
        }
        candidates = [candidate for candidate in candidates if candidate not in needless]
        for test in (judge.has_variables, judge.is_named):
            candidates = preferred(candidates, test)
        if any(not c.main.stem and judge.fits(c) and judge.is_named(c) for c in candidates):
            candidates = [c for c in candidates if not c.main.stem]
    by_stem = defaultdict(list)
    for candidate in candidates:
        by_stem[candidate.main.stem].append(candidate)
    best = []
    for alike in by_stem.values():
        for test in (judge.fits, _has_usual_names, judge.is_proven, _has_matching_names):
            alike = preferred(alike, test)
        best += [c for k, c in enumerate(alike) if not any(_within(c, b) for b in alike[:k])]
    return best


def _has_usual_names(candidate: Candidate) -> bool:
    """Prefer X and F to opt_X and opt_F."""
    return all(series.first.name.lower() in words.USUAL_NAMES for series in candidate.parts)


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
