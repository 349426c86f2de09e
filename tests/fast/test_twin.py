import math

import numba
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import nimmo_ref
import problems
from nimmo_ref.fast import exact, neighbours, screening
from tests.support import generator

SCHEMES = ["NIMMO", "NIMMO-HD", "NIMMO-R2", "NIMMO-SRA"]
AWKWARD = {
    "smooth": lambda x: (x.sum(), np.square(x - 1).sum(), x[0]),
    "ties": lambda x: (round(3 * x[0]), round(3 * (1 - x[-1])), 0.5),
    "constant": lambda x: (1, 1, 1),
    "a single optimum": lambda x: [np.square(x - 0.3).sum()] * 3,
    "extreme sizes": lambda x: (1e300 * x[0], 1e-310 * (1 - x[0]), 1e9 + 1e-6 * x[-1]),
    "vanishing ranges": lambda x: (math.exp(-2000 * abs(x[0])), x[-1], -x[-1]),
}
BOXES = [
    ([0], [1]),
    ([0, 0], [1, 1]),
    ([-1, 2, 0], [1, 2, 1e-3]),
    ([1, 0], [1 + 1e-15, 1]),
    ([0] * 9, [1] * 9),
]


def assert_twins(problem, algorithm, **settings):
    fast, literal = (
        nimmo_ref.minimize(problem, algorithm, engine=engine, **settings)
        for engine in ("fast", "literal")
    )
    assert np.array_equal(fast.X, literal.X)
    assert np.array_equal(fast.F, literal.F)
    assert fast.n_evals == literal.n_evals


@st.composite
def runs(draw):
    own = st.builds(
        lambda name, box: problems.Problem(AWKWARD[name], *box, n_obj=3, name=name),
        st.sampled_from(list(AWKWARD)),
        st.sampled_from(BOXES),
    )
    mu = draw(st.integers(2, 18))
    return draw(st.sampled_from(problems.PAPER) | own), {
        "mu": mu,
        "T": draw(st.just(mu) | st.integers(1, mu)),
        "kappa": draw(st.sampled_from([0.05, 0.002, 1 / 64, 0.5]) | st.floats(0.002, 50)),
        "seed": draw(st.integers(0, 2**64)),
        "max_evals": mu + draw(st.integers(0, 120)),
    }


@settings(max_examples=4 * settings().max_examples)
@given(runs())
def test_the_twin_returns_an_identical_population(run):
    assert_twins(run[0], "NIMMO", **run[1])


@given(runs(), st.sampled_from(SCHEMES[1:]))
def test_so_does_the_twin_of_each_other_scheme(run, algorithm):
    assert_twins(run[0], algorithm, **run[1] | {"max_evals": run[1]["mu"] + 40})


@pytest.mark.parametrize("name", ["a single optimum", "vanishing ranges"])
@pytest.mark.parametrize("T", [3, 8])
def test_the_twins_agree_while_a_population_collapses(name, T):
    assert_twins(
        problems.Problem(AWKWARD[name], [0, 0], [1, 1], 3), "NIMMO", mu=8, T=T, max_evals=1500
    )


def test_the_twins_agree_at_the_papers_population_size():
    assert_twins("MMF2", "NIMMO", max_evals=1500)


@pytest.mark.slow
@pytest.mark.parametrize("name", problems.PAPER)
def test_the_twins_agree_over_a_whole_run_of_the_paper(name):
    assert_twins(name, "NIMMO", seed=7)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["SYM-PART3", "8-RPolygon"])
@pytest.mark.parametrize(("algorithm", "T"), [("IBEA", 40), *((name, 10) for name in SCHEMES[1:])])
def test_the_other_twins_agree_over_a_long_run(name, algorithm, T):
    assert_twins(name, algorithm, mu=40, T=T, max_evals=5000)


@given(st.lists(st.floats(0, 1e200) | st.sampled_from([1.0, 2.0**-53, 2.0**-106, 0.0]), min_size=1))
def test_the_compiled_sum_rounds_as_fsum_does(terms):
    assert exact.fsum(np.array(terms), len(terms), np.zeros(48)) == math.fsum(terms)


@given(
    st.lists(st.floats(min_value=0) | st.sampled_from([0.0, 5e-324, 1.0, math.inf]), min_size=1),
    st.data(),
)
def test_the_nearest_are_those_of_a_stable_sort(distances, data):
    T = data.draw(st.integers(1, len(distances)))
    R = np.full(T, -1)
    neighbours.list_nearest(np.array(distances), T, R)
    assert list(R) == sorted(sorted(range(len(distances)), key=distances.__getitem__)[:T])


def test_the_rough_exponential_keeps_the_bound_that_screening_relies_on():
    compiled, points = (
        numba.njit(lambda t: screening.rough_exp(t)),
        generator().uniform(-64, 64, 5000),
    )
    assert max(abs(compiled(t) / math.exp(t) - 1) for t in [-64.0, 64.0, *points]) < 2**-24
