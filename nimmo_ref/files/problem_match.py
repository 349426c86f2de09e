"""Checking a file's numbers against a known problem, with allowance for their rounding."""

from collections.abc import Callable

import numpy as np

from nimmo_ref.core.arrays import Array, Mask
from nimmo_ref.files.numbers import rounding
from nimmo_ref.files.types import Block
from problems import Problem
from problems.benchmark import Benchmark
from problems.variants import Variant, variants_of

FAR = 1e-3  # outside the bounds by more than this share of their width, rounding is no excuse
COARSEST = 5e-4  # numbers with fewer digits than this implies are taken as exact
NEAR = 0.02  # a point is on the front within this share of the front's range
ROWS_FOR_PROOF = 40
CEC_OMNI_TEST = "Omni-test-CEC"


def sample(values: Array, most: int) -> Array:
    """Return at most so many rows, evenly spread."""
    return values[:: -(-len(values) // most)]


def far_outside(X: Array, problem: Problem) -> Mask:
    """Say for each value whether it lies outside the bounds by more than rounding explains."""
    outside = (problem.xl > X) | (problem.xu < X)
    if not outside.any():
        return np.asarray(outside)
    slack = FAR * (problem.xu - problem.xl) + _slack(X)
    return np.asarray((problem.xl - slack > X) | (problem.xu + slack < X))


def _slack(values: Array) -> Array:
    return np.asarray(np.minimum(rounding(values), COARSEST * np.maximum(1, np.abs(values))))


def evaluate(X: Array, problem: Problem) -> Array:
    """Return the objectives. A point that rounding has pushed over a bound is moved onto it."""
    return problem.evaluate(X.clip(problem.xl, problem.xu))


def first_mismatch(
    X: Array, F: Array, function: Callable[[Array], Array], *, exactly: bool = False
) -> int | None:
    """Return the first row whose objectives are not the function's, allowing for rounding."""
    ours = function(X)
    gaps = np.abs(ours - F) - 1e-9 * (1 + np.abs(ours))
    doubtful = np.flatnonzero((gaps > 0).any(axis=1)).tolist()
    if exactly or not doubtful:
        return doubtful[0] if doubtful else None
    in_x, in_f = _slack(X), _slack(F)
    for row in doubtful:
        steps = np.diag(in_x[row])
        changes = [np.abs(function(X[row] + sign * steps) - ours[row]) for sign in (1, -1)]
        if (gaps[row] > 2 * (in_f[row] + np.maximum(*changes).sum(axis=0))).any():
            return int(row)
    return None


def fits(X: Array, F: Array, problem: Problem, *, exactly: bool = False) -> bool:
    """Say whether F holds the objectives of X."""
    return first_mismatch(X, F, lambda points: evaluate(points, problem), exactly=exactly) is None


def gives_objectives(X: Array, F: Array, problem: Problem) -> bool:
    """Say quickly whether two matrices of any shapes are variables and their objectives.

    Only some rows are tried. The answer tells which columns are which; it does not check a run.
    """
    if (X.shape, F.shape) != ((len(X), problem.n_var), (len(X), problem.n_obj)) or not len(X):
        return False
    X, F = sample(X, ROWS_FOR_PROOF), sample(F, ROWS_FOR_PROOF)
    if not (np.isfinite(X).all() and np.isfinite(F).all()):
        return False
    is_close = np.isclose(evaluate(X[:3], problem), F[:3], rtol=0.1, atol=0.1).all(axis=1).any()
    return bool(is_close) and not far_outside(X, problem).any() and fits(X, F, problem)


def variant_that_fits(X: Array, F: Array, problem: Problem) -> Variant | None:
    """Return another program's version of the problem that gives these objectives, if any."""

    def is_it(variant: Variant) -> bool:
        return (
            first_mismatch(X, F, lambda A: variant.evaluate(A.clip(variant.xl, variant.xu))) is None
        )

    return next(filter(is_it, variants_of(problem) if isinstance(problem, Benchmark) else []), None)


def other_size(problem: Problem, role: str, width: int) -> str:
    """Return advice to add to an error, if the problem also exists in the size that a file has."""
    if not isinstance(problem, Benchmark):
        return ""
    if role == "x" and problem.name.startswith("Omni-test"):
        advice = f"; in {width} variables its name is Omni-test-D{width}"
        cec = f", or {CEC_OMNI_TEST} with the reference set of the CEC 2019 kit (--suite cec2019)"
        return advice + cec * (width == 3)
    if role == "f" and problem.name.endswith("Polygon") and width > 2:
        return f"; in {width} objectives its name is {width}-{problem.name.partition('-')[2]}"
    return ""


def _naming(variant: Variant | None) -> str:
    return f"; the objectives are those of {variant.name} ({variant.difference})" if variant else ""


def check_bounds(X: Block, F: Block | None, problem: Problem) -> None:
    """Raise ``ValueError`` if a point lies far outside the bounds."""
    if (outside := far_outside(X.values, problem)).any():
        row, j = np.argwhere(outside)[0]
        variant = (
            F and len(F.values) == len(X.values) and variant_that_fits(X.values, F.values, problem)
        )
        raise ValueError(
            f"{X.where(row)}: x{j + 1} = {X.values[row, j]:g} is far outside the bounds "
            f"[{problem.xl[j]:g}, {problem.xu[j]:g}] of {problem.name}{_naming(variant or None)}"
        )


def describe_mismatch(X: Block, F: Block, problem: Problem) -> str | None:
    """Say where the stored objectives are not ours, and whose they are if that is known."""
    row = first_mismatch(X.values, F.values, lambda points: evaluate(points, problem))
    if row is None:
        return None
    ours = evaluate(X.values[row], problem)
    return (
        f"the stored objectives differ from those of our {problem.name}: {F.where(row)} has "
        f"{np.round(F.values[row], 8).tolist()} for {np.round(ours, 8).tolist()}"
        f"{_naming(variant_that_fits(X.values, F.values, problem))}"
    )


def beats_front(F: Array, front: Array) -> bool:
    """Say whether some row is clearly better than optimal, and so is no objective vector."""
    worsened = F + 0.05 * np.ptp(front, axis=0)
    return bool(
        (worsened < front.min(axis=0)).any()
        or any((worsened < f).all(axis=1).any() for f in sample(front, 100))
    )


def share_near(F: Array, front: Array) -> float:
    """Return the share of the rows that lie close to some point of the front."""
    radius = NEAR * float(np.linalg.norm(np.ptp(front, axis=0)))
    rows = sample(F, ROWS_FOR_PROOF)
    return float(np.mean([np.linalg.norm(front - f, axis=1).min() <= radius for f in rows]))
