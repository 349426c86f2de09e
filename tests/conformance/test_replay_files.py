from functools import cache

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.io import savemat

import problems
from nimmo_ref.conformance.replay.log import Log
from nimmo_ref.conformance.replay.quick import quick_replay
from tests.conformance.planted import OF_OPTIMIZE, Nimmo, PlatEMO, having, platemo_mmf6
from tests.support import generator, nimmo

pytestmark = pytest.mark.usefixtures("in_tmp")


HOSTS = {None: Nimmo(), "PlatEMO": PlatEMO()}


@cache
def logged_run(fault=None, name="MMF6", T=8, max_evals=1200):
    problem, log = problems.get(name), []

    def evaluate(X):
        log.extend(np.atleast_2d(X).tolist())
        return problem.evaluate(X)

    implementation = HOSTS.get(fault) or OF_OPTIMIZE[fault].implementation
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
@pytest.mark.medium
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


def test_near_copies_change_no_verdict_and_no_diagnosis():
    log, _ = logged_run("PlatEMO")
    assert len(np.unique(log[:, 0])) > len(np.unique(log[:, 0].round(12)))
    assert replay(*logged_run("PlatEMO")).status == 0
    status, out, _ = replay(*logged_run("I_max per column, PlatEMO"))
    assert (status, "diagnosis: Your code takes I_max for each x" in out) == (1, True), out


@pytest.mark.slow
@pytest.mark.parametrize("form", ["%.17g", "%.8g"])
def test_an_unknown_fault_fails_without_a_cause(form):
    HOSTS["odd"] = having(worst=lambda s, fitness: fitness.argsort()[-1 - (s.step % 3 == 0)])
    status, out, _ = replay(*logged_run("odd"), form)
    assert (status, "diagnosis" in out) == (1, False), out
    assert ("this is its R" if form == "%.17g" else "rounding never changed as many") in out


@pytest.mark.parametrize("form", ["%.17g", "%g"])
def test_a_log_without_the_first_population_is_told_so(form):
    log, final = logged_run()
    status, _, err = replay(log[60:], final, form)
    assert (status, "does not start with a uniform first population" in err) == (2, True), err


def test_the_log_and_the_final_population_may_share_one_file():
    log, final = logged_run()
    settings = "--problem", "MMF6", "-T", 8
    savemat("run.mat", {"history": log, "Pop": final, "T": 8, "xl": [1, -1]})
    assert nimmo("replay", "run.mat", *settings).status == 0
    assert nimmo("replay", "run.mat", "run.mat", *settings).status == 0
    savemat("run.mat", {"history": log, "Pop": final, "Obj": final + 1})
    status, _, err = nimmo("replay", "run.mat", *settings)
    assert (status, "Obj (60 rows)" in err, "run.mat:LOG" in err) == (2, True, True)
    assert nimmo("replay", "run.mat:history", "run.mat:Pop", *settings).status == 0


@given(st.integers(0, 999), st.integers(4, 8), st.integers(2, 4))
def test_the_quick_replay_takes_the_steps_of_an_independent_selection(seed, T, n_obj):
    rng, xl, xu = generator(seed), np.zeros(2), np.array([1.0, 100])
    X, F = rng.random((30, 2)) * xu, rng.random((30, n_obj)) * 10.0 ** np.arange(n_obj)
    members, rows = np.arange(9), []
    for members[-1] in range(8, 30):
        rows.append(Nimmo().discard(X[members], F[members], xl, xu, T, 0.05))
        members[rows[-1]] = members[-1]
    assert quick_replay(Log(X, F, X[members[:-1]], xl, xu, T)) == rows


def test_a_run_that_is_all_ties_is_neither_passed_nor_failed():
    """With T = 1, two members that do not dominate each other always tie."""
    assert replay(*logged_run(T=1, max_evals=200), T=1).status == 2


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
