"""Tables 1-7 and S.1-S.9: ours beside the printed."""

from collections.abc import Sequence

import golden
from golden.printed_tables import TABLE_NUMBERS
from nimmo_ref.report.score_tables import agreement, means_table, ranks_table
from nimmo_ref.report.table import Cell, ReportTable
from nimmo_ref.study.results import Results


def printed_study(study: str) -> str:
    """NIMMO alone is a column of the comparison's tables."""
    return "comparison" if study == "nimmo" else study


def tables_of(results: Results) -> list[ReportTable]:
    """Return every table that the folder's studies give, in the paper's order."""
    studies = [s for s in results.studies if printed_study(s) in TABLE_NUMBERS]
    sheets = []
    for study in studies[1:] if {"nimmo", "comparison"} <= {*studies} else studies:
        scores, numbers = results.scores(study), TABLE_NUMBERS[printed_study(study)]
        for number, metric in zip(numbers[0], golden.METRICS, strict=True):
            printed = golden.printed(printed_study(study), metric)
            sheets.append(means_table(f"Table {number}", scores, metric, printed))
        if len(scores.entries) > 1:
            # The ranks of a part of a study cannot be compared with the printed ones.
            beside = study if results.is_whole(study) else None
            sheets.append(ranks_table(f"Table {numbers[1]}", scores, beside))
    return sorted(sheets, key=lambda sheet: sheet.name)


def agreement_table(tables: Sequence[ReportTable]) -> ReportTable:
    """Count the agreeing cells of each entry, over the three tables of its study."""
    rows, records = [], []
    for numbers, _ in TABLE_NUMBERS.values():
        cells = [
            r for sheet in tables for r in sheet.records if r["table"] in numbers and "agrees" in r
        ]
        entries = list(dict.fromkeys(str(record["entry"]) for record in cells))
        span = f"{numbers[0]}-{numbers[-1]}"
        for entry in [*entries, "all"] if len(entries) > 1 else entries:
            own = [record for record in cells if entry in ("all", record["entry"])]
            counts = [agreement([r for r in own if r["metric"] == m]) for m in golden.METRICS]
            texts = [span, entry, *(f"{a}/{n}" for a, n in [*counts, agreement(own)])]
            rows.append([Cell(text, "best" if entry == "all" else "plain") for text in texts])
            agreeing, n = agreement(own)
            records.append({"tables": span, "entry": entry, "agreeing": agreeing, "cells": n})
    header = ["Tables", "Entry", *golden.METRICS, "All"]
    note = "{} of {} cells agree.".format(
        *agreement([r for sheet in tables for r in sheet.records])
    )
    return ReportTable(
        "Agreement", "Cells that agree with the paper", header, rows, records, note, 2
    )
