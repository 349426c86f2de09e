"""The double-nearest archive of CPDEA and MMEA-WI, as their authors' programs keep it.

It holds non-dominated points, in order of arrival. A member's *isolation* is p + q: the sums of
the distances to its K nearest members in objective space and in variable space, each divided by
its mean. The papers' fitness is 1 / (1 + isolation).

The programs have a fault, which is kept. Once one member has been deleted from a full archive,
the isolation is q alone, and q is not measured again between the deletions.
"""

import math
from typing import NamedTuple

import numpy as np

from nimmo_ref.algorithms.parts.columns import (
    NOBODY,
    are_equal,
    as_columns,
    fill_squares,
    list_weakly,
    move,
    position_of_smallest,
    put,
    whole_blocks,
)
from nimmo_ref.algorithms.parts.nearest_sums import NearestSums, arrive, depart, make_nearest_sums
from nimmo_ref.core.arrays import Array, Indices
from nimmo_ref.fast.compiler import compiled, kernel

SIZE, END = 0, 1  # the entries of Archive.counts


class Archive(NamedTuple):
    """A deleted member leaves an empty place, until so many are empty that the rest move up."""

    in_x: NearestSums
    in_f: NearestSums
    isolation: Array  # NaN at an empty place
    listed: Indices  # scratch
    counts: Indices  # the number of members, and the place after the last one
    mu: int


def make_archive(X: Array, F: Array, mu: int, k: int) -> Archive:
    """Return the archive of a first set. No later batch may have more rows than this one."""
    capacity = 2 * mu + len(X) + 16
    in_x, in_f = (make_nearest_sums(as_columns(A[:0], capacity), k) for A in (X, F))
    archive = Archive(in_x, in_f, in_x.sums.copy(), in_x.listed.copy(), np.zeros(2, np.intp), mu)
    update_archive(archive, X, F)
    return archive


def members_of(archive: Archive) -> tuple[Array, Array]:
    """Return X and F of the members, in order of arrival."""
    present = ~np.isnan(archive.in_x.sums)
    return archive.in_x.points.T[present], archive.in_f.points.T[present]


@compiled
def update_archive(archive: Archive, X: Array, F: Array) -> None:
    """Merge a batch of points into the archive, and thin it to at most mu members."""
    counts = archive.counts
    if counts[END] - counts[SIZE] > 8 + counts[SIZE] // 16:
        close_up(archive.in_x, counts[END])
        close_up(archive.in_f, counts[END])
        counts[END] = counts[SIZE]
    for row in range(len(X)):
        admit(archive, X[row], F[row])

    isolation = archive.isolation[: whole_blocks(counts[END])]
    p, q = archive.in_f.sums, archive.in_x.sums
    p_factor, q_factor = reciprocal_of_mean(p, counts), reciprocal_of_mean(q, counts)
    too_few = counts[SIZE] <= min(len(archive.in_x.nearest), archive.mu)
    for place in range(len(isolation)):
        isolation[place] = p[place] * p_factor + q[place] * q_factor + (np.inf if too_few else 0.0)
    for deletion in range(counts[SIZE] - archive.mu):
        crowded = position_of_smallest(isolation)
        if deletion == 0:
            for place in range(len(isolation)):
                isolation[place] = q[place] * q_factor
        delete(archive, crowded)


@kernel
def admit(archive: Archive, x: Array, f: Array) -> None:
    """Append a point unless a member dominates it, and delete the members that it dominates."""
    new, F = archive.counts[END], archive.in_f.points
    listed = archive.listed[: whole_blocks(new + 1)]
    put(F, new, f)
    for entry in range(list_weakly(True, F, new, listed)):
        if not are_equal(F, listed[entry], new):
            F[0, new] = np.nan
            return
    put(archive.in_x.points, new, x)
    archive.counts[END] += 1
    archive.counts[SIZE] += 1
    arrive(new, archive.in_x, len(listed))
    arrive(new, archive.in_f, len(listed))
    for entry in range(list_weakly(False, F, new, listed)):
        if not are_equal(F, listed[entry], new):
            delete(archive, listed[entry])


@kernel
def delete(archive: Archive, member: int) -> None:
    n_places = whole_blocks(archive.counts[END])
    depart(member, archive.in_x, n_places)
    depart(member, archive.in_f, n_places)
    archive.isolation[member] = np.nan
    archive.counts[SIZE] -= 1


@kernel
def close_up(table: NearestSums, end: int) -> None:
    """Move the members forward over the empty places, keeping their order."""
    new = 0
    for old in range(end):
        total, table.sums[old] = table.sums[old], np.nan
        if not math.isnan(total):
            move(table.points, old, new)
            move(table.nearest, old, new)
            table.sums[new] = total
            new += 1


@kernel
def reciprocal_of_mean(sums: Array, counts: Indices) -> float:
    """Return 1 over the mean of the members' sums, or 0 if that mean is 0."""
    total = 0.0
    for place in range(counts[END]):
        total += sums[place] if sums[place] > 0 else 0.0
    return float(counts[SIZE] / total) if total > 0 else 0.0


@kernel
def list_most_isolated(archive: Archive) -> int:
    """Write the members with the largest isolation into ``archive.listed``. Return their number."""
    count, largest = 0, -1.0
    for place in range(archive.counts[END]):
        if archive.isolation[place] > largest:
            count, largest = 0, archive.isolation[place]
        if archive.isolation[place] == largest:
            archive.listed[count] = place
            count += 1
    return count


@kernel
def fill_mates(
    archive: Archive, first: int, population: Array, squares: Array, mates: Array
) -> int:
    """Write the points nearest to a member into the rows of ``mates``. Return how many there are.

    The candidates are the archive's members followed by the columns of ``population``. The very
    nearest, which is the member itself or a copy of it, is skipped. ``squares`` is scratch.
    """
    points, split = archive.in_x.points, whole_blocks(archive.counts[END])
    candidates = squares[: split + population.shape[1]]
    fill_squares(points, points, first, candidates[:split])
    fill_squares(population, points, first, candidates[split:])
    candidates[position_of_smallest(candidates)] = np.nan
    for row in range(len(mates)):
        place = position_of_smallest(candidates)
        if place == NOBODY:
            return row
        candidates[place] = np.nan
        for j in range(len(points)):
            mates[row, j] = points[j, place] if place < split else population[j, place - split]
    return len(mates)
