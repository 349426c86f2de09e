"""Stored runs under one protocol, beside which a user's runs can be laid."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

import golden
from nimmo_ref.core.wording import counted
from nimmo_ref.study.plan import COUNTS, Entry
from nimmo_ref.study.reports.fairness import departures
from nimmo_ref.study.results import Results, gather

Runs = Mapping[str, Mapping[str, Sequence[Mapping[str, Any]]]]  # algorithm: problem: its rows


@dataclass(frozen=True, eq=False)
class Baseline:
    """Studies with the same problems and protocol, each given by its results and its name.

    ``columns`` maps the indicators that are compared to their columns in runs.csv.
    """

    title: str
    parts: Sequence[tuple[Results, str]]
    columns: Mapping[str, str]

    @property
    def first(self) -> Results:
        """The results whose protocol all parts share."""
        return next(results for results, _ in self.parts)

    @property
    def entries(self) -> list[Entry]:
        """The stored algorithms."""
        return [entry for results, study in self.parts for entry in results.plan.entries_of(study)]

    def beside(self, own: Runs, wanted: Sequence[str]) -> tuple[golden.Scores, list[str]]:
        """Return the scores of the stored runs and a user's, and warnings about the user's."""
        plan = self.first.plan
        shared = [name for name in wanted if all(column.get(name) for column in own.values())]
        if not shared:
            raise ValueError(
                f"there is no problem of {self.title} on which each of {', '.join(own)} "
                "has a run. For result files, --dry-run shows what each is taken for, and "
                "--pattern corrects that"
            )
        warnings = []
        if len(shared) < len(plan.problems):
            whose = "paper" if plan.suite == "paper" else "suite"
            warnings.append(
                f"The ranks rest on {len(shared)} of the {whose}'s {len(plan.problems)} problems."
            )
        stored = {
            key: rows for results, study in self.parts for key, rows in results.cells(study).items()
        }
        cells = {(name, e.name): stored[name, e.name] for name in shared for e in self.entries}
        cells |= {(name, label): own[label][name] for name in shared for label in own}
        scores = gather(cells, {**self.columns, **{name: name for name in (*COUNTS, "seed")}})
        for label, column in own.items():
            runs = {name: column[name] for name in shared}
            warnings += [f"{label}: {text}" for text in departures(runs, plan)]
            rows = [row for name in shared for row in runs[name]]
            if lacking := [
                m for m, key in self.columns.items() if not all(key in row for row in rows)
            ]:
                cause = (
                    "have no variables" if "IGDX" in lacking else "were not scored under this suite"
                )
                warnings.append(
                    f"{label}: some runs {cause}, so {counted(len(lacking), 'indicator')} cannot "
                    f"be compared: {', '.join(lacking)}."
                )
                for metric in lacking:
                    scores.columns[metric][:] = np.nan
        return scores, warnings


def runs_of_study(results: Results) -> Runs:
    """Return the runs of a study folder on built-in problems, by entry and problem."""
    found: dict[str, dict[str, Sequence[Mapping[str, Any]]]] = {}
    for study in results.studies:
        for (problem, entry), rows in results.cells(study).items():
            column = found.setdefault(entry, {})
            if not results.plan.instance(problem).source:
                column[problem] = rows
    return found
