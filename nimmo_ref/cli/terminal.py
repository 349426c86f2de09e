"""Results on standard output; progress and remarks on standard error."""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from rich import box
from rich.console import Console
from rich.progress import MofNCompleteColumn, Progress, TimeElapsedColumn
from rich.table import Table
from rich.text import Text

from nimmo_ref.report.formats import FORMATS
from nimmo_ref.report.table import ReportTable

STYLES = {"plain": "", "best": "bold", "printed": "dim", "miss": "bold red"}
PIPE_WIDTH = 160  # a file or a pipe has no width of its own


def remark(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def show(tables: Sequence[ReportTable], form: str = "terminal") -> None:
    if form != "terminal":
        sys.stdout.write(FORMATS[form][1](tables))
        return
    console = Console(width=None if sys.stdout.isatty() else PIPE_WIDTH, highlight=False)
    for table in (block for whole in tables for block in whole.blocks(console.width)):
        body = _paragraphs(table) if table.prose and len(table.header) > 3 else _grid(table)
        note = f"{table.note}\n" if table.note else ""
        with console.capture() as capture:
            console.print(Text(table.title, "bold"), body, Text(note))
        print(*(line.rstrip() for line in capture.get().splitlines()), sep="\n")


def _grid(table: ReportTable) -> Table:
    drawn = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for column, title in enumerate(table.header):
        drawn.add_column(
            Text(title), justify="left" if table.is_left(column) else "right", overflow="fold"
        )
    for row in table.rows:
        drawn.add_row(*(Text(cell.text, STYLES[cell.style]) for cell in row))
    return drawn


def _paragraphs(table: ReportTable) -> Table:
    """Several columns of sentences do not fit a terminal, so each goes on a line of its own."""
    drawn = Table.grid(padding=(0, 1))
    for label, *cells in table.rows:
        drawn.add_row("")
        for k, (title, cell) in enumerate(zip(table.header[1:], cells, strict=True)):
            drawn.add_row(
                Text("" if k else label.text), Text(title), Text(cell.text, STYLES[cell.style])
            )
    drawn.add_row("")
    return drawn


@contextmanager
def progress_bar(title: str, unit: str = "runs") -> Iterator[Callable[[int, int], None]]:
    """Yield a function of what is done and what there is. A log gets a line for each tenth."""
    columns = *Progress.get_default_columns(), MofNCompleteColumn(), TimeElapsedColumn()
    bar = Progress(*columns, console=Console(stderr=True), refresh_per_second=2)
    task, tenths = bar.add_task(title, total=None), 0

    def update(done: int, total: int) -> None:
        nonlocal tenths
        if sys.stderr.isatty():
            bar.start()  # not before, so that the compiler's notice has a line of its own
            bar.update(task, completed=done, total=total)
        elif 10 * done // total > tenths:
            tenths = 10 * done // total
            remark(f"{title}: {done} of {total} {unit}")

    try:
        yield update
    finally:
        if bar.live.is_started:
            bar.stop()
