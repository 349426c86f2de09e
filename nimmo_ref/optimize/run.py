"""One run of any algorithm, on either engine."""

from functools import partial
from typing import Any

from nimmo_ref.algorithms.defaults import resolve_settings
from nimmo_ref.algorithms.registry import Algorithm, Options, checked_options, find
from nimmo_ref.core.arrays import Array
from nimmo_ref.core.monitor import Callback, Monitor
from nimmo_ref.core.problem_forms import as_problem
from nimmo_ref.core.result import Result
from nimmo_ref.core.settings import (
    LARGEST_TO_SQUARE,
    PAPER_MAX_EVALS,
    Engine,
    Settings,
    check_engine,
)
from nimmo_ref.fitness import KAPPA, Scheme
from nimmo_ref.optimize.literal_engine import run_literal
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
    callback: Callback | None = None,
) -> Result:
    """Run an algorithm once. The result depends on these arguments alone.

    Parameters
    ----------
    problem
        A ``Problem``, the name of a built-in problem, or an unconstrained pymoo problem.
    algorithm
        One of ``ALGORITHMS``. Case and punctuation do not matter.
    seed
        The seed of the random numbers. The same seed gives the same run.
    max_evals
        The budget of evaluations, which includes the initial population.
    mu
        The population size. By default it is the paper's: 200 for two objectives.
    T
        NIMMO's neighbourhood size: the number of nearest members with which a child competes.
        By default it is a tenth of ``mu``.
    kappa
        The scale factor of NIMMO's fitness, equation (2) of the paper.
    engine
        ``"literal"`` runs the plain Python of ``nimmo_ref.algorithm1``, and ``"fast"`` its
        compiled version. Both return identical populations. The other algorithms exist in
        compiled form only.
    fitness
        Your own fitness scheme, for NIMMO on the literal engine. ``fitness(R, kappa)`` gets the
        objective vectors of the T neighbours and then of the child, and returns a value for each.
        The member with the largest value is discarded.
    options
        Settings that belong to one algorithm, by name.
    callback
        ``callback(result)`` is called with the initial population, then about every ``mu``
        evaluations, and with the final population. If it returns a true value, the run stops and
        returns that population. Otherwise it does not change the run.

    Returns
    -------
    Result
        The final population.

    Notes
    -----
    If an exception or Ctrl-C ends the run, the exception has the attribute ``partial_result``.
    It is the last whole population, or None if the first one was not yet evaluated.

    NIMMO is from Tanabe and Ishibuchi (2019).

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
    if callback is not None and not callable(callback):
        raise ValueError(f"callback must be a function of a Result, not {callback!r}")
    chosen = checked_options(entry, options or {})
    if (entry.scheme is None or chosen) and (engine == "literal" or kappa != KAPPA):
        what = f"{entry.name} with options" if entry.scheme else entry.name
        raise ValueError(f"{what} has no literal engine and no kappa: only Algorithm 1 has them")

    monitor = Monitor(callback, (problem.xl, problem.xu))
    if engine == "literal":
        assert entry.scheme is not None
        scheme = entry.scheme if fitness is None else fitness
        return monitor.supervise(partial(run_literal, problem, scheme, settings, monitor))
    return monitor.supervise(partial(_run_compiled, problem, entry, chosen, settings, monitor))


def _run_compiled(
    problem: Problem, algorithm: Algorithm, options: Options, settings: Settings, monitor: Monitor
) -> tuple[Array, Array, int]:
    # Imported here, since loading the compiler takes longer than a short literal run.
    from nimmo_ref.fast import compiler, nimmo
    from nimmo_ref.fast.evaluation import Evaluator

    if algorithm.scheme is None or options:
        run = partial(algorithm.load(), **options)
    elif compiler.is_switched_off():
        return run_literal(problem, algorithm.scheme, settings, monitor)
    else:
        assert settings.T is not None
        run = partial(nimmo.run, T=settings.T, kappa=settings.kappa, scheme=algorithm.scheme)
    _refuse_overflow(algorithm, problem.xu - problem.xl, "the widths of the bounds")
    evaluate = Evaluator(problem, settings.mu, monitor)
    X, F = run(evaluate, settings.mu, settings.max_evals, settings.generator())
    _refuse_overflow(algorithm, F, "the objectives")
    return X, F, evaluate.n_evals


def _refuse_overflow(algorithm: Algorithm, values: Array, what: str) -> None:
    if algorithm.unscaled and (largest := abs(values).max()) > LARGEST_TO_SQUARE:
        raise ValueError(
            f"{what} reach {largest:.1e}, but the distances of {algorithm.name} overflow beyond "
            f"{LARGEST_TO_SQUARE:.0e}; express the problem in larger units"
        )
