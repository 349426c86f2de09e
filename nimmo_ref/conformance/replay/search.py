"""Replaying a run. Selection draws no random number, so the log fixes the final population.

Where a tie leaves a choice, the replay branches. A branch ends when it must discard a member that
the run kept to the end.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from nimmo_ref.conformance.replay.log import Log
from nimmo_ref.conformance.replay.selection import PAPER, Rule, TooManyTies
from nimmo_ref.core.arrays import Indices

# These limit the effort. They can make a search give up, but never make it find a wrong replay.
MOST_BRANCHES = 64
ORPHANS_FORGIVEN = 5  # in a rounded log, beyond those that its equal values explain
OPEN_STEPS_FORGIVEN = 20

Trail = tuple[int, "Trail"] | None  # the discarded rows, the latest first


class Start(NamedTuple):
    """The points that are the population when the point ``child`` is evaluated."""

    child: int
    members: Indices


@dataclass(frozen=True)
class Replay:
    """The outcome of a search.

    Attributes
    ----------
    discarded
        The row that each step discards, if a branch reaches the final population.
    is_exhaustive
        Whether no branch was given up. Only then does a failed search prove that there is none.
    open_steps
        The number of steps at which a tie let more than one point go.
    end
        The state of the best branch: after the run, or before the step at which it ends.
    """

    discarded: list[int] | None
    is_exhaustive: bool
    open_steps: int
    end: Start


class _Branch(NamedTuple):
    # An orphan is a later child with a value that only a discarded member could have given it.
    orphans: int
    unlikely_choices: int
    members: Indices
    trail: Trail


def beginning(log: Log) -> Start:
    """Return the state before the first child."""
    return Start(log.mu, np.arange(log.mu))


def replay(log: Log, start: Start | None = None) -> Replay:
    """Replay by the paper's rule. Raise ``TooManyTies`` if that proves nothing either way."""
    for branches in (1, MOST_BRANCHES):
        outcome = follow(log, PAPER, branches, start)
        if outcome.discarded is not None or outcome.is_exhaustive:
            return outcome
    raise TooManyTies


def follow(
    log: Log, rule: Rule, most_branches: int, start: Start | None = None, *, hasty: bool = False
) -> Replay:
    """Search for a sequence of steps that leads to the final population.

    Parameters
    ----------
    log
        The run.
    rule
        How a step is carried out.
    most_branches
        How many branches are followed at a time. Those with the fewest orphans are kept.
    start
        Where to begin, if not at the first child.
    hasty
        Also end a branch at an orphan, which takes a few steps instead of thousands. A verdict
        never rests on a hasty search that fails: it presumes that the variation is right.

    Returns
    -------
    Replay
        The outcome. ``TooManyTies`` is raised if one step has too many choices.
    """
    first, members = start or beginning(log)
    (kind_array, wanted), mu = log.survivors, log.mu
    kinds, to_come = kind_array.tolist(), Counter(kind_array[first:].tolist())
    chance_orphans = log.is_crowded.sum(axis=1).mean() if log.rounding else 0.0
    branches, is_exhaustive, open_steps = [_Branch(0, 0, np.append(members, 0), None)], True, 0
    for child in range(first, len(log.X)):
        to_come[kinds[child]] -= 1
        most_orphans = ORPHANS_FORGIVEN + chance_orphans * (child - first) if log.rounding else 0
        onward: dict[bytes, _Branch] = {}
        for branch in branches:
            members = branch.members
            members[mu] = child
            rows = rule.discards(log.step(members, rule))
            is_forced = len(branches) == len(rows) == 1
            if len(rows) > 1 and branch is branches[0]:
                open_steps += len(set(log.ids[members[rows]].tolist())) > 1
            for row in rows:
                point, after = members[row], _after(members, row, rule)
                kind, orphans = kinds[point], branch.orphans
                if (
                    kind >= 0
                    and (kind_array[after[:mu]] == kind).sum() + to_come[kind] < wanted[kind]
                ):
                    continue
                if (hasty or not is_forced) and log.heir_of(point, child, after[:mu]):
                    orphans += 1
                    if hasty and orphans > most_orphans:
                        continue
                unlikely = branch.unlikely_choices + (row != rows[0])
                key = b"" if is_forced else _identity(log, after[:mu], rule)
                if key not in onward or (orphans, unlikely) < _cost(onward[key]):
                    onward[key] = _Branch(orphans, unlikely, after, (row, branch.trail))
        if (hasty or log.rounding) and 2 * open_steps > child - first + OPEN_STEPS_FORGIVEN:
            raise TooManyTies  # a replay in which most steps are open would prove nothing
        if not onward:
            return Replay(None, is_exhaustive, open_steps, Start(child, branches[0].members[:mu]))
        branches = sorted(onward.values(), key=_cost)[:most_branches]
        is_exhaustive &= len(branches) == len(onward)
    discarded, trail = [], branches[0].trail
    while trail:
        row, trail = trail
        discarded.append(row)
    end = Start(len(log.X), branches[0].members[:mu])
    return Replay(discarded[::-1], is_exhaustive, open_steps, end)


def _cost(branch: _Branch) -> tuple[int, int]:
    return branch.orphans, branch.unlikely_choices


def _identity(log: Log, members: Indices, rule: Rule) -> bytes:
    """Branches with the same members merge. Their order counts only if the rule can notice it."""
    ids = log.ids[members]
    return (ids if rule.row or rule.stored else np.sort(ids)).tobytes()


def _after(members: Indices, row: int, rule: Rule) -> Indices:
    """Return the population after a step, followed by a free place for the next child."""
    after = members.copy()
    if rule.appends:
        after[row:-1] = members[row + 1 :]
    else:
        after[row] = members[-1]
    return after


def steps_of(
    log: Log, discarded: list[int], rule: Rule = PAPER, start: Start | None = None
) -> Iterator[tuple[Indices, int]]:
    """Yield each step of a replay: its points with the child last, and the row that it discards."""
    first, members = start or beginning(log)
    members = np.append(members, 0)
    for child, row in enumerate(discarded, start=first):
        members[-1] = child
        yield members, row
        members = _after(members, row, rule)
