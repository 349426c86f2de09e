"""rPSP, IGDM and the two hypervolumes, against definitions written out in plain Python."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import metrics
from tests.support import generator, grids


@given(grids((1, 6), 3), grids((1, 6), 3))
def test_rpsp_is_igdx_over_the_cover_rate_with_its_root(A, R):
    distance = sum(min(math.dist(r, a) for a in A) for r in R) / len(R)
    shares = [
        max(min(max(a), max(r)) - max(min(a), min(r)), 0) / (max(r) - min(r))
        for a, r in zip(A.T, R.T, strict=True)
        if max(r) > min(r)
    ]
    cover = math.prod(shares) ** (1 / 3)
    assert metrics.rpsp(A, R) == pytest.approx(distance / cover if cover else math.inf)
    assert metrics.rpsp(A, R) >= metrics.igdx(A, R)
    assert metrics.rpsp(R, R) == 0


def test_an_ignored_variable_counts_as_covered():
    A, R = [[0, 0], [1, 0]], [[0, 0], [4, 1]]
    assert (metrics.cover_rate(A, R), metrics.cover_rate(A, R, ignore=[1])) == (0, 0.5)
    assert metrics.rpsp(A, R, ignore=[1]) == 2 * metrics.igdx(A, R)
    for wrong in (2, -1, 0.5, True):
        with pytest.raises(ValueError, match="ignore must list"):
            metrics.cover_rate(A, R, ignore=[wrong])


def plain_igdm(X, F, reference_set, front, rows, xl, xu):
    widths = np.subtract(xu, xl)
    spans = [max(column) - min(column) or 1 for column in front.T]
    scores = []
    for row, point in enumerate(front):
        preimages = [p / widths for p, own in zip(reference_set, rows, strict=True) if own == row]
        best = [1.0] * len(preimages)
        for x, f in zip(X / widths, F, strict=True):
            k = np.argmin([sum((x - p) ** 2) for p in preimages])
            best[k] = min(best[k], math.dist(f / spans, point / spans))
        scores += best
    return sum(scores) / len(scores)


@st.composite
def igdm_cases(draw):
    """Small whole numbers in a box with sides of 8 and 16, so that ties are common and exact."""
    n, front = draw(st.integers(1, 8)), draw(grids((1, 4), 2))
    more = draw(st.lists(st.integers(0, len(front) - 1), max_size=6))
    rows = draw(st.permutations([*range(len(front)), *more]))
    X, F, reference_set = draw(grids(n, 2)), draw(grids(n, 2)), draw(grids(len(rows), 2))
    return X, F, reference_set, front, rows, [0, -8], [8, 8]


@given(igdm_cases())
def test_igdm_follows_its_definition(case):
    assert metrics.igdm(*case) == pytest.approx(plain_igdm(*case))
    assert 0 <= metrics.igdm(*case) <= 1


@given(igdm_cases())
def test_an_added_solution_never_worsens_igdm_and_units_do_not_matter(case):
    X, F, reference_set, front, rows, xl, xu = case
    assert metrics.igdm(X[:1], F[:1], *case[2:]) >= metrics.igdm(*case) - 1e-12
    if np.ptp(front, axis=0).all():
        box = np.multiply(4, [xl, xu])
        scaled = metrics.igdm(4 * X, 3 * F + 1, 4 * reference_set, 3 * front + 1, rows, *box)
        assert scaled == pytest.approx(metrics.igdm(*case))


def test_igdm_of_a_large_set_is_computed_in_blocks_without_loss(monkeypatch):
    monkeypatch.setattr("metrics._igdm.DISTANCES_AT_ONCE", 1000)
    rng = generator()
    X, F, reference_set, front = (rng.random((n, 2)) for n in (300, 300, 15, 7))
    case = X, F, reference_set, front, [*range(7), *range(7), 3], [0, 0], [1, 1]
    assert metrics.igdm(*case) == pytest.approx(plain_igdm(*case))


@pytest.mark.parametrize(
    ("F", "rows", "words"),
    [
        ([[0, 1], [0, 1]], [0, 1], "X has 1 rows, but F has 2"),
        ([[0, np.nan]], [0, 1], "NaN"),
        ([[0, 1]], [0], "2 whole numbers"),
        ([[0, 1]], [0.0, 1.0], "2 whole numbers"),
        ([[0, 1]], [1, 2], "from 0 to 1"),
        ([[0, 1]], [0, 0], "row 1 of the reference front has no preimage"),
    ],
)
def test_bad_input_to_igdm_is_named(F, rows, words):
    with pytest.raises(ValueError, match=words):
        metrics.igdm([[0.5]], F, [[0], [1]], [[0, 1], [1, 0]], rows, [0], [1])


@given(grids((1, 9), 3, most=9))
def test_the_competitions_sum_filters_nothing_and_ignores_f3(F):
    total, previous = 0, 6
    for f1, f2, _ in sorted(F.tolist(), key=lambda f: f[0]):
        total, previous = total + (7 - f1) * (previous - f2), f2
    assert metrics.hypervolume_cec(F, [7, 6, 5]) == total


@given(grids((1, 9), 2))
def test_the_competitions_sum_is_the_hypervolume_of_a_filtered_set_in_two_objectives(F):
    front = F[metrics.is_nondominated(F)]
    assert metrics.hypervolume_cec(front, [7, 8]) == metrics.hypervolume(F, [7, 8])
    assert metrics.hypervolume_cec(F, [7, 8]) <= metrics.hypervolume(F, [7, 8])


@given(grids((1, 6), 3, most=5))
def test_hypervolume_in_three_objectives_counts_cells_and_skips_points_beyond_the_corner(F):
    cells = np.indices((4, 4, 4)).reshape(3, -1).T
    assert metrics.hypervolume(F, [4, 4, 4]) == (cells[:, None] >= F).all(axis=2).any(axis=1).sum()


def test_the_estimate_is_near_the_hypervolume_whatever_the_scales():
    scales = np.array([1e-3, 1, 10, 1e4])
    F, corner = generator().random((12, 4)) * scales, 0.9 * scales
    exact = metrics.hypervolume(F, corner)
    assert metrics.hypervolume_approx(F, corner) == pytest.approx(exact, rel=0.01)
    assert metrics.hypervolume_approx(F + scales, corner) == 0
    assert metrics.hypervolume_approx([[1], [2]], [4]) == 3


@pytest.mark.parametrize("name", ["hypervolume", "hypervolume_approx", "hypervolume_cec"])
def test_bad_input_to_a_hypervolume_is_named(name):
    with pytest.raises(ValueError, match="NaN"):
        getattr(metrics, name)([[0, np.nan]], [1, 1])
    with pytest.raises(ValueError, match="reference point must be 2 finite numbers"):
        getattr(metrics, name)([[0, 0]], [1, 1, 1])
