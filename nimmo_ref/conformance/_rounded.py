"""Replaying a log whose numbers are rounded.

Rounding can turn a close call, and one such step can change a third of the final population. So
the run passes if unrounded numbers can be found that replay exactly. The search is guided by
orphans: values that a child inherits although, in the replay, no living member has them.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from nimmo_ref._arrays import Array, Indices
from nimmo_ref.conformance._outcomes import Mismatch, Undecided
from nimmo_ref.conformance._readings import OF_SELECTION, Reading, TooManyTies
from nimmo_ref.conformance._replay import Log, lifetimes, replay
from nimmo_ref.fast import nimmo as twin
from nimmo_ref.fast.evaluation import Evaluator
from problems import Problem

COARSEST = 2e-4  # of the box's width: beyond it, values are too often equal by chance
SEARCHED = 600
SAMPLED = 1000  # a right run is the farthest out of these by a chance of 1 in 1001
STEPS_DIAGNOSED = 2000


def too_coarse(reason: str) -> Undecided:
    return Undecided(
        f"the rounding is too coarse to decide: {reason}. Write the numbers with 17 digits"
    )


@dataclass(frozen=True, eq=False)
class Rounded:
    """Each number of the log is within ``error`` of the true one."""

    log: Log
    error: Array
    problem: Problem

    @cached_property
    def _values(self) -> Indices:
        """An id for each value. Equal values are unrounded alike: a child inherits them."""
        return self.log.value_ids + len(self.log.X) * np.arange(self.log.X.shape[1])

    def ends(self, shifts: Array) -> Indices:
        """Replay with each value moved by its share, from -1 to 1, of the error."""
        log = self.log
        X = (log.X + self.error * shifts[self._values]).clip(log.xl, log.xu)
        return twin.replay(
            X, Evaluator(self.problem, log.mu)(X), log.xl, log.xu, log.mu, log.T, log.kappa
        )

    def orphans(self, ends: Indices) -> int:
        """Count them among the first ``len(ends)`` points."""
        values = self._values[: len(ends)].ravel()
        order = np.argsort(values, kind="stable")
        value, point = values[order], order // self._values.shape[1]
        offset = value * (len(ends) + 1)  # so that one running maximum serves all values
        held_until = np.maximum.accumulate(offset + ends[point]) - offset
        return int(((value[1:] == value[:-1]) & (held_until[:-1] < point[1:])).sum())

    def differing(self, ends: Indices) -> int:
        return self.log.differing(np.flatnonzero(ends == len(ends)))

    def search(self, rng: np.random.Generator) -> Indices:
        """Unround a stretch of the log afresh, and keep it unless the replay gets worse."""
        shifts, n = np.zeros(self._values.size), len(self.log.X)
        best = self.ends(shifts)
        least = self.orphans(best) + self.differing(best)
        for _ in range(SEARCHED):
            if self.differing(best) == 0:
                break
            middle, reach = rng.random() * n, n * 2 ** (-2 - 3 * rng.random())
            stretch = self._values[max(0, int(middle - reach)) : int(middle + reach) + 1]
            trial = shifts.copy()
            trial[stretch] = 2 * rng.random(stretch.shape) - 1
            ends = self.ends(trial)
            if (faults := self.orphans(ends) + self.differing(ends)) <= least:
                shifts, best, least = trial, ends, faults
        return best

    def misreadings(self, best: Indices) -> list[str]:
        """Name the readings that leave far fewer orphans than the paper's does at its best."""
        n = min(len(best), self.log.mu + STEPS_DIAGNOSED)

        def orphans_under(reading: Reading) -> int:
            try:
                return self.orphans(lifetimes(self.log, reading, n))
            except TooManyTies:
                return self._values.size

        counts = {reading.name: orphans_under(reading) for reading in OF_SELECTION}
        fewest = min(counts.values())
        is_clear = 3 * fewest + 10 < self.orphans(np.minimum(best[:n], n))
        return [name for name, count in counts.items() if count == fewest and is_clear]

    def noise(self, enough: float, rng: np.random.Generator) -> int:
        """Return the most final members that rounding alone changes, stopping at ``enough``."""
        as_given, most = self.ends(np.zeros(self._values.size)) == len(self.log.X), 0
        for _ in range(SAMPLED):
            ends = self.ends(2 * rng.random(self._values.size) - 1)
            if (most := max(most, int((as_given & (ends < len(ends))).sum()))) >= enough:
                break
        return most

    def check(self) -> None:
        """Return if the run replays, or raise ``Mismatch`` or ``Undecided``."""
        log, rng = self.log, np.random.Generator(np.random.PCG64(0))
        if (self.error > COARSEST * (log.xu - log.xl))[:, log.xu > log.xl].any():
            if self.differing(self.ends(np.zeros(self._values.size))) > 0:
                raise too_coarse(f"a value may be off by {self.error.max():.1g}")
            return
        try:
            if replay(log).discarded is not None:
                return
            has_ties = False
        except TooManyTies:
            has_ties = True
        if self.differing(best := self.search(rng)) == 0:
            return
        if has_ties:
            raise too_coarse("there are too many ties to follow every choice")
        differing = self.differing(best)
        what = f"{differing} of {log.mu} final members differ"
        if names := self.misreadings(best):
            diagnosis = f"the run fits far better if {'; or if '.join(names)}"
            raise Mismatch(f"selection does not replay: {what}", diagnosis=diagnosis)
        if (noise := self.noise(differing / 1.5, rng)) >= differing / 1.5:
            raise too_coarse(f"{what}, but rounding alone can change {noise} or more")
        raise Mismatch(
            f"selection does not replay: {what}, and rounding alone changes at most {noise}"
        )
