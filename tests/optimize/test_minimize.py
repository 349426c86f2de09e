import copy
import pickle
import random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import nimmo_ref
import problems
from nimmo_ref.algorithms.registry import LATER_ALGORITHMS

EVERY_ALGORITHM = pytest.mark.parametrize("algorithm", nimmo_ref.ALGORITHMS)
MULTIPLE = {"NSGA-II": 2, "Omni-optimizer": 4}


def counting(function, xl, xu, n_obj):
    seen = []
    return problems.Problem(lambda x: seen.append(x) or function(x), xl, xu, n_obj), seen


@EVERY_ALGORITHM
@settings(max_examples=15)
@given(
    mu=st.integers(2, 25),
    more=st.integers(3, 90),
    n_var=st.integers(1, 4),
    n_obj=st.integers(2, 5),
    size=st.sampled_from([1, 0, 1e140]),
)
def test_size_bounds_and_budget_hold_and_n_evals_is_truthful(
    algorithm, mu, more, n_var, n_obj, size
):
    def objectives(x):
        return [size * np.square(x - k).sum() for k in range(n_obj)]

    problem, seen = counting(objectives, [-1, 2, 0, 0][:n_var], [3, 2, 1e-3, 9][:n_var], n_obj)
    result = nimmo_ref.minimize(problem, algorithm, mu=mu, max_evals=mu + more)
    assert result.n_evals == len(seen)
    assert ((problem.xl <= seen) & (problem.xu >= seen)).all()
    assert np.array_equal(result.F, [objectives(x) for x in result.X])
    if algorithm == "MO_Ring_PSO_SCD":
        assert len(result.X) <= mu
        assert result.n_evals == (mu + more) // mu * mu
    elif algorithm == "DN-NSGA-II":
        generations, pool = (mu + more) // mu, (mu + 1) // 2
        assert len(result.X) == mu
        assert generations * pool <= result.n_evals - mu <= 2 * generations * pool
    elif algorithm in LATER_ALGORITHMS:
        last_step = {"HREA": mu, "MMEA-WI": 4}.get(algorithm, 1)
        assert 1 <= len(result.X) <= mu
        assert 0 <= result.n_evals - (mu + more) < last_step
    elif algorithm != "TriMOEA-TA&R":
        assert (len(result.X), result.n_evals) == (mu + -mu % MULTIPLE.get(algorithm, 1), mu + more)


@EVERY_ALGORITHM
def test_the_seed_alone_fixes_a_run_and_the_global_generators_are_untouched(algorithm):
    def run(seed, global_seed):
        random.seed(global_seed)
        np.random.seed(global_seed)  # noqa: NPY002
        before = pickle.dumps((random.getstate(), np.random.get_state()))  # noqa: NPY002
        constant = problems.Problem(lambda x: (1, 1), [0, 0], [1, 1])
        X = nimmo_ref.minimize(constant, algorithm, seed=seed, mu=12, max_evals=100).X
        assert pickle.dumps((random.getstate(), np.random.get_state())) == before  # noqa: NPY002
        return X.tolist()

    assert run(0, 1) == run(0, 2) != run(1, 2)


@EVERY_ALGORITHM
def test_a_python_function_gives_the_run_of_the_compiled_formula(algorithm):
    built_in = problems.get("MMF5")
    own = problems.Problem(built_in.evaluate, built_in.xl, built_in.xu)
    first, second = (
        nimmo_ref.minimize(p, algorithm, mu=20, max_evals=301) for p in (built_in, own)
    )
    assert np.array_equal(first.X, second.X)


@pytest.mark.parametrize(
    ("name", "algorithm", "mu"),
    [
        ("15-Polygon", "NSGA-II", 136),
        ("3-Polygon", "Omni-optimizer", 212),
        ("9-Polygon", "NIMMO", 210),
        ("4-Polygon", "NIMMO", 200),
        ("4-Polygon", "MOEA/D", 220),
    ],
)
def test_the_default_population_size(name, algorithm, mu):
    assert len(nimmo_ref.minimize(name, algorithm, max_evals=300).X) == mu


def test_the_nondominated_members_keep_their_copies():
    result = nimmo_ref.Result(
        np.arange(3.0)[:, None], np.array([[0, 1], [0, 1], [1, 1]]), 7
    ).nondominated()
    assert (result.X.tolist(), result.n_evals) == ([[0], [1]], 7)


