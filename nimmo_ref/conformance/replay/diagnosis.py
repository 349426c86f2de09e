"""Finding the misreading under which a wrong run replays."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import islice
from typing import NamedTuple

import numpy as np

from nimmo_ref.conformance.outcomes import Details, confirmed
from nimmo_ref.conformance.replay import misreadings
from nimmo_ref.conformance.replay.log import Log
from nimmo_ref.conformance.replay.misreadings import Family, Misreading
from nimmo_ref.conformance.replay.search import Replay, Start, beginning, follow, steps_of
from nimmo_ref.conformance.replay.selection import PAPER, Rule, TooManyTies

# One close call can be turned by almost any small change, and a free number can be fitted to two
# or three. So a misreading is confirmed only if it explains this many wrong steps, and all others.
STEPS_THAT_CONFIRM = 5

# These limit the effort. They can leave a cause unnamed, but never confirm a wrong one.
BRANCHES = 8
SECOND_CHANCES = 6
MOST_STEPS = 120_000
REFINEMENTS = 14
NEGLIGIBLE_POWERS = 4  # of ten
TOLERANCES = {1.01: "1%", 1.1: "10%", 2: "a factor of 2", 10: "a factor of 10"}


class Fit(NamedTuple):
    """A misreading that replays a run, and whether the run is enough to confirm it."""

    misreading: Misreading
    is_confirmed: bool
    remark: str = ""


@dataclass
class Detective:
    """Replays one run, or its rest from ``start``, under one misreading after another."""

    log: Log
    start: Start | None = None
    steps_left: int = MOST_STEPS

    @property
    def n_steps(self) -> int:
        return len(self.log.X) - (self.start or beginning(self.log)).child

    @cached_property
    def right_steps(self) -> int:
        """The number of steps for which the run does not contradict the paper's rule."""
        return self.attempt(PAPER).end.child - len(self.log.X) + self.n_steps

    def fits(self) -> list[Fit]:
        """Return the misreadings that replay the run. Simpler kinds are tried first."""
        found: list[Fit] = []
        for stage in (
            self._single_fits,
            self._size_fits,
            self._kappa_fits,
            self._guard_fits,
            self._pair_fits,
        ):
            found += stage()
            if sure := [fit for fit in found if fit.is_confirmed]:
                return sure
        return found

    def _single_fits(self) -> list[Fit]:
        return self._fits_among([*misreadings.OF_ONE_STEP, *misreadings.OF_RUNS])

    def _size_fits(self) -> list[Fit]:
        sizes = (n for n in range(1, self.log.mu) if n != self.log.T)
        return self._fits_among(map(misreadings.with_neighbours, sizes))

    def _kappa_fits(self) -> list[Fit]:
        return list(filter(None, [self._estimate(misreadings.KAPPAS)]))

    def _guard_fits(self) -> list[Fit]:
        """A guard that is far smaller than the objectives vary changes too few steps to confirm."""
        spans = np.ptp(self.log.F, axis=0)
        lowest = math.floor(math.log10(spans[spans > 0].min(initial=1))) - NEGLIGIBLE_POWERS
        families = (
            f._replace(lowest_power=max(f.lowest_power, lowest)) for f in misreadings.GUARDS
        )
        without_guard = len(self.log.X) - self.n_steps + self.right_steps
        return list(filter(None, (self._estimate(family, without_guard) for family in families)))

    def _pair_fits(self) -> list[Fit]:
        """A run that follows the paper for long has no two gross faults, and each try is dear."""
        if self.right_steps > 2 * self.log.mu:
            return []
        return self._fits_among(misreadings.pairs())

    def _fits_among(self, candidates: Iterable[Misreading]) -> list[Fit]:
        """Try each with one branch. Failing that, give more to those that got farthest."""
        outcomes = [(candidate, self.attempt(candidate.rule, 1)) for candidate in candidates]
        if all(outcome.discarded is None for _, outcome in outcomes):
            cut_short = [pair for pair in outcomes if not pair[1].is_exhaustive]
            cut_short.sort(key=lambda pair: -pair[1].end.child)
            outcomes = [(c, self.attempt(c.rule)) for c, _ in cut_short[:SECOND_CHANCES]]
        return [fit for pair in outcomes if (fit := self._fit(*pair))]

    def attempt(self, rule: Rule, most_branches: int = BRANCHES) -> Replay:
        """Replay under a rule for as long as the run allows it."""
        start = self.start or beginning(self.log)
        outcome = Replay(None, False, 0, start)
        for branches in sorted({1, most_branches}):
            if self.steps_left <= 0:
                break
            try:
                with np.errstate(all="ignore"):
                    outcome = follow(self.log, rule, branches, start, hasty=True)
            except (TooManyTies, ValueError):  # a wrong rule may leave no number to compare
                break
            self.steps_left -= (outcome.end.child - start.child) * branches
            if outcome.discarded is not None or outcome.is_exhaustive:
                break
        return outcome

    def _fit(self, misreading: Misreading, outcome: Replay) -> Fit | None:
        if outcome.discarded is None:
            return None
        wrong_steps = self._provably_wrong_steps(outcome.discarded, misreading.rule)
        count = len(list(islice(wrong_steps, STEPS_THAT_CONFIRM)))
        return Fit(misreading, count == STEPS_THAT_CONFIRM)

    def _provably_wrong_steps(self, discarded: list[int], rule: Rule) -> Iterator[int]:
        """Yield the steps at which the paper would discard a member that the run has later."""
        log, (kinds, _) = self.log, self.log.survivors
        for members, row in steps_of(log, discarded, rule, self.start):
            try:
                legal = PAPER.discards(log.step(members, PAPER))
            except TooManyTies:
                continue
            if log.ids[members[row]] not in log.ids[members[legal]] and all(
                kinds[members[k]] >= 0
                or log.heir_of(members[k], members[-1], np.delete(members, k))
                for k in legal
            ):
                yield int(members[-1])

    def _estimate(self, family: Family, hopeless: int = 0) -> Fit | None:
        """The nearer the number is to the true one, the longer the run replays."""
        branches = 1 if self.log.rounding else BRANCHES  # there, the branches never merge

        @cache
        def outcome(value: float) -> Replay:
            return self.attempt(family.member(value).rule, branches)

        def reach(value: float) -> int:
            return outcome(value).end.child

        value = maximise(reach, len(self.log.X), family, hopeless)
        if value is None or not (fit := self._fit(family.member(value), outcome(value))):
            return None
        return fit._replace(remark=precision(value, lambda other: reach(other) == len(self.log.X)))


