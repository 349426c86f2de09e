"""Selection for T = mu in O(mu M) per step, for as long as the objectives' ranges stay the same.

R is then the whole population, and each step changes a member's fitness by two terms. So an
upper bound on each 1 + F(x) is kept. Only members whose bound reaches the worst fitness found so
far are summed afresh, which also clears the slack that their bounds have gathered.
"""

from typing import NamedTuple

import numpy as np

from nimmo_ref.core.arrays import Array, Indices
from nimmo_ref.fast import lanes
from nimmo_ref.fast.compiler import kernel, reordering_kernel
from nimmo_ref.fast.exact import clear_worst, exact_worst, extremes, normalize
from nimmo_ref.fast.screening import SMALLEST_KAPPA, rough_exp, tolerance, worst_member
from nimmo_ref.fast.variation import copy_into
from nimmo_ref.fast.workspace import Workspace

SLACK = 2.0**-23  # relative: twice the error of rough_exp, which dwarfs that of the doubles
ROUNDING = 1 + 2.0**-50
SMALLEST_RANGE = 1e-300  # its reciprocal is finite
IN_OWN_SUM, IN_OTHERS_SUMS = 1.0, -1.0  # which of a member's terms to compute


class FitnessBounds(NamedTuple):
    """What is known about the population from earlier steps."""

    columns: Array  # the raw objectives, a row for each, with the child after the members
    low: Array  # of each objective over the members
    high: Array
    upper: Array  # of each member's 1 + F(x)
    ranges: Array  # the ranges for which the bounds hold


def make_fitness_bounds(F: Array) -> FitnessBounds:
    n, n_obj = F.shape
    columns = np.zeros((n_obj, lanes.padded(n)))
    columns[:, :n] = F.T
    return FitnessBounds(
        columns, F[:-1].min(axis=0), F[:-1].max(axis=0), np.zeros(n), np.full(n_obj, np.inf)
    )


@kernel
def worst_of_all(F: Array, R: Indices, work: Workspace, known: FitnessBounds) -> int:
    """Return the worst member, and leave the bounds ready for the population without it."""
    child, usable = work.n - 1, work.kappa >= SMALLEST_KAPPA
    for i in range(len(work.ranges)):
        known.columns[i, child] = value = F[child, i]
        work.ranges[i] = max(known.high[i], value) - min(known.low[i], value)
        usable &= not 0 < work.ranges[i] < SMALLEST_RANGE
    if usable:
        worst = worst_by_bounds(F, R, work, known)
    else:
        normalize(F, R, work)
        worst, known.ranges[0] = worst_member(work), np.inf  # the bounds hold no longer
    if worst < child:
        give_place_to_child(worst, child, known)
    return worst


@kernel
def worst_by_bounds(F: Array, R: Indices, work: Workspace, known: FitnessBounds) -> int:
    child, wider, narrower = work.n - 1, False, False
    for i in range(len(work.ranges)):
        wider |= work.ranges[i] > known.ranges[i]
        narrower |= work.ranges[i] < known.ranges[i]

    if not wider and not narrower:
        floor = bring_up_to_date(work, known)
        worst = clear_worst(floor, known.columns, work)
        if worst < 0:
            normalize(F, R, work)
            worst = exact_worst(floor, work)
    elif not narrower and child_is_surely_worst(work, known):
        return child
    else:
        normalize(F, R, work)
        worst = worst_member(work)
        if not narrower and worst == child:
            return child  # the ranges go back to those of the bounds
        for x in range(work.n):
            known.upper[x] = work.estimates[x] * (1 + tolerance(work.n))
        copy_into(known.ranges, work.ranges)
    add_terms(worst, -1.0, work, known)
    return worst


@kernel
def give_place_to_child(place: int, child: int, known: FitnessBounds) -> None:
    columns, low, high = known.columns, known.low, known.high
    known.upper[place] = known.upper[child]
    for i in range(len(columns)):
        old, new = columns[i, place], columns[i, child]
        columns[i, place] = new
        if not (low[i] < old < high[i] and low[i] <= new <= high[i]):
            low[i], high[i] = extremes(columns[i], child)


@kernel
def bring_up_to_date(work: Workspace, known: FitnessBounds) -> float:
    """Enter the child. Leave the bounds as estimates, and return what the worst has at least."""
    child, bounds = work.n - 1, known.upper
    add_terms(child, 1.0, work, known)
    floor = tighten(child, work, known)
    highest = extremes(bounds, work.n)[1]
    for x in range(child):  # the likeliest first, so that the floor rises early
        if bounds[x] == highest:
            floor = max(floor, tighten(x, work, known))
    for x in range(child):
        if bounds[x] * (1 - 3 * SLACK) > floor:  # else it is too close for a new sum to tell
            floor = max(floor, tighten(x, work, known))
    copy_into(work.estimates, bounds)
    return floor


@kernel
def child_is_surely_worst(work: Workspace, known: FitnessBounds) -> bool:
    """Say whether a child that widens the ranges is surely the worst.

    Wider ranges shrink each difference by a factor between s and 1. A term t > 1 then cannot
    grow, and a term t <= 1 grows at most to t^s. By concavity, n of these with sum B grow at most
    to n^(1 - s) B^s.
    """
    child, s = work.n - 1, 1.0
    for i in range(len(work.ranges)):
        if work.ranges[i] > 0:
            s = min(s, known.ranges[i] / work.ranges[i])
    before = extremes(known.upper, child)[1]
    fill_terms(child, IN_OTHERS_SUMS, work, known)
    after = before + child ** (1 - s) * before**s + extremes(work.terms, child)[1]
    return bool(fill_terms(child, IN_OWN_SUM, work, known) * (1 - SLACK) > after * (1 + SLACK))


@kernel
def add_terms(member: int, sign: float, work: Workspace, known: FitnessBounds) -> None:
    """Add a member's terms to all bounds, or take them off, erring upwards."""
    fill_terms(member, IN_OTHERS_SUMS, work, known)
    for x in range(work.n):
        known.upper[x] = (known.upper[x] + (sign + SLACK) * work.terms[x]) * ROUNDING


@kernel
def tighten(x: int, work: Workspace, known: FitnessBounds) -> float:
    """Sum a member afresh. Store the upper bound, and return the lower."""
    total = fill_terms(x, IN_OWN_SUM, work, known)
    known.upper[x] = total * (1 + SLACK)
    return total * (1 - SLACK)


@reordering_kernel
def fill_terms(member: int, direction: float, work: Workspace, known: FitnessBounds) -> float:
    """Estimate the terms between one member and each of the others. Return their sum."""
    columns, terms = known.columns, work.terms
    for i in range(len(columns)):
        own, rate = columns[i, member], direction / work.ranges[i] if work.ranges[i] > 0 else 0.0
        for block in range(0, work.n, lanes.WIDTH):
            scaled = lanes.multiply(lanes.subtract(lanes.load(columns, (i, block)), own), rate)
            lanes.store(
                terms, block, lanes.larger(scaled, lanes.load(terms, block)) if i else scaled
            )
    total, rate = 0.0, -1 / work.kappa
    for other in range(work.n):
        terms[other] = rough_exp(terms[other] * rate)
        total += terms[other]
    return total
