"""Replaying a run from two files, whose numbers may be rounded.

Rounding can turn a close call, and the run then parts from its replay in a few members. How many
is measured, by replaying copies of the log that round to the same digits.
"""

from pathlib import Path

import numpy as np

from nimmo_ref._arrays import Array, Indices
from nimmo_ref._scoring import Reference
from nimmo_ref._settings import checked_kappa, checked_T, whole
from nimmo_ref.conformance._outcomes import Mismatch, Undecided, Verdict
from nimmo_ref.conformance._readings import OF_SELECTION, Reading, TooManyTies
from nimmo_ref.conformance._replay import Log, check_replay, final_members, replay
from nimmo_ref.files import _evidence as evidence
from nimmo_ref.files._numbers import rounding
from nimmo_ref.files._reading import find_runs
from nimmo_ref.files._types import Block, Found, Hints
from problems import Problem

EXACT = 1e-13  # of the box's width: rounding that is lost among the ties
UNROUNDINGS = 40
DOUBTFUL_SHARE = 0.03  # of the population: if rounding alone changes more, a near match says little
PAPER = "Algorithm 1, lines 6-13; equations (2) and (3)"


def replay_files(
    log: Path,
    final: Path,
    problem: Problem,
    mu: int | None,
    T: int | None,
    kappa: float,
    hints: Hints,
) -> Verdict:
    (evaluated, X), (_, kept) = (_points(path, problem, hints) for path in (log, final))
    mu = whole(len(kept.values) if mu is None else mu, "mu", 2)
    if len(kept.values) != mu or len(X.values) <= mu:
        raise ValueError(
            f"with mu = {mu}, the final population needs {mu} points and the log more, "
            f"but {final} has {len(kept.values)} and {log} has {len(X.values)}"
        )
    T, kappa = checked_T(max(1, mu // 10) if T is None else T, mu), checked_kappa(kappa)
    error = rounding(X.values)
    try:
        try:
            evidence.check_bounds(X, evaluated.F, problem)
        except ValueError as outside:
            raise Mismatch(str(outside)) from None
        if evaluated.F and (mismatch := evidence.describe_mismatch(X, evaluated.F, problem)):
            raise Mismatch(mismatch)
        F, slack = (
            evidence.evaluate(X.values, problem),
            error.max(axis=0) + rounding(kept.values).max(axis=0),
        )
        run = Log(X.values, F, kept.values, problem.xl, problem.xu, T, kappa, slack)
        if (error <= EXACT * (problem.xu - problem.xl)).all():
            check_replay(run)
            message = _exactly(run)
        else:
            message = _check_rounded(run, error, problem)
    except Undecided as undecided:
        return Verdict("replay", "skipped", str(undecided))
    except Mismatch as mismatch:
        details = {label: text for label, text in mismatch.details.items() if text}
        return Verdict("replay", "failed", mismatch.what, details | {"paper": PAPER})
    return Verdict("replay", "passed", message)


def _points(path: Path, problem: Problem, hints: Hints) -> tuple[Found, Block]:
    runs = find_runs(path, Reference(None, None, problem), hints, default="x")
    if len(runs) > 1 or runs[0].X is None:
        raise ValueError(f"{path} must hold the variables of one run")
    return runs[0], runs[0].X


def _exactly(log: Log) -> str:
    return f"all {len(log.X) - log.mu:,} steps replay exactly (mu = {log.mu}, T = {log.T})"


def _check_rounded(log: Log, error: Array, problem: Problem) -> str:
    too_coarse = "the rounding is too coarse to decide: {}. Write the numbers with 17 digits"
    try:
        if replay(log).discarded is not None:
            return _exactly(log)
        as_given = final_members(log)
    except TooManyTies:
        raise Undecided(
            too_coarse.format("there are too many ties to follow every choice")
        ) from None

    rng = np.random.Generator(np.random.PCG64(0))
    others = [_unrounded_replay(log, error, problem, rng) for _ in range(UNROUNDINGS)]
    if any(log.differing(members) == 0 for members in others):
        return f"{_exactly(log)}, for numbers that round to those in the log"
    differing = log.differing(as_given)
    noise = max(log.mu - len(np.intersect1d(as_given, members)) for members in others)
    counts = (
        f"{differing} of {log.mu} final members differ, and rounding alone changes up to {noise}"
    )
    if differing <= noise <= DOUBTFUL_SHARE * log.mu:
        return f"the run replays to within its rounding: {counts}"
    if differing <= 2 * noise + 3:
        raise Undecided(too_coarse.format(counts))
    fits = {reading.name: _differing_under(log, reading) for reading in OF_SELECTION}
    names = [
        name
        for name, n in fits.items()
        if n == min(fits.values()) and n <= min(noise + 1, differing // 2)
    ]
    raise Mismatch(
        f"selection does not replay: {counts}",
        diagnosis=f"the run replays to within its rounding if {'; or if '.join(names)}"
        * bool(names),
    )


def _differing_under(log: Log, reading: Reading) -> int:
    try:
        return log.differing(final_members(log, reading))
    except TooManyTies:
        return log.mu


def _unrounded_replay(
    log: Log, error: Array, problem: Problem, rng: np.random.Generator
) -> Indices:
    """Move each value within its rounding. Equal values move together: a child inherits them."""
    from nimmo_ref.fast.nimmo import replay as replay_quickly

    X = log.X.copy()
    for column, half_unit in zip(X.T, error.T, strict=True):
        which = np.unique(column, return_inverse=True)[1]
        column += half_unit * (2 * rng.random(len(column))[which] - 1)
    return replay_quickly(X.clip(log.xl, log.xu), problem, log.mu, log.T, log.kappa)
