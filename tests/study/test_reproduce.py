import csv
import errno
import json
import os
import re
import signal
import subprocess

import psutil
import pytest

import metrics
import nimmo_ref
import problems
from nimmo_ref import study
from nimmo_ref.paper.plans import plan_study
from nimmo_ref.study import store, worker
from tests.study.support import POSIX, files_of
from tests.support import NIMMO, is_gone, nimmo, wait_until

SMALL = {"problems": ["MMF1", "MMF4"], "runs": 3, "jobs": 1}
LONGER = ["reproduce", "--problems", "MMF1", "--runs", "150"]


def n_lines(folder):
    return (folder / "runs.csv").read_bytes().count(b"\n") if (folder / "runs.csv").exists() else 0


@pytest.fixture(scope="module")
def unbroken(tmp_path_factory):
    folder = tmp_path_factory.mktemp("unbroken")
    study.reproduce(out=folder, **SMALL)
    return files_of(folder)


@pytest.fixture(scope="module")
def longer_unbroken(tmp_path_factory):
    folder = tmp_path_factory.mktemp("longer")
    assert nimmo(*LONGER, "--jobs", 1, "--out", folder).status == 0
    return files_of(folder)


def test_a_row_holds_the_scores_of_that_run_to_the_last_bit(unbroken):
    row = list(csv.DictReader(unbroken["runs.csv"].decode().splitlines()))[-1]
    problem = problems.get("MMF4")
    best, R = nimmo_ref.minimize(problem, seed=2).nondominated(), problem.pareto_set()
    assert [row[key] for key in ("algorithm", "problem", "mu", "T", "seed")] == [
        "NIMMO",
        "MMF4",
        "200",
        "20",
        "2",
    ]
    assert [float(row[key]) for key in ("igd", "igdx", "cr", "psp", "psp_noroot")] == [
        metrics.igd(best.F, problem.pareto_front()),
        *(f(best.X, R) for f in (metrics.igdx, metrics.cover_rate, metrics.psp)),
        metrics.psp(best.X, R, root=False),
    ]
    assert json.loads(unbroken["manifest.json"]).keys() == {
        "format",
        "settings",
        "versions",
        "platform",
        "reference_sets",
    }


def test_a_seed_gives_the_same_row_alone(unbroken, tmp_path):
    study.reproduce(out=tmp_path, problems=["mmf4"], runs=1, seed=2, jobs=1)
    assert files_of(tmp_path)["runs.csv"].splitlines()[-1] == unbroken["runs.csv"].splitlines()[-1]


def test_the_population_study_filters_and_then_thins(tmp_path):
    results = study.reproduce(
        "population", out=tmp_path, problems=["MMF1"], entries=["mu=400"], runs=1, jobs=1
    )
    problem = problems.get("MMF1")
    X = nimmo_ref.minimize(problem, mu=400, T=40).nondominated().X
    thinned = X[metrics.select_subset(X, 100, problem.xl, problem.xu)]
    assert results.scores("population").table("IGDX").means == metrics.igdx(
        thinned, problem.pareto_set()
    )


def test_a_run_that_studies_share_is_made_once():
    """Of 35 entries, NIMMO stands three more times and IBEA once; so does mu = 200 if M = 2."""
    assert len(plan_study("all", ["3-Polygon"], runs=1).all_runs()) == 31
    assert len(plan_study("all", ["MMF1"], runs=1).all_runs()) == 30


@pytest.mark.parametrize("cut", [0, 20, -200, -9, -1])
def test_a_torn_file_resumes_to_the_unbroken_one(unbroken, tmp_path, cut):
    (tmp_path / "manifest.json").write_bytes(unbroken["manifest.json"])
    (tmp_path / "runs.csv").write_bytes(unbroken["runs.csv"][:cut])
    study.reproduce(out=tmp_path, **SMALL)
    assert files_of(tmp_path) == unbroken


def test_a_full_disk_loses_nothing(unbroken, tmp_path, monkeypatch):
    def append_until_full(folder, run, *values):
        if run.seed == 2:
            with (folder / "runs.csv").open("a") as stream:
                stream.write("NIMMO,MMF1,200,20,2,0.00")
            raise OSError(errno.ENOSPC, "No space left on device")
        append_row(folder, run, *values)

    append_row, command = (
        store.append_row,
        ["reproduce", "--problems", "MMF4,MMF1", "--runs", 3, "--jobs", 1, "--out", tmp_path],
    )
    with monkeypatch.context() as patch:
        patch.setattr(store, "append_row", append_until_full)
        status, _, err = nimmo(*command)
    assert (status, len(study.load(tmp_path).rows)) == (2, 2)
    assert "No space left" in err
    assert nimmo(*command).status == 0
    assert files_of(tmp_path) == unbroken


