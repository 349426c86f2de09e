"""Other processes and Dask workers give the numbers of one process. Only loopback is used."""

import os
import subprocess
import sys
import threading
import time
import types
from concurrent.futures import Future
from contextlib import contextmanager

import numpy as np
import pytest

from nimmo_ref import study
from nimmo_ref.study import worker
from nimmo_ref.study.parallel import batches, executors
from nimmo_ref.study.parallel.batches import Failure
from nimmo_ref.study.parallel.executors import executor
from tests.study.support import SAMPLING_FILE, TINY, files_of

SMALL = {"runs": 8, "mu": 20, "max_evals": 100}
PROBLEM_FILE = """
import threading
from problems import Problem

LOCK = threading.Lock()  # cannot be pickled
def f(x):
    with LOCK:
        return x[0] ** 2, (x[0] - 1) ** 2 + x[1] ** 2
bowl = Problem(f, [-1, -1], [2, 1], name="bowl")
"""


@pytest.mark.medium
def test_two_processes_write_the_folder_of_one(in_tmp, monkeypatch):
    monkeypatch.setattr(sys, "path", list(sys.path))
    (in_tmp / "mine.py").write_text(SAMPLING_FILE + PROBLEM_FILE)
    algorithms = ["NIMMO", "mine.py:sampling(share=0.5)", lambda problem, **_: [problem.xl]]
    for jobs in (1, 2):
        study.run(algorithms, ["MMF1", "mine.py:bowl"], jobs=jobs, out=f"{jobs}", **SMALL)
    assert files_of(in_tmp / "1") == files_of(in_tmp / "2")


def test_a_run_that_kills_its_worker_fails_alone():
    with executor(2, None) as execute:
        outcomes = dict(execute(lambda k: os._exit(1) if k == 3 else k * k, range(20)))
    died = Failure("its worker process died")
    assert outcomes == {k: died if k == 3 else k * k for k in range(20)}


def test_what_cannot_be_pickled_is_named(tmp_path):
    lock = threading.Lock()
    with pytest.raises(ValueError, match=r"cannot be sent to other processes.*use one job"):
        study.run(lambda problem, **_: lock, "MMF1", out=tmp_path, **TINY | {"jobs": 2})


class CountingPool:
    """Two workers that do their tasks at once, in this process."""

    size, tasks = 2, 0
    result, wait_for_any = staticmethod(Future.result), staticmethod(list)

    def submit(self, task):
        self.tasks += 1
        (future := Future()).set_result(task())
        return future

    def close(self):
        self.closed = True


@pytest.mark.parametrize(("seconds", "least", "most"), [(1000, 32, 70), (-1, 1000, 1000)])
def test_short_runs_share_a_message_and_long_runs_do_not(monkeypatch, seconds, least, most):
    pool = CountingPool()
    monkeypatch.setattr(executors, "Processes", lambda _: pool)
    monkeypatch.setattr(batches, "BATCH_SECONDS", seconds)
    with executor(2, None) as execute:
        assert sorted(execute(abs, range(-1000, 0))) == [(k, -k) for k in range(-1000, 0)]
    assert least <= pool.tasks <= most


def test_every_algorithm_and_formula_is_compiled_before_the_first_run(tmp_path, monkeypatch):
    events = []
    monkeypatch.setattr(executors, "Processes", lambda _: CountingPool())
    monkeypatch.setattr(
        worker,
        "compile_ahead",
        lambda name, problem, _: events.extend([name, problem and problem.name]),
    )
    study.run(
        ["NIMMO", "IBEA"],
        ["MMF1", "MMF2", "MMF4"],
        out=tmp_path,
        progress=lambda *_: events.append("run"),
        **TINY | {"jobs": 2},
    )
    assert set(events[: events.index("run")]) == {"NIMMO", "IBEA", "MMF1", "MMF2", "MMF4"}
    assert set(events[events.index("run") :]) == {"run"}


@contextmanager
def cluster(folder, n_workers, n_threads):
    """Yield the address of a new scheduler on this machine's loopback, and its workers."""
    from distributed import Client

    address_file = folder / "scheduler.json"

    def start(role, *arguments):
        command = [sys.executable, "-m", f"distributed.cli.dask_{role}", "--host", "127.0.0.1"]
        command += ["--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        command += ["--scheduler-file", address_file, *arguments]
        return subprocess.Popen(command, stderr=subprocess.DEVNULL, cwd=folder)

    scheduler = start("scheduler", "--port", "0")
    workers = [
        start("worker", "--nthreads", str(n_threads), "--no-nanny") for _ in range(n_workers)
    ]
    try:
        with Client(scheduler_file=str(address_file), timeout=120, set_as_default=False) as client:
            client.wait_for_workers(n_workers, timeout=120)
            yield client.scheduler.address, workers
    finally:
        for member in (scheduler, *workers):
            member.kill()
            member.wait()


@pytest.fixture(scope="module")
def threaded(tmp_path_factory):
    with cluster(tmp_path_factory.mktemp("dask"), 1, 4) as (address, _):
        yield address


def test_threads_do_not_share_the_global_generator(threaded, tmp_path):
    def seeding(problem, mu, max_evals, seed):
        np.random.seed(seed)  # noqa: NPY002
        time.sleep(0.02)  # lets the other threads seed it too
        return problem.xl + np.random.rand(mu, 2)  # noqa: NPY002

    study.run(seeding, "MMF1", scheduler=threaded, out=tmp_path / "dask", **SMALL)
    study.run(seeding, "MMF1", jobs=1, out=tmp_path / "here", **SMALL)
    assert files_of(tmp_path / "dask") == files_of(tmp_path / "here")


def test_a_module_that_the_workers_lack_is_named(threaded, tmp_path, monkeypatch):
    module = types.ModuleType("only_on_this_laptop")
    exec(SAMPLING_FILE, vars(module))
    monkeypatch.setitem(sys.modules, module.__name__, module)
    with pytest.raises(ValueError, match="cannot import the module 'only_on_this_laptop'"):
        study.run(module.sampling, "MMF1", scheduler=threaded, out=tmp_path, **SMALL)


@pytest.mark.slow
def test_a_cluster_gives_the_same_rows_although_a_worker_is_killed(tmp_path):
    grid = {"problems": ["MMF1"], "runs": 150}
    with cluster(tmp_path, 2, 1) as (address, (victim, _)):

        def kill_one_midway(done, total):
            if done == total // 3:
                victim.kill()

        study.reproduce(out=tmp_path / "dask", scheduler=address, progress=kill_one_midway, **grid)
        assert victim.poll() is not None
    study.reproduce(out=tmp_path / "here", jobs=1, **grid)
    assert files_of(tmp_path / "dask") == files_of(tmp_path / "here")
