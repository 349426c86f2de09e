"""The cells that miss their printed means: which by chance, and which systematically."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

import golden
from golden.agreement import difference
from golden.misses import REPETITIONS, are_systematic
from golden.printed_tables import TABLE_NUMBERS
from nimmo_ref.core.arrays import Array
from nimmo_ref.paper.cells import Record, percent
from nimmo_ref.paper.large_study import LargeStudy
from nimmo_ref.report.table import Cell, ReportTable
from nimmo_ref.study.results import Results

SYSTEMATIC, UNDECIDED, CHANCE = KINDS = ("systematic", "undecided", "chance")


class PrintedCell(NamedTuple):
    """A printed mean, with our runs of it in the stored study and in the large one."""

    table: str
    metric: str
    problem: str
    entry: str
    as_printed: str
    stored: Array
    large: Array

    def stored_mean_as_printed(self) -> str:
        """Return the mean of our stored runs, rounded as the paper would print it."""
        return f"{self.stored.mean():.{len(self.as_printed.partition('.')[2])}f}"


def printed_cells(stored: Results, large: LargeStudy) -> Iterator[PrintedCell]:
    """Yield every cell of Tables 1-3 and S.1-S.9."""
    for study, numbers in TABLE_NUMBERS.items():
        sources = stored.scores(study), large.scores(study)
        for metric, number in numbers.of_means.items():
            table = golden.printed(study, metric)
            for cell in ((problem, entry) for entry in table.entries for problem in table.problems):
                samples = (scores.sample(metric, *cell) for scores in sources)
                yield PrintedCell(number, metric, *cell, table.text(*cell), *samples)


def misses_table(stored: Results, large: LargeStudy) -> ReportTable:
    """List each cell that misses in the stored study or in the large one, with the kind of miss."""
    cells = list(printed_cells(stored, large))
    samples = np.array([cell.large for cell in cells])
    # The control: our stored runs come from the same code, so each alarm about them is false.
    texts = [cell.as_printed for cell in cells] + [cell.stored_mean_as_printed() for cell in cells]
    systematic, false_alarms = np.split(are_systematic(np.vstack([samples, samples]), texts), 2)
    records = sorted(
        (record for record in map(_record, cells, systematic) if record),
        key=lambda record: KINDS.index(record["kind"]),
    )
    rows = [_row(record) for record in records]
    header = ["Kind", "Table", "Indicator", "Problem", "Entry", "Printed", "Ours"]
    header += ["Deviation", "Allowed", "Stored runs"]
    title = f"Cells that miss, with our mean of {samples.shape[1]} runs"
    note = _note(records, len(cells), int(false_alarms.sum()))
    return ReportTable("Misses", title, header, rows, records, note, header.index("Printed"))


def _record(cell: PrintedCell, is_systematic: bool) -> Record | None:
    large = difference(cell.large, cell.as_printed)
    stored_runs_agree = golden.agrees(cell.stored, cell.as_printed)
    if large.agrees and stored_runs_agree:
        return None
    return {
        "kind": SYSTEMATIC if is_systematic else CHANCE if large.agrees else UNDECIDED,
        "table": cell.table,
        "metric": cell.metric,
        "problem": cell.problem,
        "entry": cell.entry,
        "printed": large.printed,
        "mean": large.mean,
        "deviation": large.deviation,
        "allowed_deviation": large.allowed_deviation,
        "stored_runs_agree": stored_runs_agree,
    }


def _row(record: Record) -> list[Cell]:
    decimals = golden.printed("comparison", record["metric"]).decimals
    return [
        Cell(record["kind"], "miss" if record["kind"] == SYSTEMATIC else "plain"),
        *(Cell(record[key]) for key in ("table", "metric", "problem", "entry")),
        Cell(f"{record['printed']:.{decimals}f}", "printed"),
        Cell(f"{record['mean']:.{decimals}f}"),
        Cell(percent(record["deviation"], "+")),
        Cell(percent(record["allowed_deviation"])),
        Cell("agree" if record["stored_runs_agree"] else "miss"),
    ]


def _note(records: Sequence[Record], n_cells: int, false_alarms: int) -> str:
    count = Counter(record["kind"] for record in records)
    return (
        f"Of {n_cells:,} printed means, {count[SYSTEMATIC]} differ systematically from ours: they "
        f"miss in the large study, by more than any of {REPETITIONS:,} simulated repetitions. "
        f"Another {count[UNDECIDED]} are undecided: they miss there too, but chance in the paper's "
        f"31 runs could explain it. {count[CHANCE]} miss only in our 31 stored runs, by chance. "
        "As a control, our own stored means were put in the place of the printed ones, and "
        f"{false_alarms} of them were wrongly called systematic."
    )