def precision(value: float, fits: Callable[[float], bool]) -> str:
    """Return a remark on how far an estimate is from the nearest numbers that do not fit."""
    for factor, words in TOLERANCES.items():
        if not (fits(value * factor) or fits(value / factor)):
            return f"; the number is certain to within {words}"
    return "; the number is uncertain, since others fit too"


def maximise(
    score: Callable[[float], int], perfect: int, family: Family, hopeless: int = 0
) -> float | None:
    """Return a short number with a perfect score, if one is found.

    Parameters
    ----------
    score
        Tends to grow towards the number that is sought. It is called repeatedly with one value.
    perfect
        The highest possible score.
    family
        Gives the range to search.
    hopeless
        If no round number scores higher than this, the search ends there.
    """
    powers = range(family.lowest_power, family.highest_power + 1)
    tried = [float(f"{digit}e{power}") for power in powers for digit in (1, 2, 5)]
    for _ in range(REFINEMENTS):
        best = max(map(score, tried))
        if best == perfect:
            hits = [value for value in tried if score(value) == perfect]
            tens = [value for value in hits if math.log10(value).is_integer()] or hits
            found = tens[len(tens) // 2]
            shortened = (float(f"{found:.{digits}g}") for digits in range(1, 18))
            return next(value for value in shortened if score(value) == perfect)
        if best <= hopeless:
            break
        # Halve the gaps beside the best scores. A plateau is searched at its two ends.
        tried.sort()
        top = [k for k, value in enumerate(tried) if score(value) == best]
        gaps = {k + side for k in (top[0], top[-1]) for side in (-1, 0)}
        tried += [math.sqrt(tried[k] * tried[k + 1]) for k in gaps if 0 <= k < len(tried) - 1]
    return None


def describe(fits: list[Fit], steps: str) -> Details:
    """Word the fits: as a diagnosis if they are confirmed, and else as a guess.

    Parameters
    ----------
    fits
        What ``Detective.fits`` returned.
    steps
        The steps that replay, such as "all 1,461 steps".
    """
    causes = [fit.misreading.cause for fit in fits]
    if not fits:
        return {}
    if all(fit.is_confirmed for fit in fits):
        remark = max((fit.remark for fit in fits), key=len)
        return confirmed(causes, f"with this change, {steps} replay{remark}")
    alternatives = "; or it ".join(dict.fromkeys(cause.yours for cause in causes))
    return {
        "guess": f"Perhaps your code {alternatives}. With this change, {steps} replay, but too "
        "few of them differ from the paper's to confirm it."
    }