def test_a_users_fitness_decides_in_the_literal_engine():
    def child_is_worst(R, kappa):
        return range(len(R))

    start = nimmo_ref.minimize("MMF1", mu=6, max_evals=6, engine="literal")
    end = nimmo_ref.minimize("MMF1", mu=6, max_evals=60, engine="literal", fitness=child_is_worst)
    assert np.array_equal(start.X, end.X)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"mu": 10, "T": 11}, "T = 11 is larger than mu = 10"),
        ({"mu": 1}, "mu must be at least 2"),
        ({"mu": 2.5}, "whole number"),
        ({"T": 0}, "T must be at least 1"),
        ({"max_evals": 199}, "below mu"),
        ({"seed": -1}, "seed"),
        ({"kappa": 0}, "kappa"),
        ({"kappa": float("nan")}, "kappa"),
        ({"engine": "quick"}, "unknown engine"),
        ({"algorithm": "NSGA2"}, "did you mean NSGA-II"),
        ({"algorithm": "NSGA-II", "T": 3}, "has no T"),
        ({"algorithm": "IBEA", "T": 3}, "run NIMMO"),
        ({"algorithm": "MOEA/D", "engine": "literal"}, "no literal engine"),
        ({"algorithm": "MOEA/DD", "options": {"angle": True}}, "its options: start_by_angle"),
        ({"algorithm": "TriMOEA-TA&R", "options": {"p_con": 2}}, "between 0 and 1"),
        ({"algorithm": "TriMOEA-TA&R", "options": {"epsilon_peak": -1}}, "at least 0"),
        ({"fitness": len}, "engine='literal'"),
        ({"fitness": lambda R, kappa: [0], "engine": "literal"}, "must return 21 numbers"),
        ({"mu": 10**6, "max_evals": 10**7}, "beyond the limit"),
        ({"max_evals": 10**12}, "beyond the limit"),
    ],
)
def test_a_bad_setting_is_named(arguments, words):
    with pytest.raises(ValueError, match=words):
        nimmo_ref.minimize("MMF1", **arguments)


@pytest.mark.parametrize(
    ("algorithm", "engine"),
    [("NIMMO", "literal"), ("NIMMO", "fast"), ("MOEA/D", "fast"), ("NSGA-II", "fast")],
)
@pytest.mark.parametrize(
    ("answer", "words"), [((np.nan, 0), "NaN"), ((0, -np.inf), "infinite"), ((0,), "length 1")]
)
def test_a_bad_answer_in_the_middle_of_a_run_stops_it(algorithm, engine, answer, words):
    problem, seen = counting(lambda x: answer if len(seen) > 30 else (x[0], -x[0]), [0], [1], 2)
    with pytest.raises(ValueError, match=words):
        nimmo_ref.minimize(problem, algorithm, mu=10, engine=engine)


@pytest.mark.parametrize("engine", ["fast", "literal"])
def test_ask_and_tell_make_the_run_of_minimize_through_copies_and_refusals(engine):
    problem, settings = problems.get("MMF8"), {"mu": 15, "T": 4, "max_evals": 200, "seed": 3}
    search = nimmo_ref.AskTell(problem.xl, problem.xu, 2, engine=engine, **settings)
    with pytest.raises(ValueError, match="call ask"):
        search.tell([[0, 0]])
    while not search.done:
        X = search.ask()
        with pytest.raises(ValueError, match="NaN"):
            search.tell(np.full((len(X), 2), np.nan))
        search = pickle.loads(pickle.dumps(copy.deepcopy(search)))
        assert np.array_equal(search.ask(), X)
        search.tell(problem.evaluate(X))
    assert np.array_equal(search.result().X, nimmo_ref.minimize(problem, **settings).X)
    with pytest.raises(ValueError, match="spent"):
        search.ask()


@pytest.mark.parametrize(
    ("bound", "factor", "words"), [(1e160, 1e-160, "bounds"), (1, 1e160, "objectives")]
)
def test_numbers_whose_squares_overflow_are_refused_where_nothing_scales_them(bound, factor, words):
    problem = problems.Problem(lambda x: (factor * x[0], -factor * x[0]), [0], [bound])
    with pytest.raises(ValueError, match=f"{words} reach .* DN-NSGA-II overflow"):
        nimmo_ref.minimize(problem, "DN-NSGA-II", mu=8, max_evals=8)
    assert len(nimmo_ref.minimize(problem, "NIMMO", mu=8, max_evals=30).X) == 8
