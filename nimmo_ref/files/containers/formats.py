"""MATLAB, NumPy and Excel files. No pickle is ever loaded."""

import math
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from nimmo_ref.files.numbers import Cell, is_number
from nimmo_ref.files.tables.cells import Table
from nimmo_ref.files.tables.runs import runs_of
from nimmo_ref.files.tables.text import Row, tidy
from nimmo_ref.files.types import (
    MAX_BYTES,
    MAX_NUMBERS,
    UNFINISHED_ARRAY,
    UNFINISHED_NOTE,
    Block,
    Found,
    Hints,
    refuse_if_beyond,
)

NAMES = {
    "x": ("x", "ps", "var", "vars", "variables", "dec", "decs", "popdec"),
    "f": ("f", "pf", "fun", "obj", "objs", "objectives", "popobj"),
}
UNREADABLE = {
    b"\x80": "a pickle, which could run code if loaded; save it as .npz or .csv",
    b"\xd0\xcf\x11\xe0": "an old or encrypted Excel file; save it as .xlsx or .csv",
    b"\x1f\x8b": "compressed with gzip; unpack it",
}


def binary_runs(path: Path, hints: Hints) -> list[Found] | None:
    """Return the runs, or None if the content is not of one of these formats."""
    with path.open("rb") as stream:
        start = stream.read(128)
    for magic, what in UNREADABLE.items():
        if start.startswith(magic) and (magic != b"\x80" or start[1:2] in b"\x02\x03\x04\x05"):
            raise ValueError(f"{path} is {what}")
    if start.startswith(b"\x93NUMPY"):
        with _reading(path):
            array = np.load(path, mmap_mode="r", allow_pickle=False)  # a map trusts no stated size
        return _of_arrays({"": array}, str(path), hints)
    if start.startswith(b"PK\x03\x04"):
        return _of_zip(path, hints)
    is_matlab = start.startswith(b"MATLAB") and start[126:] in (b"IM", b"MI")
    if is_matlab or (path.suffix.lower() == ".mat" and start[:4].count(0) > 2):
        return _of_matlab(path, hints)
    return None


