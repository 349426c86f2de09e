"""Finding the worst member from cheap estimates of the fitness.

With e_i = exp(f'_i / kappa), the term exp(-I(y, x) / kappa) is min_i e_i(x) / e_i(y). That takes
nM exponentials instead of n^2, and leaves a loop of products and minima in single precision.

An estimate includes the member's term with itself, which is 1. A term is a product, rounded once,
of e_i(x) and the rounded reciprocal of e_i(y), each rounded and within 2^-24 for ``rough_exp``.
Adding n positive terms in any order loses at most n 2^-24. So an estimate is within (n + 6) 2^-24
of 1 + F(x), relatively, to first order; ``tolerance`` allows twice that. Only members that this
leaves in doubt are computed exactly.
"""

from typing import Any

import numpy as np

from nimmo_ref.fast import lanes
from nimmo_ref.fast.compiler import kernel, reordering_kernel
from nimmo_ref.fast.exact import clear_worst, exact_worst, largest_estimate
from nimmo_ref.fast.workspace import Singles, Workspace

# exp(1 / kappa), times the largest population, must fit a single. Below this all is exact.
SMALLEST_KAPPA = 1 / 64


@kernel
def worst_member(work: Workspace) -> int:
    """Lines 11-12: return the place in R of the worst member."""
    if work.kappa < SMALLEST_KAPPA:
        return exact_worst(-np.inf, work)
    estimate_all(work)
    threshold = largest_estimate(work) * (1 - 2 * tolerance(work.n))
    worst = clear_worst(threshold, work.scaled, work)
    return worst if worst >= 0 else exact_worst(threshold, work)


@kernel
def tolerance(n: int) -> float:
    return (n + 6) * 2.0**-23


@reordering_kernel
def rough_exp(t: float) -> float:
    """Return exp(t) within 2^-24, relatively, for |t| <= 64. Unlike the library's, it vectorises.

    It is the Taylor polynomial of degree 8 at t / 256, squared eight times. That leaves
    256 * 0.25^9 / 9! * e^0.25 < 4e-9.
    """
    s = t * (1 / 256)
    tail = 1 / 120 + s * (1 / 720 + s * (1 / 5040 + s * (1 / 40320)))
    value = 1 + s * (1 + s * (1 / 2 + s * (1 / 6 + s * (1 / 24 + s * tail))))
    return sixteenth_power(sixteenth_power(value))


@reordering_kernel
def sixteenth_power(value: float) -> float:
    square = value * value
    fourth = square * square
    eighth = fourth * fourth
    return eighth * eighth


@kernel
def estimate_all(work: Workspace) -> None:
    """Fill ``work.estimates``: 16 members x against 4 members y at a time, in registers."""
    fill_exponentials(work)
    factors = work.rising, work.falling
    for x in range(0, len(work.totals), lanes.SINGLE_WIDTH):
        total = lanes.filled(np.float32(0))
        for y in range(0, work.n, 4):
            a, b = quotients(0, x, y, factors), quotients(0, x, y + 1, factors)
            c, d = quotients(0, x, y + 2, factors), quotients(0, x, y + 3, factors)
            for i in range(1, len(work.rising)):
                a = lanes.smaller_positive(a, quotients(i, x, y, factors))
                b = lanes.smaller_positive(b, quotients(i, x, y + 1, factors))
                c = lanes.smaller_positive(c, quotients(i, x, y + 2, factors))
                d = lanes.smaller_positive(d, quotients(i, x, y + 3, factors))
            total = lanes.add(total, lanes.add(lanes.add(a, b), lanes.add(c, d)))
        lanes.store(work.totals, x, total)
    for x in range(work.n):
        work.estimates[x] = work.totals[x]


@kernel
def quotients(i: int, x: int, y: int, factors: tuple[Singles, Singles]) -> Any:
    """Return e_i(x) / e_i(y) for the lanes of members from x on."""
    return lanes.multiply(lanes.load(factors[0], (i, x)), lanes.load_one(factors[1], (i, y)))


@reordering_kernel
def fill_exponentials(work: Workspace) -> None:
    """The padding gets a reciprocal of 0, and so adds nothing to any sum."""
    scaled = work.scaled.reshape(-1)
    rising = work.rising.reshape(-1)
    falling = work.falling.reshape(-1)
    rate = 1 / work.kappa
    for k in range(len(scaled)):
        rising[k] = value = np.float32(rough_exp(scaled[k] * rate))
        falling[k] = np.float32(1) / value
    for padding in range(work.n, len(work.totals)):
        work.falling[0, padding] = 0
