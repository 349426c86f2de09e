"""Text formats that declare their columns in comments: Deb's C programs and the MOEA Framework."""

import re
from dataclasses import replace
from itertools import pairwise

from nimmo_ref.files.tables.cells import Table
from nimmo_ref.files.tables.text import Row
from nimmo_ref.files.types import Found

NEARLY_EQUAL = 0.9


def declared_runs(table: Table) -> list[Found] | None:
    """Return the runs, or None if the file is of neither format."""
    top = "\n".join(row.comment for row in table.rows[: table.filled[0].line] if row.comment)

    def count(label: str) -> int | None:
        found = re.search(rf"{label}\s*=\s*(\d+)", top, re.I)
        return int(found[1]) if found else None

    if (n_obj := count("# of objectives")) and (n_var := count("# of real_var")):
        return [_of_deb(table, n_obj, count("# of constraints") or 0, n_var)]
    if (n_obj := count(r"#\s*(?:NumberOf)?Objectives")) and (
        n_var := count(r"#\s*(?:NumberOf)?Variables")
    ) is not None:
        runs = _of_moea_framework(table, n_var, n_obj)
        problem = re.search(r"#\s*Problem\s*=\s*(.+)", top)
        return [replace(run, stated={"problem": problem[1]} if problem else {}) for run in runs]
    return None


def _of_deb(table: Table, n_obj: int, n_constraints: int, n_var: int) -> Found:
    """The order is objectives, constraints, variables. all_pop.out holds every generation."""
    starts = [row.line for row in table.rows if re.match(r"#\s*gen\b", row.comment or "", re.I)]
    rows = [row for row in table.filled if row.line > max(starts, default=0)]
    first, width = n_obj + n_constraints, len(table.usual)
    X = table.block(rows, range(first, first + n_var), width)
    F = table.block(rows, range(n_obj), width)
    notes = [f"took the last of {len(starts)} generations"] if len(starts) > 1 else []
    return Found(X, F, notes=notes)


def _of_moea_framework(table: Table, n_var: int, n_obj: int) -> list[Found]:
    """Variables come first, and a line with only # closes an entry."""
    entries: list[tuple[int | None, list[Row]]] = []
    entry: list[Row] = []
    nfe = None
    for row in table.rows:
        comment = (row.comment or "").rstrip(",;\t ")
        if row.cells:
            entry.append(row)
        elif found := re.match(r"//\s*NFE\s*=\s*(\d+)", comment, re.I):
            nfe = int(found[1])
        elif comment == "#" and entry:
            entries.append((nfe, entry))
            entry, nfe = [], None
    runs, notes = _final_entries(entries, table.hints.split)
    if entry:
        incomplete = f"the entry from line {entry[0].line} is incomplete: no # closes it"
        if not runs:
            raise ValueError(f"{table.source}: {incomplete}")
        notes.append(f"{incomplete}, so it is left out")
    width = len(table.usual)
    return [
        Found(
            X=table.block(rows, range(n_var), width) if n_var and width > n_obj else None,
            F=table.block(
                rows, range(n_var, n_var + n_obj) if width > n_obj else range(n_obj), width
            ),
            label=f"entry {number}" if len(runs) > 1 else None,
            notes=list(notes),
            place=(f"run {number}",) if len(runs) > 1 else (),
        )
        for number, rows in enumerate(runs, start=1)
    ]


def _final_entries(
    entries: list[tuple[int | None, list[Row]]], split: bool | None
) -> tuple[list[list[Row]], list[str]]:
    """Return the last entry of each run, and a note if there was a choice.

    Each entry comes with its number of evaluations (NFE). Rising numbers mean snapshots of one
    run, unless all are nearly equal: independent runs overshoot their budget by different amounts.
    """
    counts = [nfe or 0 for nfe, _ in entries]
    is_snapshot = [0 < nfe < following for nfe, following in pairwise([*counts, 0])]
    if split or not any(is_snapshot):
        return [rows for _, rows in entries], []
    if split is None and min(counts) >= NEARLY_EQUAL * max(counts):
        note = (
            "took each entry for a run, since all have nearly the same NFE; "
            "--no-split takes them for snapshots"
        )
        return [rows for _, rows in entries], [note]
    last = [rows for (_, rows), earlier in zip(entries, is_snapshot, strict=True) if not earlier]
    return last, ["took the last snapshot of each run; --split takes each entry for a run"]
