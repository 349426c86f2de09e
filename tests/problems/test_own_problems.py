"""A user's own problem: vectorised functions and reference sets."""

import pickle

import numpy as np
import pytest

from problems import Problem


def columns(X):
    return np.column_stack([X[:, 0], X[:, 0] + 2 * X[:, 1]])


def vectorized(fn, n_obj=2):
    return Problem(fn, [0, 0], [9, 9], n_obj, vectorized=True)


@pytest.mark.parametrize("n", range(5))
def test_a_vectorised_function_gives_a_row_for_each_point(n):
    X = np.arange(2.0 * n).reshape(n, 2)
    F = vectorized(columns).evaluate(X)
    assert F.shape == (n, 2)
    assert F.tolist() == [[a, a + 2 * b] for a, b in X]


def test_a_vectorised_function_is_called_once_for_many_points():
    shapes = []
    problem = vectorized(lambda X: shapes.append(X.shape) or columns(X))
    problem.evaluate(np.ones((7, 2)))
    assert problem.evaluate([1, 2]).tolist() == [1, 5]
    assert shapes == [(7, 2), (1, 2)]


@pytest.mark.parametrize("X", [[1, 2], [[1, 2]], [[1, 2], [3, 4]], [[1, 2], [3, 4], [5, 6]]])
def test_a_row_for_each_objective_is_refused_even_when_the_answer_is_square(X):
    with pytest.raises(ValueError, match="column_stack"):
        vectorized(lambda X: (X[:, 0], X[:, 1])).evaluate(X)


def test_one_objective_may_come_as_a_vector():
    assert vectorized(lambda X: X.sum(axis=1), 1).evaluate([[1, 2], [3, 4]]).tolist() == [[3], [7]]


@pytest.mark.parametrize(
    ("fn", "message"),
    [
        (lambda X: None, "returned None"),
        (lambda X: X[:, :1], r"must return shape \(3, 2\).*returned shape \(3, 1\)"),
        (lambda X: np.where(X == 4, np.nan, X), r"\[3.0, 4.0\] \(row 1\).*NaN"),
        (lambda X: X + 1j, "real numbers"),
    ],
)
def test_a_bad_vectorised_answer_is_named(fn, message):
    with pytest.raises(ValueError, match=message):
        vectorized(fn).evaluate([[1, 2], [3, 4], [5, 6]])


def test_a_vectorised_function_cannot_change_the_points():
    x = np.array([1.0, 2.0])
    vectorized(lambda X: np.negative(X, out=X)).evaluate_point(x)
    assert x.tolist() == [1, 2]


def test_own_reference_sets_come_back_as_copies():
    X = np.array([[0.0], [1.0]])
    problem = Problem(abs, [0], [1], pareto_set=X)
    X[0] = problem.pareto_set()[1] = 7
    assert problem.pareto_set().tolist() == [[0], [1]]
    assert (problem.has_pareto_set, problem.has_pareto_front) == (True, False)
    with pytest.raises(ValueError, match="pareto_front=F"):
        problem.pareto_front()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"pareto_set": [[0, 1]]}, r"pareto_set .* shape \(n, 1\)"),
        ({"pareto_front": [0, 1]}, r"pareto_front .* shape \(n, 2\)"),
        ({"pareto_front": np.empty((0, 2))}, "at least 1"),
        ({"pareto_front": [[0, 1], [np.inf, 0]]}, "infinite in row 1"),
        ({"pareto_set": lambda: [[0]]}, "call the function first"),
        ({"vectorized": "no"}, "True or False"),
    ],
)
def test_bad_options_are_refused_at_once(options, message):
    with pytest.raises(ValueError, match=message):
        Problem(abs, [0], [1], **options)


def test_a_problem_with_the_module_and_attributes_of_version_0_1_works():
    old = object.__new__(pickle.loads(b"cproblems._problem\nProblem\n."))
    vars(old).update(_fn=abs, xl=-np.ones(2), xu=np.ones(2), n_var=2, n_obj=2, name="old")
    assert old.evaluate([[-1, 0.5]]).tolist() == [[1, 0.5]]
    assert (old.function, old.vectorized, old.has_pareto_set) == (abs, False, False)
