"""Selection for T = mu in O(mu M) per step, for as long as the objectives' ranges stay the same.

R is then the whole population, and each step changes a member's fitness by two terms. The ledger
keeps an upper bound on each 1 + F(x). Only members whose bound reaches the worst fitness found so
far are summed afresh, which also clears the slack that their bounds have gathered.
"""

from typing import NamedTuple

import numpy as np

from nimmo_ref._arrays import Array
from nimmo_ref.fast.compiler import kernel, reordering_kernel
from nimmo_ref.fast.exact import extremes, first_worst
from nimmo_ref.fast.screening import SMALLEST_KAPPA, rough_exp, tolerance, worst_member
from nimmo_ref.fast.variation import copy_into
from nimmo_ref.fast.workspace import Workspace

SLACK = 2.0**-23  # relative: twice the error of rough_exp, which dwarfs that of the doubles
ROUNDING = 1 + 2.0**-50
ON_IT, BY_IT = 1.0, -1.0  # the terms in a member's own sum, or its terms in the others' sums


class Ledger(NamedTuple):
    bounds: Array
    ranges: Array  # the ranges for which the bounds hold


def make_ledger(n: int, n_obj: int) -> Ledger:
    return Ledger(np.zeros(n), np.full(n_obj, np.inf))


@kernel
def worst_of_all(work: Workspace, ledger: Ledger) -> int:
    """Return the worst member, and leave the ledger ready for the population without it."""
    if work.kappa < SMALLEST_KAPPA:
        return worst_member(work)
    child = work.n - 1
    wider = narrower = False
    for i in range(len(work.ranges)):
        wider |= work.ranges[i] > ledger.ranges[i]
        narrower |= work.ranges[i] < ledger.ranges[i]

    if not wider and not narrower:
        worst = worst_by_ledger(work, ledger.bounds)
    elif not narrower and child_is_hopeless(work, ledger):
        return child
    else:
        worst = worst_member(work)
        if not narrower and worst == child:
            return child  # the ranges go back to the ledger's
        for x in range(work.n):
            ledger.bounds[x] = work.estimates[x] * (1 + tolerance(work.n))
        copy_into(ledger.ranges, work.ranges)
    book(worst, -1.0, work, ledger.bounds)
    ledger.bounds[worst] = ledger.bounds[child]
    return worst


@kernel
def worst_by_ledger(work: Workspace, bounds: Array) -> int:
    child = work.n - 1
    book(child, 1.0, work, bounds)
    floor = tighten(child, work, bounds)  # the worst member has at least this much
    highest = extremes(bounds, work.n)[1]
    for x in range(child):  # the likeliest first, so that the floor rises early
        if bounds[x] == highest:
            floor = max(floor, tighten(x, work, bounds))
    for x in range(child):
        if bounds[x] >= floor:
            floor = max(floor, tighten(x, work, bounds))
    copy_into(work.estimates, bounds)
    return first_worst(floor, work)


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
    fill_terms(child, BY_IT, work)
    after = before + child ** (1 - s) * before**s + extremes(work.terms, child)[1]
    return bool(fill_terms(child, ON_IT, work) * (1 - SLACK) > after * (1 + SLACK))


@kernel
def book(member: int, sign: float, work: Workspace, bounds: Array) -> None:
    """Add a member's terms to all bounds, or take them off, erring upwards."""
    fill_terms(member, BY_IT, work)
    for x in range(work.n):
        bounds[x] = (bounds[x] + (sign + SLACK) * work.terms[x]) * ROUNDING


@kernel
def tighten(x: int, work: Workspace, bounds: Array) -> float:
    """Sum a member afresh. Store the upper bound, and return the lower."""
    total = fill_terms(x, ON_IT, work)
    bounds[x] = total * (1 + SLACK)
    return total * (1 - SLACK)


@reordering_kernel
def fill_terms(member: int, direction: float, work: Workspace) -> float:
    """Estimate the terms between one member and each of the others. Return their sum."""
    scaled, terms = work.scaled, work.terms
    for other in range(len(terms)):
        terms[other] = -1.0
    for i in range(len(scaled)):
        own = scaled[i, member]
        for other in range(len(terms)):
            terms[other] = max(terms[other], direction * (scaled[i, other] - own))
    total, rate = 0.0, -1 / work.kappa
    for other in range(work.n):
        terms[other] = rough_exp(terms[other] * rate)
        total += terms[other]
    return total
