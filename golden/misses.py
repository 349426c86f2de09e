"""The rule that tells a systematic difference from a printed mean from a miss by chance.

Among 2,346 cells, some must miss by chance. The chance may lie in our 31 runs, and then the cell
agrees in a larger study. It may also lie in the paper's 31 runs, and then it misses in every study
of ours. So a difference counts as *systematic* only if both of these are true of the larger study:

1. The cell misses under the usual rule of agreement.
2. None of 50,000 simulated repetitions differs as far in that direction. A repetition draws from
   our runs twice, with replacement: 31 runs for the paper, and as many as we have for us.

The number of repetitions makes a false alarm in any of the 2,346 cells unlikely: 2 x 2,346 / 50,000
= 0.09 are expected, if our runs show all the kinds of outcome that a run can have.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from golden.agreement import PRINTED_RUNS, agrees, rounding_error
from golden.resampling import draw_counts
from golden.scores import Array

REPETITIONS = 50_000
AT_A_TIME = 2_000  # repetitions that are held in memory together


def are_systematic(samples: Array, as_printed: Sequence[str]) -> NDArray[np.bool_]:
    """Say for each cell whether its difference from the printed mean is systematic.

    Parameters
    ----------
    samples
        A row of finite values for each cell, with a column for each of our runs.
    as_printed
        Each cell's printed mean, as text.

    Returns
    -------
    numpy.ndarray
        True where both conditions in this module's description are met.
    """
    misses = np.array([not agrees(*cell) for cell in zip(samples, as_printed, strict=True)])
    gap = np.array([float(text) for text in as_printed]) - samples.mean(axis=1)
    beyond_rounding = np.abs(gap) - [rounding_error(text) for text in as_printed]
    by_chance = np.full(len(samples), np.inf)
    by_chance[misses] = _largest_gap_by_chance(samples[misses] * np.sign(gap[misses, None]))
    return np.asarray(beyond_rounding > by_chance)


def _largest_gap_by_chance(samples: Array) -> Array:
    """Return the most by which the paper's simulated mean exceeds ours, for each row."""
    n_cells, n_runs = samples.shape
    rng, largest = np.random.Generator(np.random.PCG64(0)), np.zeros(n_cells)
    for _ in range(REPETITIONS // AT_A_TIME):
        theirs, ours = (
            draw_counts(rng, AT_A_TIME, n_runs, size) / size for size in (PRINTED_RUNS, n_runs)
        )
        largest = np.maximum(largest, (samples @ (theirs - ours).T).max(axis=1))
    return largest
