"""Completing and checking the settings of a run for one algorithm."""

from nimmo_ref.algorithms.registry import Algorithm
from nimmo_ref.core.population_size import default_mu
from nimmo_ref.core.settings import (
    MAX_EVALS,
    MAX_MU,
    MAX_NUMBERS,
    MAX_STEP_COST,
    MAX_T_OTHER_SCHEMES,
    PAPER_MAX_EVALS,
    Settings,
    checked_int,
    checked_kappa,
    checked_T,
)
from nimmo_ref.fitness import KAPPA


def resolve_settings(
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
    mu = checked_int(mu, "mu", 2, MAX_MU)
    mu += -mu % algorithm.multiple
    if mu * (n_var + n_obj) > MAX_NUMBERS:
        raise ValueError(
            f"mu = {mu} with {n_var} variables and {n_obj} objectives is beyond the limit of "
            f"{MAX_NUMBERS:,} numbers in a population"
        )
    max_evals = checked_int(max_evals, "max_evals", 1, MAX_EVALS)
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
    return Settings(mu, T, checked_kappa(kappa), max_evals, checked_int(seed, "seed", 0))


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
    return T if algorithm.scheme == "epsilon" else checked_int(T, "T", 1, MAX_T_OTHER_SCHEMES)
