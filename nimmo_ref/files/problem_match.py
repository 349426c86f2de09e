"""What a known problem says about a file's numbers."""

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


def far_outside(X: Array, problem: Problem) -> Mask:
    slack = FAR * (problem.xu - problem.xl) + _slack(X)
    return np.asarray((problem.xl - slack > X) | (problem.xu + slack < X))


def _slack(values: Array) -> Array:
    return np.asarray(np.minimum(rounding(values), COARSEST * np.maximum(1, np.abs(values))))


def evaluate(X: Array, problem: Problem) -> Array:
    """A point that rounding has pushed over a bound is evaluated on it."""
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
    return first_mismatch(X, F, lambda points: evaluate(points, problem), exactly=exactly) is None


def variant_that_fits(X: Array, F: Array, problem: Problem) -> Variant | None:
    def is_it(variant: Variant) -> bool:
        return (
            first_mismatch(X, F, lambda A: variant.evaluate(A.clip(variant.xl, variant.xu))) is None
        )

    return next(filter(is_it, variants_of(problem) if isinstance(problem, Benchmark) else []), None)


def naming(variant: Variant | None) -> str:
    return f"; the objectives are those of {variant.name} ({variant.difference})" if variant else ""


def check_bounds(X: Block, F: Block | None, problem: Problem) -> None:
    if (outside := far_outside(X.values, problem)).any():
        row, j = np.argwhere(outside)[0]
        variant = (
            F and len(F.values) == len(X.values) and variant_that_fits(X.values, F.values, problem)
        )
        raise ValueError(
            f"{X.where(row)}: x{j + 1} = {X.values[row, j]:g} is far outside the bounds "
            f"[{problem.xl[j]:g}, {problem.xu[j]:g}] of {problem.name}{naming(variant or None)}"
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
        f"{naming(variant_that_fits(X.values, F.values, problem))}"
    )


def beats_front(F: Array, front: Array) -> bool:
    """Say whether some row is clearly better than optimal, and so is no objective vector."""
    worsened = F + 0.05 * np.ptp(front, axis=0)
    sample = front[:: -(-len(front) // 100)]
    return bool(
        (worsened < front.min(axis=0)).any()
        or any((worsened < f).all(axis=1).any() for f in sample)
    )
