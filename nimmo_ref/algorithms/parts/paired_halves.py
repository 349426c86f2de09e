"""PlatEMO's way of pairing a list of parents, which MMEA-WI and HREA use."""

import numpy as np
from numpy.random import Generator

from nimmo_ref.algorithms.parts.mating import breed_pairs_unbounded
from nimmo_ref.core.arrays import Array


def breed_halves(parents: Array, xl: Array, xu: Array, rng: Generator) -> Array:
    """Mate the first half of the rows with the second half. An odd last row is not used.

    The first children of all pairs are listed before the second children.
    """
    half, n_var = len(parents) // 2, len(xl)
    pairs = np.hstack([parents[:half], parents[half : 2 * half]]).reshape(-1, n_var)
    children = breed_pairs_unbounded(pairs, xl, xu, rng)
    return np.concatenate([children[0::2], children[1::2]])
