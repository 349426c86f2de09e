import numpy as np
import pytest
from scipy.spatial import KDTree

import nimmo_ref
import problems
from tests.support import ROOT


def adjusted_rand_index(first, second):
    """Hubert and Arabie's index, from its definition by pairs: 1 is agreement, and 0 chance."""
    pairs = np.triu_indices(len(first), 1)
    a, b = (np.equal.outer(labels, labels)[pairs] for labels in (first, second))
    chance, most = a.mean() * b.mean(), (a.mean() + b.mean()) / 2
    return 1.0 if most == chance else ((a & b).mean() - chance) / (most - chance)


def accuracy(name, seed):
    """The true subset of a member is that of the nearest point of the reference set."""
    problem = problems.get(name)
    best = nimmo_ref.minimize(problem, seed=seed).nondominated()
    truth = problem.subset_labels()[KDTree(problem.pareto_set()).query(best.X)[1]]
    return adjusted_rand_index(truth, best.groups())


@pytest.mark.parametrize("name", ["SYM-PART1", "SYM-PART3", "3-Polygon", "15-RPolygon", "IDMPM3T1"])
def test_designs_that_lie_apart_are_found_exactly(name):
    assert accuracy(name, seed=10) == 1


def line(start, stop, height, n=20):
    return np.column_stack([np.linspace(start, stop, n), np.full(n, height)])


def result_of(X):
    return nimmo_ref.Result(
        X, np.column_stack([X[:, 0], -X[:, 0]]), 0, bounds=(np.zeros(2), np.ones(2))
    )


def test_a_gap_separates_only_parts_that_cover_the_same_objectives():
    in_a_row = np.vstack([line(0, 0.3, 0), line(0.4, 0.7, 0)])
    side_by_side = np.vstack([line(0, 0.3, 0), line(0.005, 0.305, 0.1, n=25)])
    assert result_of(in_a_row).groups().tolist() == [0] * 40
    assert result_of(side_by_side).groups().tolist() == [1] * 20 + [0] * 25


def test_a_dominated_member_joins_the_nearest_group():
    X, F = np.array([[0.0], [0.01], [1], [0.7]]), np.array([[0, 1], [1, 0], [0, 1], [5, 5.0]])
    assert nimmo_ref.Result(X, F, 4).groups().tolist() in ([0, 0, 1, 1], [1, 1, 0, 0])


@pytest.mark.parametrize("n", [1, 3, 2500])
def test_copies_of_one_point_are_one_group(n):
    assert result_of(np.ones((n, 2))).groups().tolist() == [0] * n


@pytest.mark.parametrize("name", ["SYM-PART1", "3-Polygon", "8-Polygon", "Omni-test-D1"])
def test_the_plot_has_both_spaces_and_names_the_groups(name):
    result = nimmo_ref.minimize(name)
    figure = result.plot(name, title="cost in $")
    labels = [text.get_text() for text in figure.legends[0].get_texts()]
    assert [axes.get_title() for axes in figure.axes] == ["Variable space", "Objective space"]
    assert sum(label.startswith("group") for label in labels) == problems.get(name).n_subsets
    assert figure._repr_png_().startswith(b"\x89PNG")


FAMILIES = {
    "SYM-PART, Omni-test and the polygons": lambda n: (
        n in problems.PAPER and n[:3] not in ("MMF", "Two")
    ),
    "Two-On-One and MMF1-8": lambda n: n in problems.PAPER and n[:3] in ("MMF", "Two"),
    "The other MMF problems": lambda n: n not in problems.PAPER and n.startswith("MMF"),
    "IDMP and IDMP_e": lambda n: n.startswith("IDMP"),
    "MMMOP": lambda n: n.startswith("MMMOP"),
}


@pytest.mark.slow
@pytest.mark.parametrize("family", FAMILIES)
def test_the_manuals_accuracy_is_todays(family):
    names = list(filter(FAMILIES[family], problems.NAMES))
    mean = np.mean([accuracy(name, seed) for name in names for seed in range(10, 15)])
    rows = (ROOT / "docs/running.md").read_text(encoding="utf-8").splitlines()
    stated = [row.split("|")[2:4] for row in rows if row.startswith(f"| {family} |")]
    assert [list(map(float, row)) for row in stated] == [
        [len(names), pytest.approx(mean, abs=0.03)]
    ]
