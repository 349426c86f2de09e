"""Checking a run from files: its evaluated points, and its final population."""

from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy import stats

from nimmo_ref.conformance.outcomes import Mismatch, Undecided, Verdict
from nimmo_ref.conformance.replay.log import Log
from nimmo_ref.conformance.replay.verdict import check_replay
from nimmo_ref.core.arrays import Array
from nimmo_ref.core.scoring import Reference
from nimmo_ref.core.settings import checked_int, checked_kappa, checked_T
from nimmo_ref.files import problem_match
from nimmo_ref.files.numbers import rounding
from nimmo_ref.files.reading import find_runs
from nimmo_ref.files.types import Block, Hints
from problems import Problem

PAPER = "Algorithm 1, lines 6-13; equations (2) and (3)"
BEYOND_CHANCE = 1e-6  # the chance of telling a whole log that it lacks its first population


class Points(NamedTuple):
    """The variables in a file, and the objectives if it has them."""

    X: Block
    F: Block | None


def replay_files(
    log: Path,
    final: Path | None,
    problem: Problem,
    mu: int | None,
    T: int | None,
    kappa: float,
    hints: Hints,
) -> Verdict:
    """Check the bounds and the selection of one finished run.

    Parameters
    ----------
    log, final
        The files of all evaluated points and of the final population. ``FILE:NAME`` chooses an
        array or a sheet. If ``final`` is None or the same file, that file must hold both.
    problem
        The problem that was solved.
    mu, T, kappa
        The settings of the run. By default, mu is the size of the final population and T is 0.1 mu.
    hints
        What settles an ambiguous file.

    Returns
    -------
    Verdict
        It is passed, failed or undecided. Files that hold no whole run raise ``ValueError``.
    """
    if final is None or final == log:
        log, final = _two_arrays_of(log, problem)
    evaluated, kept = (_points(path, problem, hints) for path in (log, final))
    X, members = evaluated.X.values, kept.X.values
    mu = checked_int(len(members) if mu is None else mu, "mu", 2)
    if len(members) != mu or len(X) <= mu:
        raise ValueError(
            f"with mu = {mu}, the final population needs {mu} points and the log more, "
            f"but {final} has {len(members)} and {log} has {len(X)}"
        )
    T, kappa = checked_T(max(1, mu // 10) if T is None else T, mu), checked_kappa(kappa)
    error = rounding(X)
    try:
        _check_against_problem(evaluated, problem)
        F, final_error = (
            problem_match.evaluate(X, problem),
            error.max(axis=0) + rounding(members).max(axis=0),
        )
        run = Log(X, F, members, problem.xl, problem.xu, T, kappa, final_error)
        try:
            how = _check_selection(run, error, problem)
        except (Mismatch, Undecided):
            _require_first_population(run, error, log)
            raise
    except Undecided as undecided:
        return Verdict("replay", "undecided", str(undecided))
    except Mismatch as mismatch:
        return Verdict("replay", "failed", mismatch.what, mismatch.findings() | {"paper": PAPER})
    return Verdict(
        "replay", "passed", f"all {len(X) - mu:,} steps replay {how} (mu = {mu}, T = {T})"
    )


def _check_against_problem(points: Points, problem: Problem) -> None:
    try:
        problem_match.check_bounds(*points, problem)
    except ValueError as outside:
        raise Mismatch(str(outside)) from None
    if points.F and (mismatch := problem_match.describe_mismatch(points.X, points.F, problem)):
        raise Mismatch(mismatch)


def _check_selection(run: Log, error: Array, problem: Problem) -> str:
    """Return how closely the run replays."""
    if run.T == 1:
        raise Undecided(
            "with T = 1, two members that do not dominate each other always tie, so that almost "
            "any final population is legal. Check a run with a larger T"
        )
    # Rounding that is smaller than the tolerance for copies is as harmless as other arithmetic.
    if (error <= run.copy_tolerance)[:, run.xu > run.xl].all():
        check_replay(run)
        return "exactly"
    from nimmo_ref.conformance.replay import rounded  # it needs the compiler

    rounded.check_rounded(rounded.with_rounding(run, error, problem), problem)
    return "to within the rounding"


def _require_first_population(run: Log, error: Array, log: Path) -> None:
    """Raise ``ValueError`` if the first mu rows share values as children do.

    Uniform points do so only by chance. A value is one of width / (2 error) that can be printed.
    """
    mu, is_free = run.mu, run.xu > run.xl
    columns = zip(run.value_ids[:mu].T, run.is_inside[:mu].T, strict=True)
    repeats = sum(int(inside.sum()) - len(set(ids[inside].tolist())) for ids, inside in columns)
    spacing = 2 * np.maximum(error.max(axis=0), run.copy_tolerance) / run.widths
    by_chance = mu * (mu - 1) / 2 * spacing[is_free].sum()
    if stats.poisson.sf(repeats - 1, by_chance) < BEYOND_CHANCE:
        raise ValueError(
            f"{log} does not start with a uniform first population: {repeats} values in its first "
            f"{mu} rows are copies of others, as in children. The log needs every evaluated point "
            f"in its order, beginning with the {mu} points of the first population"
        ) from None


def _two_arrays_of(path: Path, problem: Problem) -> tuple[Path, Path]:
    """Return the longer and the shorter matrix of points in a .mat or .npz file."""
    from scipy.io import whosmat

    if not path.is_file():
        raise ValueError(f"there is no file {path}")
    advice = f"Name the log and the final population, as in {path}:LOG {path}:FINAL"
    try:
        if path.suffix.lower() == ".npz":
            with np.load(path, allow_pickle=False) as archive:
                shapes = {name: archive[name].shape for name in archive.files}
        else:
            shapes = {name: shape for name, shape, _ in whosmat(str(path), appendmat=False)}
    except Exception:  # the libraries raise almost any kind of error for another format
        raise ValueError(
            f"the arrays of {path} cannot be listed. Give the final population as a second file, "
            f"or save both with MATLAB's option -v7. Or: {advice}"
        ) from None
    widths = (problem.n_var, problem.n_var + problem.n_obj)
    rows = {
        k: shape[0]
        for k, shape in shapes.items()
        if len(shape) == 2 and shape[0] > 1 and shape[1] in widths
    }
    if len(rows) != 2 or len(set(rows.values())) != 2:
        found = ", ".join(f"{name} ({n} rows)" for name, n in rows.items()) or "none"
        raise ValueError(
            f"{path} must hold a longer and a shorter matrix with {problem.n_var} columns, but it "
            f"has {found}. {advice}"
        )
    shorter, longer = sorted(rows, key=rows.__getitem__)
    return Path(f"{path}:{longer}"), Path(f"{path}:{shorter}")


def _points(path: Path, problem: Problem, hints: Hints) -> Points:
    file, _, name = str(path).rpartition(":")
    if not path.exists() and Path(file).is_file():
        path, hints = Path(file), replace(hints, sheet=name)
    first, *others = find_runs(path, Reference(None, None, problem), hints, ambiguous="x")
    if others or first.X is None:
        raise ValueError(f"{path} must hold the variables of one run")
    return Points(first.X, first.F)
