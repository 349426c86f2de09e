"""Callbacks, and what is left of a run that ends early. Every registered algorithm is tested."""

import numpy as np
import pytest

import nimmo_ref
import problems
from nimmo_ref.algorithms.registry import FITNESS_VARIANTS

RUNS = [
    *((name, "fast") for name in nimmo_ref.ALGORITHMS),
    *((name, "literal") for name in ("NIMMO", "IBEA", *FITNESS_VARIANTS)),
]
EVERY_RUN = pytest.mark.parametrize(("algorithm", "engine"), RUNS)
MU, MMF5 = 12, problems.get("MMF5")


def run(algorithm, engine, problem=MMF5, max_evals=200, **more):
    return nimmo_ref.minimize(problem, algorithm, engine=engine, mu=MU, max_evals=max_evals, **more)


def contents(result):
    return result.X.tolist(), result.F.tolist(), result.n_evals


@EVERY_RUN
def test_a_callback_sees_whole_populations_and_changes_nothing(algorithm, engine):
    seen = []

    def vandal(result):
        assert np.array_equal(result.F, MMF5.evaluate(result.X))
        seen.append(contents(result))
        result.X[:] = result.F[:] = 0

    assert (
        contents(run(algorithm, engine, callback=vandal))
        == contents(run(algorithm, engine))
        == seen[-1]
    )
    gaps = np.diff([n_evals for _, _, n_evals in seen])
    assert len(gaps) >= 200 // MU - 2
    assert 0 < gaps.min() <= gaps[:-1].max() <= MU


@EVERY_RUN
def test_a_true_value_stops_the_run_with_that_population(algorithm, engine):
    seen = []
    result = run(algorithm, engine, callback=lambda r: seen.append(contents(r)) or len(seen) == 4)
    assert (len(seen), contents(result)) == (4, seen[-1])


@pytest.mark.parametrize("algorithm", ["NIMMO", "IBEA", *FITNESS_VARIANTS])
def test_both_engines_show_the_populations_of_shorter_runs(algorithm):
    expected = [contents(run(algorithm, "literal", max_evals=n)) for n in (12, 24, 36, 41)]
    for engine in ("fast", "literal"):
        seen = []
        run(algorithm, engine, max_evals=41, callback=seen.append)
        assert list(map(contents, seen)) == expected


def failing_at(evaluation, failure):
    calls = []

    def function(x):
        calls.append(x)
        if len(calls) < evaluation:
            return MMF5.evaluate(x)
        if failure is None:
            return np.nan, 0.0
        raise failure

    return problems.Problem(function, MMF5.xl, MMF5.xu)


@EVERY_RUN
@pytest.mark.parametrize("failure", [None, ZeroDivisionError, KeyboardInterrupt])
def test_a_failed_run_leaves_its_last_whole_population(algorithm, engine, failure):
    with pytest.raises(failure or ValueError) as caught:
        run(algorithm, engine, failing_at(150, failure))
    partial = caught.value.partial_result
    assert 149 - MU <= partial.n_evals <= 149
    assert len(partial.X) > 0
    assert np.array_equal(partial.F, MMF5.evaluate(partial.X))


@pytest.mark.parametrize("engine", ["fast", "literal"])
def test_nimmo_loses_no_evaluation_to_a_failure(engine):
    with pytest.raises(ValueError, match="NaN") as caught:
        run("NIMMO", engine, failing_at(150, None))
    assert contents(caught.value.partial_result) == contents(run("NIMMO", engine, max_evals=149))


@EVERY_RUN
def test_there_is_no_population_before_the_first_is_evaluated(algorithm, engine):
    with pytest.raises(ZeroDivisionError) as caught:
        run(algorithm, engine, failing_at(5, ZeroDivisionError))
    assert caught.value.partial_result is None


@pytest.mark.parametrize("algorithm", nimmo_ref.ALGORITHMS)
def test_a_vectorised_function_changes_no_run(algorithm):
    own = problems.Problem(MMF5.evaluate, MMF5.xl, MMF5.xu, vectorized=True)
    assert contents(run(algorithm, "fast", own)) == contents(run(algorithm, "fast"))
