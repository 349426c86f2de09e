"""The files of a study folder. docs/reproduce.md describes the format."""

import csv
import io
import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from nimmo_ref.core.arrays import Array
from nimmo_ref.core.atomic_files import replace_file
from nimmo_ref.core.csv_safety import escape_formula, unescape_formula
from nimmo_ref.study.plan import Run

FORMAT = 1
MANIFEST, RUNS, POPULATIONS, LOCK = "manifest.json", "runs.csv", "populations.csv", ".lock"
COUNTS = ("n_evals", "n_scored", "subsets")
SCORES = ("igd", "igdx", "cr", "psp", "psp_noroot")
THINNED = ("thinned_igd", "thinned_igdx", "thinned_psp_noroot")
HEADER = (*Run._fields, *SCORES, *COUNTS, *THINNED)

Rows = dict[Run, dict[str, float]]
Populations = dict[tuple[str, str], tuple[int, Array]]  # (problem, algorithm): (seed, X)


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


def read_manifest(folder: Path) -> dict[str, Any]:
    path = folder / MANIFEST
    if not path.is_file():
        raise ValueError(f"{folder} is not a study folder: it has no {MANIFEST}")
    try:
        manifest: dict[str, Any] = json.loads(path.read_bytes())
        version = manifest["format"]
    except (ValueError, KeyError, TypeError) as error:
        raise ValueError(f"{path} is not the manifest of a study: {error!r}") from None
    if version != FORMAT:
        raise ValueError(f"{path} has format {version!r}; this nimmo-ref reads format {FORMAT}")
    return manifest


def write_manifest(folder: Path, manifest: Mapping[str, Any]) -> None:
    replace_file(folder / MANIFEST, json.dumps({"format": FORMAT, **manifest}, indent=2) + "\n")


def read_rows(folder: Path) -> Rows:
    """Return the finished runs. A last line without its line end is torn, and is left out."""
    path = folder / RUNS
    data = path.read_bytes() if path.exists() else b""
    lines = data[: data.rfind(b"\n") + 1].decode("utf-8-sig", errors="replace").split("\n")
    rows: Rows = {}
    for number, line in enumerate(lines, start=1):
        if not line.strip():
            continue
        try:
            fields = next(csv.reader([line.rstrip("\r")]))
            if number > 1:
                run, values = _parse(fields)
                if rows.setdefault(run, values) != values:
                    raise ValueError(f"it contradicts an earlier row of {run}")
            elif tuple(fields) != HEADER:
                raise ValueError(f"the header must be {','.join(HEADER)}")
        except (ValueError, csv.Error) as error:
            raise ValueError(
                f"{path}, line {number} is damaged: {error}. Delete a damaged row, and the "
                "command that made the folder makes that run again."
            ) from None
    return rows


def _parse(fields: list[str]) -> tuple[Run, dict[str, float]]:
    if len(fields) != len(HEADER):
        raise ValueError(f"it has {len(fields)} fields, not {len(HEADER)}")
    algorithm, problem, mu, T, seed = fields[:5]
    run = Run(unescape_formula(algorithm), problem, int(mu), int(T) if T else None, int(seed))
    texts = dict(zip(HEADER, fields, strict=True))
    values: dict[str, float] = {name: int(texts[name]) for name in COUNTS}
    values |= {
        name: float(texts[name]) for name in (SCORES + THINNED if run.is_thinned else SCORES)
    }
    if not all(value >= 0 for value in values.values()):
        raise ValueError("a score is negative or NaN")
    return run, values


def _fields(run: Run, values: Mapping[str, float]) -> list[object]:
    """Python prints the shortest digits that read back as the same float."""
    return [escape_formula(run.algorithm), *run[1:], *map(values.get, HEADER[len(run) :])]


def _lines(rows: Iterable[Sequence[object]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()


def write_rows(folder: Path, rows: Rows) -> None:
    replace_file(folder / RUNS, _lines([HEADER, *(_fields(*row) for row in rows.items())]))


def append_row(folder: Path, run: Run, values: Mapping[str, float]) -> None:
    """The row is with the system when this returns, so it survives the death of this process."""
    with (folder / RUNS).open("a", encoding="utf-8", newline="") as stream:
        stream.write(_lines([_fields(run, values)]))


def write_populations(folder: Path, populations: Populations) -> None:
    rows = [(*key, seed, *x) for key, (seed, X) in populations.items() for x in X.tolist()]
    replace_file(
        folder / POPULATIONS, _lines([("problem", "algorithm", "seed", "x1", "x2"), *rows])
    )


def read_populations(folder: Path) -> Populations:
    path = folder / POPULATIONS
    lines = path.read_text(encoding="utf-8-sig").splitlines()[1:] if path.exists() else []
    points: dict[tuple[str, str, int], list[tuple[float, float]]] = {}
    for number, fields in enumerate(csv.reader(lines), start=2):
        try:
            problem, algorithm, seed, x1, x2 = fields
            points.setdefault((problem, algorithm, int(seed)), []).append((float(x1), float(x2)))
        except ValueError as error:
            raise ValueError(f"{path}, line {number} is damaged: {error}") from None
    return {key[:2]: (key[2], np.array(X)) for key, X in points.items()}
