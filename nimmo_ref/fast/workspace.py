"""The arrays that selection works in. They are made once per run."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nimmo_ref.core.arrays import Array, Indices
from nimmo_ref.fast import lanes

Singles = NDArray[np.float32]

MOST_PARTIALS = 48  # an exact sum of doubles never needs more than 41 parts


class Workspace(NamedTuple):
    """Arrays with two axes have a row for each objective and a column for each member of R.

    Rows are padded to whole lanes.
    """

    n: int  # the size of R
    kappa: float
    scaled: Array
    ranges: Array  # of each objective over R
    rows: Indices  # R, with padding
    estimates: Array  # of each member's fitness; the padding stays at minus infinity
    terms: Array  # of one member's sum
    partials: Array  # of an exact sum
    rising: Singles  # exp(scaled / kappa)
    falling: Singles  # its reciprocal
    totals: Singles


def make_workspace(n: int, n_obj: int, kappa: float) -> Workspace:
    padded = lanes.padded(n, lanes.SINGLE_WIDTH)
    return Workspace(
        n=n,
        kappa=kappa,
        scaled=np.zeros((n_obj, padded)),
        ranges=np.zeros(n_obj),
        rows=np.zeros(lanes.padded(n), np.intp),
        estimates=np.append(np.zeros(n), np.full(padded - n, -np.inf)),
        terms=np.zeros(padded),
        partials=np.zeros(MOST_PARTIALS),
        rising=np.zeros((n_obj, padded), np.float32),
        falling=np.zeros((n_obj, padded), np.float32),
        totals=np.zeros(padded, np.float32),
    )
