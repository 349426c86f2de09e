"""Replaying a run. Selection draws no random number, so the log fixes the final population.

The first mu points of the log are the population, and each later one is a child. Where a tie
leaves a choice, every choice is followed until it must discard a member that the run kept.
"""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from nimmo_ref.conformance.outcomes import Mismatch, Undecided
from nimmo_ref.conformance.replay.selection import (
    OF_SELECTION,
    PAPER,
    Reading,
    TooManyTies,
    legal_discards,
)
from nimmo_ref.core.arrays import Array, Indices
from nimmo_ref.fitness import KAPPA

SAME_POINT = 1e-10  # of the box's width
MOST_BRANCHES = 64

Trail = tuple[int, "Trail"] | None  # the discarded places, the latest first


@dataclass(frozen=True, eq=False)
class Log:
    """A finished run. A member of ``final`` is a point of ``X``, to within ``rounding``."""

    X: Array
    F: Array
    final: Array
    xl: Array
    xu: Array
    T: int
    kappa: float = KAPPA
    rounding: Array | float = 0.0

    @property
    def mu(self) -> int:
        return len(self.final)

    @cached_property
    def ids(self) -> Indices:
        """Copies of a point have the same id."""
        return np.unique(self.X, axis=0, return_inverse=True)[1].ravel()

    @cached_property
    def kinds(self) -> tuple[Indices, Counter[int]]:
        """Which final member each point is, or -1, and how many of each kind the run kept."""
        widths = np.where(self.xu > self.xl, self.xu - self.xl, 1)
        unit = self.rounding + SAME_POINT * widths
        points, members = (self.X - self.xl) / unit, (self.final - self.xl) / unit
        gaps, twins = KDTree(points).query(members, p=np.inf)
        if np.max(gaps) > 1:
            row = int(np.argmax(gaps))
            raise Mismatch(
                f"row {row} of the final population was never evaluated",
                expected="every member is one of the evaluated points",
                actual=str(self.final[row].tolist()),
            )
        gaps, nearest = KDTree(np.unique(points[twins], axis=0)).query(points, p=np.inf)
        kinds = np.where(gaps <= self._reach(members, points[twins]), nearest, -1)
        return kinds, Counter(kinds[twins].tolist())

    @staticmethod
    def _reach(members: Array, twins: Array) -> float:
        """If the final members are exactly in the log, a point merely near one is another point."""
        return 0.0 if np.array_equal(members, twins) else 2.0

    @cached_property
    def value_ids(self) -> Indices:
        """Equal values of a variable have the same id."""
        return np.column_stack([np.unique(column, return_inverse=True)[1] for column in self.X.T])

    @cached_property
    def _last_with_value(self) -> Indices:
        """Values on a bound are left out: clipping makes them anew."""
        ids = self.value_ids
        last = np.zeros_like(ids)
        np.maximum.at(last, (ids, np.arange(ids.shape[1])), np.arange(len(ids))[:, None])
        return np.where(
            (self.xl < self.X) & (self.xu > self.X), np.take_along_axis(last, ids, 0), 0
        )

    def is_needed_as_parent(self, point: int, step: int, others: Indices) -> bool:
        """Say whether a later child inherits a value that none of the others could give it."""
        ids, last = self.value_ids, self._last_with_value
        return bool(((last[point] > step) & (ids[others] != ids[point]).all(axis=0)).any())

    def differing(self, members: Indices) -> int:
        """Return how many of the final members a replayed population lacks."""
        kinds, wanted = self.kinds
        return (wanted - Counter(kinds[members].tolist())).total()


@dataclass(frozen=True)
class Replay:
    """If the run can be had, the place discarded at each step. If not, where the last way ends."""

    discarded: list[int] | None
    is_exhaustive: bool
    choices: int  # the steps at which more than one point could go
    step: int = 0
    point: int = 0


def replay(log: Log) -> Replay:
    """Raise ``TooManyTies`` if neither a way nor the lack of one can be established."""
    for room in (1, MOST_BRANCHES):
        outcome = follow(log, PAPER, room)
        if outcome.discarded is not None or outcome.is_exhaustive:
            return outcome
    raise TooManyTies


class _Way(NamedTuple):
    members: Indices
    trail: Trail
    oddity: float  # how often it discarded a later parent, or took a less likely choice


