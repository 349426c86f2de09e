"""A replay that breaks each tie in one way, and so takes a third of the time of the search.

Most correct runs have no tie that matters, and need nothing more. A test holds each of its steps
against ``selection.PAPER``.
"""

import numpy as np

from nimmo_ref.conformance.replay.log import Log
from nimmo_ref.conformance.replay.selection import LARGEST_EXPONENT


def quick_replay(log: Log) -> list[int] | None:
    """Return the row that each step discards, or None if that ends in another population."""
    mu, T, kappa = log.mu, log.T, log.kappa
    if 1 / kappa > LARGEST_EXPONENT:
        return None
    # A point is a column here, which makes the reductions below several times faster.
    Z, F = ((log.merged - log.xl) / log.widths)[:, :, None], log.F
    positions, values = Z[:mu, :, 0].T.copy(), F[: mu + 1].T.copy()
    members, discarded, R = np.arange(mu + 1), [], np.arange(T + 1)
    ones, terms_in_sum = np.ones(len(positions)), np.ones(T + 1)
    for child in range(mu, len(Z)):
        values[:, mu] = F[child]
        if mu > T:
            offsets = positions - Z[child]
            R = ones.dot(offsets * offsets).argpartition(T - 1)[: T + 1]
            R[T] = mu
        of_R = values.take(R, axis=1)
        ordered = np.sort(of_R)
        low, span = ordered[:, :1], ordered[:, -1:] - ordered[:, :1]
        exponents = (low - of_R) / (kappa * span + (span == 0))  # after scaling, I_max is 1
        # exp(-max(a_y - a_x)) is min(exp(-a_y) / exp(-a_x)), which needs far fewer exponentials.
        powers = np.exp(exponents)
        terms = np.minimum.reduce(powers[:, :, None] / powers[:, None, :])
        row = R.item(terms_in_sum.dot(terms).argmax())  # each sum has its own term, 1, too much
        discarded.append(row)
        if row < mu:
            positions[:, row], values[:, row], members[row] = Z[child, :, 0], F[child], child
    return None if log.missing_from(members[:mu]) else discarded
