"""Lines 6-8: the T members nearest to the child, found without sorting."""

import math

from nimmo_ref._arrays import Array, Indices
from nimmo_ref.fast.compiler import kernel


@kernel
def measure_distances(columns: Array, u: Array, xl: Array, xu: Array, d: Array) -> None:
    """Line 7, with the literal arithmetic. ``columns`` has a row for each variable."""
    for member in range(len(d)):
        d[member] = 0.0
    for j in range(len(u)):
        width, value = xu[j] - xl[j], u[j]
        if width > 0:
            for member in range(len(d)):
                difference = (columns[j, member] - value) / width
                d[member] += difference * difference
    for member in range(len(d)):
        d[member] = math.sqrt(d[member])


@kernel
def list_nearest(d: Array, T: int, R: Indices) -> None:
    """Line 8. Write the T nearest into R, in the population's order; R[T] is overwritten."""
    radius, n_within = enclosing_radius(d, T)
    listed = 0
    if n_within == T:
        for member in range(len(d)):
            R[listed] = member  # kept only if the count moves on: no branch to mispredict
            listed += d[member] <= radius
        return
    places_on_rim = T - (n_within - count_on_rim(d, radius))
    for member in range(len(d)):
        if d[member] < radius or (d[member] == radius and places_on_rim > 0):
            places_on_rim -= d[member] == radius
            R[listed] = member
            listed += 1


@kernel
def enclosing_radius(d: Array, T: int) -> tuple[float, int]:
    """Return a radius that holds exactly T members, and T.

    If a tie rules that out, return the T-th distance itself and how many lie within it.
    """
    low, high = -1.0, 1.0
    while count_within(d, high) < T:
        low, high = high, 2 * high
    while True:
        middle = (low + high) / 2
        if not low < middle < high:
            return high, count_within(d, high)
        n_within = count_within(d, middle)
        if n_within == T:
            return middle, T
        low, high = (middle, high) if n_within < T else (low, middle)
        if high == 0:
            return high, n_within


@kernel
def count_within(d: Array, radius: float) -> int:
    count = 0
    for member in range(len(d)):
        count += d[member] <= radius
    return count


@kernel
def count_on_rim(d: Array, radius: float) -> int:
    count = 0
    for member in range(len(d)):
        count += d[member] == radius
    return count


@kernel
def sort_by_distance(R: Indices, T: int, d: Array) -> None:
    """A stable insertion sort of the first T entries, for the one scheme that needs the order."""
    for end in range(1, T):
        member, place = R[end], end
        while place > 0 and d[R[place - 1]] > d[member]:
            R[place] = R[place - 1]
            place -= 1
        R[place] = member
