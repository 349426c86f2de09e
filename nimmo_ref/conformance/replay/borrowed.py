"""Parts of other algorithms that find their way into implementations of NIMMO's selection.

Each function is a part of a ``Rule``, and ``misreadings`` gives it its name.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import moocore
import numpy as np

from nimmo_ref.conformance.replay.selection import (
    Rule,
    Step,
    differences,
    nearest_members,
    squared_distances,
)
from nimmo_ref.core.arrays import Array, Indices, Mask
from nimmo_ref.fitness import HD_REFERENCE

Decision = Callable[[Array, Indices, Step, Rule], Array]
MOST_OBJECTIVES_FOR_VOLUMES = 5  # beyond it, exact volumes take too long


def unit_scaled(F: Array) -> Array:
    """Return the objectives scaled to [0, 1] over their rows."""
    span = np.ptp(F, axis=0)
    return np.asarray((F - F.min(axis=0)) / (span + (span == 0)))


def dominance(F: Array) -> Mask:
    """Return whether row y dominates row x, with y in rows and x in columns."""
    gaps = differences(F)
    return np.asarray((gaps <= 0).all(axis=0) & (gaps < 0).any(axis=0))


def last_front(F: Array) -> Mask:
    """Return which rows are in the worst front of non-dominated sorting."""
    dominates, left = dominance(F), np.ones(len(F), dtype=bool)
    while (dominated := dominates[left].any(axis=0) & left).any():
        left = dominated
    return left


def only(eligible: Mask | np.bool_, values: Array) -> Array:
    """Return the values with all but the eligible ones out of the running, if any is eligible."""
    return np.where(eligible, values, -np.inf) if eligible.any() else values


def in_last_front(badness: Callable[[Array, Step, Rule], Array]) -> Decision:
    """Return the decision that compares the members of the worst front of R among themselves."""

    def decide(_: Array, R: Indices, step: Step, rule: Rule) -> Array:
        front, values = last_front(step.F[R]), np.full(len(R), -np.inf)
        values[front] = badness(step.F[R][front], step, rule)
        return values

    return decide


def by_dominance(badness: Callable[[Array], Array | Mask]) -> Decision:
    """Return the decision that uses the fitness only if no member of R is dominated.

    Of the members that are worst by ``badness``, the first goes, as with ``argmax``. R is in order
    of distance, with the child last.
    """

    def decide(fitness: Array, R: Indices, step: Step, _: Rule) -> Array:
        if not dominance(step.F[R]).any():
            return fitness
        values, squares = badness(step.F[R]), squared_distances(step)[R[:-1]]
        places = np.append(squares, 1 + squares.max())
        return only(values == values.max(), -places)

    return decide


def crowding(F: Array) -> Array:
    """Return the crowding distance of NSGA-II (Deb et al., 2002)."""
    total = np.zeros(len(F))
    for column in unit_scaled(F).T:
        order = np.argsort(column, kind="stable")
        total[order[1:-1]] += column[order[2:]] - column[order[:-2]]
        total[order[[0, -1]]] = len(F) * F.shape[1]  # more than any sum of gaps
    return total


def smallest_contribution(reference: float) -> Decision:
    """Return the decision of SMS-EMOA (Beume et al., 2007), with R scaled to [0, 1]."""

    def decide(fitness: Array, R: Indices, step: Step, _: Rule) -> Array:
        if step.F.shape[1] > MOST_OBJECTIVES_FOR_VOLUMES:
            return np.zeros(len(R))
        front, values = last_front(step.F[R]), np.full(len(R), -np.inf)
        points = unit_scaled(step.F[R])[front]
        values[front] = -moocore.hv_contributions(points, ref=[reference] * points.shape[1])
        return values

    return decide


def hypervolume_difference(scaled: Array) -> Array:
    """Return IBEA's other indicator, I_HD (Zitzler and Künzli, 2004), for all pairs."""
    room = HD_REFERENCE - (scaled - scaled.min(axis=0))
    volumes, shared = room.prod(axis=1), np.minimum(room[:, None], room).prod(axis=2)
    weakly_dominates = (differences(scaled) <= 0).all(axis=0)
    return np.asarray(volumes - np.where(weakly_dominates, volumes[:, None], shared))


def child_goes_if(condition: Callable[[Array, Indices, Step], object]) -> Decision:
    """Return the decision that discards the child at once under a condition."""

    def decide(fitness: Array, R: Indices, step: Step, _: Rule) -> Array:
        return only(R[-1] == R, fitness) if condition(fitness, R, step) else fitness

    return decide


def against_one_rival(rival: Callable[[Array, Indices, Step], int]) -> Decision:
    """Return the decision between the child and one neighbour, as in crowding methods."""

    def decide(fitness: Array, R: Indices, step: Step, _: Rule) -> Array:
        return only((R[-1] == R) | (R[rival(fitness, R, step)] == R), fitness)

    return decide


def around_parent(step: Step, rule: Rule) -> list[Indices]:
    """Return the neighbourhoods of the members that share the most values with the child."""
    shared = (step.X[:-1] == step.X[-1]).sum(axis=1)
    return [
        R
        for parent in np.flatnonzero(shared == shared.max()).tolist()
        for R in nearest_members(
            step, replace(rule, distances=partial(squared_distances, centre=parent))
        )
    ]
