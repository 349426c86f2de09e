"""One run of any algorithm, on either engine."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np

from nimmo_ref import algorithm1
from nimmo_ref.algorithms.defaults import resolve_settings
from nimmo_ref.algorithms.registry import Algorithm, Options, checked_options, find, rival
from nimmo_ref.core.arrays import Array
from nimmo_ref.core.problem_forms import as_problem
from nimmo_ref.core.result import Result
from nimmo_ref.core.settings import (
    PAPER_MAX_EVALS,
    Engine,
    Settings,
    check_engine,
)
from nimmo_ref.core.weights import weight_vectors
from nimmo_ref.fitness import KAPPA, Scheme, epsilon_fitness, hd_fitness, r2_fitness, sra_fitness
from problems import Problem


def minimize(
    problem: Problem | str | Any,
    algorithm: str = "NIMMO",
    *,
    seed: int = 0,
    max_evals: int = PAPER_MAX_EVALS,
    mu: int | None = None,
    T: int | None = None,
    kappa: float = KAPPA,
    engine: Engine = "fast",
    fitness: Scheme | None = None,
    options: Options | None = None,
) -> Result:
    """Run an algorithm once. The result depends on these arguments alone.

    Parameters
    ----------
    problem
        A ``problems.Problem``, the name of a built-in one, or an unconstrained pymoo problem.
    algorithm
        One of ``ALGORITHMS``. Case and punctuation are forgiven.
    max_evals
        The budget, which includes the initial population.
    mu, T
        The population and neighbourhood sizes. None means the paper's setting.
    kappa
        The scale factor of equation (2).
    engine
        ``"literal"`` runs ``nimmo_ref.algorithm1``, and ``"fast"`` its compiled twin. Both return
        the very same population. The rivals exist in compiled form only.
    fitness
        Your own scheme for line 11, on the literal engine: ``fitness(R, kappa)`` gets the raw
        objective vectors of R, the child last, and returns a value for each. Smaller is better.
    options
        A rival's own settings, by name.

    Examples
    --------
    >>> result = minimize("SYM-PART1", seed=1, mu=20, max_evals=100, engine="literal")
    >>> result.X.shape, result.n_evals
    ((20, 2), 100)
    """
    problem, entry = as_problem(problem), find(algorithm)
    settings = resolve_settings(
        entry, problem.n_var, problem.n_obj, mu=mu, T=T, kappa=kappa, max_evals=max_evals, seed=seed
    )
    check_engine(engine)
    if fitness is not None and (engine != "literal" or entry.scheme != "epsilon"):
        raise ValueError("your own fitness function needs NIMMO or IBEA, and engine='literal'")
    chosen = checked_options(entry, options or {})
    is_algorithm1 = entry.scheme is not None and not chosen
    if not is_algorithm1 and (engine == "literal" or kappa != KAPPA):
        what = f"{entry.name} with options" if entry.scheme else entry.name
        raise ValueError(f"{what} has no literal engine and no kappa: only Algorithm 1 has them")

    if engine == "literal":
        return _run_literal(problem, entry, settings, fitness)
    from nimmo_ref.fast.evaluation import Evaluator

    evaluate = Evaluator(problem, settings.mu)
    run = _twin(problem, entry, settings) if is_algorithm1 else partial(rival(entry), **chosen)
    X, F = run(evaluate, settings.mu, settings.max_evals, settings.generator())
    return Result(X, F, evaluate.n_evals)


def _run_literal(
    problem: Problem, entry: Algorithm, settings: Settings, own: Scheme | None
) -> Result:
    assert entry.scheme is not None and settings.T is not None  # noqa: PT018
    U = settings.generator().random
    schemes: dict[str, Scheme] = {
        "epsilon": epsilon_fitness if own is None else partial(_checked_fitness, own),
        "hd": hd_fitness,
        "r2": partial(r2_fitness, weights=_r2_weights(problem, entry, settings).tolist()),
        "sra": partial(sra_fitness, U=U),
    }
    P = algorithm1.nimmo(
        lambda x: problem.evaluate_point(np.array(x)).tolist(),
        problem.xl.tolist(),
        problem.xu.tolist(),
        settings.mu,
        settings.T,
        settings.max_evals,
        U,
        settings.kappa,
        schemes[entry.scheme],
    )
    return Result(np.array([x.x for x in P]), np.array([x.f for x in P]), settings.max_evals)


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


def _r2_weights(problem: Problem, entry: Algorithm, settings: Settings) -> Array:
    if entry.scheme != "r2":
        return np.empty((0, problem.n_obj))
    return weight_vectors(problem.n_obj, settings.mu)


def _twin(
    problem: Problem, entry: Algorithm, settings: Settings
) -> Callable[..., tuple[Array, Array]]:
    from nimmo_ref.fast import nimmo

    assert entry.scheme is not None and settings.T is not None  # noqa: PT018
    weights = _r2_weights(problem, entry, settings)
    return partial(
        nimmo.run, T=settings.T, kappa=settings.kappa, scheme=entry.scheme, weights=weights
    )
