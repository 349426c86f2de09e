"""Every kind of function gives the run that plain evaluation gives, and its faults are named."""

import math

import numba
import numpy as np
import pytest
from numba.core import event

import nimmo_ref
import problems
from nimmo_ref.fast.formulas import machine_code_of

STEADY_AND_GENERATIONAL = pytest.mark.parametrize("algorithm", ["NIMMO", "NSGA-II"])


def run(function, algorithm="NIMMO", engine="fast"):
    problem = problems.Problem(function, [-2, -2], [2, 2])
    result = nimmo_ref.minimize(problem, algorithm, mu=10, max_evals=300, engine=engine)
    return result.X.tolist(), result.F.tolist(), result.n_evals


def as_tuple(x):
    answer = x[0] * x[0] + x[1], abs(x[0]) - x[1]
    x[0] = 99  # its argument is a copy
    return answer


def as_array(x):
    return np.array([x[0], -x[0] * x[1]])


def of_mixed_types(x):
    return round(3 * x[0]), x[1]


@pytest.mark.parametrize(
    ("function", "stays_compiled"), [(as_tuple, True), (as_array, True), (of_mixed_types, False)]
)
def test_a_function_compiled_by_the_user_gives_the_same_run(function, stays_compiled):
    jitted = numba.njit(function)
    assert run(jitted) == run(function) == run(function, engine="literal")
    assert run(jitted, "NSGA-II") == run(function, "NSGA-II")
    assert bool(machine_code_of(problems.Problem(jitted, [0, 0], [1, 1]))) == stays_compiled


@numba.njit
def fails_near_the_optimum(x):
    if abs(x[1]) < 0.01:
        raise ArithmeticError("too near")
    return x[0] + abs(x[1]), -x[0] + abs(x[1])


@numba.njit
def is_nan_near_the_optimum(x):
    return x[0] + abs(x[1]), -x[0] + math.sqrt(abs(x[1]) - 0.01)


@STEADY_AND_GENERATIONAL
@pytest.mark.parametrize(
    ("function", "error", "words"),
    [
        (fails_near_the_optimum, ArithmeticError, "too near"),
        (is_nan_near_the_optimum, ValueError, "NaN"),
        (numba.njit(lambda x: (x[0], x[1], x[0])), ValueError, "length 3"),
    ],
)
def test_a_fault_of_a_compiled_function_is_raised(algorithm, function, error, words):
    with pytest.raises(error, match=words):
        run(function, algorithm)


@pytest.mark.parametrize(
    "form",
    [
        list,
        np.array,
        np.float32,
        lambda f: np.array([f]),
        lambda f: np.array(f)[:, None],
        lambda f: [int(v) for v in f],
    ],
)
def test_any_form_of_answer_is_read_as_the_literal_engine_reads_it(form):
    def function(x):
        return form((3 * x[0], 5 * x[1]))

    assert run(function) == run(function, engine="literal")


@STEADY_AND_GENERATIONAL
@pytest.mark.parametrize(
    "answer",
    [
        ("1", "2"),
        (np.complex128(1j), 1.0),
        None,
        1.0,
        (1.0, 2.0, 3.0),
        (1.7e308, 0.0),
        np.array(1.0),
    ],
)
def test_an_answer_that_is_not_two_real_numbers_is_refused(algorithm, answer):
    with pytest.raises(ValueError, match="at x = "):
        run(lambda x: answer, algorithm)


def test_a_run_compiles_no_formula_but_its_own():
    def formula(x, constants, f):
        f[0], f[1] = x[0] * constants[0], 1 - x[0]

    nimmo_ref.minimize("MMF1", max_evals=201)
    problem = problems.get("MMF1")
    problem.formula, problem.constants = formula, (3.0,)
    with event.install_recorder("numba:run_pass") as recorder:
        result = nimmo_ref.minimize(problem, max_evals=300)
    translated = {happening.data["module"] for _, happening in recorder.buffer}
    assert not {
        name for name in translated if name.startswith(("problems", "nimmo_ref.fast.nimmo"))
    }
    assert np.array_equal(result.F[:, 0], result.X[:, 0] * problem.constants[0])
