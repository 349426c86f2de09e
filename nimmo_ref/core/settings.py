"""The settings of a run: the paper's defaults, and the limits."""

from dataclasses import dataclass
from numbers import Integral, Real
from typing import Literal, cast, get_args

import numpy as np

Engine = Literal["fast", "literal"]

PAPER_MAX_EVALS = 10_000
PAPER_RUNS = 31

MAX_EVALS = 10**9
MAX_MU = 20_000
MAX_NUMBERS = 10**7  # mu (D + M): what a population holds
MAX_T_OTHER_SCHEMES = 2000  # they compare all pairs exactly
MAX_STEP_COST = 10**10  # operations between two chances to react to Ctrl-C
LARGEST_TO_SQUARE = 1e150  # a sum of such squares is still finite
MIN_KAPPA = 0.002  # exp(1 / kappa) overflows a little below this


@dataclass(frozen=True)
class Settings:
    """The checked settings of a run. ``T`` is None for an algorithm without a neighbourhood."""

    mu: int
    T: int | None
    kappa: float
    max_evals: int
    seed: int

    def generator(self) -> np.random.Generator:
        """Return the run's one source of randomness. Only its uniform doubles are used."""
        return np.random.Generator(np.random.PCG64(self.seed))


def checked_T(T: int, mu: int) -> int:
    T = checked_int(T, "T", 1)
    if mu < T:
        raise ValueError(
            f"T = {T} is larger than mu = {mu}, but the T neighbours are population members"
        )
    return T


def checked_kappa(kappa: float) -> float:
    if not isinstance(kappa, Real) or not MIN_KAPPA <= float(kappa) < np.inf:
        raise ValueError(
            f"kappa must be finite and at least {MIN_KAPPA}, or the fitness overflows; "
            f"it is {kappa!r}"
        )
    return float(kappa)


def checked_int(value: object, name: str, least: int, most: int | None = None) -> int:
    """Return a whole number within its range, or name what is wrong with it."""
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise ValueError(f"{name} must be a whole number, not {value!r}")
    number = int(value)
    if number < least:
        raise ValueError(f"{name} must be at least {least}, not {number}")
    if most is not None and number > most:
        raise ValueError(f"{name} = {number:,} is beyond the limit of {most:,}")
    return number


def check_engine(engine: str) -> Engine:
    if engine not in get_args(Engine):
        raise ValueError(f"unknown engine {engine!r}; choose 'fast' or 'literal'")
    return cast(Engine, engine)
