"""Finding the worst member from cheap estimates of the fitness.

With e_i = exp(f'_i / kappa), the term exp(-I(y, x) / kappa) is min_i e_i(x) / e_i(y). That takes
nM exponentials instead of n^2, and leaves a loop of products and minima in single precision.

An estimate includes the member's term with itself, which is 1. Each term is the product of two
factors, each within 2^-24 for its rounding and 2^-24 for ``rough_exp``, and is rounded once more.
Adding n positive terms in any order loses at most n 2^-24. So an estimate is within (n + 5) 2^-24
of 1 + F(x), relatively, to first order; ``tolerance`` allows twice that. Only members that this
leaves in doubt are computed exactly.
"""

import numpy as np

from nimmo_ref.fast.compiler import kernel, reordering_kernel
from nimmo_ref.fast.exact import extremes, first_worst
from nimmo_ref.fast.workspace import Workspace

# exp(1 / kappa), times the largest population, must fit a single. Below this all is exact.
SMALLEST_KAPPA = 1 / 64


@kernel
def worst_member(work: Workspace) -> int:
    """Lines 11-12: return the place in R of the worst member."""
    if work.kappa < SMALLEST_KAPPA:
        return first_worst(-np.inf, work)
    fill_exponentials(work)
    estimate_all(work)
    largest = extremes(work.estimates, work.n)[1]
    return first_worst(largest * (1 - 2 * tolerance(work.n)), work)


@kernel
def tolerance(n: int) -> float:
    return (n + 5) * 2.0**-23


@reordering_kernel
def rough_exp(t: float) -> float:
    """Return exp(t) within 2^-24, relatively, for |t| <= 64. Unlike the library's, it vectorises.

    It is the Taylor polynomial of degree 8 at t / 256, squared eight times. That leaves
    256 * 0.25^9 / 9! * e^0.25 < 4e-9.
    """
    s = t * (1 / 256)
    tail = 1 / 120 + s * (1 / 720 + s * (1 / 5040 + s * (1 / 40320)))
    value = 1 + s * (1 + s * (1 / 2 + s * (1 / 6 + s * (1 / 24 + s * tail))))
    for _ in range(8):
        value *= value
    return value


@reordering_kernel
def fill_exponentials(work: Workspace) -> None:
    rate = 1 / work.kappa
    for i in range(len(work.scaled)):
        scaled, rising, falling = work.scaled[i], work.rising[i], work.falling[i]
        for member in range(len(scaled)):
            value = rough_exp(scaled[member] * rate)
            rising[member], falling[member] = value, 1 / value


@reordering_kernel
def estimate_all(work: Workspace) -> None:
    """Add each member's terms to all totals at once, taking the objectives two at a time."""
    rising, falling, least, totals = work.rising, work.falling, work.least, work.totals
    last = len(rising) - 1
    for x in range(len(totals)):
        totals[x] = 0
    for y in range(work.n):
        a, b = falling[0, y], falling[last, y]
        if last <= 1:
            for x in range(len(totals)):
                totals[x] += min(rising[0, x] * a, rising[last, x] * b)
            continue
        for x in range(len(totals)):
            least[x] = min(rising[0, x] * a, rising[last, x] * b)
        for i in range(1, last, 2):
            a, b = falling[i, y], falling[i + 1, y]
            for x in range(len(totals)):
                least[x] = min(least[x], min(rising[i, x] * a, rising[i + 1, x] * b))
        for x in range(len(totals)):
            totals[x] += least[x]
    for x in range(work.n):
        work.estimates[x] = totals[x]
