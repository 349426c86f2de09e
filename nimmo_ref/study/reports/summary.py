"""The tables and warnings of one study, without its plots."""

from dataclasses import dataclass
from functools import cached_property

from nimmo_ref.core.scoring import INDICATORS
from nimmo_ref.core.wording import counted
from nimmo_ref.report.analysis import Analysis
from nimmo_ref.report.effort import effort_table, unequal_effort
from nimmo_ref.report.table import ReportTable
from nimmo_ref.study.plan import COUNTS, Entry
from nimmo_ref.study.planning.keys import naming
from nimmo_ref.study.reports.caveats import caveats_of
from nimmo_ref.study.reports.fairness import departures_from_suite
from nimmo_ref.study.results import Results
from problems.names import resolve

FEWEST_FOR_A_MARK = (
    4  # with fewer runs in both samples, the rank-sum test reaches p < 0.05 only with ties
)


@dataclass(frozen=True, eq=False)
class Summary:
    """One study of a folder, with the choices that its statistics need."""

    results: Results
    study: str
    reference: str | None = None
    holm: bool = False

    @property
    def entries(self) -> list[Entry]:
        """The columns of the tables."""
        return self.results.plan.entries_of(self.study)

    @cached_property
    def analysis(self) -> Analysis:
        """The scores and their statistics."""
        plan, names = self.results.plan, [entry.name for entry in self.entries]
        keys = dict.fromkeys([*plan.indicators, "igd", "igdx"])
        columns = {INDICATORS[key].label: plan.column_of(key, self.study) for key in keys}
        scores = self.results.scores_of_columns(
            self.study, columns | {c: c for c in (*COUNTS, "seed")}
        )
        control = None if self.reference is None else checked_reference(self.reference, names)
        labels = [INDICATORS[key].label for key in plan.indicators]
        remarks = {}
        if plan.column_of("igd", self.study) != "igd":
            remarks = dict.fromkeys(
                labels, "Each set was thinned to 100 solutions before it was scored."
            )
        if unions := [name for name in self.results.without_front if name in scores.problems]:
            remarks["IGD"] = (
                f"On {', '.join(unions)}, the reference front of IGD is the non-dominated union of "
                "all runs of this study, so its values cannot be compared with another study's."
            )
        return Analysis(scores, labels, control or names[0], control, self.holm, remarks)

    @cached_property
    def effort(self) -> ReportTable:
        """The evaluations used, and the sizes of the scored sets."""
        return effort_table(self.analysis.scores)

    @property
    def tables(self) -> list[ReportTable]:
        """All the tables."""
        return [*self.analysis.indicator_tables, self.effort, *self.analysis.rank_tables]

    @cached_property
    def warnings(self) -> list[str]:
        """What makes the comparison unequal or weak, and what is left out of it."""
        analysis, plan = self.analysis, self.results.plan
        counts = [len(rows) for rows in self.results.cells(self.study).values()]
        warnings = unequal_effort(analysis.scores, {p.name: p.max_evals for p in plan.instances})
        if lacking := len(counts) * plan.runs - sum(counts):
            warnings.append(
                f"The study is unfinished: it lacks {counted(lacking, 'run')}, and the tables show "
                f"{len(analysis.scores.problems)} of its {counted(len(plan.problems), 'problem')}."
            )
        if max(counts) < FEWEST_FOR_A_MARK and len(self.entries) > 1:
            warnings.append(
                f"With {counted(max(counts), 'run')} on a problem, the rank-sum test can hardly "
                "find a significant difference, so the mark ~ says nothing."
            )
        for key in plan.indicators:
            label, needs = INDICATORS[key].label, INDICATORS[key].needs
            known = analysis.known[label].problems if label in analysis.known else ()
            if missing := [name for name in analysis.scores.problems if name not in known]:
                warnings.append(f"{label} is left out on {', '.join(missing)}: it needs {needs}.")
        warnings += (
            [analysis.remarks["IGD"]]
            if self.results.without_front and "IGD" in analysis.remarks
            else []
        )
        if changed := departures_from_suite(plan):
            warnings.append(
                f"This study departs from the protocol of its suite in {', '.join(changed)}, so "
                "its values cannot be compared with published ones."
            )
        return warnings + caveats_of(analysis.scores, self.entries)


def checked_reference(reference: str, names: list[str]) -> str:
    """Return the column that ``reference`` names."""
    with naming("reference"):
        return reference if reference in names else resolve(reference, names, "column")
