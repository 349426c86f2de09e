import itertools
import statistics
import sys
import time

import pytest

import nimmo_ref
from nimmo_ref import study
from nimmo_ref.paper.plans import plan_study
from nimmo_ref.study.provenance import this_platform
from nimmo_ref.study.worker import Job
from tests.benchmarks.test_against_peers import of_pymoo
from tests.support import NIMMO, process


def test_the_mean_run_of_the_whole_paper(report):
    """One seed of every cell, scoring included, with a run of pymoo after each problem."""
    plan = plan_study("all", runs=1)
    job, runs, ours, theirs, rows = Job(plan, this_platform()), plan.all_runs(), 0, [], []
    job.warm_up(list({run.algorithm for run in runs}))
    for _, of_problem in itertools.groupby(runs, lambda run: run.problem):
        start = time.perf_counter()
        rows += map(job.scores, of_problem)
        middle = time.perf_counter()
        of_pymoo()()
        ours += middle - start
        theirs.append(time.perf_counter() - middle)
    means = sum(theirs) / len(theirs), ours / len(runs)
    detail = " / ".join(f"{1000 * mean:,.2f}" for mean in means) + " ms"
    report(
        "pymoo's NSGA-II / the mean run of `reproduce all`",
        means[0] / means[1],
        least=20,
        detail=detail,
    )
    assert len(rows) == 700


def test_two_workers(report, tmp_path):
    """Only the last two thirds count: a worker needs seconds to start, and a study minutes."""

    def seconds(jobs, folder):
        times = []
        results = study.reproduce(
            runs=24, out=folder, jobs=jobs, progress=lambda *_: times.append(time.perf_counter())
        )
        return times[-1] - times[len(times) // 3], results.rows

    rounds = [[seconds(jobs, tmp_path / f"{k}-{jobs}") for jobs in (1, 2)] for k in range(3)]
    report("one worker / two", statistics.median(one[0] / two[0] for one, two in rounds), least=1.8)
    assert all(one[1] == two[1] for one, two in rounds)


def test_a_second_run_as_a_whole_process(ratio):
    what = "a second `nimmo run` / Python importing numba, scipy and moocore"
    imports = "import numba, scipy.spatial, moocore"
    run, _ = ratio(
        what,
        lambda: process(NIMMO, "run", "MMF1"),
        lambda: process(sys.executable, "-c", imports),
        rounds=3,
    )
    assert (run.status, run.err) == (0, "")


def peak_megabytes(code):
    """Linux keeps the parent's peak in a child's ru_maxrss, but not in VmHWM."""
    peak = "\nprint(next(l.split()[1] for l in open('/proc/self/status') if 'VmHWM' in l))"
    status, out, err = process(sys.executable, "-c", code + peak)
    assert status == 0, err
    return int(out) / 1000


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_memory(report):
    for name in nimmo_ref.ALGORITHMS:  # so that the compiler's memory is not counted
        nimmo_ref.minimize("SYM-PART1", name, mu=20, max_evals=40)
    every = "import nimmo_ref\nfor name in nimmo_ref.ALGORITHMS: nimmo_ref.minimize({})"
    small, long = (
        peak_megabytes(every.format(f"'3-Polygon', name, max_evals={n}")) for n in (10_000, 100_000)
    )
    report(
        "peak memory, ten times the budget / the paper's",
        long / small,
        most=1.05,
        detail=f"{long:.0f} / {small:.0f} MB",
    )
    worker = (
        "from nimmo_ref import study\nimport tempfile\n"
        "study.reproduce('all', problems=['15-Polygon'], runs=1, jobs=1, out=tempfile.mkdtemp())"
    )
    report("peak memory of a worker, in MB", peak_megabytes(worker), most=500)
    report(
        "peak memory at mu = 2000, in MB",
        peak_megabytes(every.format("'MMF1', name, mu=2000, max_evals=4000")),
        most=500,
    )
    assert long > 0
