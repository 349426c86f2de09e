"""The settings of a run: the paper's defaults, and the limits."""

from dataclasses import dataclass
from numbers import Integral, Real

import numpy as np

from nimmo_ref._catalogue import Algorithm
from nimmo_ref._weights import default_mu
from nimmo_ref.fitness import KAPPA

PAPER_MAX_EVALS = 10_000
PAPER_RUNS = 31

MAX_EVALS = 10**9
MAX_MU = 20_000
MAX_NUMBERS = 10**7  # mu (D + M): what a population holds
MAX_T_OTHER_SCHEMES = 2000  # they compare all pairs exactly
MAX_STEP_COST = 10**10  # operations between two chances to react to Ctrl-C
MIN_KAPPA = 0.002  # exp(1 / kappa) overflows a little below this


@dataclass(frozen=True)
class Settings:
    """Checked, and complete. ``T`` is None for an algorithm without a neighbourhood."""

    mu: int
    T: int | None
    kappa: float
    max_evals: int
    seed: int

    def generator(self) -> np.random.Generator:
        """Return the run's one source of randomness. Only its uniform doubles are used."""
        return np.random.Generator(np.random.PCG64(self.seed))


def settle(
    algorithm: Algorithm,
    n_var: int,
    n_obj: int,
    *,
    mu: int | None = None,
    T: int | None = None,
    kappa: float = KAPPA,
    max_evals: int = PAPER_MAX_EVALS,
    seed: int = 0,
) -> Settings:
    """Fill in the paper's values for what is None, and refuse what cannot run."""
    if mu is None:
        mu = default_mu(n_obj, uses_weights=algorithm.uses_weights)
    mu = whole(mu, "mu", 2, MAX_MU)
    mu += -mu % algorithm.multiple
    if mu * (n_var + n_obj) > MAX_NUMBERS:
        raise ValueError(
            f"mu = {mu} with {n_var} variables and {n_obj} objectives is beyond the limit of "
            f"{MAX_NUMBERS:,} numbers in a population"
        )
    max_evals = whole(max_evals, "max_evals", 1, MAX_EVALS)
    if max_evals < mu:
        raise ValueError(
            f"the budget max_evals = {max_evals} is below mu = {mu}: "
            "the initial population alone needs mu evaluations"
        )
    T = _neighbourhood(algorithm, mu, T, kappa)
    compared = mu if T is None else T
    if compared**2 * n_obj * (mu / n_obj if algorithm.scheme == "r2" else 1) > MAX_STEP_COST:
        raise ValueError(
            f"comparing {compared} members in {n_obj} objectives with mu = {mu} is beyond the "
            f"limit of {MAX_STEP_COST:.0e} operations in a step of {algorithm.name}"
        )
    return Settings(mu, T, checked_kappa(kappa), max_evals, whole(seed, "seed", 0))


def _neighbourhood(algorithm: Algorithm, mu: int, T: int | None, kappa: float) -> int | None:
    if algorithm.scheme is None:
        if T is not None or kappa != KAPPA:
            raise ValueError(f"{algorithm.name} has no T and no kappa: they belong to NIMMO")
        return None
    if algorithm.name == "IBEA":
        if T not in (None, mu):
            raise ValueError(f"IBEA is NIMMO with T = mu = {mu}; for T = {T}, run NIMMO")
        return mu
    T = checked_T(max(1, mu // 10) if T is None else T, mu)
    return T if algorithm.scheme == "epsilon" else whole(T, "T", 1, MAX_T_OTHER_SCHEMES)


def checked_T(T: int, mu: int) -> int:
    T = whole(T, "T", 1)
    if mu < T:
        raise ValueError(f"T = {T} is larger than mu = {mu}: the T neighbours are members of P")
    return T


def checked_kappa(kappa: float) -> float:
    if not isinstance(kappa, Real) or not MIN_KAPPA <= float(kappa) < np.inf:
        raise ValueError(
            f"kappa must be finite and at least {MIN_KAPPA}, or the fitness overflows; "
            f"it is {kappa!r}"
        )
    return float(kappa)


def whole(value: object, name: str, least: int, most: int | None = None) -> int:
    """Return a whole number within its range, or name what is wrong with it."""
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise ValueError(f"{name} must be a whole number, not {value!r}")
    number = int(value)
    if number < least:
        raise ValueError(f"{name} must be at least {least}, not {number}")
    if most is not None and number > most:
        raise ValueError(f"{name} = {number:,} is beyond the limit of {most:,}")
    return number
