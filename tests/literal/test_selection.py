import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import nimmo_ref
import problems
from nimmo_ref.conformance.replay.selection import legal_discards
from tests.literal import ibea_oracle
from tests.support import grids

ENGINES = pytest.mark.parametrize("engine", ["literal", "fast"])


@st.composite
def steps(draw):
    X = draw(grids((3, 14), (1, 3)))
    F = draw(grids(len(X), (1, 4)))
    return X, F, np.zeros(X.shape[1]), np.full(X.shape[1], 8.0), draw(st.integers(1, len(X) - 1))


@ENGINES
@given(step=steps())
def test_with_T_equal_to_mu_each_step_is_ibeas(engine, step):
    X, F, xl, xu, _ = step
    theirs = ibea_oracle.fitness(F)
    row = nimmo_ref.select(X, F, xl, xu, len(X) - 1, engine=engine)
    assert theirs[row] == pytest.approx(theirs.min(), rel=1e-12)


@ENGINES
@pytest.mark.parametrize("name", ["SYM-PART2", "MMF4", "Omni-test", "5-Polygon"])
def test_with_T_equal_to_mu_a_whole_run_is_ibeas(engine, name):
    problem = problems.get(name)
    ours = nimmo_ref.minimize(problem, mu=12, T=12, max_evals=400, seed=5, engine=engine)
    assert np.array_equal(ours.X, ibea_oracle.run(problem, 12, 400, 5))


@given(steps())
def test_only_the_child_or_one_of_its_T_nearest_is_discarded(step):
    X, *_, T = step
    distances = np.linalg.norm(X - X[-1], axis=1)
    assert distances[nimmo_ref.select(*step, engine="literal")] <= np.sort(distances[:-1])[T - 1]


@given(steps(), st.integers(-20, 20), st.integers(-1000, 1000))
def test_rescaling_a_variable_with_its_bounds_changes_nothing(step, power, shift):
    X, F, xl, xu, T = step
    scale = np.where(np.arange(len(xl)) == 0, 2.0**power, 1)
    moved = (X + shift) * scale, F, (xl + shift) * scale, (xu + shift) * scale, T
    assert nimmo_ref.select(*moved, engine="literal") == nimmo_ref.select(*step, engine="literal")


@given(steps(), st.sampled_from([0.002, 0.02, 0.05, 3]))
def test_the_twin_discards_the_same_row_and_the_suite_allows_it(step, kappa):
    X, F, xl, xu, T = step
    row = nimmo_ref.select(*step, kappa, engine="literal")
    assert nimmo_ref.select(*step, kappa, engine="fast") == row
    if len(np.unique(X, axis=0)) == len(X) < 10:
        assert row in legal_discards(X, F, xu - xl, T, kappa)


@ENGINES
def test_ties_go_to_the_earliest_member(engine):
    X, F = [[1.0], [3.0], [1.0], [2.0]], [[5, 5], [5, 5], [5, 5], [0, 0]]
    assert nimmo_ref.select(X, F, [0], [4], 2, engine=engine) == 0


@ENGINES
def test_a_fixed_variable_stays_and_adds_no_distance(engine):
    def run(xl, xu):
        problem = problems.Problem(lambda x: (x[0] ** 2, (1 - x[0]) ** 2), xl, xu)
        return nimmo_ref.minimize(problem, mu=8, T=3, max_evals=200, engine=engine).X

    assert (run([0, 2], [1, 2])[:, 1] == 2).all()
    X, F = [[0.0, 2], [0.9, 2], [1.0, 2]], [[9, 9], [1, 1], [0, 0]]
    assert nimmo_ref.select(X, F, [0, 2], [1, 2], 1, engine=engine) == 1
