"""One step of selection, lines 6-13 of Algorithm 1, with every choice that the paper leaves open.

A ``Rule`` holds the parts of the step as functions. Its defaults are the paper's, and
``misreadings`` replaces one or another of them.
"""

import itertools
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from nimmo_ref.core.arrays import Array, Indices

# Values this close, relatively or absolutely, may come in either order under other arithmetic.
FITNESS_TIE, FITNESS_FLOOR = 1e-6, 1e-12
SQUARED_DISTANCE_TIE, SQUARED_DISTANCE_FLOOR = 1e-9, 1e-14
MOST_NEIGHBOURHOODS = 200
LARGEST_EXPONENT = 700  # exp overflows soon after


class TooManyTies(Exception):
    """The legal choices are too many to try."""


class Step(NamedTuple):
    """What one step of selection is given.

    Attributes
    ----------
    X, F
        The variables and objectives of the population, with the child as the last row.
    widths
        The widths of the box, with 1 for a fixed variable.
    T, kappa
        The size of the neighbourhood, and the scale factor of the fitness.
    X_error
        How far a point may lie from its row of X, in the box scaled to unit width.
    F_error
        How far each value of F may be off.
    F_is_exact
        Whether equal values of F are known to be equal for the implementation too.
    history
        The objectives of all points evaluated so far, if the step is part of a run.
    xl
        The lower bounds. Like ``history``, they matter only to misreadings.
    """

    X: Array
    F: Array
    widths: Array
    T: int
    kappa: float
    X_error: float = 0.0
    F_error: Array | None = None
    F_is_exact: bool = True
    history: Array | None = None
    xl: Array | float = 0.0


def squared_distances(step: Step, centre: int = -1) -> Array:
    """Line 7: return each member's squared distance from the child, in the scaled box."""
    offsets = step.X[:-1] - step.X[centre]
    offsets *= offsets
    squares: Array = offsets @ step.widths**-2.0
    return squares


def nearest_members(step: Step, rule: "Rule") -> list[Indices]:
    """Lines 8-10: return each R that some way to break a tie at the T-th distance gives."""
    squares = rule.distances(step)
    mu = len(squares)
    T = min(max(rule.size(step.T, mu), 1), mu)
    if mu == T:
        return [np.arange(mu + 1)]
    R = squares.argpartition((T - 1, T))[: T + 1]
    rim, beyond = squares[R[T - 1 :]].tolist()
    # Two points and the child may each be off, and a square changes by twice its root as much.
    slack = SQUARED_DISTANCE_TIE * rim + SQUARED_DISTANCE_FLOOR + 8 * step.X_error * math.sqrt(rim)
    if beyond > rim + slack:
        R[T] = mu
        return [R]
    sure = np.flatnonzero(squares < rim - slack).tolist()
    tied = np.flatnonzero(np.abs(squares - rim) <= slack)
    copies: dict[bytes, list[int]] = {}  # it does not matter which of several copies is taken
    for row in tied[np.argsort(squares[tied], kind="stable")].tolist():
        stale = step.F[row].tobytes() if rule.stored else b""  # then even copies may differ
        copies.setdefault(step.X[row].tobytes() + stale, []).append(row)
    choices = list(itertools.islice(_picks([*copies.values()], T - len(sure)), MOST_NEIGHBOURHOODS))
    if len(choices) == MOST_NEIGHBOURHOODS:
        raise TooManyTies
    return [np.array([*sure, *choice, mu]) for choice in choices]


def _picks(groups: list[list[int]], n: int) -> Iterator[list[int]]:
    """Yield each way to take n rows, where only the number taken from each group matters."""
    if n == 0:
        yield []
    elif sum(map(len, groups)) >= n:
        first, *others = groups
        for count in range(min(n, len(first)), -1, -1):
            yield from (first[:count] + rest for rest in _picks(others, n - count))


def differences(scaled: Array) -> Array:
    """Return f_i(y) - f_i(x) for each objective i, row y and row x, in this order of axes."""
    by_objective = scaled.T.copy()
    return by_objective[:, :, None] - by_objective[:, None, :]


def terms_of_others(exponents: Array) -> Array:
    """Return the terms of equation (2), with y in rows and x in columns, and 0 for y = x."""
    terms: Array = np.exp(np.minimum(exponents, LARGEST_EXPONENT))
    terms.flat[:: len(terms) + 1] = 0
    return terms


