"""Runs of two versions of a user's code never end up in one column unnoticed."""

import runpy
import sys
from functools import partial

import numpy as np
import pytest

import problems
from nimmo_ref import study
from nimmo_ref.study.own_code.fingerprints import fingerprint
from tests.study.support import SAMPLING_FILE, TINY, files_of, sampling, two_wells


@pytest.fixture
def project(in_tmp, monkeypatch):
    monkeypatch.setattr(sys, "path", list(sys.path))
    (in_tmp / "mine.py").write_text(SAMPLING_FILE + "\ndef later():\n    import helper\n")
    (in_tmp / "helper.py").write_text("STEP = 1\n")
    (in_tmp / "unused.py").write_text("STEP = 1\n")
    study.run(["mine.py:sampling", "NIMMO"], "MMF1", out="study", **TINY)
    return in_tmp


def again(**arguments):
    return study.run(["mine.py:sampling", "NIMMO"], "MMF1", **{"out": "study", **TINY} | arguments)


def edit(path, old, new):
    path.write_bytes(path.read_bytes().replace(old, new))


@pytest.mark.parametrize("runs", [2, 3], ids=["finished", "extended"])
@pytest.mark.parametrize(("file", "old"), [("mine.py", b"1.0"), ("helper.py", b"1")])
def test_an_edited_file_is_noticed(project, file, old, runs):
    before = files_of(project / "study")
    edit(project / file, old, b"0.25")
    with pytest.raises(ValueError, match=r"mine\.py:sampling\) has changed.*--redo sampling"):
        again(runs=runs)
    assert files_of(project / "study") == before


def test_another_file_or_other_line_ends_are_no_change(project):
    edit(project / "unused.py", b"1", b"2")
    edit(project / "mine.py", b"\r\n", b"\n")
    edit(project / "mine.py", b"\n", b"\r\n")
    assert len(again(runs=3).rows) == 6


def test_redo_makes_only_that_algorithms_runs_again(project):
    edit(project / "mine.py", b"1.0", b"0.25")
    made = []
    again(redo=["sampling"], progress=lambda done, _: made.append(done))
    again(out="fresh")
    assert made == [3, 4]
    assert files_of(project / "study") == files_of(project / "fresh")


def test_an_accepted_change_keeps_the_runs_and_is_not_asked_about_again(project):
    before = study.load("study").rows
    edit(project / "mine.py", b"import numpy", b"# A comment.\nimport numpy")
    assert again(accept_changes=True).rows == again().rows == before


SCRIPT = """
RATE = 0.5
TABLE = {"step": 1}
LOG = []
def helper():
    return RATE + 7
def optimizer(problem, mu, max_evals, seed):
    LOG.append(seed)
    return helper() * TABLE["step"]
RUNS = 21
"""


@pytest.mark.parametrize(
    ("old", "new", "is_change"),
    [
        ("0.5", "0.6", True),
        ("+ 7", "- 7", True),
        ('"step": 1', '"step": 2', True),
        ("RUNS = 21", "RUNS = 31", False),
        ("LOG = []", "LOG = [3]", False),
        ("def helper", "\n\ndef helper", False),
    ],
)
def test_in_a_script_only_what_the_function_uses_counts(tmp_path, old, new, is_change):
    def of(text):
        (tmp_path / "script.py").write_text(text)
        return fingerprint(
            runpy.run_path(str(tmp_path / "script.py"), run_name="__main__")["optimizer"]
        )

    assert (of(SCRIPT) != of(SCRIPT.replace(old, new))) == is_change


def test_a_counter_is_no_change():
    calls = 0

    def counting():
        nonlocal calls
        calls += 1

    before = fingerprint(counting)
    counting()
    assert (calls, fingerprint(counting)) == (1, before)


def test_a_reference_set_that_is_read_from_an_edited_file_is_noticed(in_tmp, monkeypatch):
    monkeypatch.setattr(sys, "path", list(sys.path))
    (in_tmp / "data.py").write_text(
        "import numpy, problems\n"
        "p = problems.Problem(lambda x: (x[0], -x[0]), [0], [1], pareto_set=numpy.load('set.npy'))"
    )
    np.save("set.npy", [[0.0], [1.0]])
    study.run("NIMMO", "data.py:p", out="study", **TINY)
    np.save("set.npy", [[0.0], [0.5]])
    with pytest.raises(ValueError, match="other reference sets of p"):
        study.run("NIMMO", "data.py:p", out="study", **TINY)


def test_the_settings_of_an_object_count():
    from pymoo.algorithms.moo.nsga2 import NSGA2
    from pymoo.operators.crossover.sbx import SBX

    for make in (
        lambda k: NSGA2(20, crossover=SBX(eta=k)),
        lambda k: partial(sampling, mu=k),
        lambda k: problems.Problem(two_wells, [-k, -1], [3, 1]),
        lambda k: lambda problem: k,
    ):
        assert fingerprint(make(5)) == fingerprint(make(5)) != fingerprint(make(6))
