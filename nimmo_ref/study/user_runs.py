"""Collecting the scores of a user's runs, and what is unfair about them."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import problems as paper
from nimmo_ref.core.population_size import default_mu
from nimmo_ref.core.scoring import reference_of
from nimmo_ref.core.settings import PAPER_MAX_EVALS, PAPER_RUNS
from nimmo_ref.core.wording import counted
from nimmo_ref.files.folders import sort_out
from nimmo_ref.files.scoring import read_all, record_of
from nimmo_ref.files.types import Hints
from nimmo_ref.study.results import Results

Runs = dict[str, dict[str, list[Mapping[str, Any]]]]  # algorithm: problem: its runs' scores
FAIR_SIZES = 0.9, 1.05  # as shares of the paper's mu


def runs_of_study(results: Results) -> Runs:
    plan, found = results.plan, Runs()
    for study in results.studies:
        for entry in plan.entries_of(study):
            found[entry.name] = {
                problem: [
                    results.rows[run] for run in plan.runs_of(entry, problem) if run in results.rows
                ]
                for problem in plan.problems
            }
    return found


def runs_of_files(folder: Path, wanted: Sequence[str], hints: Hints, warnings: list[str]) -> Runs:
    files, others = sort_out(folder)
    if not files:
        raise ValueError(
            f"{folder} has no result file on one of the paper's problems; the layout may be "
            "DIR/MMF1/run1.csv, DIR/MMF1_1.csv, jMetal's or PlatEMO's (see docs/score.md)"
        )
    if others:
        warnings.append(
            f"{counted(len(others), 'file')} left out as no run on one of the paper's problems, "
            f"such as {others[0]}."
        )
    found: Runs = {}
    notes: dict[str, list[str]] = {}
    for algorithm, by_problem in files.items():
        column = found.setdefault(algorithm or folder.resolve().name, {})
        for problem in (problem for problem in wanted if problem in by_problem):
            reference = reference_of(problem)
            records = [
                record_of(run, reference) for run in read_all(by_problem[problem], reference, hints)
            ]
            column.setdefault(problem, []).extend(
                {k: v for k, v in r.items() if v is not None} for r in records
            )
            for record in records:
                for note in record["notes"]:
                    notes.setdefault(note.partition(":")[0], []).append(f"{record['file']}: {note}")
    warnings += [f"{_first_of(alike)}." for alike in notes.values()]
    return found


def unfairness(column: Mapping[str, Sequence[Mapping[str, Any]]]) -> list[str]:
    found: dict[str, list[str]] = {}
    for problem, runs in column.items():
        mu = default_mu(paper.get(problem).n_obj)
        scored, stored = (max(run.get(key, mu) for run in runs) for key in ("n_scored", "n_points"))
        spent = max(run.get("n_evals", 0) for run in runs)
        distinct = len({(run["igd"], run.get("igdx")) for run in runs})
        tests = {
            f"the number of runs is not {PAPER_RUNS}, so means and marks are not equally firm": (
                len(runs) != PAPER_RUNS,
                counted(len(runs), "run"),
            ),
            "some runs are identical": (distinct < len(runs), f"{distinct} distinct"),
            "sets are larger than the paper's population size, an unfair advantage": (
                scored > FAIR_SIZES[1] * mu,
                f"{scored} points against {mu}",
            ),
            "sets are smaller than the paper's populations, unfair unless they were filtered": (
                stored < FAIR_SIZES[0] * mu,
                f"{stored} points against {mu}",
            ),
            f"runs use more than the budget of {PAPER_MAX_EVALS:,} evaluations": (
                spent > PAPER_MAX_EVALS,
                f"{spent:,}",
            ),
        }
        for text, (applies, detail) in tests.items():
            if applies:
                found.setdefault(text, []).append(f"{problem}: {detail}")
    return [f"{text} ({_first_of(places)})." for text, places in found.items()]


def _first_of(alike: Sequence[str]) -> str:
    return f"{alike[0]}, and {len(alike) - 1} more like it" if len(alike) > 1 else alike[0]
