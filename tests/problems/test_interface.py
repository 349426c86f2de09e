import pickle

import numpy as np
import pytest

import problems


@pytest.mark.parametrize(
    ("given", "name"),
    [("sym part 1", "SYM-PART1"), ("15_rpolygon", "15-RPolygon"), ("OMNITEST", "Omni-test")],
)
def test_case_and_punctuation_are_forgiven(given, name):
    assert problems.get(given).name == name


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("MMF17", "did you mean MMF"),
        ("MMF1-corrected", "MMF1 has no corrected form"),
        ("2-Polygon", "at least 3"),
        ("1.5-Polygon", "unknown"),
        ("", "choose from"),
        (3, "by name"),
    ],
)
def test_a_wrong_name_is_explained(name, words):
    with pytest.raises(ValueError, match=words):
        problems.get(name)


def test_one_point_gives_one_vector_and_rows_give_rows():
    problem = problems.get("5-Polygon")
    assert problem.evaluate([0, 0]).shape == (5,)
    assert problem.evaluate([[0, 0]]).shape == (1, 5)
    assert problem.evaluate(np.empty((0, 2))).shape == (0, 5)


def test_a_caller_cannot_change_a_problem():
    problem = problems.get("MMF1")
    problem.pareto_set()[:] = 0
    assert problem.pareto_set().any()
    with pytest.raises(ValueError, match="read-only"):
        problem.xl[0] = 5


def test_a_function_that_changes_its_argument_does_not_change_the_callers():
    X = np.ones((2, 1))
    problems.Problem(lambda x: x.fill(0) or (0, 0), [0], [1]).evaluate(X)
    assert X.all()


def test_a_problem_survives_cloudpickle():
    import cloudpickle

    copy = pickle.loads(cloudpickle.dumps(problems.get("MMF4")))
    assert copy.evaluate([0.5, 1.0]).tolist() == [0.5, 0.75]


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        ((np.nan, 0), r"row 1.*NaN"),
        ((np.inf, 0), "infinite"),
        ((1, 2, 3), "length 3"),
        (None, "returned None"),
        ("ab", "real numbers"),
    ],
)
def test_a_bad_answer_is_named_with_its_row(answer, words):
    problem = problems.Problem(lambda x: answer if x[0] else (0, 0), [0], [1])
    with pytest.raises(ValueError, match=words):
        problem.evaluate([[0], [1]])


@pytest.mark.parametrize(
    ("xl", "xu", "words"),
    [
        ([0, 2], [1, 1], "variable 1 are reversed"),
        ([0], [1, 1], "shapes"),
        ([0], [np.inf], "finite"),
        ([-1e308], [1e308], r"within 9\.0e\+307"),
        ([], [], "shapes"),
    ],
)
def test_bad_bounds_are_named(xl, xu, words):
    with pytest.raises(ValueError, match=words):
        problems.Problem(sum, xl, xu)


@pytest.mark.parametrize(
    ("X", "words"),
    [([1, 2, 3], "2 variables"), ([[1, 0], [np.nan, 0]], "row 1"), ([1e308, 0], "beyond")],
)
def test_bad_points_are_named(X, words):
    with pytest.raises(ValueError, match=words):
        problems.get("MMF1").evaluate(X)
