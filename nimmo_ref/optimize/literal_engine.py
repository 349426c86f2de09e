"""A run of the literal Algorithm 1, with checked inputs and a callback."""

import itertools
import math
from collections.abc import Sequence
from functools import partial

import numpy as np

from nimmo_ref import algorithm1
from nimmo_ref.core.arrays import Array
from nimmo_ref.core.monitor import Monitor
from nimmo_ref.core.settings import Settings
from nimmo_ref.core.weights import weight_vectors
from nimmo_ref.fitness import Scheme, epsilon_fitness, hd_fitness, r2_fitness, sra_fitness
from nimmo_ref.variation import Uniform
from problems import Problem


def run_literal(
    problem: Problem, scheme: str | Scheme, settings: Settings, monitor: Monitor
) -> tuple[Array, Array, int]:
    """Return X, F and the evaluations. ``scheme`` is a scheme's name, or the user's function."""
    assert settings.T is not None
    U, counter = settings.generator().random, itertools.count(settings.mu)

    def watch(P: list[algorithm1.Individual]) -> None:
        n_evals = next(counter)
        report = monitor.keep if n_evals % settings.mu else monitor.record
        report(partial(_as_arrays, P), n_evals)

    with monitor.interrupts.allowed():
        P = algorithm1.nimmo(
            lambda x: problem.evaluate_point(np.array(x)).tolist(),
            problem.xl.tolist(),
            problem.xu.tolist(),
            settings.mu,
            settings.T,
            settings.max_evals,
            U,
            settings.kappa,
            _fitness_function(scheme, problem.n_obj, settings.mu, U),
            watch,
        )
    return *_as_arrays(P), settings.max_evals


def _as_arrays(P: list[algorithm1.Individual]) -> tuple[Array, Array]:
    return np.array([member.x for member in P]), np.array([member.f for member in P])


def _fitness_function(scheme: str | Scheme, n_obj: int, mu: int, U: Uniform) -> Scheme:
    if not isinstance(scheme, str):
        return partial(_checked_fitness, scheme)
    if scheme == "r2":
        return partial(r2_fitness, weights=weight_vectors(n_obj, mu).tolist())
    schemes: dict[str, Scheme] = {
        "epsilon": epsilon_fitness,
        "hd": hd_fitness,
        "sra": partial(sra_fitness, U=U),
    }
    return schemes[scheme]


def _checked_fitness(own: Scheme, R: Sequence[Sequence[float]], kappa: float) -> list[float]:
    answer = own([list(f) for f in R], kappa)
    try:
        values = [float(value) for value in answer]
    except (TypeError, ValueError):
        values = []
    if len(values) != len(R) or any(map(math.isnan, values)):
        raise ValueError(
            f"the fitness function must return {len(R)} numbers, one for each member of R and "
            f"none of them NaN, but it returned {answer!r}"
        )
    return values