@POSIX
@pytest.mark.parametrize("ending", ["SIGINT", pytest.param("SIGKILL", marks=pytest.mark.slow)])
@pytest.mark.medium
def test_a_killed_study_leaves_no_worker_and_resumes_to_the_same_rows(
    longer_unbroken, tmp_path, ending
):
    ending = getattr(signal, ending)
    command = [*LONGER, "--jobs", "2", "--out", str(tmp_path)]
    with subprocess.Popen(
        [NIMMO, *command],
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        # A shell makes its background jobs ignore Ctrl-C, and their children inherit that.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as running:
        wait_until(lambda: n_lines(tmp_path) > 5, "some runs are on disk")
        running.send_signal(signal.SIGSTOP)  # so that it cannot finish first
        second, workers = nimmo(*command), psutil.Process(running.pid).children()
        (os.killpg if ending == signal.SIGINT else os.kill)(running.pid, ending)
        os.kill(running.pid, signal.SIGCONT)
        err = running.communicate(timeout=100)[1]
    assert (second.status, "another process is writing" in second.err) == (2, True)
    if ending == signal.SIGINT:
        assert (running.returncode, "same command" in err, "Traceback" in err) == (130, True, False)
    wait_until(lambda: all(is_gone(worker.pid) for worker in workers), "the workers are gone")
    assert 5 < n_lines(tmp_path) < 151
    assert nimmo(*LONGER, "--jobs", 1, "--out", tmp_path).status == 0
    assert files_of(tmp_path) == longer_unbroken


@pytest.mark.parametrize(
    "other", [{"runs": 4}, {"seed": 1}, {"problems": ["MMF1"]}, {"nondominated": False}]
)
def test_other_settings_are_refused_and_nothing_is_overwritten(unbroken, tmp_path, other):
    for name, content in unbroken.items():
        (tmp_path / name).write_bytes(content)
    with pytest.raises(ValueError, match=f"other settings .{next(iter(other))}"):
        study.reproduce(out=tmp_path, **SMALL | other)
    assert files_of(tmp_path) == unbroken


@pytest.mark.parametrize(
    ("name", "old", "new", "words"),
    [
        ("runs.csv", b"MMF1,200,20,1,", b"MMF1,200,20,1,x", "line 3 is damaged"),
        ("runs.csv", b",10000,", b",,", "line 2 is damaged: n_evals is empty"),
        ("runs.csv", b"MMF1,200,20,1,", b"MMF1,200,20,0,", "line 3 is damaged: it contradicts"),
        ("runs.csv", b"MMF1,200,20,1,", b"MMF1,200,20,9,", "not of this study"),
        ("manifest.json", b'"format": 1', b'"format": 3', "has format 3"),
        ("manifest.json", b'"libm": "', b'"libm": "0', "begun elsewhere"),
        ("manifest.json", b"{", b"", "not the manifest"),
    ],
)
def test_a_folder_that_does_not_fit_is_named_and_left_alone(
    unbroken, tmp_path, name, old, new, words
):
    files = unbroken | {"runs.csv": unbroken["runs.csv"][:-9]}
    files[name] = files[name].replace(old, new, 1)
    for file, content in files.items():
        (tmp_path / file).write_bytes(content)
    with pytest.raises(ValueError, match=words):
        study.reproduce(out=tmp_path, **SMALL)
    assert files_of(tmp_path) == files


def test_a_score_that_was_erased_is_not_silently_left_out_of_the_mean(unbroken, tmp_path):
    (tmp_path / "manifest.json").write_bytes(unbroken["manifest.json"])
    (tmp_path / "runs.csv").write_bytes(
        re.sub(rb"(MMF1,200,20,1,)[^,]+", rb"\1", unbroken["runs.csv"])
    )
    with pytest.raises(ValueError, match=r"igd is empty in the row of NIMMO on MMF1 .*seed 1"):
        study.load(tmp_path)


def test_someone_elses_runs_csv_is_not_overwritten(tmp_path):
    (tmp_path / "runs.csv").write_text("mine")
    with pytest.raises(ValueError, match="no manifest"):
        study.reproduce(out=tmp_path, **SMALL)
    assert files_of(tmp_path) == {"runs.csv": b"mine"}


def test_a_failing_run_does_not_lose_the_others(unbroken, tmp_path, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(
            worker,
            "minimize",
            lambda *a, **k: 1 / 0 if k.get("seed") == 1 else nimmo_ref.minimize(*a, **k),
        )
        with pytest.raises(
            study.RunsFailed, match=r"(?s)2 runs failed.*seed 1\): ZeroDivisionError"
        ):
            study.reproduce(out=tmp_path, **SMALL)
    assert len(study.load(tmp_path).rows) == 4
    study.reproduce(out=tmp_path, **SMALL)
    assert files_of(tmp_path) == unbroken
