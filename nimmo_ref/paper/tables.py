"""Tables 1-7 and S.1-S.9, with our numbers beside the printed ones."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from operator import itemgetter

import golden
from golden.printed_tables import TABLE_NUMBERS
from nimmo_ref.core.wording import counted
from nimmo_ref.paper.cells import WIDE, Record, agreement, cells_beside_printed, percent
from nimmo_ref.paper.large_study import LargeStudy
from nimmo_ref.report.score_tables import MARKS, NO_ROOT, ranks_table
from nimmo_ref.report.table import Cell, ReportTable, Style
from nimmo_ref.study.results import Results


def printed_study(study: str) -> str:
    """Return the study whose tables print this one: NIMMO alone is a column of the comparison."""
    return "comparison" if study == "nimmo" else study


def tables_of(results: Results | LargeStudy) -> list[ReportTable]:
    """Return every table of the paper that the runs suffice for, in the paper's order."""
    studies = [study for study in results.studies if printed_study(study) in TABLE_NUMBERS]
    if "comparison" in studies and "nimmo" in studies:
        studies.remove("nimmo")
    tables = []
    for study in studies:
        scores, numbers = results.scores(study), TABLE_NUMBERS[printed_study(study)]
        for metric, number in numbers.of_means.items():
            printed = golden.printed(printed_study(study), metric)
            tables.append(means_beside_printed(number, scores, printed))
        if len(scores.entries) > 1:
            ranks = ranks_table(f"Table {numbers.of_ranks}", scores, None)
            # The ranks of a part of a study cannot be compared with the printed ones.
            tables.append(_with_printed_ranks(ranks, study) if results.is_whole(study) else ranks)
    return sorted(tables, key=lambda table: table.name)


def means_beside_printed(number: str, scores: golden.Scores, printed: golden.Table) -> ReportTable:
    """Return the table of means with that number in the paper."""
    records = [{"table": number, **record} for record in cells_beside_printed(scores, printed)]
    summary = agreement(records)
    notes = [str(summary)] if summary.cells else []
    if len(scores.entries) == 1:
        labels = ["Problem"]
        columns = [*scores.entries, "sd", "printed", "deviation", "allowed", "verdict"]
        rows = [_row_with_verdict(record, printed) for record in records]
    else:
        labels, columns = ["Problem", ""], list(scores.entries)
        rows = [
            row
            for problem, cells in groupby(records, key=itemgetter("problem"))
            for row in _ours_above_printed(problem, list(cells), printed)
        ]
        if summary.agreeing < summary.cells:
            notes.append("A * flags a cell that does not agree.")
        notes.append(MARKS)
        if summary.cells and scores.entries != printed.entries:
            notes.append("The paper's ranks and marks refer to all of its columns.")
    if printed.metric == "PSP":
        notes.append(NO_ROOT)
    n_runs = [record["runs"] for record in records]
    fewest, most = min(n_runs), max(n_runs)
    runs = counted(most, "run") if fewest == most else f"{fewest} to {most} runs"
    name = f"Table {number}"
    title = f"{name}: mean {printed.metric} of {runs}"
    return ReportTable(name, title, labels + columns, rows, records, " ".join(notes), len(labels))


def _row_with_verdict(record: Record, printed: golden.Table) -> list[Cell]:
    numbers = (record["mean"], record["sd"])
    texts = ["" if number is None else f"{number:.{printed.decimals}f}" for number in numbers]
    ours = [Cell(text) for text in (record["problem"], *texts)]
    if "agrees" not in record:
        return [*ours, Cell(""), Cell(""), Cell(""), Cell("not printed")]
    return [
        *ours,
        Cell(printed.text(record["problem"], record["entry"]), "printed"),
        Cell(percent(record["deviation"], "+")),
        Cell(percent(record["allowed_deviation"])),
        Cell("agrees") if record["agrees"] else Cell("MISSES", "miss"),
    ]


def _ours_above_printed(
    problem: str, cells: Sequence[Record], printed: golden.Table
) -> Iterator[list[Cell]]:
    def text(mean: float, mark: str, rank: float) -> str:
        return f"{mean:.{printed.decimals}f}{mark or ' '}({rank:g})"

    def ours(cell: Record) -> Cell:
        misses = not cell.get("agrees", True)
        style: Style = "miss" if misses else "best" if cell["rank"] == 1 else "plain"
        return Cell(("*" if misses else "") + text(cell["mean"], cell["mark"], cell["rank"]), style)

    def theirs(cell: Record) -> Cell:
        return Cell(text(cell["printed"], cell["printed_mark"], cell["printed_rank"]), "printed")

    yield [Cell(problem), Cell("ours"), *map(ours, cells)]
    if problem in printed.problems:
        yield [Cell(""), Cell("paper", "printed"), *map(theirs, cells)]


def _with_printed_ranks(ranks: ReportTable, study: str) -> ReportTable:
    """Put the printed average ranks to the right of ours."""
    header, rows = list(ranks.header), [list(row) for row in ranks.rows]
    for metric in golden.METRICS:
        place, printed = header.index(metric) + 1, golden.printed(study, metric)
        header.insert(place, "paper")
        for row in rows:
            entry = row[header.index("Entry")].text
            row.insert(place, Cell(f"{printed.average_rank(entry):.2f}", "printed"))
    records = []
    for record in ranks.records:
        rank = golden.printed(study, str(record["metric"])).average_rank(str(record["entry"]))
        # The printed rank follows ours in a record too, and so in a CSV file.
        before = {key: record[key] for key in ("table", "metric", "entry", "average_rank")}
        records.append({**before, "printed_average_rank": rank, **record})
    return replace(ranks, header=header, rows=rows, records=records)


def agreement_table(tables: Sequence[ReportTable]) -> ReportTable:
    """Return each entry's count of agreeing cells, with the allowed and the actual deviations.

    ``tables`` are those of ``tables_of``.
    """
    compared = [record for table in tables for record in table.records if "agrees" in record]
    rows, records = [], []
    for numbers in TABLE_NUMBERS.values():
        cells = [record for record in compared if record["table"] in numbers.of_means.values()]
        entries = list(dict.fromkeys(str(record["entry"]) for record in cells))
        for entry in [*entries, "all"] if len(entries) > 1 else entries:
            own = [record for record in cells if entry in ("all", record["entry"])]
            by_metric = [agreement(r for r in own if r["metric"] == m) for m in golden.METRICS]
            total = agreement(own)
            texts = [
                numbers.span,
                entry,
                *(f"{count.agreeing}/{count.cells}" for count in [*by_metric, total]),
                percent(total.median_allowed),
                str(total.wide_cells),
                percent(total.median_deviation),
                percent(total.largest_deviation),
            ]
            rows.append([Cell(text, "best" if entry == "all" else "plain") for text in texts])
            records.append({"tables": numbers.span, "entry": entry, **total._asdict()})
    header = ["Tables", "Entry", *golden.METRICS, "All"]
    header += ["Median allowed", f"Allowed > {WIDE:.0%}", "Median deviation", "Largest"]
    title, note = "Cells that agree with the paper", str(agreement(compared))
    return ReportTable("Agreement", title, header, rows, records, note, labels=2)
