"""Selection for T = mu in O(mu M) per step, for as long as the objectives' ranges stay the same.

R is then the whole population, and each step changes a member's fitness by two terms. The ledger
keeps an upper bound on each 1 + F(x). Only members whose bound reaches the worst fitness found so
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
ON_IT, BY_IT = 1.0, -1.0  # the terms in a member's own sum, or its terms in the others' sums


class Ledger(NamedTuple):
    columns: Array  # the raw objectives, a row for each, with the child after the members
    low: Array  # of each objective over the members
    high: Array
    bounds: Array
    ranges: Array  # the ranges for which the bounds hold


def make_ledger(F: Array) -> Ledger:
    n, n_obj = F.shape
    columns = np.zeros((n_obj, lanes.padded(n)))
    columns[:, :n] = F.T
    return Ledger(
        columns, F[:-1].min(axis=0), F[:-1].max(axis=0), np.zeros(n), np.full(n_obj, np.inf)
    )


@kernel
def worst_of_all(F: Array, R: Indices, work: Workspace, ledger: Ledger) -> int:
    """Return the worst member, and leave the ledger ready for the population without it."""
    child, usable = work.n - 1, work.kappa >= SMALLEST_KAPPA
    for i in range(len(work.ranges)):
        ledger.columns[i, child] = value = F[child, i]
        work.ranges[i] = max(ledger.high[i], value) - min(ledger.low[i], value)
        usable &= not 0 < work.ranges[i] < SMALLEST_RANGE
    if usable:
        worst = worst_by_ledger(F, R, work, ledger)
    else:
        normalize(F, R, work)
        worst, ledger.ranges[0] = worst_member(work), np.inf  # the bounds hold no longer
    if worst < child:
        give_place_to_child(worst, child, ledger)
    return worst


@kernel
def worst_by_ledger(F: Array, R: Indices, work: Workspace, ledger: Ledger) -> int:
    child, wider, narrower = work.n - 1, False, False
    for i in range(len(work.ranges)):
        wider |= work.ranges[i] > ledger.ranges[i]
        narrower |= work.ranges[i] < ledger.ranges[i]

    if not wider and not narrower:
        floor = bring_up_to_date(work, ledger)
        worst = clear_worst(floor, ledger.columns, work)
        if worst < 0:
            normalize(F, R, work)
            worst = exact_worst(floor, work)
    elif not narrower and child_is_hopeless(work, ledger):
        return child
    else:
        normalize(F, R, work)
        worst = worst_member(work)
        if not narrower and worst == child:
            return child  # the ranges go back to the ledger's
        for x in range(work.n):
            ledger.bounds[x] = work.estimates[x] * (1 + tolerance(work.n))
        copy_into(ledger.ranges, work.ranges)
    book(worst, -1.0, work, ledger)
    return worst


@kernel
def give_place_to_child(place: int, child: int, ledger: Ledger) -> None:
    columns, low, high = ledger.columns, ledger.low, ledger.high
    ledger.bounds[place] = ledger.bounds[child]
    for i in range(len(columns)):
        old, new = columns[i, place], columns[i, child]
        columns[i, place] = new
        if not (low[i] < old < high[i] and low[i] <= new <= high[i]):
            low[i], high[i] = extremes(columns[i], child)


@kernel
def bring_up_to_date(work: Workspace, ledger: Ledger) -> float:
    """Enter the child. Leave the bounds as estimates, and return what the worst has at least."""
    child, bounds = work.n - 1, ledger.bounds
    book(child, 1.0, work, ledger)
    floor = tighten(child, work, ledger)
    highest = extremes(bounds, work.n)[1]
    for x in range(child):  # the likeliest first, so that the floor rises early
        if bounds[x] == highest:
            floor = max(floor, tighten(x, work, ledger))
    for x in range(child):
        if bounds[x] * (1 - 3 * SLACK) > floor:  # else it is too close for a new sum to tell
            floor = max(floor, tighten(x, work, ledger))
    copy_into(work.estimates, bounds)
    return floor


@kernel
def child_is_hopeless(work: Workspace, ledger: Ledger) -> bool:
    """Say whether a child that widens the ranges is surely the worst.

    Wider ranges shrink each difference by a factor between s and 1. A term t > 1 then cannot
    grow, and a term t <= 1 grows at most to t^s. By concavity, n of these with sum B grow at most
    to n^(1 - s) B^s.
    """
    child, s = work.n - 1, 1.0
    for i in range(len(work.ranges)):
        if work.ranges[i] > 0:
            s = min(s, ledger.ranges[i] / work.ranges[i])
    before = extremes(ledger.bounds, child)[1]
    fill_terms(child, BY_IT, work, ledger)
    after = before + child ** (1 - s) * before**s + extremes(work.terms, child)[1]
    return bool(fill_terms(child, ON_IT, work, ledger) * (1 - SLACK) > after * (1 + SLACK))


@kernel
def book(member: int, sign: float, work: Workspace, ledger: Ledger) -> None:
    """Add a member's terms to all bounds, or take them off, erring upwards."""
    fill_terms(member, BY_IT, work, ledger)
    for x in range(work.n):
        ledger.bounds[x] = (ledger.bounds[x] + (sign + SLACK) * work.terms[x]) * ROUNDING


@kernel
def tighten(x: int, work: Workspace, ledger: Ledger) -> float:
    """Sum a member afresh. Store the upper bound, and return the lower."""
    total = fill_terms(x, ON_IT, work, ledger)
    ledger.bounds[x] = total * (1 + SLACK)
    return total * (1 - SLACK)


@reordering_kernel
def fill_terms(member: int, direction: float, work: Workspace, ledger: Ledger) -> float:
    """Estimate the terms between one member and each of the others. Return their sum."""
    columns, terms = ledger.columns, work.terms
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
