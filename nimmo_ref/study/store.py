"""Reading and writing manifest.json and runs.csv. docs/study_folder.md describes them."""

import csv
import io
import json
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import compress
from operator import not_
from pathlib import Path
from typing import Any

from nimmo_ref.core.atomic_files import replace_file
from nimmo_ref.core.csv_safety import escape_formula, unescape_formula
from nimmo_ref.study.plan import CHECKPOINT, COUNTS, SCORES, RunKey

FORMATS = (1, 2)
MANIFEST, RUNS, LOCK = "manifest.json", "runs.csv", ".lock"
ALWAYS_GIVEN = ("n_evals", "n_scored")
NEVER_NEGATIVE = (*SCORES, *COUNTS)

Row = dict[str, float]
Rows = dict[RunKey, Row]


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Be the folder's only writer. The system frees the lock when its process dies."""
    import filelock

    folder.mkdir(parents=True, exist_ok=True)
    lock = filelock.FileLock(folder / LOCK)
    try:
        lock.acquire(blocking=False)
    except filelock.Timeout:
        raise ValueError(f"another process is writing a study to {folder}") from None
    try:
        yield
    finally:
        lock.release()


def is_study_folder(folder: Path) -> bool:
    """Say whether a folder has a manifest."""
    return (folder / MANIFEST).is_file()


def read_manifest(folder: Path) -> dict[str, Any]:
    """Return the content of manifest.json, in any format that this version reads."""
    path = folder / MANIFEST
    if not path.is_file():
        raise ValueError(f"{folder} is not a study folder: it has no {MANIFEST}")
    try:
        manifest: dict[str, Any] = json.loads(path.read_bytes())
        version = manifest["format"]
    except (ValueError, KeyError, TypeError) as error:
        raise ValueError(f"{path} is not the manifest of a study: {error!r}") from None
    if version not in FORMATS:
        raise ValueError(
            f"{path} has format {version!r}, but this version of nimmo-ref reads the formats "
            f"{' and '.join(map(str, FORMATS))}"
        )
    return manifest


def write_manifest(folder: Path, manifest: Mapping[str, Any]) -> None:
    """Replace manifest.json."""
    replace_file(folder / MANIFEST, json.dumps(manifest, indent=2) + "\n")


def read_rows(folder: Path, columns: Sequence[str]) -> Rows:
    """Return the finished runs. An empty field is left out of its row.

    A last line without a line end was cut off while it was written, and is ignored.
    """
    path = folder / RUNS
    data = path.read_bytes() if path.exists() else b""
    if b"\r" in data:
        data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    text = data[: data.rfind(b"\n") + 1].decode("utf-8-sig", errors="replace")
    lines = text.split("\n")
    header = [*RunKey._fields, *columns]
    if text and lines[0].replace('"', "").split(",") != header:
        raise ValueError(f"{path}, line 1 is damaged: the header must be {','.join(header)}")
    try:
        return _parse([line for line in lines[1:] if line.strip()], columns)
    except (ValueError, csv.Error) as error:
        raise _first_damage(path, lines, columns) or ValueError(
            f"{path} is damaged: {error}"
        ) from None


def _columns(lines: Sequence[str], width: int) -> Sequence[Sequence[str]]:
    """Split lines into columns. Without quoted fields, that needs no list for each line."""
    text = ",".join(lines)
    if '"' not in text and {line.count(",") for line in lines} == {width - 1}:
        fields = text.split(",")
        return [fields[k::width] for k in range(width)]
    table = [next(csv.reader([line])) for line in lines]
    if wrong := set(map(len, table)) - {width}:
        raise ValueError(f"it has {wrong.pop()} fields, not {width}")
    return list(zip(*table, strict=True))


def _numbers(name: str, texts: Sequence[str]) -> list[float]:
    numbers: list[float] = list(map(int if name.endswith(COUNTS) else float, filter(None, texts)))
    if any(map(math.isnan, numbers)) or (name in NEVER_NEGATIVE and min(numbers, default=0) < 0):
        raise ValueError(f"{name} is negative or NaN")
    return numbers


def _parse(lines: Sequence[str], columns: Sequence[str]) -> Rows:
    """Convert a column at a time, which is much faster than a row at a time."""
    if not lines:
        return {}
    algorithms, problems, mus, Ts, seeds, *texts = _columns(
        lines, len(RunKey._fields) + len(columns)
    )
    plain = {name: unescape_formula(name) for name in {*algorithms, *problems}}
    names = map(plain.get, algorithms), map(plain.get, problems)
    sizes = map(int, mus), [int(T) if T else None for T in Ts]
    keys = list(map(RunKey._make, zip(*names, *sizes, map(int, seeds), strict=True)))
    values: list[Row] = [{} for _ in keys]
    for name, column in zip(columns, texts, strict=True):
        if not all(column):
            _require_no_gap(name, column, keys)
        for row, number in zip(compress(values, column), _numbers(name, column), strict=True):
            row[name] = number
    rows = dict(zip(keys, values, strict=True))
    if len(rows) < len(keys) and any(rows[k] != row for k, row in zip(keys, values, strict=True)):
        raise ValueError("two rows of one run differ")
    return rows


def _require_no_gap(name: str, column: Sequence[str], keys: Sequence[RunKey]) -> None:
    """A score is known for all seeds or for none. A gap would silently change a mean."""
    if name in ALWAYS_GIVEN:
        raise ValueError(f"{name} is empty")
    if name.startswith(CHECKPOINT) or not any(column):
        return
    scored = {run[:-1] for run in compress(keys, column)}  # everything but the seed
    for run in compress(keys, map(not_, column)):
        if run[:-1] in scored:
            raise ValueError(f"{name} is empty in the row of {run}")


def _first_damage(path: Path, lines: Sequence[str], columns: Sequence[str]) -> ValueError | None:
    rows: Rows = {}
    for number, line in enumerate(lines[1:], start=2):
        try:
            for run, values in _parse([line] if line.strip() else [], columns).items():
                if rows.setdefault(run, values) != values:
                    raise ValueError(f"it contradicts an earlier row of {run}")
        except (ValueError, csv.Error) as error:
            return ValueError(
                f"{path}, line {number} is damaged: {error}. If you delete that line, the command "
                "that made the folder will make that run again."
            )
    return None


def _fields(run: RunKey, row: Row, columns: Sequence[str]) -> list[object]:
    """Python prints the shortest digits that read back as the same float."""
    names = escape_formula(run.algorithm), escape_formula(run.problem)
    return [*names, run.mu, run.T, run.seed, *map(row.get, columns)]


def csv_text(rows: Iterable[Sequence[object]]) -> str:
    """Return rows as the lines of a CSV file."""
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()


def write_rows(folder: Path, rows: Rows, columns: Sequence[str]) -> None:
    """Replace runs.csv."""
    lines = (_fields(run, row, columns) for run, row in rows.items())
    replace_file(folder / RUNS, csv_text([(*RunKey._fields, *columns), *lines]))


def append_row(folder: Path, run: RunKey, row: Row, columns: Sequence[str]) -> None:
    """Add a row to runs.csv. Once this returns, the row survives the death of this process."""
    with (folder / RUNS).open("a", encoding="utf-8", newline="") as stream:
        stream.write(csv_text([_fields(run, row, columns)]))
