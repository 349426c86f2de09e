import csv
import math
import re

import numpy as np
import pytest
from scipy.spatial import KDTree

import golden
import problems
from problems.variants import variants_of
from tests.problems.support import built
from tests.support import ROOT, generator

SUBSETS = {
    "Two-On-One": 2,
    "Omni-test": 243,
    **{f"MMF{k}": n for k, n in enumerate([2, 2, 2, 4, 4, 4, 2, 8], 1)},
}
WRONG_SIDE = {"MMF2": 1, "MMF3": 2, "MMF6": 1}  # points of Yue's sets that miss the front


@pytest.mark.parametrize("name", problems.PAPER)
def test_objectives_are_those_of_the_authors_programs(name):
    with (ROOT / "golden/known_values.csv").open() as stream:
        rows = [row for row in csv.DictReader(stream) if row["problem"] == name]
    X, F = (np.array([row[key].split() for row in rows], dtype=float) for key in "xf")
    assert len(rows) == 12
    np.testing.assert_allclose(problems.get(name).evaluate(X), F, rtol=1e-12, atol=1e-13)


def test_the_names_are_the_tables():
    assert golden.printed("comparison", "IGD").problems == problems.PAPER


def distance_from_front(problem, F):
    """From each front's own equation, which the package does not use."""
    f1, f2 = F.T[:2]
    if "SYM" in problem.name:
        return np.sqrt(f1) + np.sqrt(f2) - 2
    if "Omni" in problem.name:
        return np.hypot(f1, f2) - problem.n_var + F.clip(min=0).sum(axis=1)
    fronts = {"MMF4": 1 - f1**2, "MMF8": np.sqrt(np.abs(1 - f1**2))}
    return f2 - fronts.get(problem.name, 1 - np.sqrt(f1))


@pytest.mark.parametrize(
    "name", [name for name in problems.NAMES if re.fullmatch(r"SYM.*|Omni.*|MMF[1-8](_.)?", name)]
)
def test_reference_points_lie_on_the_front(name):
    problem = problems.get(name)
    for front in (problem.pareto_front(), problem.pareto_front(even=True)):
        assert np.abs(distance_from_front(problem, front)).max() < 1e-7
    off = np.abs(distance_from_front(problem, problem.evaluate(problem.pareto_set()))) > 1e-7
    assert off.sum() == WRONG_SIDE.get(name, 0)


@pytest.mark.parametrize("name", ["3-Polygon", "4-RPolygon", "15-RPolygon", "Two-On-One-exact"])
def test_no_nearby_point_dominates_a_reference_point(name):
    problem, rng = problems.get(name), generator()
    X = problem.pareto_set()[::25].repeat(20, axis=0)
    moved = problem.evaluate(X + rng.normal(0, 1e-3, X.shape))
    assert not (moved < problem.evaluate(X) - 1e-12).all(axis=1).any()


def test_the_authors_segment_is_up_to_0_033_from_the_true_set_and_shares_its_ends():
    segment, curve = (
        problems.get(name).pareto_set() for name in ("Two-On-One", "Two-On-One-exact")
    )
    assert KDTree(segment).query(curve)[0].max() == pytest.approx(0.033, abs=0.001)
    np.testing.assert_allclose(segment[[0, -1]], curve[[0, -1]], atol=1e-9)


@pytest.mark.parametrize("name", problems.PAPER)
def test_every_equivalent_subset_is_in_the_box_and_spans_the_front(name):
    problem = built(name)
    X, labels, front = problem.pareto_set(), problem.subset_labels(), problem.pareto_front()
    assert ((problem.xl <= X) & (problem.xu >= X)).all()
    assert len(X) == 400 if "MMF" in name else 4900 < len(X) < 5200
    assert sorted(set(labels)) == list(range(SUBSETS.get(name, 9)))
    F = problem.evaluate(X)
    for label in set(labels):
        assert np.ptp(F[labels == label, 0]) > 0.85 * np.ptp(front[:, 0])


@pytest.mark.parametrize("name", ["SYM-PART3", "5-Polygon"])
def test_a_reference_set_is_evenly_spaced(name):
    X = problems.get(name).pareto_set()
    gaps = KDTree(X).query(X, k=2)[0][:, 1]
    assert gaps.max() < 1.6 * gaps.min()


def test_omni_test_in_six_variables_has_all_729_subsets():
    X = problems.get("Omni-test-D6").pareto_set()
    assert len(np.unique(np.floor(X), axis=0)) == 729


def test_any_number_of_objectives_gives_the_distances_to_a_regular_polygon():
    assert problems.get("7-Polygon").evaluate([0.5, 0.85]) == pytest.approx([0.05] * 7)
    side = 0.1 * math.sin(math.pi / 7)
    assert problems.get("7-Polygon").evaluate([0.5, 0.9])[[0, 1, 6]] == pytest.approx(
        [0, side, side]
    )


@pytest.mark.parametrize("name", ["SYM-PART1", "SYM-PART2"])
def test_the_variant_named_after_pymoo_is_pymoos(name):
    from pymoo.problems.multi.sympart import SYMPART, SYMPARTRotated

    theirs, [variant] = (
        (SYMPART if name == "SYM-PART1" else SYMPARTRotated)(),
        variants_of(problems.get(name)),
    )
    X = generator().uniform(-20, 20, (500, 2))
    np.testing.assert_allclose(variant.evaluate(X), theirs.evaluate(X), atol=1e-9)
    np.testing.assert_allclose([variant.xl, variant.xu], [theirs.xl, theirs.xu])
