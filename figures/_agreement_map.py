"""The report's map of the cells that agree with the paper, and of those that miss."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from html import escape
from typing import Any

from golden.printed_tables import TABLE_NUMBERS
from nimmo_ref.paper.cells import WIDE, allowed_share, percent
from nimmo_ref.report.page import paragraph
from nimmo_ref.report.table import ReportTable

KEY = (
    "Each problem and entry has three squares: IGD, IGDX and PSP. A blue square agrees with the "
    f"printed mean. A grey one agrees too, but the rule allows it to be more than {WIDE:.0%} off, "
    "so that says little. A dark square with a cross misses. Point at a square to see its numbers. "
    "With our mean m and standard deviation s over n runs, a cell agrees with the printed p if "
    "|m - p| is at most max(3 s sqrt(1/n + 1/31), 0.03 p) plus half a unit of p's last digit."
)


def agreement_map(tables: Sequence[ReportTable]) -> str:
    """Return the HTML of a map for each study in the tables of ``tables_of``."""
    compared = [record for table in tables for record in table.records if "agrees" in record]
    maps = "".join(
        _map(numbers.span, cells)
        for numbers in TABLE_NUMBERS.values()
        if (cells := [r for r in compared if r["table"] in numbers.of_means.values()])
    )
    return f'{paragraph(KEY)}<div class="maps">{maps}</div>\n' if maps else ""


def _map(span: str, cells: Sequence[Mapping[str, Any]]) -> str:
    squares: dict[str, dict[str, str]] = defaultdict(lambda: defaultdict(str))
    for cell in cells:
        squares[cell["problem"]][cell["entry"]] += _square(cell)
    entries = dict.fromkeys(cell["entry"] for cell in cells)
    head = "".join(f"<th>{escape(entry)}</th>" for entry in entries)
    body = "".join(
        f"<tr><th>{escape(problem)}</th><td>{'</td><td>'.join(row.values())}</td></tr>\n"
        for problem, row in squares.items()
    )
    return (
        f'<div class="scroll"><h3>Tables {span}</h3><table class="map">'
        f"<thead><tr><td></td>{head}</tr></thead><tbody>\n{body}</tbody></table></div>\n"
    )


def _square(cell: Mapping[str, Any]) -> str:
    title = f"{cell['metric']}: ours {cell['mean']:.4g}, printed {cell['printed']:g}"
    if cell["printed"]:
        deviation, allowed = percent(cell["deviation"], "+"), percent(cell["allowed_deviation"])
        title += f"; deviation {deviation}, allowed {allowed}"
    if not cell["agrees"]:
        return f'<span class="cell miss" title="{title}">&times;</span>'
    grey = ' style="background: #e2e2e2"' if allowed_share(cell) > WIDE else ""
    return f'<span class="cell"{grey} title="{title}"></span>'
