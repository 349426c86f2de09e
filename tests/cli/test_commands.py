import json
import re
import sys

import numpy as np
import pytest
from matplotlib.image import imread

import metrics
import nimmo_ref
import problems
from tests.support import NIMMO, nimmo, process

pytestmark = pytest.mark.usefixtures("in_tmp")


def test_run_saves_the_population_and_prints_its_scores():
    status, out, _ = nimmo(
        "run", "mmf4", "--algorithm", "nsga-ii", "--seed", 3, "--out", "new/a.csv", "--json"
    )
    result = nimmo_ref.minimize("MMF4", "NSGA-II", seed=3)
    assert np.array_equal(
        np.loadtxt("new/a.csv", delimiter=",", skiprows=1), np.hstack([result.X, result.F])
    )
    assert (status, json.loads(out)["igdx"]) == (
        0,
        metrics.igdx(result.nondominated().X, problems.get("MMF4").pareto_set()),
    )


@pytest.mark.parametrize("name", ["3-Polygon", "Omni-test", "Omni-test-D1"])
def test_run_plots_both_spaces_in_any_dimension(name):
    assert nimmo("run", name, "--max-evals", 400, "--plot", "a.png").status == 0
    pixels = imread("a.png")[100:-100]
    is_blue = pixels[..., 2] - pixels[..., 0] > 0.2
    assert all(half.any() for half in np.array_split(is_blue, 2, axis=1))


def test_run_takes_a_users_file_beside_their_own_metrics_py(in_tmp):
    (in_tmp / "metrics.py").write_text("SHIFT = 2\n")
    (in_tmp / "problems.py").write_text(
        "from metrics import SHIFT\nfrom problems import Problem\nprint('loading')\n"
        "mine = Problem(lambda x: (x[0] ** 2, (x[0] - SHIFT) ** 2), [-5], [5])\n"
    )
    status, out, err = process(
        NIMMO, "run", "problems.py:mine", "--json", "--engine", "literal", "--max-evals", 300
    )
    assert (status, err) == (0, "loading\n")
    assert json.loads(out)["n_evals"] == 300


def test_list_names_everything():
    out = nimmo("list").out
    assert all(name in out for name in (*problems.PAPER, *nimmo_ref.ALGORITHMS, "neighbourhood"))


def test_reproduce_shows_ours_the_printed_mean_and_a_verdict(in_tmp):
    status, out, err = nimmo(
        "reproduce", "--problems", "sym-part1,9-Polygon", "--runs", 3, "--jobs", 1
    )
    assert status == 0
    assert re.search(r"SYM-PART1 +0\.05\d\d +0\.\d+ +0\.0530 .* agrees", out)
    assert re.search(r"9-Polygon .* not printed", out)
    assert "6 of 6 runs" in err
    [folder] = (in_tmp / "nimmo-results").iterdir()
    assert {path.name for path in (folder / "tables").glob("table_2.*")} == {
        "table_2.csv",
        "table_2.md",
        "table_2.tex",
    }