def follow(
    log: Log, reading: Reading, room: int, errors: tuple[Array, Array] | None = None
) -> Replay:
    """Follow at most ``room`` ways at a time, the least odd ones.

    A misreading's way also ends where it discards a later parent, which takes a few steps instead
    of thousands. The verdict itself never rests on that: it would presume the variation is right.
    """
    (kinds, wanted), mu, widths = log.kinds, log.mu, log.xu - log.xl
    to_come, ways = Counter(kinds[mu:].tolist()), [_Way(np.arange(mu + 1), None, 0)]
    is_exhaustive, choices = True, 0
    for child in range(mu, len(log.X)):
        to_come[kinds[child]] -= 1
        onward: dict[bytes, _Way] = {}
        for members, trail, oddity in ways:
            members[mu] = child
            off = errors and (errors[0][members], errors[1][members])
            places = legal_discards(
                log.X[members], log.F[members], widths, log.T, log.kappa, reading, off or None
            )
            choices += members is ways[0].members and len({log.ids[members[k]] for k in places}) > 1
            is_alone = len(ways) == len(places) == 1
            for rank, place in enumerate(places):
                point, after = members[place], members.copy()
                after[place], kind = child, kinds[point]
                if kind >= 0 and (kinds[after[:mu]] == kind).sum() + to_come[kind] < wanted[kind]:
                    continue
                is_parent = (reading is not PAPER or not is_alone) and log.is_needed_as_parent(
                    point, child, after[:mu]
                )
                if is_parent and reading is not PAPER:
                    continue
                key = b"" if is_alone else np.sort(log.ids[after[:mu]]).tobytes()
                way = _Way(after, (place, trail), oddity + is_parent + 0.1 * min(rank, 1))
                onward[key] = min(onward.get(key, way), way, key=lambda way: way.oddity)
        if not onward:
            return Replay(None, is_exhaustive, choices, child, int(members[places[0]]))
        ways = sorted(onward.values(), key=lambda way: way.oddity)[:room]
        if errors:  # this search only looks for a way, so it need not keep the unlikely ones
            ways = [way for way in ways if way.oddity < ways[0].oddity + 2]
        is_exhaustive &= len(ways) == len(onward)
    discarded, trail = [], ways[0].trail
    while trail:
        discarded.append(trail[0])
        trail = trail[1]
    return Replay(discarded[::-1], is_exhaustive, choices)


def lifetimes(log: Log, reading: Reading, n: int) -> Indices:
    """Replay the first n points, breaking each tie the likeliest way.

    Return, for each point, the child at whose step it is discarded, or n if it never is.
    """
    members, ends, widths = np.arange(log.mu + 1), np.full(n, n), log.xu - log.xl
    for child in range(log.mu, n):
        members[-1] = child
        X, F = log.X[members], log.F[members]
        place = legal_discards(X, F, widths, log.T, log.kappa, reading)[0]
        ends[members[place]], members[place] = child, child
    return ends


def check_replay(log: Log) -> list[int]:
    """Return the place discarded at each step, or say what is wrong with the run."""
    try:
        outcome = replay(log)
        if outcome.discarded is not None:
            return outcome.discarded
        differing = log.differing(np.flatnonzero(lifetimes(log, PAPER, len(log.X)) == len(log.X)))
    except TooManyTies:
        raise Undecided("the run has too many ties to follow every legal choice") from None
    raise Mismatch(
        f"selection does not replay: {differing} of {log.mu} final members differ",
        expected=f"evaluation {outcome.point + 1}, x = {log.X[outcome.point].tolist()}, is the "
        f"worst of R and is discarded when evaluation {outcome.step + 1} is the child",
        actual="it is in the final population",
        diagnosis=diagnose(log),
    )


def diagnose(log: Log) -> str:
    """Name the misreadings under which the run replays exactly."""

    def replays(reading: Reading) -> bool:
        try:
            return follow(log, reading, 8).discarded is not None
        except TooManyTies:
            return False

    if names := [reading.name for reading in OF_SELECTION if replays(reading)]:
        return f"the run replays exactly if {'; or if '.join(names)}"
    return "no known misreading replays the run; offer `select` to get a small counterexample"
