"""The quick way through a large text file that holds nothing but numbers below its header.

The top of the file is read like any table, to find the separator and the header. NumPy then parses
all the numbers. If anything is unusual, the file is left to the careful reader.
"""

from pathlib import Path

import numpy as np

from nimmo_ref.files.tables.body import Body, MatrixBody
from nimmo_ref.files.tables.cells import Table
from nimmo_ref.files.tables.runs import runs_of
from nimmo_ref.files.tables.text import SPACES, Row, rows_of
from nimmo_ref.files.types import Found, Hints

TOP_BYTES = 2**15
CHUNK_BYTES = 2**20


def plain_runs(path: Path, hints: Hints) -> list[Found] | None:
    """Return the runs of a large and plain file, or None for any other file."""
    if path.stat().st_size <= TOP_BYTES or hints.encoding:
        return None
    with path.open("rb") as stream:
        top = stream.read(TOP_BYTES).rpartition(b"\n")[0]
    parsed: list[Body] = []

    def parse_all(table: Table, data: list[Row], width: int) -> Body:
        parsed.append(_all_numbers(path, table, data, width))
        return parsed[0]

    try:
        rows, separator = rows_of(top.decode("utf-8-sig"), str(path), hints)
        table = Table(rows, str(path), separator, hints)
        if table.mark != "." or any("=" in (row.comment or "") for row in rows):
            return None  # such a comment may declare the columns
        return runs_of(table, make_body=parse_all)
    except ValueError:
        if parsed:
            raise
        return None


def _all_numbers(path: Path, table: Table, data: list[Row], width: int) -> Body:
    """Raise ``ValueError`` unless every line from the first point on is a row of numbers."""
    first_line = data[0].line
    values = np.loadtxt(
        path,
        delimiter=None if table.separator == SPACES else table.separator,
        comments=None,
        quotechar='"',
        skiprows=first_line - 1,
        encoding="utf-8-sig",
        ndmin=2,
    )
    first_point = table.block(data[:1], range(width), width).values
    if values.shape != (_count_lines(path) - first_line + 1, width):
        raise ValueError("NumPy skipped empty lines, which may separate runs")
    if not np.array_equal(values[:1], first_point):
        raise ValueError("NumPy counts the lines differently")
    return MatrixBody(values, table.source, first_line)


def _count_lines(path: Path) -> int:
    """Count the lines up to the last one that is not empty."""
    count = at_end = 0
    with path.open("rb") as stream:
        while chunk := stream.read(CHUNK_BYTES):
            count += int(np.count_nonzero(np.frombuffer(chunk, dtype=np.uint8) == ord("\n")))
            text = len(chunk.rstrip())
            at_end = chunk.count(b"\n", text) + (0 if text else at_end)
    return count - at_end + 1