@contextmanager
def _reading(path: Path) -> Iterator[None]:
    """The libraries raise almost any kind of error for a damaged file."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except Exception as error:
        if "pickle" in str(error) or "Python objects" in str(error):
            raise ValueError(
                f"{path} holds pickled objects, which are never loaded; save arrays of numbers"
            ) from None
        raise ValueError(
            f"{path} is damaged or cannot be read: {type(error).__name__}: {error}"
        ) from None


def _of_zip(path: Path, hints: Hints) -> list[Found]:
    with _reading(path), zipfile.ZipFile(path) as archive:
        members = {member.filename: member.file_size for member in archive.infolist()}
    refuse_if_beyond(sum(members.values()), MAX_BYTES, "bytes when unpacked", str(path))
    if "xl/workbook.xml" in members:
        return _of_workbook(path, hints)
    if not all(name.endswith(".npy") for name in members):
        raise ValueError(f"{path} is a zip file, but neither .npz nor .xlsx")
    with _reading(path), np.load(path, allow_pickle=False) as archive:
        wanted = [name for name in archive.files if name.lower() in NAMES["x"] + NAMES["f"]]
        arrays = {
            name: archive[name]
            for name in (wanted if wanted and not hints.sheet else archive.files)
        }
    runs = _of_arrays(arrays, str(path), hints)
    for run in runs:
        run.notes += [UNFINISHED_NOTE] * (f"{UNFINISHED_ARRAY}.npy" in members)
    return runs


def _choose(names: Iterable[str], asked: str | None, source: str, kind: str) -> str:
    listed = list(names)
    chosen = [name for name in listed if asked is None or name.casefold() == asked.casefold()]
    if len(chosen) == 1:
        return chosen[0]
    if not listed:
        raise ValueError(f"{source} holds no numbers")
    lack = f"no {kind} {asked!r}" if asked else f"several {kind}s of numbers"
    raise ValueError(f"{source} has {lack}; choose one of {', '.join(listed)} with --sheet")


def _of_workbook(path: Path, hints: Hints) -> list[Found]:
    import openpyxl

    def as_cell(value: object) -> Cell:
        is_numeric = isinstance(value, int | float) and not isinstance(value, bool)
        return float(value) if is_numeric else tidy("" if value is None else str(value)).strip()  # type: ignore[arg-type]

    sheets: dict[str, list[Row]] = {}
    with _reading(path), path.open("rb") as stream:
        for sheet in openpyxl.load_workbook(stream, read_only=True, data_only=True).worksheets:
            sheet.reset_dimensions()  # some writers state them wrongly
            rows = sheets[sheet.title] = []
            for line, values in enumerate(sheet.iter_rows(values_only=True), start=1):
                last = max(
                    (k for k, value in enumerate(values) if as_cell(value) != ""), default=-1
                )
                rows.append(Row(line, [as_cell(value) for value in values[: last + 1]]))

    def has_points(rows: list[Row]) -> bool:
        return any(sum(map(is_number, row.cells)) > 1 for row in rows)

    tables = [name for name, rows in sheets.items() if has_points(rows)]
    name = _choose(sheets if hints.sheet or not tables else tables, hints.sheet, str(path), "sheet")
    source = f"{path}, sheet {name}" if len(sheets) > 1 else str(path)
    return runs_of(Table(sheets[name], source, None, hints))


def _of_matlab(path: Path, hints: Hints) -> list[Found]:
    import scipy.io

    with _reading(path):
        is_hdf5 = scipy.io.matlab.matfile_version(str(path), appendmat=False)[0] == 2
        listed = [] if is_hdf5 else scipy.io.whosmat(str(path), appendmat=False)
    refuse_if_beyond(
        sum(math.prod(shape) for _, shape, _ in listed), MAX_NUMBERS, "numbers", str(path)
    )
    if is_hdf5 or any(name == "result" and kind == "cell" for name, _, kind in listed):
        try:
            import matio
        except ImportError:
            raise ValueError(
                f"{path} is a PlatEMO run or a version 7.3 file, which takes mat-io: "
                "install nimmo-ref with the extra [matlab]"
            ) from None
        with _reading(path):
            variables = matio.load_from_mat(str(path))
    else:
        with _reading(path):
            variables = scipy.io.loadmat(str(path), appendmat=False)
    if (
        "result" in variables
        and not hints.sheet
        and np.asarray(variables["result"]).dtype == object
    ):
        return _of_platemo(np.asarray(variables["result"]), str(path), hints)
    return _of_arrays(
        {k: v for k, v in variables.items() if not k.startswith("__")}, str(path), hints
    )


def _of_platemo(snapshots: Any, source: str, hints: Hints) -> list[Found]:
    """Each row is a number of evaluations and the solutions at that time."""
    try:
        final = [row[1] for row in snapshots if np.size(row[1])][-1]
        solutions = [solution.properties for solution in np.asarray(final).flat]
        arrays = {
            key: np.vstack([solution[key] for solution in solutions]) for key in ("dec", "obj")
        }
    except (AttributeError, IndexError, KeyError, TypeError, ValueError):
        raise ValueError(
            f"{source}: `result` is not PlatEMO's cell of evaluations and solutions"
        ) from None
    return _of_arrays(arrays, source, hints)


def _of_arrays(arrays: Mapping[str, Any], source: str, hints: Hints) -> list[Found]:
    """Take the arrays with the usual names for X and F, or else the only matrix."""
    numeric = {
        k: v for k, v in arrays.items() if isinstance(v, np.ndarray) and v.dtype.kind in "iuf"
    }
    named = {symbol: [name for name in numeric if name.lower() in NAMES[symbol]] for symbol in "xf"}
    if "" in numeric:
        named = {"unnamed": [""]}
    elif hints.sheet or not any(named.values()):
        matrices = [name for name, array in numeric.items() if array.size > 1 or hints.sheet]
        name = _choose(matrices, hints.sheet, source, "array")
        named = {next((s for s in "xf" if name in named[s]), "unnamed"): [name]}
    chosen = {role: _choose(names, None, source, "array") for role, names in named.items() if names}
    runs = {
        role: _blocks(numeric[name], f"{source}, {name}" if name else source)
        for role, name in chosen.items()
    }
    if len({len(blocks) for blocks in runs.values()}) > 1:
        raise ValueError(
            f"{source}: {' and '.join(chosen.values())} hold different numbers of runs"
        )
    paired = chosen.get("x", "").lower() != "ps"  # the CEC kits sample the set and the front apart
    parts = [dict(zip(runs, blocks, strict=True)) for blocks in zip(*runs.values(), strict=True)]
    return [
        Found(
            run.get("x"),
            run.get("f"),
            run.get("unnamed"),
            f"run {k}" if len(parts) > 1 else None,
            paired,
        )
        for k, run in enumerate(parts, start=1)
    ]


def _blocks(array: Any, source: str) -> list[Block]:
    """A vector is one point, and the first of three axes counts the runs."""
    if not 1 <= array.ndim <= 3 or array.size == 0:
        raise ValueError(f"{source} has the shape {array.shape}, which holds no set of points")
    values = np.array(array, dtype=float, ndmin=2)
    if values.ndim == 2:
        return [Block(values, source)]
    return [Block(matrix, f"{source}, run {k}") for k, matrix in enumerate(values, start=1)]
