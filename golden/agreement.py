"""The rule that says whether our runs agree with a mean that the paper prints."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

PRINTED_RUNS = 31
STANDARD_ERRORS = 3
REFERENCE_SET_ALLOWANCE = 0.03


class Difference(NamedTuple):
    """Our mean beside a printed one. ``allowed`` is the largest difference that agrees."""

    mean: float
    printed: float
    allowed: float

    @property
    def agrees(self) -> bool:
        """Whether the difference is within what the rule allows."""
        return abs(self.mean - self.printed) <= self.allowed

    @property
    def deviation(self) -> float | None:
        """Our mean minus the printed one, as a share of the printed one. None if that is 0."""
        return (self.mean - self.printed) / self.printed if self.printed else None

    @property
    def allowed_deviation(self) -> float | None:
        """The allowed difference as a share of the printed mean. None if that is 0."""
        return self.allowed / self.printed if self.printed else None


def rounding_error(as_printed: str) -> float:
    """Return half a unit of the last digit of a printed number."""
    return 10.0 ** -len(as_printed.partition(".")[2]) / 2


def difference(sample: ArrayLike, as_printed: str) -> Difference:
    """Compare our runs with a printed mean. The arguments are those of ``agrees``."""
    values = np.asarray(sample, dtype=float)
    if values.ndim != 1 or values.size == 0 or np.isnan(values).any():
        raise ValueError(f"the sample must be one or more numbers, not {values.tolist()}")
    n, printed = len(values), float(as_printed)
    spread = values.std(ddof=1) if n > 1 and np.isfinite(values).all() else 0.0
    by_chance = STANDARD_ERRORS * spread * math.sqrt(1 / n + 1 / PRINTED_RUNS)
    allowed = max(by_chance, REFERENCE_SET_ALLOWANCE * printed) + rounding_error(as_printed)
    return Difference(float(values.mean()), printed, float(allowed))


def agrees(sample: ArrayLike, as_printed: str) -> bool:
    """Say whether our runs agree with a printed mean of 31 runs.

    With our mean m and standard deviation s over n runs, and the printed value p, they agree if
    ``|m - p| <= max(3 s sqrt(1/n + 1/31), 0.03 p) + half a unit of p's last digit``. The 3% allows
    for the paper's randomly drawn reference sets. The rule is wide where the runs vary widely.

    Parameters
    ----------
    sample
        The value of each of our runs. A single run has s = 0.
    as_printed
        The printed mean as text, so that its number of digits is known.

    Returns
    -------
    bool
        Whether they agree. A sample with an infinite value never does.

    Examples
    --------
    >>> agrees([0.1029, 0.1031], "0.1000"), agrees([0.1030, 0.1032], "0.1000")
    (True, False)
    """
    return difference(sample, as_printed).agrees
