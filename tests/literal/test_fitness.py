import itertools

import moocore
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from nimmo_ref import fitness
from tests.literal import ibea_oracle
from tests.support import dominates, grids

SETS = grids((2, 8), (2, 4))
WEIGHTS = [[0, 1], [0.5, 0.5], [1, 0]]


def test_epsilon_keeps_its_sign():
    assert (fitness.epsilon((1, 2), (2, 5)), fitness.epsilon((2, 5), (1, 2))) == (-1, 3)


@pytest.mark.parametrize(
    ("F", "right"),
    [
        ([(0, 1), (1, 0), (0.5, 0.5), (0.6, 0.6)], [5.15462e-5, 5.15462e-5, 0.135426, 7.389727]),
        ([(0, 5), (1, 5), (2, 5)], [4.54020e-5, 1.000045, 2]),
        ([(0, 0), (50, 50), (100, 100)], [4.54020e-5, 22026.47, 4.851872e8]),
        ([(3, 3)] * 3, [2, 2, 2]),
    ],
    ids=["I_max over all pairs", "a constant objective", "no overflow", "all equal"],
)
def test_fitness_is_free_of_the_faults_of_peers(F, right):
    assert fitness.epsilon_fitness(F) == pytest.approx(right, rel=1e-5)


@given(SETS, st.sampled_from([0.05, 0.01, 1]))
def test_fitness_is_that_of_ibea_with_the_other_sign(F, kappa):
    assert fitness.epsilon_fitness(F.tolist(), kappa) == pytest.approx(
        -ibea_oracle.fitness(F, kappa).astype(float)
    )


@given(grids(3, (2, 4)), st.data())
def test_epsilon_and_hd_preserve_dominance_strictly(points, data):
    a, c = points[0] / 12, points[2] / 6
    b = a + data.draw(grids(1, len(a)).filter(np.any))[0] / 12
    for indicator in (fitness.epsilon, fitness.hypervolume_difference):
        assert indicator(a, b) < indicator(b, a)
        assert indicator(c, a) >= indicator(c, b) - 1e-12


@given(grids(3, 2))
def test_r2_preserves_dominance_weakly(points):
    a, b, c = (
        fitness.tchebycheff(f, WEIGHTS)
        for f in (points[0] / 12, (points[0] + points[1]) / 12, points[2] / 6)
    )
    assert fitness.r2(a, b) == 0 <= fitness.r2(b, a)
    assert fitness.r2(c, a) >= fitness.r2(c, b)


def test_r2_on_a_case_worked_by_hand():
    """From (-1, -1), y = (1, 0) has the values 1, 1, 2, and x = (0, 0.5) has 1.5, 0.75, 1."""
    y, x = (fitness.tchebycheff(f, WEIGHTS) for f in [(1, 0), (0, 0.5)])
    assert (fitness.r2(y, x), fitness.r2(x, y)) == pytest.approx((1.25 / 3, 0.5 / 3))


@given(grids(2, (2, 5)))
def test_hd_is_a_difference_of_moocores_hypervolumes(pair):
    (y, x), corner = pair / 6, [2] * pair.shape[1]
    with_x = [x] if dominates(y, x) else [x, y]
    expected = moocore.hypervolume(with_x, ref=corner) - moocore.hypervolume([y], ref=corner)
    assert fitness.hypervolume_difference(y, x) == pytest.approx(expected, abs=1e-12)


@pytest.mark.parametrize("scheme", [fitness.epsilon_fitness, fitness.hd_fitness])
@given(F=SETS)
def test_a_dominated_member_is_never_fitter(scheme, F):
    values = scheme(F.tolist())
    assert all(
        values[a] <= values[b]
        for a, b in itertools.permutations(range(len(F)), 2)
        if dominates(F[a], F[b])
    )


@given(SETS, st.floats(-1e3, 1e3), st.floats(1e-3, 1e3), st.randoms())
def test_fitness_ignores_shift_and_scale_and_follows_a_permutation(F, shift, scale, random):
    order, moved = random.sample(range(len(F)), len(F)), F.copy()
    moved[:, 0] = F[:, 0] * scale + shift
    before = np.array(fitness.epsilon_fitness(F.tolist()))
    assert fitness.epsilon_fitness(moved.tolist()) == pytest.approx(before, rel=1e-6)
    assert fitness.epsilon_fitness(F[order].tolist()) == before[order].tolist()


@pytest.mark.parametrize(("coin", "last"), [(0.0, 1), (0.99, 0)], ids=["I_1", "I_2"])
def test_sra_puts_last_the_worst_by_the_indicator_that_the_coin_picks(coin, last):
    """The members 0 and 1 are close. Member 1 is worse than member 0 by 0.12 in one objective, and
    member 0 is worse than member 1 by 0.1 in two. I_1 takes the largest excess, I_2 their length.
    So I_1 finds member 1 the more dispensable (0.1 < 0.12), and I_2 member 0 (0.12 < 0.141).
    """
    R = [(0.5, 0.5, 0.4), (0.4, 0.4, 0.52), (0, 1, 1), (1, 0, 1), (1, 1, 0)]
    places = fitness.sra_fitness(R, 0.05, U=lambda: coin)
    assert sorted(places) == [0, 1, 2, 3, 4]
    assert places[last] == 4
