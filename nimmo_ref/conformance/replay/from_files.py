"""Checking a run from two files: its evaluated points, and its final population."""

from pathlib import Path

from nimmo_ref.conformance.outcomes import Mismatch, Undecided, Verdict
from nimmo_ref.conformance.replay.search import Log, check_replay
from nimmo_ref.core.scoring import Reference
from nimmo_ref.core.settings import checked_int, checked_kappa, checked_T
from nimmo_ref.files import problem_match as evidence
from nimmo_ref.files.numbers import rounding
from nimmo_ref.files.reading import find_runs
from nimmo_ref.files.types import Block, Found, Hints
from problems import Problem

EXACT = 1e-13  # of the box's width: rounding that is lost among the ties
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
    mu = checked_int(len(kept.values) if mu is None else mu, "mu", 2)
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
        F = evidence.evaluate(X.values, problem)
        slack = error.max(axis=0) + rounding(kept.values).max(axis=0)
        run = Log(X.values, F, kept.values, problem.xl, problem.xu, T, kappa, slack)
        message = f"all {len(run.X) - mu:,} steps replay exactly (mu = {mu}, T = {T})"
        if (error <= EXACT * (problem.xu - problem.xl))[:, problem.xu > problem.xl].all():
            check_replay(run)
        else:
            from nimmo_ref.conformance.replay.rounded import Rounded  # it needs the compiler

            Rounded(run, error, problem).check()
            message = message.replace("exactly", "to within the rounding")
    except Undecided as undecided:
        return Verdict("replay", "skipped", str(undecided))
    except Mismatch as mismatch:
        details = {label: text for label, text in mismatch.details.items() if text}
        return Verdict("replay", "failed", mismatch.what, details | {"paper": PAPER})
    return Verdict("replay", "passed", message)


def _points(path: Path, problem: Problem, hints: Hints) -> tuple[Found, Block]:
    runs = find_runs(path, Reference(None, None, problem), hints, ambiguous="x")
    if len(runs) > 1 or runs[0].X is None:
        raise ValueError(f"{path} must hold the variables of one run")
    return runs[0], runs[0].X
