"""Finding the worst member from cheap estimates of the fitness.

With e_i = exp(f'_i / kappa), the term exp(-I(y, x) / kappa) is min_i e_i(x) / e_i(y). That takes
nM exponentials instead of n^2, and leaves a loop of products and minima in single precision.

An estimate includes the member's term with itself, which is 1. A term is a product, rounded once,
of e_i(x) and the rounded reciprocal of e_i(y), each rounded and within 2^-24 for ``rough_exp``.
Adding n positive terms in any order loses at most n 2^-24. So an estimate is within (n + 6) 2^-24
of 1 + F(x), relatively, to first order; ``tolerance`` allows twice that. Only members that this
leaves in doubt are computed exactly.
"""

import numpy as np

from nimmo_ref.fast import lanes
from nimmo_ref.fast.compiler import kernel, reordering_kernel
from nimmo_ref.fast.exact import extremes, settle, undisputed
from nimmo_ref.fast.workspace import Workspace

# exp(1 / kappa), times the largest population, must fit a single. Below this all is exact.
SMALLEST_KAPPA = 1 / 64


@kernel
def worst_member(work: Workspace) -> int:
    """Lines 11-12: return the place in R of the worst member."""
    if work.kappa < SMALLEST_KAPPA:
        return settle(-np.inf, work)
    estimate_all(work)
    threshold = extremes(work.estimates, work.n)[1] * (1 - 2 * tolerance(work.n))
    worst = undisputed(threshold, work.scaled, work)
    return worst if worst >= 0 else settle(threshold, work)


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
    for _ in range(8):
        value *= value
    return value


@kernel
def estimate_all(work: Workspace) -> None:
    """Fill ``work.estimates``: eight members x against four members y at a time, in registers."""
    fill_exponentials(work)
    rising, falling = work.rising, work.falling
    for x in range(0, len(work.totals), lanes.WIDTH):
        total = lanes.filled(np.float32(0))
        for y in range(0, work.n, 4):
            e_x = lanes.load(rising, (0, x))
            a, b = lanes.multiply(e_x, falling[0, y]), lanes.multiply(e_x, falling[0, y + 1])
            c, d = lanes.multiply(e_x, falling[0, y + 2]), lanes.multiply(e_x, falling[0, y + 3])
            for i in range(1, len(rising)):
                e_x = lanes.load(rising, (i, x))
                a = lanes.smaller_positive(a, lanes.multiply(e_x, falling[i, y]))
                b = lanes.smaller_positive(b, lanes.multiply(e_x, falling[i, y + 1]))
                c = lanes.smaller_positive(c, lanes.multiply(e_x, falling[i, y + 2]))
                d = lanes.smaller_positive(d, lanes.multiply(e_x, falling[i, y + 3]))
            total = lanes.add(total, lanes.add(lanes.add(a, b), lanes.add(c, d)))
        lanes.store(work.totals, x, total)
    for x in range(work.n):
        work.estimates[x] = work.totals[x]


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
