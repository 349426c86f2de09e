"""Ordering MO_Ring_PSO_SCD's archives: by front, and then by the special crowding distance.

A pool of candidates has at most 30 members, and a run orders 20,000 pools. So a set of members is
held as the bits of one integer, and a pool is stored with a column for each member.
"""

from typing import NamedTuple

import numpy as np

from nimmo_ref.algorithms.parts.crowding import add_end_gaps, add_interior_gaps, combined_crowding
from nimmo_ref.core.arrays import Array, Indices
from nimmo_ref.fast import lanes
from nimmo_ref.fast.compiler import compiled, kernel
from nimmo_ref.fast.variation import copy_into


class Front(NamedTuple):
    """Room for one front. Each array has a column for each member."""

    columns: Array  # the variables, and then the objectives
    orders: Indices  # for each row of ``columns``, the members in rising order
    crowding: Array  # in variable space, in objective space, and minus the two combined


def special_crowding(X: Array, F: Array) -> Array:
    """Return the special crowding distance of each member of a front of any size."""
    columns = np.hstack([X, F]).T.copy()
    front = Front(columns, np.argsort(columns, axis=1, kind="stable"), np.zeros((3, len(X))))
    _fill_crowding(front, len(X), X.shape[1])
    return np.asarray(-front.crowding[2])


def best_of_each(pools: Array, n_var: int, size: int) -> Array:
    """Return the ``size`` best rows (x, f) of each pool, best first."""
    n_pools, n, width = pools.shape
    columns = np.zeros((width, lanes.padded(n)))
    front = Front(columns, np.zeros(columns.shape, np.intp), np.zeros((3, columns.shape[1])))
    archives, scratch = np.empty((n_pools, min(size, n), width)), np.zeros((3, n), np.intp)
    _fill_archives(pools, n_var, front, scratch, archives)
    return archives


@compiled
def _fill_archives(
    pools: Array, n_var: int, front: Front, scratch: Indices, archives: Array
) -> None:
    dominators, members, counts = scratch[0], scratch[1], scratch[2]
    for particle in range(len(pools)):
        pool, archive = pools[particle], archives[particle]
        find_dominators(pool, n_var, front.columns, dominators)
        waiting, placed = (1 << len(pool)) - 1, 0
        while placed < len(archive):
            n, waiting = take_next_front(waiting, dominators, members)
            for k in range(pool.shape[1]):
                for place in range(n):
                    front.columns[k, place] = pool[members[place], k]
                sort_by_counting(front.columns[k], n, counts, front.orders[k])
            fill_crowding(front, n, n_var)
            best_first = front.orders[0]
            sort_by_counting(front.crowding[2], n, counts, best_first)
            for place in range(min(n, len(archive) - placed)):
                copy_into(archive[placed + place], pool[members[best_first[place]]])
            placed += n


@kernel
def find_dominators(pool: Array, n_var: int, columns: Array, dominators: Indices) -> None:
    """For each member, set the bits of the members that dominate it."""
    for member in range(len(pool)):
        for k in range(n_var, pool.shape[1]):
            columns[k, member] = pool[member, k]
    for member in range(len(pool)):
        bits = 0
        for block in range(0, len(pool), lanes.WIDTH):
            no_worse = no_better = -1
            for k in range(n_var, pool.shape[1]):
                own, others = lanes.filled(pool[member, k]), lanes.load(columns, (k, block))
                no_worse &= lanes.bits_at_most(others, own)
                no_better &= lanes.bits_at_most(own, others)
            bits |= (no_worse & ~no_better) << block
        dominators[member] = bits


@kernel
def take_next_front(waiting: int, dominators: Indices, members: Indices) -> tuple[int, int]:
    """List the waiting members that no other dominates. Return their number, and the rest."""
    n, taken = 0, 0
    for member in range(len(dominators)):
        is_in_front = waiting >> member & 1 & (dominators[member] & waiting == 0)
        members[n] = member
        n += is_in_front
        taken |= is_in_front << member
    return n, waiting & ~taken


@kernel
def sort_by_counting(values: Array, n: int, n_equal: Indices, order: Indices) -> None:
    """Sort the first n values stably. A value's place is the number of smaller values."""
    for k in range(n):
        n_equal[k] = 0
    for k in range(n):
        own, not_smaller = lanes.filled(values[k]), 0
        for block in range(0, n, lanes.WIDTH):
            not_smaller |= lanes.bits_at_most(own, lanes.load(values, block)) << block
        place = lanes.count_bits(~not_smaller & (1 << n) - 1)
        order[place + n_equal[place]] = k
        n_equal[place] += 1


@kernel
def fill_crowding(front: Front, n: int, n_var: int) -> None:
    """In each objective the smallest member gets 1 and the largest 0. The thresholds are means."""
    in_x, in_f, negated = front.crowding[0], front.crowding[1], front.crowding[2]
    if n == 1:
        negated[0] = -1.0
        return
    for member in range(n):
        in_x[member] = in_f[member] = 0.0
    for k in range(len(front.columns)):
        values, order = front.columns[k], front.orders[k, :n]
        add_interior_gaps(values, 1.0, order, in_x if k < n_var else in_f)
        if k < n_var:
            add_end_gaps(values, 1.0, order, in_x)
        else:
            in_f[order[0]] += 1
    total_x = total_f = 0.0
    for member in range(n):
        in_x[member] /= n_var
        in_f[member] /= len(front.columns) - n_var
        total_x, total_f = total_x + in_x[member], total_f + in_f[member]
    for member in range(n):
        negated[member] = -combined_crowding(in_x[member], total_x / n, in_f[member], total_f / n)


@compiled
def _fill_crowding(front: Front, n: int, n_var: int) -> None:
    fill_crowding(front, n, n_var)
