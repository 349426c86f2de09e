"""Turning a table into runs: its columns are sorted by their headings, and its rows are grouped."""

from collections.abc import Callable
from contextlib import suppress

from nimmo_ref.files.tables.body import Body, CellBody
from nimmo_ref.files.tables.cells import Table
from nimmo_ref.files.tables.groups import groups_of
from nimmo_ref.files.tables.header import header_and_data
from nimmo_ref.files.tables.headings import (
    Kind,
    Symbols,
    as_text,
    kind_of_column,
    names_columns,
    symbols_in,
)
from nimmo_ref.files.tables.text import SPACES, Row
from nimmo_ref.files.types import Found, NotARunError

FEWEST_FOR_BOTH_SPACES = 4  # columns


def runs_of(
    table: Table,
    *,
    may_split: bool = True,
    make_body: Callable[[Table, list[Row], int], Body] = CellBody,
) -> list[Found]:
    """Return the runs of a table.

    Parameters
    ----------
    table
        The rows of a text file or a sheet.
    may_split
        Whether empty lines may separate runs, when the hints do not say.
    make_body
        Gives the rows below the header, from the table, those rows and the number of columns.
    """
    header, data = header_and_data(table)
    if not data:
        raise ValueError(f"{table.source} holds no numbers below its header")
    headings = [as_text(cell) for cell in header.cells]
    is_named = names_columns(headings)
    if is_named and len(headings) == len(table.usual) - 1:
        headings.insert(0, "")  # R gives its row names no heading
    width = len(headings) if is_named else len(table.usual)
    headings = headings if len(headings) == width else []
    body = make_body(table, data, width)

    symbols = (
        Symbols({}) if table.hints.columns else symbols_in(headings, is_quoted=header.is_quoted)
    )
    kinds = [kind_of_column(heading, k) for k, heading in enumerate(headings)] or [
        Kind.DATA
    ] * width
    if table.hints.columns:  # it counts all columns but the index and those that group the rows
        counted = (Kind.BOOKKEEPING, Kind.INDICATOR)
        kinds[1:] = [Kind.DATA if kind in counted else kind for kind in kinds[1:]]
    named = {k for columns in symbols.columns.values() for k in columns}
    rest = [k for k, kind in enumerate(kinds) if kind == Kind.DATA and k not in named]
    rest = [k for k in rest if not body.is_empty(k)]
    unnamed = [k for k in rest if not headings or body.has_values(k)]
    if Kind.INDICATOR in kinds and not is_named and len(unnamed) < FEWEST_FOR_BOTH_SPACES:
        raise NotARunError(f"{table.source} is a table of indicators")
    if not named and not unnamed:
        raise NotARunError(f"{table.source} has no column of variables or objectives")

    may_split = may_split and table.separator in (SPACES, "\t") and not header.cells
    groups = groups_of(
        table,
        body,
        headings,
        kinds,
        rest if headings else [],
        may_split=may_split,
        has_named_columns="x" in symbols.columns,
    )
    if not named and len(groups.runs) == len(body) > 2:
        raise NotARunError(f"{table.source} has one row for each run, so it holds no population")
    unnamed = [k for k in unnamed if k not in groups.keys]
    if words := [headings[k] for k in rest if k not in (*unnamed, *groups.keys)]:
        table.notes.append(f"ignored the columns {', '.join(words)}")
    for found, rows in groups.runs:
        found.X, found.F = (
            body.block(rows, symbols.columns[role]) if role in symbols.columns else None
            for role in "xf"
        )
        if named and unnamed:
            found.unnamed_headings = tuple(headings[k] for k in unnamed)
            with suppress(ValueError):  # a gap in a column that may not be needed is no error
                found.unnamed = body.block(rows, unnamed)
        elif unnamed:
            found.unnamed = body.block(rows, unnamed)
        found.notes = list(table.notes)
        found.header_fault = symbols.fault and f"{table.source}: {symbols.fault}"
        found.header_may_be_default = symbols.may_be_default
        found.header_may_be_point = header.may_be_point
    return [found for found, _ in groups.runs]