@dataclass(frozen=True)
class Rule:
    """A way to carry out a step. The defaults are the paper's.

    Attributes
    ----------
    distances
        Each member's squared distance from the child.
    size
        The number of neighbours, from T and mu.
    neighbourhoods
        The possible sets R, as rows with the child last.
    ranges
        What each objective is divided by, from its range over R, the objectives of R, and the step.
    indicator
        The matrix of I(y, x), from the scaled objectives.
    i_max
        What that matrix is divided by.
    kappa
        A value that replaces the one given.
    total
        Each member's fitness, from the matrix of exponents.
    decide
        Replaces the fitness of R by other values. The largest is discarded.
    row
        The row to discard, from R in order of distance and the place of its worst member.
    stored
        What a run stores wrongly: an array that keeps its first values, or one with few digits.
    appends
        Whether a surviving child goes to the end of the population. Only ``row`` can notice it.
    """

    distances: Callable[[Step], Array] = squared_distances
    size: Callable[[int, int], int] = lambda T, mu: T
    neighbourhoods: Callable[[Step, "Rule"], list[Indices]] = nearest_members
    ranges: Callable[[Array, Array, Step], Array] = lambda span, F, step: span
    indicator: Callable[[Array], Array] = lambda scaled: differences(scaled).max(axis=0)
    i_max: Callable[[Array], Array | float] = lambda indicator: np.abs(indicator).max() or 1.0
    kappa: float | None = None
    total: Callable[[Array], Array] = lambda exponents: terms_of_others(exponents).sum(axis=0)
    decide: Callable[[Array, Indices, Step, "Rule"], Array] | None = None
    row: Callable[[Indices, int], int] | None = None
    stored: Literal["old X", "old F", "single F"] | None = None
    appends: bool = False

    def fitness(self, F: Array, step: Step, span: Array | None = None) -> Array:
        """Return equation (2) for the rows of F, whose ranges are ``span``."""
        ranges = self.ranges(np.ptp(F, axis=0) if span is None else span, F, step)
        indicator = self.indicator((F - F[-1]) / (ranges + (ranges == 0)))
        return self.total(indicator / (-(self.kappa or step.kappa) * self.i_max(indicator)))

    def discards(self, step: Step) -> list[int]:
        """Return every row that the step may discard, the likeliest first."""
        rows: list[int] = []
        for R in self.neighbourhoods(step, self):
            if self.row:
                R = np.append(np.argsort(self.distances(step), kind="stable")[: len(R) - 1], R[-1])
            places = self._worst_places(step, R)
            rows += [self.row(R, k) for k in places] if self.row else R[places].tolist()
        return rows if len(rows) == 1 else list(dict.fromkeys(rows))

    def _worst_places(self, step: Step, R: Indices) -> list[int]:
        F = step.F[R]
        span = F.max(axis=0) - F.min(axis=0)
        conventions, varies = [self.fitness(F, step, span)], span > 0
        doubt = FITNESS_TIE
        if not varies.all():
            if not step.F_is_exact:  # a difference in the last bits may have been scaled up to 1
                return list(dict.fromkeys([int(conventions[0].argmax()), *range(len(R))]))
            if self is PAPER and varies.any():  # a constant objective may also be left out
                conventions.append(self.fitness(F[:, varies], step))
            span = np.where(varies, span, np.inf)
        if step.F_error is not None:  # two exponents are compared, each a difference of two values
            doubt += 4 * (step.F_error[R] / span).max() / step.kappa
        places = []
        for fitness in conventions:
            values = (self.decide(fitness, R, step, self) if self.decide else fitness).tolist()
            worst = max(values)
            tie = worst - doubt * abs(worst) - FITNESS_FLOOR if worst < math.inf else worst
            first = values.index(worst)
            places += [first, *(k for k, value in enumerate(values) if value >= tie and k != first)]
        return places


PAPER = Rule()


def usable_widths(widths: Array) -> Array:
    """Return the widths of a box to divide by: 1 for a fixed variable, which adds no distance."""
    return np.where(widths > 0, widths, 1.0)


def legal_discards(X: Array, F: Array, widths: Array, T: int, kappa: float) -> list[int]:
    """Return every row that lines 6-13 may discard, the likeliest first.

    Parameters
    ----------
    X, F
        The variables and objectives of the population, with the child as the last row.
    widths
        The widths of the box.
    T, kappa
        The size of the neighbourhood, and the scale factor of the fitness.

    Returns
    -------
    list of int
        The rows. Of several copies of a point, only some may be listed.
    """
    return PAPER.discards(Step(X, F, usable_widths(widths), T, kappa))
