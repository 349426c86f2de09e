"""The map of the cells that agree with the paper, and of those that miss."""

from collections.abc import Mapping, Sequence
from html import escape
from typing import Any

from golden.printed_tables import TABLE_NUMBERS
from nimmo_ref.report.page import paragraph
from nimmo_ref.report.table import ReportTable

KEY = (
    "Each cell has three squares: IGD, IGDX and PSP. A light blue one agrees with the printed "
    "mean, "
    "and a dark one with a cross misses it. Point at a square for its numbers. With our mean m and "
    "standard deviation s over n runs, a cell agrees with the printed p if |m - p| is at most "
    "max(3 s sqrt(1/n + 1/31), 0.03 p) plus half a unit of p's last digit."
)


def agreement_map(tables: Sequence[ReportTable]) -> str:
    maps = []
    for study in TABLE_NUMBERS.values():
        numbers = list(study.of_means.values())
        cells: dict[Any, dict[Any, str]] = {}
        for record in (
            r for sheet in tables for r in sheet.records if r["table"] in numbers and "agrees" in r
        ):
            row = cells.setdefault(record["problem"], {})
            row[record["entry"]] = row.get(record["entry"], "") + _square(record)
        if cells:
            head = "".join(f"<th>{escape(entry)}</th>" for entry in next(iter(cells.values())))
            rows = (
                f"<tr><th>{escape(problem)}</th><td>{'</td><td>'.join(row.values())}</td></tr>\n"
                for problem, row in cells.items()
            )
            maps.append(
                f'<div class="scroll"><h3>Tables {numbers[0]} to {numbers[-1]}</h3><table '
                'class="map">'
                f"<thead><tr><td></td>{head}</tr></thead><tbody>\n{''.join(rows)}</tbody></table></div>\n"
            )
    return f'{paragraph(KEY)}<div class="maps">{"".join(maps)}</div>\n' if maps else ""


def _square(record: Mapping[str, Any]) -> str:
    title = f"{record['metric']}: ours {record['mean']:.4g}, printed {record['printed']:g}"
    kind, mark = ("cell", "") if record["agrees"] else ("cell miss", "&times;")
    return f'<span class="{kind}" title="{title}">{mark}</span>'
