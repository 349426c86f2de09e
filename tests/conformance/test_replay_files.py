from functools import cache

import numpy as np
import pytest

import problems
from tests.conformance.planted import OF_OPTIMIZE, Nimmo, platemo_mmf6
from tests.support import nimmo

pytestmark = pytest.mark.usefixtures("in_tmp")


@cache
def logged_run(fault=None, name="MMF6", T=8, max_evals=1200):
    problem, log = problems.get(name), []

    def evaluate(X):
        log.extend(np.atleast_2d(X).tolist())
        return problem.evaluate(X)

    implementation = OF_OPTIMIZE[fault].implementation if fault else Nimmo()
    final = implementation.optimize(
        evaluate, problem.xl, problem.xu, problem.n_obj, 60, T, max_evals, 1
    )
    return np.array(log), final[::-1]


def replay(log, final, form="%.17g", final_form=None, T=8):
    np.savetxt("log.csv", log, fmt=form, delimiter=",")
    np.savetxt("f.txt", final, fmt=final_form or form)
    return nimmo("replay", "log.csv", "f.txt", "--problem", "MMF6", "--mu", 60, "-T", T)


@pytest.mark.parametrize(
    "forms",
    [("%.17g",), ("%.15g",), ("%.7e",), ("%g",), ("%f",), ("%.17g", "%.4f"), ("%g", "%.17g")],
)
def test_a_right_run_passes_as_numbers_are_usually_printed(forms):
    status, out, _ = replay(*logged_run(), *forms)
    assert (status, out.startswith("PASSED")) == (0, True), out


@pytest.mark.parametrize("form", ["%.17g", "%g"])
def test_a_wrong_run_fails_and_the_misreading_is_named(form):
    status, out, _ = replay(*logged_run("child counted in T"), form)
    assert (status, "counted in T" in out) == (1, True), out


@pytest.mark.parametrize("form", ["%.2f", "%.1f"])
def test_coarse_rounding_is_no_failure_but_undecided(form):
    status, out, _ = replay(*logged_run(), form)
    assert (status, "too coarse" in out) == (2, True), out


def test_a_run_that_is_all_ties_is_never_failed():
    """With T = 1, two members that do not dominate each other always tie."""
    assert replay(*logged_run(T=1, max_evals=200), T=1).status != 1


def test_logged_objectives_are_compared_with_ours():
    log, final = logged_run()
    assert replay(np.hstack([log, problems.get("MMF6").evaluate(log)]), final).status == 0
    status, out, _ = replay([[*x, *platemo_mmf6("MMF6", x)] for x in log], final)
    assert (status, "PlatEMO's MMF6" in out) == (1, True)


def test_files_that_do_not_belong_together_are_named():
    log, final = logged_run()
    assert "never evaluated" in replay(log[:600], final).out
    assert "line 1201: x1 = 9 is far outside" in replay([*log, [9, 0]], final).out
    status, _, err = replay(log, final[1:])
    assert (status, "has 59" in err) == (2, True)
