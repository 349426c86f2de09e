"""``nimmo study`` and ``nimmo report``, as a user runs them."""

import json

import pytest

from nimmo_ref import study
from tests.study.support import SAMPLING_FILE, files_of
from tests.support import nimmo

SMALL = ["--runs", 2, "--mu", 20, "--max-evals", 100, "--jobs", 1]
PROBLEM_FILE = """
from nimmo_ref import Problem
p = Problem(lambda x: (x[0] ** 2, (x[0] - 1) ** 2), [-1], [2])
"""
PLAN = """
problems = ["MMF1", {problem = "mine.py:p", max_evals = 60}]
runs = 5
mu = 20
max_evals = 100
checkpoints = [40, 60]
nondominated = false
reference = "Mine"
out = "results"

[[algorithms]]
algorithm = "NIMMO"
T = 4

[[algorithms]]
name = "Mine"
algorithm = "mine.py:sampling"
options = {share = 0.5}
"""


@pytest.fixture
def project(in_tmp):
    (folder := in_tmp / "my plans (2)").mkdir()
    (folder / "mine.py").write_text(SAMPLING_FILE + PROBLEM_FILE + "print('loading')\n")
    (folder / "plan.toml").write_text(PLAN, encoding="utf-8-sig")  # as Notepad saves it
    return folder


def test_a_plan_file_gives_the_study_of_the_same_flags_and_flags_override_it(project):
    status, out, _ = nimmo(
        "study", project / "plan.toml", "--runs", 2, "--jobs", 1, "--no-plots", "--json"
    )
    mine = project / "mine.py"
    flags = ["--algorithms", f"NIMMO(T=4),Mine={mine}:sampling(share=0.5)", "--all", "--no-report"]
    flags += ["--problems", f"MMF1,{mine}:p(max_evals=60)", "--checkpoints", "40,60"]
    assert (status, nimmo("study", *flags, *SMALL, "--out", "flags")[:2]) == (0, (0, ""))
    planned = {
        k: v for k, v in files_of(project / "results").items() if not k.startswith("report/")
    }
    assert planned == files_of(project.parent / "flags")
    marks = {
        (r["problem"], r["entry"]): r["mark"]
        for r in json.loads(out)["tables"]
        if r["table"] == "IGD"
    }
    assert (marks["p", "Mine"], marks["p", "NIMMO(T=4)"]) == ("", "~")


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("runs = 5", "run = 5", "unknown key 'run'; did you mean runs?"),
        ("runs = 5", "runs = 5.5", "runs must be a whole number"),
        ("runs = 5", "runs 5", "not valid TOML"),
        ("T = 4", "t = 4", "unknown key 't'"),
        ('"Mine"\nout', '"Mein"\nout', "reference: unknown column 'Mein'"),
        ('out = "results"', "out = 5", "out must be a text"),
        ("runs = 5", 'holm = "yes"', "holm must be true or false"),
        ("mine.py:p", "mine.py:q", "has nothing named q"),
    ],
)
def test_a_bad_plan_file_is_refused_before_anything_runs(project, old, new, words):
    (project / "plan.toml").write_text(PLAN.replace(old, new))
    status, out, err = nimmo("study", project / "plan.toml")
    assert (status, out, words in err, (project / "results").exists()) == (2, "", True, False)


def test_a_failed_run_gives_status_one(in_tmp):
    (in_tmp / "bad.py").write_text(
        "def f(problem, mu, max_evals, seed):\n    return [[2, 1 / seed]]\n"
    )
    status, _, err = nimmo("study", "--algorithms", "bad.py:f", "--problems", "MMF1", *SMALL)
    assert (status, "1 run failed" in err, "bad.py, line 2" in err) == (1, True, True)


def test_a_function_sees_the_metrics_file_beside_it(in_tmp):
    (in_tmp / "metrics.py").write_text("POINT = [2.0, 0.0]\n")
    (in_tmp / "own.py").write_text(
        "def f(problem, **_):\n    import metrics\n    return [metrics.POINT]\n"
    )
    flags = ["--algorithms", "own.py:f", "--problems", "MMF1", "--out", "out", "--no-plots"]
    assert nimmo("study", *flags, *SMALL).status == 0
    assert (
        (in_tmp / "out/populations/f/MMF1/seed0.csv").read_text().split()[1].startswith("2.0,0.0,")
    )


def test_report_takes_another_reference_without_running_anything(in_tmp):
    study.run(["NIMMO", "IBEA"], "MMF1", runs=2, mu=20, max_evals=100, jobs=1, out="done")
    before = files_of(in_tmp / "done")
    status, out, _ = nimmo(
        "report", "done", "--reference", "ibea", "--holm", "--no-plots", "--out", "elsewhere"
    )
    assert (status, "better than IBEA" in " ".join(out.split()), "Holm" in out) == (0, True, True)
    assert ((in_tmp / "elsewhere/igdx.tex").is_file(), files_of(in_tmp / "done")) == (True, before)
