"""Finding the rows of each run in a table, and the last generation of each run."""

import re
from typing import NamedTuple

import numpy as np

from nimmo_ref.files.tables.body import Body, Indices
from nimmo_ref.files.tables.cells import Table
from nimmo_ref.files.tables.headings import Kind, simple
from nimmo_ref.files.types import Found
from nimmo_ref.files.words import looks_like_algorithm

KEY_KINDS = (Kind.ALGORITHM, Kind.PROBLEM, Kind.RUN)
SURE_KEY = re.compile("run|seed|trial|rep|alg|method|problem")
# Headings of columns that divide one population into parts.
PART_OF_RUN = re.compile(
    r"cluster|subset|group|niche|species|island|label|note|status|type|dominat|feasib|local"
    r"|viol|^age|^g\d",
    re.I,
)


class Groups(NamedTuple):
    """Each run, still without numbers, with its rows (None for all); and the key columns."""

    runs: list[tuple[Found, Indices | None]]
    keys: dict[int, Kind]


def groups_of(
    table: Table,
    body: Body,
    headings: list[str],
    kinds: list[Kind],
    unknown: list[int],
    *,
    may_split: bool,
    has_named_columns: bool,
) -> Groups:
    """Group the rows by the columns that name their run, or else by the empty lines.

    ``unknown`` lists the columns whose headings say nothing. ``has_named_columns`` says that the
    header names the variables, so that these columns are no variables.
    """
    keys = {
        k: kind
        for k, kind in enumerate(kinds)
        if kind in KEY_KINDS and _is_key(body, k, headings[k])
    }
    further = {k: headings[k] for k in unknown}
    keys |= _further_keys(body, list(keys), further, may_count_runs=has_named_columns)
    runs = _by_keys(table, body, headings, keys) if keys else _by_gaps(table, body, may_split)
    if Kind.TIME in kinds:
        clock = kinds.index(Kind.TIME)
        runs = [(found, _last_snapshot(table, body, rows, clock)) for found, rows in runs]
    return Groups(runs, keys)


def _is_key(body: Body, column: int, heading: str) -> bool:
    """A heading such as ``set`` or ``variant`` is a key only if its entries come in stretches."""
    if SURE_KEY.match(simple(heading)) or len(body) < 2:
        return True
    return bool((np.diff(body.labels(column)[1]) != 0).mean() < 0.4)


def rows_by_code(codes: Indices) -> list[Indices]:
    """Return the rows that have each code, in the order in which the codes first appear."""
    order = np.argsort(codes, kind="stable")
    parts = np.split(order, np.flatnonzero(np.diff(codes[order])) + 1)
    return sorted(parts, key=lambda rows: int(rows[0]))


def _joint_codes(columns: list[Indices], n_rows: int) -> Indices:
    joint = np.zeros(n_rows, dtype=np.intp)
    for codes in columns:
        joint = np.unique(joint * (codes.max() + 1) + codes, return_inverse=True)[1]
    return joint


def _further_keys(
    body: Body, keys: list[int], unknown: dict[int, str], may_count_runs: bool
) -> dict[int, Kind]:
    """Find the columns that tell algorithms or runs apart under a heading that we do not know.

    Such a column holds what look like names of algorithms, or the runs start again where it
    changes, or it divides the rows into stretches of one size.
    """
    unknown = {k: heading for k, heading in unknown.items() if not PART_OF_RUN.search(heading)}
    if not unknown:
        return {}
    joint = _joint_codes([body.labels(k)[1] for k in keys], len(body))
    new_run = np.diff(joint) != 0
    runs_repeat = new_run.sum() > joint.max() and new_run.mean() < 0.5
    found = {}
    for column in unknown:
        is_text = not body.has_values(column)
        if not (is_text or runs_repeat or may_count_runs):
            continue
        labels, codes = body.labels(column)
        if not 1 < len(labels) <= len(body) / 2:
            continue
        changes = np.diff(codes) != 0
        is_even = changes.sum() == codes.max() and np.ptp(np.bincount(codes)) == 0
        if (runs_repeat and not changes[~new_run].any()) or (
            is_text and (is_even or any(map(looks_like_algorithm, labels)))
        ):
            found[column] = Kind.ALGORITHM
        elif may_count_runs and is_even:
            found[column] = (
                Kind.ALGORITHM if keys or not all(map(str.isdecimal, labels)) else Kind.RUN
            )
    return found


def _by_keys(
    table: Table, body: Body, headings: list[str], keys: dict[int, Kind]
) -> list[tuple[Found, Indices | None]]:
    columns = {k: body.labels(k) for k in sorted(keys)}
    runs: list[tuple[Found, Indices | None]] = []
    for rows in rows_by_code(_joint_codes([codes for _, codes in columns.values()], len(body))):
        entries = {k: labels[codes[rows[0]]] for k, (labels, codes) in columns.items()}
        if empty := [k for k, entry in entries.items() if not entry]:
            raise ValueError(
                f"{table.source}, line {body.line(rows[0])}, column {empty[0] + 1}: "
                "the run is not named"
            )
        label = ", ".join(f"{simple(headings[k])} {e.casefold()}" for k, e in entries.items())
        found = Found(label=label)
        for k, entry in entries.items():
            if keys[k] == Kind.RUN:
                found.place += (f"run {entry}",)
            else:
                key = keys[k].name.lower()
                entry = f"{headings[k]}={entry}" if body.has_values(k) else entry
                found.stated[key] = f"{found.stated.get(key, '')} {entry}".strip()
        runs.append((found, rows))
    return runs


def _by_gaps(table: Table, body: Body, may_split: bool) -> list[tuple[Found, Indices | None]]:
    gaps, asked = body.gaps(), table.hints.split
    if gaps.any() and (asked or (asked is None and may_split and not gaps.all())):
        parts = rows_by_code(np.cumsum([0, *gaps]))
        table.notes.append(
            f"empty lines or comments separate {len(parts)} runs; --no-split makes them one"
        )
        return [
            (Found(label=f"set {k}", place=(f"run {k}",)), rows)
            for k, rows in enumerate(parts, start=1)
        ]
    if gaps.any() and asked is None:
        table.notes.append("read it as one run; if its empty lines separate runs, give --split")
    return [(Found(), None)]


def _last_snapshot(table: Table, body: Body, rows: Indices | None, clock: int) -> Indices | None:
    """Snapshots come in order and hold several points each.

    A column that does not behave so may say in which generation each member was born.
    """
    times = body.block(rows, [clock]).values[:, 0]
    sizes = np.unique(times, return_counts=True)[1]
    if len(sizes) == 1:
        return rows
    if (np.diff(times) < 0).any() or sizes.min() == 1:
        note = f"column {clock + 1} varies, but not as snapshots would, so all rows are one set"
    else:
        note = f"took the last of the snapshots that column {clock + 1} numbers"
        last = np.flatnonzero(times == times[-1])
        rows = last if rows is None else rows[last]
    if note not in table.notes:
        table.notes.append(note)
    return rows
