"""Showing the step at which a run leaves the paper's rule, with its R and fitness values."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from nimmo_ref.conformance.outcomes import Mismatch
from nimmo_ref.conformance.replay.log import Log
from nimmo_ref.conformance.replay.search import MOST_BRANCHES, Start, beginning, follow, replay
from nimmo_ref.conformance.replay.selection import PAPER, TooManyTies, squared_distances

MOST_ROWS_SHOWN = 25
MOST_OBJECTIVES_SHOWN = 5
FIRST_STRIDE = 8


class WrongStep(NamedTuple):
    """The state before the step, and a text that shows the step."""

    before: Start
    text: str


def first_contradiction(log: Log) -> WrongStep | None:
    """Return the first step at which the paper would discard a member that the run has later.

    This needs only the log. But an earlier wrong step may have left no trace in it.
    """
    try:
        outcome = follow(log, PAPER, MOST_BRANCHES, hasty=True)
    except TooManyTies:
        return None
    if outcome.discarded is not None:
        return None
    child, members = before = outcome.end
    members = np.append(members, child)
    row = PAPER.discards(log.step(members, PAPER))[0]
    heir = log.heir_of(members[row], child, np.delete(members, row))
    trace = (
        "it is in your final population"
        if log.survivors[0][members[row]] >= 0 or not heir
        else f"your evaluation {heir + 1} inherits a value that no other member has"
    )
    return WrongStep(
        before,
        f"The run has gone wrong by the step whose child is evaluation {child + 1}.\n"
        f"If all earlier steps were right, this is its R:\n{_table(log, before)}\n"
        f"The paper discards evaluation {members[row] + 1}, but {trace}.",
    )


def observed_wrong_step(log: Log, stopped_at: Callable[[int], Log], hint: int) -> WrongStep | None:
    """Find a wrong step by stopping the run just before it and just after it.

    Parameters
    ----------
    log
        A run that does not replay.
    stopped_at
        Repeats the run with a smaller budget, which reveals its population at that time.
    hint
        A number of evaluations shortly before which the wrong step is expected.

    Returns
    -------
    WrongStep or None
        None if a smaller budget changes the run, or if ties leave the search open.
    """
    right, wrong, stride = beginning(log), log, FIRST_STRIDE
    budget = min(hint, len(log.X) - 1)
    while len(wrong.X) > right.child + 1:
        shorter = stopped_at(budget)
        if not np.array_equal(shorter.X, log.X[:budget]):
            return None
        try:
            outcome = replay(shorter, right)
        except (TooManyTies, Mismatch):
            return None
        if outcome.discarded is None:
            wrong = shorter
        else:
            right = outcome.end
        # Go back from the hint in growing strides until the run is right, and then bisect.
        budget = max(len(wrong.X) - stride, (right.child + len(wrong.X)) // 2)
        stride *= 4
    child, members = right
    members = np.append(members, child)
    kinds, kept = wrong.survivors
    gone, left = [], kept.copy()
    for point in members.tolist():
        left[kinds[point]] -= 1
        if left[kinds[point]] < 0:
            gone.append(point)
    worst = members[PAPER.discards(log.step(members, PAPER))[0]]
    return WrongStep(
        right,
        f"Stopped after {child} evaluations, your run has the right population. Stopped after "
        f"{child + 1}, it has not.\nThis is the R of that step:\n{_table(log, right)}\n"
        f"The paper discards evaluation {worst + 1}. Your code {_discarded(log, right, gone)}.",
    )


def _discarded(log: Log, before: Start, gone: list[int]) -> str:
    if len(gone) != 1:
        return (
            f"lost the evaluations {', '.join(str(point + 1) for point in gone)} in this one step, "
            "and holds some other point more than once"
        )
    [point], members = gone, np.append(before.members, before.child)
    squares = squared_distances(log.step(members, PAPER))
    rank = 0 if point == before.child else (squares < squares[before.members == point]).sum() + 1
    where = f", which is not in R: it is number {rank} by distance" if rank > log.T else ""
    return f"discarded evaluation {point + 1}{where}"


def _table(log: Log, before: Start) -> str:
    """Return R as lines of text, the worst member first."""
    members = np.append(before.members, before.child)
    step = log.step(members, PAPER)
    R = PAPER.neighbourhoods(step, PAPER)[0]
    distances = np.sqrt(np.append(squared_distances(step), 0))
    fitness = PAPER.fitness(step.F[R], step)
    lines = [f"  {'evaluation':>10}  {'distance':<10}  {'fitness':<12}  objectives"]
    for place in np.argsort(-fitness)[:MOST_ROWS_SHOWN]:
        row = R[place]
        objectives = [f"{value:.9g}" for value in step.F[row, :MOST_OBJECTIVES_SHOWN]]
        objectives += ["..."] * (step.F.shape[1] > MOST_OBJECTIVES_SHOWN)
        distance = "the child" if row == log.mu else f"{distances[row]:.4g}"
        lines.append(
            f"  {members[row] + 1:>10}  {distance:<10}  {fitness[place]:<12.7g}  "
            + ", ".join(objectives)
        )
    if len(R) > MOST_ROWS_SHOWN:
        lines.append(f"  and {len(R) - MOST_ROWS_SHOWN} members with a smaller fitness")
    return "\n".join(lines)
