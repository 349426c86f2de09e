"""The runs in a study folder, arranged for analysis."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

import golden
from nimmo_ref.core.scoring import INDICATORS
from nimmo_ref.study import store
from nimmo_ref.study.plan import Plan

Cells = Mapping[tuple[str, str], Sequence[Mapping[str, Any]]]  # (problem, entry): its runs


class Manifest(dict[str, Any]):
    """The content of manifest.json, with the ``plan`` that its settings describe."""

    def __init__(self, content: Mapping[str, Any], plan: Plan) -> None:
        super().__init__(content)
        self.plan = plan


@dataclass(frozen=True, eq=False)
class Results:
    """The runs in a study folder, as ``run``, ``reproduce`` and ``load`` return them.

    Attributes
    ----------
    folder
        The study folder.
    manifest
        The content of its manifest.json: the settings, the versions and the platform.
    rows
        The scores of each run as in runs.csv, by (algorithm, problem, mu, T, seed).
    """

    folder: Path
    manifest: Mapping[str, Any]
    rows: store.Rows

    @cached_property
    def plan(self) -> Plan:
        """:meta private:"""
        manifest = self.manifest
        return manifest.plan if isinstance(manifest, Manifest) else plan_in(self.folder, manifest)

    @cached_property
    def without_front(self) -> list[str]:
        """The problems that have no reference front, so that IGD uses the union of all runs."""
        sets = self.manifest.get("reference_sets", {})
        return [p for p in self.plan.problems if p in sets and not sets[p].get("pareto_front")]

    @property
    def studies(self) -> list[str]:
        """The names of the studies in the folder. Only ``reproduce("all")`` makes several."""
        return self.plan.studies()

    def scores(self, study: str | None = None) -> golden.Scores:
        """Return the scores by problem, algorithm and run.

        Parameters
        ----------
        study
            One of ``studies``. It may be left out if there is only one.

        Returns
        -------
        golden.Scores
            The scores on the problems on which every algorithm has a finished run. Its columns
            are named as in the tables, such as ``"IGDX"`` and ``"1/HV"``. In the paper's studies,
            ``"PSP"`` is the form without the root, which the paper prints.
        """
        study = self.checked_study(study)
        return self.scores_of_columns(study, self.plan.score_columns(study))

    def scores_of_columns(self, study: str, columns: Mapping[str, str]) -> golden.Scores:
        """Return ``scores`` for any columns of runs.csv, given as {new name: column}.

        :meta private:
        """
        return gather(self.cells(self.checked_study(study)), columns)

    def cells(self, study: str) -> Cells:
        """Return the finished rows of each problem and entry, with their seeds.

        :meta private:
        """
        plan, rows = self.plan, self.rows
        return {
            (problem, entry.name): [
                {**rows[run], "seed": run.seed}
                for run in plan.runs_of(entry, problem)
                if run in rows
            ]
            for problem in plan.problems
            for entry in plan.entries_of(study)
        }

    def checked_study(self, study: str | None) -> str:
        """Return the name of one of ``studies``.

        :meta private:
        """
        held = ", ".join(self.studies)
        if study is None and len(self.studies) > 1:
            raise ValueError(f"{self.folder} holds several studies; name one of {held}")
        if study is not None and study not in self.studies:
            raise ValueError(
                f"{self.folder} holds the study {self.plan.name}, not {study}; "
                f"`nimmo reproduce {study}` makes that one"
            )
        return study or held

    def is_whole(self, study: str) -> bool:
        """Say whether the folder has all the runs of a study.

        Parameters
        ----------
        study
            The name of a study.

        Returns
        -------
        bool
            For one of the paper's studies, True only if it has all the paper's columns, and
            exactly the paper's problems.
        """
        return self.plan.is_whole(study) and self._is_finished

    @cached_property
    def _is_finished(self) -> bool:
        return all(run in self.rows for run in self.plan.all_runs())


def plan_in(
    folder: Path,
    manifest: Mapping[str, Any],
    decode: Callable[[Mapping[str, Any]], Plan] = Plan.from_settings,
) -> Plan:
    """Return the plan that a manifest describes."""
    try:
        return decode(manifest["settings"])
    except (KeyError, TypeError, AttributeError, ValueError) as error:
        raise ValueError(f"{folder / store.MANIFEST} has damaged settings: {error!r}") from None


def read_results(folder: Path, manifest: Mapping[str, Any], plan: Plan) -> Results:
    """Read the rows of a study folder, finished or not."""
    rows = store.read_rows(folder, plan.value_columns)
    if plan.FORMAT == Plan.FORMAT:  # version 0.1.0 opened folders of format 1 with such rows
        require_planned(folder, plan, rows)
    return Results(folder, Manifest(manifest, plan), rows)


def require_planned(folder: Path, plan: Plan, rows: store.Rows) -> None:
    """Raise ``ValueError`` for a row that no table would show, such as a renamed one."""
    planned = set(plan.all_runs())
    for run in (run for run in rows if run not in planned):
        raise ValueError(f"{folder / store.RUNS} has a row that is not of this study: {run}")


def gather(cells: Cells, columns: Mapping[str, str]) -> golden.Scores:
    """Arrange runs as ``Scores``, leaving out the problems on which some entry has none."""
    names, entries = (tuple(dict.fromkeys(axis)) for axis in zip(*cells, strict=True))
    names = tuple(name for name in names if all(cells[name, entry] for entry in entries))
    if not names:
        raise ValueError("there is no problem on which every algorithm has a finished run")
    most = max(map(len, cells.values()))
    absent: list[Mapping[str, Any]] = [{}] * most
    runs = [run for p in names for e in entries for run in [*cells[p, e], *absent][:most]]
    arrays = {
        name: np.array([run.get(column, np.nan) for run in runs], dtype=float)
        for name, column in columns.items()
    }
    shape = len(names), len(entries), most
    larger = {key for key, indicator in INDICATORS.items() if indicator.larger_is_better}
    maximised = [name for name in columns if columns[name].removeprefix("thinned_") in larger]
    shaped = {name: array.reshape(shape) for name, array in arrays.items()}
    return golden.Scores(names, entries, shaped, maximised)
