"""The corrected sets are optimal, and the official sets have the faults that the manual states."""

import numpy as np
import pytest
from scipy.spatial import KDTree

import metrics
import problems
from problems.registry import OTHER_NAMES
from tests.problems.support import built
from tests.support import generator

LATER = [name for name in problems.NAMES if name not in problems.PAPER]


def best_form(name):
    return built(f"{name}-corrected" if f"{name}-corrected" in OTHER_NAMES else name)


def share_beaten_by_a_neighbour(problem):
    """Move each of some reference points in one variable, and see whether it improves."""
    rng, X = generator(), problem.pareto_set()
    X = X[rng.integers(len(X), size=300)].clip(problem.xl, problem.xu)
    moved = X.copy()
    moved[np.arange(len(X)), rng.integers(problem.n_var, size=len(X))] += rng.normal(
        0, 1e-5, len(X)
    )
    change = problem.evaluate(moved.clip(problem.xl, problem.xu)) - problem.evaluate(X)
    return ((change <= 0).all(axis=1) & (change < -1e-10).any(axis=1)).mean()


@pytest.mark.parametrize("name", [name for name in LATER if "MMF12" not in name])
def test_no_neighbour_dominates_a_point_of_a_faultless_set(name):
    assert share_beaten_by_a_neighbour(best_form(name)) == 0


@pytest.mark.parametrize("name", ["MMF10", "MMF11", "MMF13", "MMF15_a", "MMF16_l2", "MMMOP6C"])
def test_neighbours_do_dominate_points_of_the_official_set(name):
    assert share_beaten_by_a_neighbour(built(name)) > 0.01


@pytest.mark.parametrize(
    ("name", "floors"),
    [
        ("MMF10_l", [0.200012, 0.6]),
        ("MMF11_l", [0.248818, 0.744880]),
        ("MMF12_l", [0.248818, 0.744880]),
        ("MMF15_l", [0.246509, 0.734916]),
        ("MMF16_l3", [0.125, 0.375, 0.621893, 0.870416]),
    ],
)
def test_corrected_sets_lie_on_the_true_floors_of_the_valleys(name, floors):
    assert np.unique(best_form(name).pareto_set()[:, -1]) == pytest.approx(floors, abs=1e-6)


def test_corrected_mmf13_has_all_three_valleys():
    _, x2, x3 = best_form("MMF13_l").pareto_set().T
    assert np.unique((x2 + np.sqrt(x3)).round(3)).tolist() == [0.745, 1.241, 1.737]


def test_mmf12_of_2020_stops_eight_points_early():
    whole, cut = built("MMF12_l"), built("MMF12").pareto_set()
    steps = [*range(67), *range(202, 257), *range(410, 455), *range(613, 654)]
    assert 799 * whole.pareto_set()[~whole.is_local(), 0] == pytest.approx(steps)
    assert 799 * cut[:, 0] == pytest.approx(steps[:-8])
    assert 799 * best_form("MMF12").pareto_set()[:, 0] == pytest.approx(steps)


def test_corrected_mmf14_a_adds_three_optimal_edges():
    X = best_form("MMF14_a").pareto_set()
    assert np.linalg.norm(built("MMF14_a").evaluate(X), axis=1) == pytest.approx(2)
    assert (KDTree(built("MMF14_a").pareto_set()).query(X)[0] > 0.1).sum() == 3 * 25


def test_corrected_omni_test_has_no_point_twice():
    official, corrected = built("Omni-test-CEC"), best_form("Omni-test-CEC")
    assert np.array_equal(*(np.unique(p.pareto_set(), axis=0) for p in (official, corrected)))
    assert len(corrected.pareto_set()) == 27 * 22


def test_the_official_front_of_idmp_m3t4_e_lacks_a_step_in_a_quarter_of_its_rows():
    gaps = best_form("IDMPM3T4_e").pareto_front() - built("IDMPM3T4_e").pareto_front()
    assert np.isclose(gaps, 0.06).all(axis=1).sum() == gaps.any(axis=1).sum() == 4144


def test_the_true_set_of_mmmop6c_scores_0_024_against_the_official_one():
    true, official = best_form("MMMOP6C").pareto_set(), built("MMMOP6C").pareto_set()
    assert metrics.igdx(true, official) == pytest.approx(0.024, abs=5e-4)


@pytest.mark.parametrize("name", [name for name in LATER if name.startswith(("IDMP", "MMMOP"))])
def test_every_preimage_evaluates_to_its_front_point(name):
    problem = best_form(name)
    X, front, rows = problem.preimages()
    some = np.unique([*range(0, len(X), 23), *np.flatnonzero(front[rows].min(axis=1) == 0)])
    assert np.abs(problem.evaluate(X[some]) - front[rows[some]]).max() < 1e-9
    assert len(np.unique(front.round(9), axis=0)) == len(front)
    labels = problem.subset_labels()
    assert len(np.unique(rows * problem.n_subsets + labels)) == len(X)  # one from each subset


@pytest.mark.parametrize("name", [name for name in LATER if name.startswith(("MMF", "IDMP"))])
def test_a_subset_is_marked_local_exactly_if_it_is_dominated(name):
    problem = best_form(name)
    X, labels = problem.pareto_set(), problem.subset_labels()
    some = np.arange(0, len(X), 1 + len(X) // 3000)
    F, labels = problem.evaluate(X[some]), labels[some]
    for label in range(problem.n_subsets):
        own = F[labels == label]
        beaten = [(f - 1e-3 > F).all(axis=1).any() for f in own[:: 1 + len(own) // 10]]
        assert (np.mean(beaten) > 0.3) == (label in problem.local_subsets)


@pytest.mark.parametrize("name", ["MMF9", "MMF12_l", "MMF13", "MMF14", "IDMPM3T1", "MMMOP2A"])
def test_an_even_front_is_evenly_spaced_along_the_reference_front(name):
    even, front = built(name).pareto_front(even=True), built(name).pareto_front()
    gaps = KDTree(even).query(even, k=2)[0][:, 1]
    assert gaps.max() < 2.5 * gaps.min()
    assert KDTree(even).query(front)[0].max() <= gaps.max()
    distinct = np.unique(front.round(9), axis=0)
    widest = KDTree(distinct).query(distinct, k=2)[0].max()
    assert KDTree(front).query(even)[0].max() <= widest
