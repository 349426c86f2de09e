"""What the study runner costs beyond its runs, and how fast a folder is read."""

import csv
import statistics
import time

import pytest

import golden
from nimmo_ref import study
from nimmo_ref.study.planning.request import make_plan
from nimmo_ref.study.provenance import this_platform
from nimmo_ref.study.worker import Job

GRID = {"algorithms": ["NIMMO"], "problems": ["SYM-PART1"], "runs": 150}


@pytest.mark.parametrize("jobs", [1, 2])
def test_the_runners_share_of_a_short_run(report, tmp_path, jobs):
    """With two jobs, this process only hands the runs out and stores their rows."""
    plan, ratios = make_plan(**GRID), []
    job, runs = Job(plan, this_platform()), plan.all_runs()
    job.scores(runs[0])
    for k in range(3):
        start = time.process_time()
        rows = {run: job.scores(run) for run in runs}
        middle = time.process_time()
        results = study.run(**GRID, jobs=jobs, out=tmp_path / f"{k}")
        ratios.append((time.process_time() - middle) / (middle - start))
    what, most = {1: ("a study", 1.1), 2: ("the main process of a study with two jobs", 0.1)}[jobs]
    report(f"{what} / its runs in a plain loop", statistics.median(ratios), most=most)
    assert results.rows == rows


def test_reading_the_stored_results(ratio):
    def plainly():
        with (golden.RESULTS / "runs.csv").open() as stream:
            return [
                {name: float(text) for name, text in list(row.items())[2:] if text}
                for row in csv.DictReader(stream)
            ]

    plain, results = ratio("csv.DictReader and float / study.load", plainly, study.load, rounds=5)
    assert len(plain) == len(results.rows)
