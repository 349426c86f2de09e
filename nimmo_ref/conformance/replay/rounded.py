"""The verdict on the selection of a run whose numbers were rounded when they were printed.

Rounding can turn a close call, and one such step can change a third of the final population. So a
verdict needs one of these four findings, and anything else is undecided:

1. Passed: the run replays exactly for some numbers that round to those of the log.
2. Passed: it replays if every choice within the rounding counts as a tie, and the same search
   rejects one neighbour fewer and one more. Without that control, the search might accept anything.
3. Failed: a misreading is confirmed, by steps that no rounding could explain.
4. Failed: more final members differ than rounding explains, by a Monte Carlo test.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, islice

import numpy as np

from nimmo_ref.conformance.outcomes import Mismatch, Undecided
from nimmo_ref.conformance.replay.diagnosis import Detective, describe
from nimmo_ref.conformance.replay.log import Log, Rounding
from nimmo_ref.conformance.replay.misreadings import with_neighbours
from nimmo_ref.conformance.replay.search import follow
from nimmo_ref.conformance.replay.selection import PAPER, Rule, TooManyTies
from nimmo_ref.core.arrays import Array, Indices
from nimmo_ref.core.interrupts import Interrupts
from nimmo_ref.fast import nimmo as twin
from nimmo_ref.fast.evaluation import Evaluator
from problems import Problem

# If the run is right, its true numbers are one more draw like ours. So it is farther from the log's
# own replay than all of these with a chance of 1 in 1,000, the false-alarm rate of a validation.
DRAWS = 999

# These limit the effort. They can leave a run undecided, but never change a verdict to the other.
DRAWS_BEFORE_SEARCH = 150
BRANCHES = 4


def with_rounding(log: Log, error: Array, problem: Problem) -> Log:
    """Return the log with the errors of X, and those of F summed over a step along each axis."""
    evaluate, F_error = Evaluator(problem, log.mu), np.zeros_like(log.F)
    with Interrupts():
        for axis in np.eye(log.X.shape[1]):
            moved = ((log.X + sign * error * axis).clip(log.xl, log.xu) for sign in (1, -1))
            F_error += np.max([np.abs(evaluate(X) - log.F) for X in moved], axis=0)
    return replace(log, rounding=Rounding(error, F_error))


def _final_populations(log: Log, problem: Problem) -> Iterator[Indices]:
    """Yield the final members for the log's own numbers, and then for others that round to them."""
    assert log.rounding
    rng, evaluate = np.random.Generator(np.random.PCG64(0)), Evaluator(problem, log.mu)
    shifts = np.zeros_like(log.X)
    while True:
        X = (log.X + log.rounding.X * shifts).clip(log.xl, log.xu)
        with Interrupts():
            ends = twin.replay(X, evaluate(X), log.xl, log.xu, log.mu, log.T, log.kappa)
        yield np.flatnonzero(ends == len(X))
        # Equal values were inherited, and so move alike, unless they may be equal by chance.
        alike, apart = 2 * rng.random((2, *X.shape)) - 1
        shifts = np.where(log.is_crowded, apart, np.take_along_axis(alike, log.value_ids, axis=0))


def _replays_within_rounding(log: Log, rule: Rule) -> bool:
    return follow(log, rule, BRANCHES).discarded is not None


def check_rounded(log: Log, problem: Problem) -> None:
    """Return if the run replays, or raise ``Mismatch`` or ``Undecided``.

    Parameters
    ----------
    log
        A log from ``with_rounding``.
    problem
        Gives the objectives of other numbers that round to those of the log.
    """
    populations = _final_populations(log, problem)
    as_given = next(populations)
    if (missing := log.missing_from(as_given)) == 0:
        return
    drawn = []
    for members in islice(populations, DRAWS_BEFORE_SEARCH):
        if log.missing_from(members) == 0:
            return
        drawn.append(members)

    try:
        if _replays_within_rounding(log, PAPER):
            controls = (with_neighbours(T).rule for T in (log.T - 1, log.T + 1) if 0 < T <= log.mu)
            if any(_replays_within_rounding(log, rule) for rule in controls):
                raise TooManyTies
            return
    except TooManyTies:
        raise _too_coarse(
            "it leaves so many steps open that a wrong run would replay too"
        ) from None

    what = f"{missing} of {log.mu} final members differ"
    detective = Detective(log)
    details = describe(detective.fits(), f"all {detective.n_steps:,} steps")
    if "diagnosis" not in details:
        reference = Counter(log.ids[as_given].tolist())
        for members in chain(drawn, islice(populations, DRAWS - len(drawn))):
            if (Counter(log.ids[members].tolist()) - reference).total() >= missing:
                raise _too_coarse(f"{what}, but rounding alone can change as many")
        details["measured"] = f"In {DRAWS} trials, rounding never changed as many."
    mismatch = Mismatch(f"selection does not replay: {what}")
    mismatch.details = details
    raise mismatch


def _too_coarse(reason: str) -> Undecided:
    return Undecided(
        f"the rounding is too coarse to decide: {reason}. Write the numbers with 17 digits"
    )
