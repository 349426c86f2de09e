import csv
import json
import math

import numpy as np
import pytest
import scipy.io

import problems
from nimmo_ref import files
from tests.conformance.planted import platemo_mmf6, pymoo_sym_part
from tests.support import generator, nimmo

pytestmark = pytest.mark.usefixtures("in_tmp")


def write(name, text):
    with open(name, "w") as stream:  # noqa: PTH123
        stream.write(text)


def scores(*arguments):
    status, out, err = nimmo("score", *arguments, "--json")
    assert status == 0, err
    return json.loads(out, parse_constant=pytest.fail)


def test_every_indicator_on_a_case_worked_by_hand():
    write("reference.csv", "x1,x2,f1,f2\n0,0,0,4\n2,2,3,0\n")
    write("run.csv", "x1,x2,f1,f2\n0,0,0,4\n1,2,4,1\n2,2,5,5\n")
    [best] = scores("run.csv", "--reference", "reference.csv", "--igd-plus", "--hv-point", "5,5")
    keys = "n_scored", "igd", "igdx", "cr", "psp", "psp_noroot", "igd_plus", "hypervolume"
    assert [best[key] for key in keys] == pytest.approx(
        [2, 0.5**0.5, 0.5, 0.5**0.5, 2**0.5, 0.5, 0.5**0.5, 8]
    )
    [everyone] = scores("run.csv", "--reference", "reference.csv", "--all")
    assert (everyone["igdx"], everyone["cr"], float(everyone["psp"])) == (0, 1, math.inf)


def test_a_reference_set_keeps_its_repeated_and_dominated_rows():
    scipy.io.savemat("reference.mat", {"PS": [[0, 0], [1, 1]], "PF": [[0, 0], [3, 4], [3, 4]]})
    write("a.f", "0 0\n")
    [run] = scores("a.f", "--reference", "reference.mat")
    assert (run["igd"], run["igdx"]) == (pytest.approx(10 / 3), None)


def test_the_subsets_reached_are_counted():
    np.savetxt("a.txt", [[10 * i, 10 * j] for i in (-1, 0, 1) for j in (-1, 0, 1)][:7])
    status, out, err = nimmo("score", "a.txt", "--problem", "sym-part1", "--plot", "a.png")
    assert (status, "7 of 9" in out, "for variables" in err) == (0, True, True)


def test_several_runs_get_a_mean_and_a_spread_and_a_pair_counts_once():
    write("front.csv", "f1,f2\n0,0\n")
    for k, text in enumerate(["3 4\n", "6 8\n"]):
        write(f"FUN{k}", text)
        write(f"VAR{k}", "1 1 1\n")
    arguments = "score", "FUN0", "FUN1", "VAR0", "VAR1", "--reference", "front.csv"
    lines = [line.split() for line in nimmo(*arguments).out.splitlines()]
    assert ["mean", "1", "7.5"] in lines
    assert ["sd", "0", "3.53553"] in lines
    assert [row["igd"] for row in csv.DictReader(nimmo(*arguments, "--csv").out.splitlines())] == [
        "5.0",
        "10.0",
    ]


@pytest.mark.parametrize(
    ("name", "theirs", "words"),
    [
        ("MMF6", platemo_mmf6, "PlatEMO's MMF6"),
        ("SYM-PART2", pymoo_sym_part, "pymoo's SYM-PART"),
        ("MMF1", lambda _, x: x + 5, "Ours are scored"),
    ],
)
def test_other_objectives_are_reported_and_a_known_variant_is_named(name, theirs, words):
    problem = problems.get(name)
    X = generator().uniform(problem.xl, problem.xu, (60, 2))
    np.savetxt("theirs.txt", [[*x, *theirs(name, x)] for x in X])
    np.savetxt("ours.txt", np.hstack([X, problem.evaluate(X)]))
    differing, right = files.score(["theirs.txt", "ours.txt"], name)
    assert any("differ" in note and words in note for note in differing["notes"])
    assert differing["igd"] == right["igd"]


@pytest.mark.parametrize("form", ["%.6e", "%.4f", "%.5g"])
@pytest.mark.parametrize("name", ["MMF2", "MMF8", "5-RPolygon"])
def test_rounding_is_neither_a_mismatch_nor_outside_the_bounds(name, form):
    problem = problems.get(name)
    X = problem.pareto_set()[::3]
    np.savetxt("a.txt", np.hstack([X, problem.evaluate(X)]), fmt=form)
    assert not any("differ" in note for note in files.score("a.txt", name)[0]["notes"])


def test_a_problem_of_the_users_own_takes_their_reference_set():
    write(
        "mine.py",
        "import problems\n"
        "bowl = problems.Problem(lambda x: (x[0] ** 2, (x[0] - 2) ** 2), [-5], [5])\n",
    )
    write("set.txt", "0\n2\n")
    write("run.txt", "0\n-4\n")
    [run] = scores("run.txt", "--problem", "mine.py:bowl", "--reference", "set.txt")
    assert (run["n_scored"], run["igdx"], run["igd"]) == pytest.approx((1, 1, 32**0.5 / 2))
