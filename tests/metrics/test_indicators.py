import math
import tracemalloc

import moocore
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

import metrics
from tests.support import dominates, generator, grids

INDICATORS = [
    metrics.rpsp,
    metrics.igd,
    metrics.igdx,
    metrics.cover_rate,
    metrics.psp,
    metrics.igd_plus,
]


@st.composite
def pairs(draw):
    width, values = draw(st.integers(2, 5)), st.floats(-100, 100).map(lambda value: round(value, 6))
    return tuple(
        draw(arrays(float, (draw(st.integers(1, 12)), width), elements=values)) for _ in "AR"
    )


@given(pairs())
def test_igd_is_the_mean_distance_to_the_nearest_point(sets):
    A, R = sets
    brute_force = sum(min(math.dist(r, a) for a in A) for r in R) / len(R)
    assert metrics.igd(A, R) == metrics.igdx(A, R) == pytest.approx(brute_force)
    assert metrics.igd(A, R) == pytest.approx(moocore.igd(A, ref=R))


@pytest.mark.parametrize(("n", "width"), [(200, 2), (300, 2), (200, 15)])
def test_igd_of_larger_sets_is_moocores(n, width):
    A, R = np.split(generator().random((n + 2500, width)), [n])
    assert metrics.igd(A, R) == pytest.approx(moocore.igd(A, ref=R), rel=1e-12)


@given(pairs())
def test_igd_plus_counts_only_where_the_set_is_worse(sets):
    A, R = sets
    brute_force = np.mean([min(np.linalg.norm((a - r).clip(min=0)) for a in A) for r in R])
    assert metrics.igd_plus(A, R) == pytest.approx(brute_force)


@given(pairs())
def test_cover_rate_follows_equations_7_and_8(sets):
    A, R = sets
    product = 1.0
    for a, r in zip(A.T, R.T, strict=True):
        if min(r) != max(r):
            apart = min(a) >= max(r) or max(a) <= min(r)
            product *= (
                0
                if apart
                else ((min(max(r), max(a)) - max(min(r), min(a))) / (max(r) - min(r))) ** 2
            )
    assert metrics.cover_rate(A, R, root=False) == pytest.approx(product)
    assert metrics.cover_rate(A, R) == pytest.approx(product ** (1 / (2 * A.shape[1])))
    assert 0 <= metrics.cover_rate(A, R) <= 1


@given(pairs())
def test_the_reference_set_is_perfect_and_an_added_point_never_hurts(sets):
    A, R = sets
    assert (metrics.igd(R, R), metrics.cover_rate(R, R), metrics.psp(R, R)) == (0, 1, math.inf)
    more = np.vstack([A, R[:1] + 0.5])
    assert metrics.igdx(more, R) <= metrics.igdx(A, R)
    assert metrics.psp(more, R) >= metrics.psp(A, R)


@pytest.mark.parametrize(
    ("A", "R", "right"),
    [
        ([[0, 0]], [[0, 0], [3, 4], [6, 8]], 5),
        ([[0, 10]], [[0, 10], [1, 0]], 5.024938),
        ([[0, 0], [1, 1]], [[1, 1]], 0),
    ],
    ids=["not jMetal's formula", "no hidden scaling", "no hidden filtering"],
)
def test_igd_is_free_of_the_faults_of_peers(A, R, right):
    assert metrics.igd(A, R) == pytest.approx(right, abs=1e-6)


def test_psp_has_the_root_unless_asked():
    A, R = [[0, 0], [1, 2]], [[0, 0], [2, 2]]
    values = (
        metrics.igdx(A, R),
        metrics.cover_rate(A, R),
        metrics.psp(A, R),
        metrics.psp(A, R, root=False),
    )
    assert values == pytest.approx((0.5, 0.707107, 1.414214, 0.5), abs=1e-6)


@pytest.mark.parametrize("size", [1e-200, 1e200])
def test_distances_neither_overflow_nor_vanish(size):
    assert metrics.igd([[0, 0]], [[3 * size, 4 * size]]) == pytest.approx(5 * size, abs=0)


@pytest.mark.parametrize("indicator", INDICATORS)
@pytest.mark.parametrize(
    ("A", "words"),
    [
        ([[1, 1], [np.nan, 0]], "row 1"),
        ([[np.inf, 0]], "row 0"),
        (np.empty((0, 2)), "empty"),
        ([[1, 2, 3]], "widths differ"),
        ([1, 2], "2-D"),
        ([[1, 2], [3]], "equal length"),
    ],
)
def test_a_bad_set_is_named_on_either_side(indicator, A, words):
    for arguments in ((A, [[0, 0]]), ([[0, 0]], A)):
        with pytest.raises(ValueError, match=words):
            indicator(*arguments)


@pytest.mark.parametrize("indicator", INDICATORS)
def test_the_inputs_are_left_unchanged(indicator):
    sets = generator().random((2, 9, 3))
    before = sets.copy()
    indicator(*sets)
    assert np.array_equal(sets, before)


def test_no_matrix_of_all_distances_is_built():
    A, R = generator().random((2, 20_000, 2))
    tracemalloc.start()
    metrics.psp(A, R)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 20 * R.nbytes


@given(grids((1, 8), 2, most=5))
def test_hypervolume_counts_the_dominated_cells(F):
    cells = sum(any((f <= (i, j)).all() for f in F) for i in range(6) for j in range(6))
    assert metrics.hypervolume(F, [6, 6]) == cells


@given(grids((1, 25), (1, 5), most=3))
def test_the_filter_keeps_exactly_the_undominated_rows_copies_included(F):
    assert metrics.is_nondominated(F).tolist() == [not any(dominates(g, f) for g in F) for f in F]


@given(grids((2, 20), 2, most=30), st.integers(1, 10), st.integers(0, 99))
def test_subset_selection_always_adds_the_farthest_point(X, n, seed):
    widths = np.array([30, 3000])
    rows = metrics.select_subset(X * (1, 100), n, [0, 0], widths, seed=seed).tolist()
    assert len(set(rows)) == len(rows) == min(n, len(X))
    for k in range(1, len(rows) if len(X) > n else 0):
        gaps = [min(math.dist(x, X[row]) for row in rows[:k]) for x in X]
        assert gaps[rows[k]] == pytest.approx(max(gaps))


def test_a_subset_is_reached_only_from_nearby():
    R, labels = [[0, 0], [0, 1], [5, 0], [9, 9]], [0, 0, 1, 2]
    assert (
        metrics.subsets_reached([[0, 0.1], [0, 0.9], [5, 0.4], [7, 7]], R, labels, radius=0.5) == 2
    )
