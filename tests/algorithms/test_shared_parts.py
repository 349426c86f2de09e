import math

import moocore
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pymoo.operators.survival.rank_and_crowding.metrics import calc_crowding_distance
from pymoo.util.ref_dirs import get_reference_directions

from nimmo_ref.algorithms.nsga2 import crowding_distance
from nimmo_ref.algorithms.parts import incremental_fronts as living
from nimmo_ref.algorithms.parts.directions import associate, neighbourhoods, unit_columns
from nimmo_ref.algorithms.parts.fronts import front_numbers, pareto_fronts
from nimmo_ref.algorithms.parts.ordering import shuffled, sort_rows
from nimmo_ref.core import weights
from nimmo_ref.core.population_size import default_mu
from tests.support import generator, grids


def moocore_fronts(F):
    ranks = moocore.pareto_rank(F)
    return (ranks - ranks.min()).tolist()


@given(grids((1, 40), (2, 5)))
def test_fronts_are_moocores(F):
    assert pareto_fronts(F).tolist() == moocore_fronts(F)


@given(grids((1, 12), 2))
def test_with_margins_each_member_follows_its_last_dominator(F):
    fronts = front_numbers(F, np.array([1.5, 0.5]))
    for f, front in zip(F, fronts, strict=True):
        dominators = (f >= F).all(axis=1) & (f > F + np.array([1.5, 0.5])).any(axis=1)
        assert front == fronts[dominators].max(initial=-1) + 1


@given(grids(30, (2, 3)), st.randoms())
def test_fronts_stay_right_as_members_come_and_go(points, random):
    F = points[:11].copy()
    fronts = living.make_fronts(F)
    for child in points[10:]:
        F[-1] = child
        living.add_child(F, fronts)
        assert fronts.number.tolist() == moocore_fronts(F)
        living.replace_by_child(random.randrange(11), F, fronts)
        assert fronts.number[:-1].tolist() == moocore_fronts(F[:-1])


@pytest.mark.parametrize("n_obj", [2, 3, 5])
def test_crowding_is_pymoos_but_for_its_division_by_M(n_obj):
    F = generator().random((30, n_obj))
    np.testing.assert_allclose(crowding_distance(F), n_obj * calc_crowding_distance(F))


@given(grids((1, 60), 2, most=3))
def test_sorting_is_lexicographic_and_stable(A):
    order = np.empty(len(A), np.intp)
    sort_rows(A, 0, 1, order)
    assert order.tolist() == sorted(range(len(A)), key=lambda row: tuple(A[row]))


def test_every_shuffle_is_about_equally_likely():
    rng = generator()
    counts = np.unique([shuffled(3, rng) for _ in range(6000)], axis=0, return_counts=True)[1]
    assert counts.tolist() == pytest.approx([1000] * 6, abs=130)


@pytest.mark.parametrize(
    ("n_obj", "outer", "inner", "mu"),
    [
        (2, 199, 0, 200),
        (3, 19, 0, 210),
        (5, 6, 0, 210),
        (8, 3, 2, 156),
        (9, 3, 2, 210),
        (10, 3, 1, 230),
        (15, 2, 1, 135),
    ],
)
def test_the_papers_lattices_are_pymoos(n_obj, outer, inner, mu):
    layers = [
        get_reference_directions("das-dennis", n_obj, n_partitions=h, scaling=s)
        for h, s in [(outer, 1.0), (inner, 0.5)]
        if h
    ]
    assert default_mu(n_obj) == mu
    assert sorted(weights.weight_vectors(n_obj, mu).round(9).tolist()) == sorted(
        np.vstack(layers).round(9).tolist()
    )


@given(st.integers(2, 20), st.integers(2, 300))
def test_any_number_of_different_weights_can_be_had(n_obj, n):
    W = weights.weight_vectors(n_obj, n)
    assert len(np.unique(W.round(12), axis=0)) == n
    assert W.sum(axis=1) == pytest.approx(1)


@pytest.mark.parametrize(
    ("n_obj", "count"), [(2, 100), (3, 91), (5, 85), (8, 72), (10, 65), (15, 30)]
)
def test_platemos_lattices_for_100_vectors(n_obj, count):
    assert weights.lattice_size(n_obj, weights.layers_within(n_obj, 100)) == count


def test_a_point_joins_the_nearest_line():
    lines, along, across = associate(
        np.array([[3.0, 4], [5, 1]]), unit_columns(np.array([[1.0, 0], [0.5, 0.5], [0, 1]]))
    )
    assert lines.tolist() == [1, 0]
    assert (*along, *across) == pytest.approx((7 / math.sqrt(2), 5, 1 / math.sqrt(2), 1))


def test_a_neighbourhood_is_the_20_nearest_weights_and_includes_its_own():
    assert sorted(neighbourhoods(weights.weight_vectors(2, 50))[0]) == list(range(20))
