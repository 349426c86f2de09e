"""Tables of means and of average ranks."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

import golden
import metrics
from golden.scores import larger_is_better
from nimmo_ref.core.atomic_files import replace_file
from nimmo_ref.core.scoring import spread
from nimmo_ref.core.wording import counted
from nimmo_ref.report.table import FORMATS, Cell, ReportTable, Style

Record = dict[str, Any]

MARKS = (
    "Ranks are in brackets. +, - and ~ mean better than, worse than and not separable from the "
    "first column (rank-sum test, p < 0.05)."
)
NO_ROOT = "PSP is in its printed form, without the root."


def cell_records(
    scores: golden.Scores, metric: str, printed: golden.Table | None
) -> Iterator[Record]:
    table = scores.table(metric)
    for problem in table.problems:
        for entry in table.entries:
            sample = scores.sample(metric, problem, entry)
            record = {
                "metric": metric,
                "problem": problem,
                "entry": entry,
                "runs": len(sample),
                "mean": table.mean(problem, entry),
                "sd": spread(sample.tolist()),
                "rank": table.rank(problem, entry),
                "mark": table.mark(problem, entry),
            }
            if printed and problem in printed.problems:
                record |= {
                    "printed": printed.mean(problem, entry),
                    "printed_rank": printed.rank(problem, entry),
                    "printed_mark": printed.mark(problem, entry),
                    "agrees": golden.agrees(sample, printed.text(problem, entry)),
                }
            yield record


def agreement(records: Sequence[Mapping[str, object]]) -> tuple[int, int]:
    """Return how many cells agree with the paper, and how many it prints."""
    verdicts = [bool(record["agrees"]) for record in records if "agrees" in record]
    return sum(verdicts), len(verdicts)


def means_table(
    name: str, scores: golden.Scores, metric: str, printed: golden.Table | None
) -> ReportTable:
    records = [
        {"table": name.removeprefix("Table "), **r} for r in cell_records(scores, metric, printed)
    ]
    width, digits = len(scores.entries), scores.table(metric).decimals
    lines = [records[start : start + width] for start in range(0, len(records), width)]
    agreeing, n_printed = agreement(records)
    notes = []
    if n_printed:
        notes.append(f"{agreeing} of {counted(n_printed, 'cell')} agree with the paper.")
    if width == 1:
        labels, columns = ["Problem"], [scores.entries[0], "sd", "printed", "verdict"]
        rows = [_with_verdict(record, digits, printed) for record in records]
    else:
        labels, columns = ["Problem", ""] if printed else ["Problem"], list(scores.entries)
        rows = [row for line in lines for row in _ours_over_printed(line, digits, printed)]
        if agreeing < n_printed:
            notes.append("A * flags a cell that does not.")
        notes.append(MARKS)
    if metric == "PSP":
        notes.append(NO_ROOT)
    counts = [record["runs"] for record in records]
    fewest, most = min(counts), max(counts)
    runs = counted(most, "run") if fewest == most else f"{fewest} to {most} runs"
    title = f"{name}: mean {metric} of {runs}"
    return ReportTable(name, title, labels + columns, rows, records, " ".join(notes), len(labels))


def _with_verdict(record: Record, digits: int, printed: golden.Table | None) -> list[Cell]:
    numbers = ["" if record[k] is None else f"{record[k]:.{digits}f}" for k in ("mean", "sd")]
    row = list(map(Cell, [record["problem"], *numbers]))
    if printed is None or "agrees" not in record:
        return [*row, Cell(""), Cell("not printed")]
    verdict = Cell("agrees") if record["agrees"] else Cell("MISSES", "miss")
    return [*row, Cell(printed.text(record["problem"], record["entry"]), "printed"), verdict]


def _ours_over_printed(
    line: list[Record], digits: int, printed: golden.Table | None
) -> Iterator[list[Cell]]:
    def text(mean: str, mark: str, rank: float) -> str:
        return f"{mean}{mark or ' '}({rank:g})"

    def ours(record: Record) -> Cell:
        misses = not record.get("agrees", True)
        style: Style = "miss" if misses else "best" if record["rank"] == 1 else "plain"
        mean = f"{'*' if misses else ''}{record['mean']:.{digits}f}"
        return Cell(text(mean, record["mark"], record["rank"]), style)

    problem = line[0]["problem"]
    labels = [problem, "ours"] if printed else [problem]
    yield [*map(Cell, labels), *map(ours, line)]
    if printed and problem in printed.problems:
        theirs = (
            text(printed.text(problem, r["entry"]), r["printed_mark"], r["printed_rank"])
            for r in line
        )
        yield [Cell(""), *(Cell(text, "printed") for text in ("paper", *theirs))]


def ranks_table(
    name: str, scores: golden.Scores, study: str | None, control: int | None = None
) -> ReportTable:
    """Friedman's average ranks, beside the printed ones of ``study``.

    Holm's p-values are against the column ``control``, by default the best.
    """
    header, records, tests = ["Entry"], [], []
    rows = [[Cell(entry)] for entry in scores.entries]
    for metric in (m for m in golden.METRICS if not np.isnan(scores.columns[m]).all()):
        table, test = scores.table(metric), None
        if len(table.entries) > 2 and len(table.problems) > 1:
            test = metrics.friedman(table.means, maximise=larger_is_better(metric), control=control)
            tests.append(f"{metric} {test.p_value:.2g}")
        header.append(metric)
        if study:
            header.append("paper")
        if test:
            header.append("Holm p")
        for column, (entry, row) in enumerate(zip(table.entries, rows, strict=True)):
            rank = table.average_rank(entry)
            record: Record = {
                "table": name.removeprefix("Table "),
                "metric": metric,
                "entry": entry,
            }
            record["average_rank"] = rank
            row.append(
                Cell(f"{rank:.2f}", "best" if rank == table.average_ranks.min() else "plain")
            )
            if study:
                record["printed_average_rank"] = golden.printed(study, metric).average_rank(entry)
                row.append(Cell(f"{record['printed_average_rank']:.2f}", "printed"))
            if test:
                holm = None if column == test.control else float(test.holm[column])
                record |= {"holm_p": holm, "friedman_p": test.p_value}
                row.append(Cell("" if holm is None else f"{holm:.2g}"))
            records.append(record)
    against = "the best" if control is None else scores.entries[control]
    note = f"Friedman test, p: {', '.join(tests)}. Holm p compares an entry with {against}."
    title = f"{name}: average ranks on {counted(len(scores.problems), 'problem')}"
    return ReportTable(name, title, header, rows, records, note if tests else "")


def save_tables(sheets: Sequence[ReportTable], folder: Path) -> None:
    """Write each sheet as CSV, Markdown and LaTeX."""
    folder.mkdir(parents=True, exist_ok=True)
    for sheet in sheets:
        stem = sheet.name.lower().replace(" ", "_").replace(".", "")
        for suffix, render in FORMATS.values():
            replace_file(folder / f"{stem}{suffix}", render([sheet]))