@pytest.mark.medium
def test_tables_flag_the_cells_that_miss():
    assert re.search(r"Two-On-One +ours .*\*0\.0481", nimmo("tables", 2).out)
    cells = json.loads(nimmo("tables", "s2", "--json").out)
    assert (len(cells), cells[0]["entry"], cells[0]["printed"]) == (253, "T=0.1mu", 0.0226)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("run MMMF1", "did you mean MMF1"),
        ("run MMF1 --mu 10 -T 11", "larger than mu"),
        ("run MMF1 --max-evals 5", "below mu"),
        ("run MMF1 --out a.xyz", ".csv or .npz"),
        ("run MMF1 --option p_con", "NAME=VALUE"),
        ("run missing.py:f", "no file missing.py"),
        ("run bad.py", "name the problem"),
        ("run bad.py:nothing", "nothing named"),
        ("run bad.py:divides", "ZeroDivisionError: division by zero (bad.py, line 2)"),
        ("run bad.py:short", "length 1"),
        ("run bad.py:Problem", "missing 3 required"),
        ("run broken.py:f", "SyntaxError"),
        ("reproduce populaton", "did you mean population"),
        ("reproduce --runs 0", "at least 1"),
        ("reproduce --problems ,", "empty"),
        ("reproduce --jobs 0", "jobs"),
        ("reproduce --out bad.py", "bad.py"),
        ("reproduce comparison --option p_con=0.2", "only entry"),
        ("reproduce comparison --entries TriMOEA-TAR --option p_con=3 --jobs 1", "between 0 and 1"),
        ("tables 9", "unknown table"),
        ("claims --results .", "not a study folder"),
        ("score bad.py", "--problem"),
        ("score missing.csv --problem MMF1", "missing.csv"),
        ("score . --problem MMF1", "nimmo compare"),
        ("compare bad.py", "not a folder"),
        ("validate", "either"),
        ("validate missing.py", "no file"),
        ("validate no_such_module", "--command"),
        ("validate --command no-such-program", "does not start with a program"),
        ("validate bad.py --check selektion", "unknown check"),
    ],
)
def test_bad_input_gets_status_2_and_its_cause(in_tmp, arguments, words):
    (in_tmp / "broken.py").write_text("def f(:\n")
    (in_tmp / "bad.py").write_text(
        "from problems import Problem\ndivides = Problem(lambda x: 1 / 0, [0], [1])\n"
        "short = Problem(lambda x: x, [0], [1])\n"
    )
    status, out, err = nimmo(*arguments.split())
    assert (status, out) == (2, "")
    assert words in err


@pytest.mark.parametrize("arguments", [["--help"], ["score", "a.csv", "--problem", "MMF1"]])
def test_help_and_score_import_neither_numba_nor_matplotlib(in_tmp, arguments):
    (in_tmp / "a.csv").write_text("x1,x2\n2,0\n")
    status, _, imports = process(sys.executable, "-X", "importtime", "-m", "nimmo_ref", *arguments)
    assert (status, "typer" in imports) == (0, True)
    assert not re.search(r"numba|matplotlib", imports)


FAILS_LATE = """
import nimmo_ref
calls = []
def objectives(x):
    calls.append(x)
    if len(calls) == 90:
        raise {error}
    return x[0], -x[0]
mine = nimmo_ref.Problem(objectives, [0], [1])
"""


@pytest.mark.parametrize(("error", "expected"), [("OverflowError", 2), ("KeyboardInterrupt", 130)])
def test_a_run_that_ends_early_saves_its_population_and_says_so(in_tmp, error, expected):
    (in_tmp / "late.py").write_text(FAILS_LATE.format(error=error))
    status, out, err = nimmo("run", "late.py:mine", "--mu", 10, "--out", "final.csv")
    assert (status, out) == (expected, "")
    assert "partial result: the population after 89 evaluations" in err
    assert np.loadtxt("final.csv", delimiter=",", skiprows=2).shape == (10, 3)


def test_a_long_run_shows_progress(monkeypatch):
    monkeypatch.setattr("nimmo_ref.cli.run.QUIET_SECONDS", -1)
    assert "NIMMO: 5000 of 10000 evaluations" in nimmo("run", "MMF1").err


def test_the_list_follows_the_registries_and_loads_nothing_heavy():
    lists = json.loads(nimmo("list", "--json").out)
    assert {record["name"] for record in lists["problems"]} == set(problems.NAMES)
    assert tuple(record["name"] for record in lists["algorithms"]) == nimmo_ref.ALGORITHMS
    status, out, imports = process(NIMMO, "list", PYTHONPROFILEIMPORTTIME="1")
    assert (status, "numpy" in imports) == (0, True)
    assert re.search(r"SYM-PART1 +2 +2 +9 +200 +paper", out)
    assert not re.search(r"\| +(numba|scipy|typer|rich|moocore)$", imports, re.M)
