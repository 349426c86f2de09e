"""What `nimmo score` offers beyond the paper's indicators."""

import json
import math
from pathlib import Path

import numpy as np
import pytest

import problems
from nimmo_ref.files.writing import save_population
from tests.files.two_runs import AF, BF, HEADER, PROBLEM, A, F
from tests.files.writers import table
from tests.support import nimmo

pytestmark = pytest.mark.usefixtures("in_tmp")


def scores(*arguments):
    status, out, err = nimmo("score", *arguments, "--json")
    assert status == 0, err
    return json.loads(out)


def test_the_further_indicators_on_a_case_worked_by_hand():
    Path("reference.csv").write_text("x1,x2,f1,f2\n0,0,0,10\n2,2,10,0\n")
    Path("run.csv").write_text("x1,x2,f1,f2\n0,0,1,6\n1,2,6,1\n1,1,7,7\n")
    flags = "--reference", "reference.csv", "--all", "--indicators", "rPSP,1/HV,rhv_cec,igdm"
    [run] = scores("run.csv", *flags)
    # Up to (11, 11), two points cover 10 * 5 + 5 * 5. The competitions' sum adds 4 * (1 - 7).
    assert [run[key] for key in ("rpsp", "rhv", "rhv_cec")] == pytest.approx(
        [0.5 / 0.5**0.5, 1 / 75, 1 / 51]
    )
    assert (run["igdm"], "IGDM needs" in run["notes"][0]) == (None, True)


def test_a_suite_brings_its_indicators_and_scores_all_members():
    R = problems.get("IDMPM2T1").pareto_set()
    np.savez("a.npz", X=np.vstack([R[R[:, 0] < 0], [[0, 0]]]))
    [run] = scores("a.npz", "--problem", "IDMPM2T1", "--suite", "idmp")
    # Half of the preimages are reached exactly, and the other half score the most, which is 1.
    assert (run["n_scored"], run["igdm"]) == (1001, pytest.approx(0.5))


def test_mmf11_has_the_local_set_in_cec_2019_only():
    np.savez("a.npz", X=np.column_stack([np.linspace(0.1, 1.1, 200), np.full(200, 0.25)]))
    igdx = [
        scores("a.npz", "--problem", "MMF11", "--suite", s)[0]["igdx"]
        for s in ("cec2019", "cec2020")
    ]
    assert igdx == pytest.approx([0.25, 0], abs=1e-12)
    assert "--suite cec2019" in nimmo("score", "a.npz", "--problem", "MMF11").err


def test_the_corrected_reference_sets_are_offered():
    X, R = (problems.get(name).pareto_set() for name in ("MMF12", "MMF12-corrected"))
    np.savez("a.npz", X=X)
    distance = np.linalg.norm(R[:, None] - X, axis=2).min(axis=1).mean()
    assert distance > 1e-4
    [official], [corrected] = (
        scores("a.npz", "--problem", "MMF12", "--all", *f) for f in ([], ["--corrected"])
    )
    assert (official["igdx"], corrected["igdx"]) == (0, pytest.approx(distance))
    np.savetxt("b.txt", AF)
    assert "no corrected" in nimmo("score", "b.txt", "--problem", PROBLEM, "--corrected").err


def test_a_users_problem_brings_its_own_reference_sets():
    Path("mine.py").write_text(
        "from nimmo_ref import Problem\n"
        "bowl = Problem(lambda x: (x[0] ** 2, (x[0] - 2) ** 2), [-5], [5],\n"
        "               pareto_set=[[0], [2]], pareto_front=[[0, 4], [4, 0]])\n"
    )
    Path("run.txt").write_text("0\n-4\n")
    [run] = scores("run.txt", "--problem", "mine.py:bowl")
    assert (run["igdx"], run["igd"]) == pytest.approx((1, 32**0.5 / 2))


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--indicators", "igdz"], "unknown indicator 'igdz'"),
        (["--suite", "cec2020"], "not a problem of the suite cec2020"),
        (["--hv-point", "1,2,3"], "must be 2 finite numbers"),
    ],
)
def test_a_bad_flag_is_named(flags, words):
    np.savetxt("a.txt", AF)
    status, _, err = nimmo("score", "a.txt", "--problem", PROBLEM, *flags)
    assert (status, words in err) == (2, True)


def test_an_objective_that_is_constant_on_the_front_leaves_a_volume():
    Path("a.csv").write_text("f1,f2,f3\n0,1,5\n1,0,5\n")
    [run] = scores("a.csv", "--reference", "a.csv", "--hv")
    assert (run["hypervolume"], run["hv_method"]) == (pytest.approx(0.21 * 0.1), "exact")
    [run] = scores("a.csv", "--reference", "a.csv", "--hv-point", "2,2,5")
    assert (run["hypervolume"], "no point is better" in run["notes"][0]) == (0, True)


def test_beyond_the_limit_the_hypervolume_is_approximate_and_says_so():
    """The points are a staircase in two of ten objectives, so the volume is the area below it."""
    steps = np.arange(100) / 100
    values = np.column_stack([steps, 0.99 - steps, np.zeros((100, 8))])
    Path("a.csv").write_text(table([[f"f{k}" for k in range(1, 11)], *values.tolist()]))
    flags = "a.csv", "--reference", "a.csv", "--hv-point", ",".join("1" * 10)
    [run] = scores(*flags)
    assert (run["hypervolume"], run["hv_method"]) == (pytest.approx(0.505, rel=0.02), "approximate")
    _, out, err = nimmo("score", *flags)
    assert ("HV (approximate)" in out, "exact up to 55" in err) == (True, True)


def test_the_mean_is_taken_for_each_algorithm_apart():
    runs = [("A", "1", AF), ("A", "2", AF), ("B", "1", BF), ("B", "2", BF)]
    rows = [[name, run, *row] for name, run, values in runs for row in values.tolist()]
    Path("a.csv").write_text(table([["algorithm", "run", *HEADER], *rows]))
    lines = nimmo("score", "a.csv", "--problem", PROBLEM).out.splitlines()
    means = {words[2]: float(words[5]) for words in map(str.split, lines) if words[:1] == ["mean"]}
    R = problems.get(PROBLEM).pareto_set()
    igdx = [
        np.mean([min(math.dist(r, x) for x in values[:, :2]) for r in R]) for values in (AF, BF)
    ]
    assert means == pytest.approx(dict(zip("AB", igdx, strict=True)), rel=1e-5)


@pytest.mark.parametrize("name", ["a.csv", "a.npz"])
@pytest.mark.parametrize("partial", [False, True])
def test_the_population_of_an_unfinished_run_is_noted(name, partial):
    save_population(Path(name), A, F, partial=partial)
    [run] = scores(name, "--problem", PROBLEM)
    assert (run["n_points"], run["notes"]) == (
        3,
        ["this is the population of an unfinished run"] * partial,
    )
