"""The places where the paper's text and its printed numbers differ, each with a test.

A discrepancy is *confirmed*, *refuted* or *undecided*. Every test can give each of the first two.
"""

from collections.abc import Callable
from typing import NamedTuple

from nimmo_ref.paper.discrepancies import arithmetic, indicators, set_up, subset_counts
from nimmo_ref.paper.discrepancies.evidence import Evidence
from nimmo_ref.report.table import Cell, ReportTable


class Discrepancy(NamedTuple):
    """What we suspect, and the function that examines it."""

    title: str
    examine: Callable[[], Evidence]


DISCREPANCIES = {
    1: Discrepancy("The printed PSP has no root", indicators.psp_has_no_root),
    2: Discrepancy(
        "The printed IGD is measured against the images of the Pareto set",
        indicators.igd_uses_images,
    ),
    3: Discrepancy(
        "The IBEA column is not the supplement's T = mu", set_up.ibea_is_not_the_supplements
    ),
    4: Discrepancy(
        "Tables 4(c), 5 and 6 average 25 instances", arithmetic.ranks_average_25_instances
    ),
    5: Discrepancy("The study of mu filters before it thins", set_up.filtering_precedes_thinning),
    6: Discrepancy(
        "Figure 2(c) does not follow from the equation", arithmetic.figure_2c_is_not_the_equation
    ),
    7: Discrepancy(
        "Two counts of equivalent subsets are wrong", subset_counts.subsets_are_miscounted
    ),
    8: Discrepancy(
        "TriMOEA-TA&R starts in the unit box on five problems",
        set_up.trimoea_starts_in_the_unit_box,
    ),
}


def discrepancy_table(number: int) -> ReportTable:
    """Examine the discrepancy with this number, and return the evidence as a table."""
    title, examine = DISCREPANCIES[number]
    evidence = examine()
    rows = [list(map(str, row)) for row in evidence.rows]
    labels = {"discrepancy": number, "verdict": evidence.verdict}
    return ReportTable(
        f"Discrepancy {number}",
        f"{number}. {title}: {evidence.verdict}",
        evidence.header,
        [list(map(Cell, row)) for row in rows],
        [labels | dict(zip(evidence.header, row, strict=True)) for row in rows],
        evidence.note,
    )
