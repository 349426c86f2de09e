"""Replaying a log whose numbers are rounded.

Rounding can turn a close call, and one such step can change a third of the final population. So
we try other numbers that round to the same, and then take every choice that the rounding allows
for a tie. If neither finds a way, the run fails only on further evidence: a misreading that fits
far better, or more change than rounding ever causes.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

import numpy as np

from nimmo_ref.conformance.outcomes import Mismatch, Undecided
from nimmo_ref.conformance.replay.search import Log, follow, lifetimes
from nimmo_ref.conformance.replay.selection import OF_SELECTION, PAPER, Reading, TooManyTies
from nimmo_ref.core.arrays import Array, Indices
from nimmo_ref.fast import nimmo as twin
from nimmo_ref.fast.evaluation import Evaluator
from problems import Problem

COARSEST = 2e-4  # of the box's width: beyond it, values are too often equal by chance
MOST_CHOICES = 0.25  # of the steps: with more of them open, a replay would prove little
TRIED = 150
ROOM = 4
SAMPLED = 1000  # a right run is the farthest out of these by a chance of 1 in 1001
STEPS_DIAGNOSED = 1500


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
        """Count the inherited values that no living member has, in the first len(ends) points."""
        values = self._values[: len(ends)].ravel()
        order = np.argsort(values, kind="stable")
        value, point = values[order], order // self._values.shape[1]
        offset = value * (len(ends) + 1)  # so that one running maximum serves all values
        held_until = np.maximum.accumulate(offset + ends[point]) - offset
        return int(((value[1:] == value[:-1]) & (held_until[:-1] < point[1:])).sum())

    def errors(self) -> tuple[Array, Array]:
        """Return how far X and F may be off. That of F is summed over a step along each axis."""
        log, evaluate = self.log, Evaluator(self.problem, self.log.mu)
        changes = (
            [
                np.abs(evaluate((log.X + sign * self.error * axis).clip(log.xl, log.xu)) - log.F)
                for sign in (1, -1)
            ]
            for axis in np.eye(log.X.shape[1])
        )
        return self.error, np.sum([np.maximum(*pair) for pair in changes], axis=0)

    def misreadings(self, as_given: Indices) -> list[str]:
        """Name the readings that leave far fewer orphans than the paper's."""
        n = min(len(as_given), self.log.mu + STEPS_DIAGNOSED)

        def orphans_under(reading: Reading) -> int:
            try:
                return self.orphans(lifetimes(self.log, reading, n))
            except TooManyTies:
                return self._values.size

        counts = {reading.name: orphans_under(reading) for reading in OF_SELECTION}
        fewest = min(counts.values())
        is_clear = 3 * fewest + 10 < self.orphans(np.minimum(as_given[:n], n))
        return [name for name, count in counts.items() if count == fewest and is_clear]

    def unroundings(self) -> Iterator[Indices]:
        """Yield the final members for random numbers that round to those of the log."""
        rng = np.random.Generator(np.random.PCG64(0))
        while True:
            yield np.flatnonzero(
                self.ends(2 * rng.random(self._values.size) - 1) == len(self.log.X)
            )

    def check(self) -> None:
        """Return if the run replays, or raise ``Mismatch`` or ``Undecided``."""
        log, as_given = self.log, self.ends(np.zeros(self._values.size))
        members = np.flatnonzero(as_given == len(as_given))
        if (differing := log.differing(members)) == 0:
            return
        if (self.error > COARSEST * (log.xu - log.xl))[:, log.xu > log.xl].any():
            raise too_coarse(f"a value may be off by {self.error.max():.1g}")
        if not all(map(log.differing, islice(self.unroundings(), TRIED))):
            return
        try:
            outcome = follow(log, PAPER, ROOM, self.errors())
            if outcome.choices > MOST_CHOICES * ((outcome.step or len(log.X)) - log.mu):
                raise TooManyTies
        except TooManyTies:
            raise too_coarse("it leaves too many steps open") from None
        if outcome.discarded is not None:
            return

        what, names = f"{differing} of {log.mu} final members differ", self.misreadings(as_given)
        changes = (
            len(np.setdiff1d(members, other)) for other in islice(self.unroundings(), SAMPLED)
        )
        if not names and any(1.5 * changed >= differing for changed in changes):
            raise too_coarse(f"{what}, but rounding alone can change about as many")
        diagnosis = f"the run fits far better if {'; or if '.join(names)}" if names else ""
        raise Mismatch(f"selection does not replay: {what}", diagnosis=diagnosis)
