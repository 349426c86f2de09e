"""A study folder, read."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

import golden
import problems
from nimmo_ref.study import store
from nimmo_ref.study.plan import ENTRIES, OWN, STUDIES, Plan

# What a table's column is called in runs.csv. The paper's PSP has no root.
COLUMNS = {"IGD": "igd", "IGDX": "igdx", "PSP": "psp_noroot", "subsets": "subsets", "seed": "seed"}
THINNED_COLUMNS = COLUMNS | {metric: f"thinned_{COLUMNS[metric]}" for metric in golden.METRICS}

Cells = Mapping[tuple[str, str], Sequence[Mapping[str, float]]]  # (problem, entry): its runs


@dataclass(frozen=True, eq=False)
class Results:
    """The runs in a study folder.

    ``rows`` maps (algorithm, problem, mu, T, seed) to that run's scores, as in runs.csv.
    """

    folder: Path
    manifest: Mapping[str, Any]
    rows: store.Rows

    @property
    def plan(self) -> Plan:
        return Plan(**self.manifest["settings"])

    @property
    def studies(self) -> list[str]:
        """The studies that the folder was made for."""
        return self.plan.studies()

    def scores(self, study: str) -> golden.Scores:
        """Return a study's runs by problem and entry, on the problems where each entry has some."""
        return self.scores_of_columns(study, THINNED_COLUMNS if study == "population" else COLUMNS)

    def scores_of_columns(self, study: str, columns: Mapping[str, str]) -> golden.Scores:
        plan = self.plan
        if study not in self.studies:
            raise ValueError(
                f"{self.folder} holds the study {plan.study}, not {study}; "
                f"`nimmo reproduce {study}` makes that one"
            )
        cells = {
            (problem, entry.name): [
                {**self.rows[run], "seed": run.seed}
                for run in plan.runs_of(entry, problem)
                if run in self.rows
            ]
            for problem in plan.problems
            for entry in plan.entries_of(study)
        }
        return gather(cells, columns)

    def is_whole(self, study: str) -> bool:
        """Say whether the folder has every entry of a study on the paper's problems alone."""
        plan = self.plan
        return (
            study in self.studies
            and plan.entries_of(study) == ENTRIES.get(study)
            and tuple(plan.problems) == problems.PAPER
            and all(run in self.rows for run in plan.all_runs())
        )


def load(folder: str | os.PathLike[str] | None = None) -> Results:
    """Read a study folder, finished or not. Without one, read our stored results."""
    path = golden.RESULTS if folder is None else Path(folder)
    manifest = store.read_manifest(path)
    try:
        if Plan(**manifest["settings"]).study not in (*STUDIES, OWN):
            raise KeyError("study")
    except (KeyError, TypeError) as error:
        raise ValueError(f"{path / store.MANIFEST} has damaged settings: {error!r}") from None
    return Results(path, manifest, store.read_rows(path))


def gather(cells: Cells, columns: Mapping[str, str] = COLUMNS) -> golden.Scores:
    """Arrange runs as ``Scores``, leaving out the problems on which some entry has none."""
    names, entries = (tuple(dict.fromkeys(axis)) for axis in zip(*cells, strict=True))
    names = tuple(name for name in names if all(cells[name, entry] for entry in entries))
    if not names:
        raise ValueError("there is no problem on which every entry has a finished run")
    shape = len(names), len(entries), max(map(len, cells.values()))
    arrays = {name: np.full(shape, np.nan) for name in columns}
    for p, e in np.ndindex(shape[:2]):
        runs = cells[names[p], entries[e]]
        for name, column in columns.items():
            arrays[name][p, e, : len(runs)] = [run.get(column, np.nan) for run in runs]
    return golden.Scores(names, entries, arrays)
