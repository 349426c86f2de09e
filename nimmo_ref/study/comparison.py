"""``Comparison``: a user's runs beside stored runs, with the tables and the report."""

import os
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

import golden
from nimmo_ref.core.atomic_files import replace_file
from nimmo_ref.report import page
from nimmo_ref.report.analysis import Analysis
from nimmo_ref.report.effort import EVALUATIONS, effort_table
from nimmo_ref.report.formats import save_tables
from nimmo_ref.report.score_tables import NO_ROOT, tally_table
from nimmo_ref.report.table import ReportTable
from nimmo_ref.study.baseline import Baseline
from nimmo_ref.study.reports.methods import save_methods
from nimmo_ref.study.reports.provenance_page import provenance_html


@dataclass(frozen=True, eq=False)
class Comparison:
    """Your runs beside our stored runs, as ``compare`` returns them.

    Attributes
    ----------
    names
        The headings of your columns.
    scores
        The scores of our algorithms, and then of yours.
    warnings
        The ways in which your runs make the comparison unfair or weak.
    notes
        What you should know about our runs before you cite the comparison.
    """

    names: tuple[str, ...]
    scores: golden.Scores
    warnings: tuple[str, ...]
    notes: tuple[str, ...] = ()
    baseline: Baseline | None = field(default=None, repr=False)

    @property
    def metrics(self) -> list[str]:
        """The indicators that every run has. Runs without variables have no IGDX, for example."""
        return list(
            filter(self.scores.has, self.baseline.columns if self.baseline else golden.METRICS)
        )

    @cached_property
    def _analysis(self) -> Analysis:
        columns = self.baseline.columns if self.baseline else {"PSP": "psp_noroot"}
        remarks = {"PSP": NO_ROOT} if columns.get("PSP") == "psp_noroot" else {}
        ours = next(entry for entry in self.scores.entries if entry not in self.names)
        return Analysis(self.scores, self.metrics, ours, next(iter(self.names)), remarks=remarks)

    @cached_property
    def _tally(self) -> ReportTable:
        return tally_table(self.scores, self.metrics, self.names)

    def tables(self) -> list[ReportTable]:
        """Return the tables.

        Returns
        -------
        list
            The means of each indicator, the average ranks, the competition's score where the suite
            has one, and the tally of wins and losses. Each has a ``title``, a ``header``, ``rows``
            to read, and ``records``, which are dictionaries with the unrounded numbers.
        """
        return [*self._analysis.indicator_tables, *self._analysis.rank_tables, self._tally]

    def save(self, folder: str | os.PathLike[str]) -> Path:
        """Write the tables as CSV, Markdown and LaTeX, the plots, and an HTML report.

        Parameters
        ----------
        folder
            Where to write them. It is created if it is missing.

        Returns
        -------
        pathlib.Path
            The HTML report.
        """
        from nimmo_ref.report.rank_plot import save_rank_plot

        path, analysis = Path(folder), self._analysis
        effort = [effort_table(self.scores)] if EVALUATIONS in self.scores.columns else []
        save_tables([*self.tables(), *effort], path)
        for suffix in ("png", "pdf"):
            save_rank_plot(path / f"ranks.{suffix}", self.scores, self.metrics, self.names)
        caption = "Each algorithm's rank on each problem, and its average."
        sections = {
            "Warnings": page.bullets([*self.warnings, *self.notes]),
            "Ranks": page.picture(path / "ranks.png", caption)
            + page.tables([*analysis.rank_tables, self._tally])
            + analysis.save_diagrams(path, self.names),
            "Indicators": page.tables(analysis.indicator_tables),
            "Evaluations and set sizes": page.tables(effort),
        }
        if self.baseline:
            stored = [results for results, _ in self.baseline.parts]
            sections["Provenance of the stored runs"] = "".join(map(provenance_html, stored))
            sections["Methods and references"] = save_methods(
                path, self.baseline.first, self.baseline.entries, analysis, self.names
            )
        against = self.baseline.title if self.baseline else "our stored runs"
        replace_file(
            path / "report.html",
            page.page(f"{', '.join(self.names)} against {against}", "", sections),
        )
        return path / "report.html"
