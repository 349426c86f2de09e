"""A finished run, and what its points reveal about which members were alive at which step."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy.spatial import KDTree

from nimmo_ref.conformance.outcomes import Cause, Details, Mismatch, confirmed
from nimmo_ref.conformance.replay.selection import Rule, Step, usable_widths
from nimmo_ref.core.arrays import Array, Indices, Mask
from nimmo_ref.fitness import KAPPA

EPS = float(np.finfo(float).eps)
# Other arithmetic may change a value that it only copies. PlatEMO, for one, computes an uncrossed
# variable as (a + b)/2 + (a - b)/2. Values this close, as a share of the box, count as copies.
UNCHANGED = 1e-12
SAME_POINT = 1e-10  # of the box's width: how far a returned member may be from an evaluated point


def arithmetic_error(F: Array) -> Array:
    """Return how far correct code may, in effect, move each objective value when it scales them.

    It may lose the last bit of a value, and may add EPS to a range against division by zero.
    """
    return np.asarray(EPS * (1 + np.abs(F)))


@dataclass(frozen=True, eq=False)
class Rounding:
    """How far each number of a printed log may be from the true one."""

    X: Array
    F: Array


@dataclass(frozen=True, eq=False)
class Log:
    """A finished run. The first mu points are its first population, and each later one a child.

    Attributes
    ----------
    X, F
        The variables and objectives of all evaluated points, in their order.
    final
        The variables of the final population, in any order.
    xl, xu
        The bounds.
    T, kappa
        The size of the neighbourhood, and the scale factor of the fitness.
    final_error
        How far a final member may be from its row of X, because either was rounded.
    rounding
        The errors of X and F, if they were rounded.
    """

    X: Array
    F: Array
    final: Array
    xl: Array
    xu: Array
    T: int
    kappa: float = KAPPA
    final_error: Array | float = 0.0
    rounding: Rounding | None = None

    @property
    def mu(self) -> int:
        return len(self.final)

    @cached_property
    def widths(self) -> Array:
        return usable_widths(self.xu - self.xl)

    @cached_property
    def copy_tolerance(self) -> Array:
        """For each variable, how far apart two values may be and still count as copies."""
        return np.asarray(UNCHANGED * np.max(np.abs([self.widths, self.xl, self.xu]), axis=0))

    @cached_property
    def merged(self) -> Array:
        """X, with the values that count as copies of each other made exactly equal."""
        merged = np.empty_like(self.X)
        for j, column in enumerate(self.X.T):
            order = np.argsort(column)
            is_first = np.diff(column[order], prepend=-np.inf) > self.copy_tolerance[j]
            merged[order, j] = column[order][is_first][is_first.cumsum() - 1]
        return merged

    @cached_property
    def value_ids(self) -> Indices:
        """A number for each value of X. Copies of a value in one variable share theirs."""
        return np.column_stack(
            [np.unique(column, return_inverse=True)[1] for column in self.merged.T]
        )

    @cached_property
    def ids(self) -> Indices:
        """A number for each point. Copies of a point share theirs."""
        return np.unique(self.value_ids, axis=0, return_inverse=True)[1].ravel()

    @cached_property
    def _step_template(self) -> Step:
        """All points as one step, with how far their numbers may be off."""
        if self.rounding:
            X_error = float(np.linalg.norm(self.rounding.X.max(axis=0) / self.widths))
            F_error, F_is_exact = self.rounding.F, False
        else:
            # We cannot tell which of two near-copies a run kept, so either's objectives may hold.
            low, high = np.full_like(self.F, np.inf), np.full_like(self.F, -np.inf)
            np.minimum.at(low, self.ids, self.F)
            np.maximum.at(high, self.ids, self.F)
            X_error, F_error = 0.0, (high - low)[self.ids]
            F_is_exact = not F_error.any()
        F_error = F_error + arithmetic_error(self.F)
        return Step(
            self.merged, self.F, self.widths, self.T, self.kappa, X_error, F_error, F_is_exact
        )

    def step(self, members: Indices, rule: Rule) -> Step:
        """Return the step for the given points, of which the last is the child."""
        X, F, widths, T, kappa, X_error, F_error, F_is_exact, *_ = self._step_template
        assert F_error is not None
        history, F_error = F[: members[-1] + 1], F_error.take(members, axis=0)
        first = np.append(np.arange(self.mu), members[-1]) if rule.stored else members
        X = X.take(first if rule.stored == "old X" else members, axis=0)
        F = F.take(first if rule.stored == "old F" else members, axis=0)
        if rule.stored == "single F":
            F = F.astype(np.float32).astype(float)
        return Step(X, F, widths, T, kappa, X_error, F_error, F_is_exact, history, self.xl)

    @cached_property
    def survivors(self) -> tuple[Indices, Counter[int]]:
        """Which final member each point is, or -1, and how many copies of each the run kept."""
        unit = self.final_error + SAME_POINT * self.widths
        members = (self.final - self.xl) / unit
        gaps, found = KDTree((self.X - self.xl) / unit).query(members, p=np.inf)
        if np.max(gaps) > 1:
            row = int(np.argmax(gaps))
            raise Mismatch(
                f"row {row + 1} of the final population was never evaluated",
                investigate=self._why_never_evaluated,
                expected="every member is one of the evaluated points",
                actual=str(self.final[row].tolist()),
            )
        # If the members are exactly in the log, a point that is merely near one is another point.
        reach = 0.0 if np.max(gaps) == 0 else 2.0
        points = (self.merged - self.xl) / unit
        gaps, nearest = KDTree(np.unique(points[found], axis=0)).query(points, p=np.inf)
        kinds = np.where(gaps <= reach, nearest, -1)
        return kinds, Counter(kinds[found].tolist())

    def _why_never_evaluated(self) -> Details:
        X, final, unit = self.X, self.final, self.final_error + SAME_POINT * self.widths
        forms: dict[str, tuple[Any, Any, Any]] = {
            "returns the members scaled to [0, 1]": (
                (X - self.xl) / self.widths,
                final,
                SAME_POINT,
            ),
            "returns the matrix column by column": (X, final.reshape(-1, self.mu).T, unit),
            "returns the members in single precision": (X.astype(np.float32), final, unit),
            **{
                f"rounds the members to {decimals} decimals": (X.round(decimals), final, unit)
                for decimals in range(10)
            },
        }
        rule = "The result holds evaluated points, one in each row, with all their digits."
        for yours, (points, members, tolerance) in forms.items():
            gaps, _ = KDTree(points / tolerance).query(members / tolerance, p=np.inf)
            if np.max(gaps) <= 1:
                return confirmed([Cause(yours, rule)], "then every member is an evaluated point")
        return {
            "guess": "A point may be changed after its evaluation: by mutation, by clipping, or "
            "through an array that a parent and its child share."
        }

    def missing_from(self, members: Indices) -> int:
        """Return how many of the final members a replayed population lacks."""
        kinds, wanted = self.survivors
        return (wanted - Counter(kinds[members].tolist())).total()

    @cached_property
    def is_inside(self) -> Mask:
        """Which values are not on a bound. Clipping makes those anew, so they prove nothing."""
        tolerance = self.copy_tolerance
        return (self.xl + tolerance < self.merged) & (self.merged < self.xu - tolerance)

    @cached_property
    def _last_with_value(self) -> Indices:
        ids = self.value_ids
        last = np.zeros_like(ids)
        np.maximum.at(last, (ids, np.arange(ids.shape[1])), np.arange(len(ids))[:, None])
        return np.where(self.is_inside, np.take_along_axis(last, ids, 0), 0)

    def heir_of(self, point: int, child: int, others: Indices) -> int:
        """Return a point after ``child`` with a value that only ``point`` could give it, or 0."""
        last = self._last_with_value[point]
        if max(last.tolist()) <= child:
            return 0
        is_unique = (self.value_ids[others] != self.value_ids[point]).all(axis=0)
        heir = int((last * is_unique).max())
        return heir if heir > child else 0

    @cached_property
    def is_crowded(self) -> Mask:
        """Which values of a rounded log have another value in the very next printed digit.

        A value is about half as likely to be printed equal to an unrelated one, by chance.
        """
        crowded = np.zeros(self.X.shape, dtype=bool)
        for j, ids in enumerate(self.value_ids.T if self.rounding else []):
            assert self.rounding
            gaps = np.diff(np.unique(self.merged[:, j]), prepend=-np.inf, append=np.inf)
            # Printed values are two errors apart, so less than three means adjacent.
            crowded[:, j] = np.minimum(gaps[ids], gaps[ids + 1]) < 3 * self.rounding.X[:, j]
        return crowded
