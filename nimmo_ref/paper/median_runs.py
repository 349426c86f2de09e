"""populations.csv: the solutions of the median runs that the paper's Figures 4 and 7 show."""

import csv
from dataclasses import replace
from pathlib import Path

import numpy as np

from nimmo_ref.core.arrays import Array
from nimmo_ref.core.atomic_files import replace_file
from nimmo_ref.study.parallel.executors import Executor, once
from nimmo_ref.study.results import Results
from nimmo_ref.study.run_scores import scored_set
from nimmo_ref.study.store import csv_text
from nimmo_ref.study.worker import Job

FILE = "populations.csv"
PICTURED = ("MMF2", "15-Polygon")

Populations = dict[tuple[str, str], tuple[int, Array]]  # (problem, algorithm): (seed, X)


def keep_median_populations(results: Results, job: Job, execute: Executor) -> None:
    """Make the median runs again for their points, which costs less than storing every run's."""
    plan, path = job.plan, results.folder / FILE
    if "comparison" not in plan.studies() or path.exists():
        return
    scores, job, rows = results.scores("comparison"), replace(job, keep_populations=True), []
    for problem in (problem for problem in PICTURED if problem in plan.problems):
        for entry in plan.entries_of("comparison"):
            seed = scores.of_median_run("seed", problem, entry.name)
            [run] = [run for run in plan.runs_of(entry, problem) if run.seed == seed]
            population = once(execute, job.outcome, run).population
            assert population is not None
            rows += [
                (problem, run.algorithm, run.seed, *x)
                for x in scored_set(plan, population).X.tolist()
            ]
    if rows:
        replace_file(path, csv_text([("problem", "algorithm", "seed", "x1", "x2"), *rows]))


def read_populations(folder: Path) -> Populations:
    """Return the seed and the solutions of each median run, by problem and algorithm."""
    path = folder / FILE
    lines = path.read_text(encoding="utf-8-sig").splitlines()[1:] if path.exists() else []
    points: dict[tuple[str, str, int], list[tuple[float, float]]] = {}
    for number, fields in enumerate(csv.reader(lines), start=2):
        try:
            problem, algorithm, seed, x1, x2 = fields
            points.setdefault((problem, algorithm, int(seed)), []).append((float(x1), float(x2)))
        except ValueError as error:
            raise ValueError(f"{path}, line {number} is damaged: {error}") from None
    return {(name, algorithm): (seed, np.array(X)) for (name, algorithm, seed), X in points.items()}
