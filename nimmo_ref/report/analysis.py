"""The statistics of a comparison: its tables, and its critical-difference diagrams."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from pathlib import Path

import golden
from nimmo_ref.core.scoring import INDICATORS
from nimmo_ref.report import page, score_tables
from nimmo_ref.report.formats import file_stem
from nimmo_ref.report.score_tables import ALPHA, where_known
from nimmo_ref.report.table import ReportTable

# The CEC competitions score an algorithm by the mean of its average ranks in these four.
COMPETITION = tuple(INDICATORS[key].label for key in ("rpsp", "igdx", "rhv_cec", "igd"))


@dataclass(frozen=True, eq=False)
class Analysis:
    """Scores, and how they are to be compared.

    ``indicators`` are columns of ``scores``. The marks compare with the entry ``reference``, and
    the Friedman test's follow-up with ``control``, or with the best entry if that is None.
    ``remarks`` are added to the notes of the indicators that they name.
    """

    scores: golden.Scores
    indicators: Sequence[str]
    reference: str
    control: str | None = None
    holm: bool = False
    remarks: Mapping[str, str] = field(default_factory=dict)

    @cached_property
    def known(self) -> dict[str, golden.Scores]:
        """Each indicator that some problem has, with the scores on the problems that have it."""
        parts = {metric: where_known(self.scores, metric) for metric in self.indicators}
        return {metric: part for metric, part in parts.items() if part}

    @cached_property
    def indicator_tables(self) -> list[ReportTable]:
        """A table of means, deviations and marks for each indicator."""
        return [
            score_tables.indicator_table(
                part, metric, self.reference, holm=self.holm, remark=self._remark(metric)
            )
            for metric, part in self.known.items()
        ]

    def _remark(self, metric: str) -> str:
        lacking = [name for name in self.scores.problems if name not in self.known[metric].problems]
        left_out = f"It cannot be measured on {', '.join(lacking)}." if lacking else ""
        return f"{self.remarks.get(metric, '')} {left_out}".strip()

    @cached_property
    def rank_tables(self) -> list[ReportTable]:
        """The average ranks, and the competition's score if its four indicators are there."""
        if len(self.scores.entries) < 2 or not self.known:
            return []
        ranks = score_tables.ranks_table("Ranks", self.scores, self.control, list(self.known))
        tables = [replace(ranks, floating=True)]
        if all(metric in self.known and self.scores.has(metric) for metric in COMPETITION):
            tables.append(score_tables.score_table(self.scores, COMPETITION))
        return tables

    def save_diagrams(self, folder: Path, own: Sequence[str] = ()) -> str:
        """Draw a critical-difference diagram for each indicator, and return them as HTML."""
        from nimmo_ref.report.critical_difference import draw_critical_difference
        from nimmo_ref.report.plots import save_plot

        parts = []
        for metric, part in self.known.items():
            if test := score_tables.friedman_test(part, metric):
                draw = partial(draw_critical_difference, part.table(metric), test.p_value, own)
                png = save_plot(draw, folder, f"critical_difference_{file_stem(metric)}")
                caption = (
                    f"{metric}, rank 1 being best. A bar joins algorithms that do not differ "
                    "significantly: their ranks are closer than Nemenyi's critical difference "
                    f"CD at the {ALPHA} level."
                    if test.p_value < ALPHA
                    else f"{metric}, rank 1 being best. The Friedman test finds no significant "
                    "difference, so one bar joins all algorithms."
                )
                parts.append(page.picture(png, caption))
        return "".join(parts) or page.paragraph(
            "The Friedman test and its diagram need at least three algorithms and two problems."
        )
