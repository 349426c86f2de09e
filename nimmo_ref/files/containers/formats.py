"""Opening a result file of any format. The format is taken from the content."""

import zipfile
from pathlib import Path

from nimmo_ref.files.containers.errors import library_errors
from nimmo_ref.files.containers.json_text import json_tree
from nimmo_ref.files.containers.matlab import is_matlab, matlab_tree
from nimmo_ref.files.containers.numpy_files import npy_tree, npz_tree
from nimmo_ref.files.containers.octave_text import is_octave_text, octave_tree
from nimmo_ref.files.containers.tree import Contents, Leaf, leaves_of
from nimmo_ref.files.containers.workbook import workbook_tree
from nimmo_ref.files.tables.cells import Table
from nimmo_ref.files.tables.large import plain_runs
from nimmo_ref.files.tables.logs import declared_runs
from nimmo_ref.files.tables.runs import runs_of
from nimmo_ref.files.tables.text import decode, rows_of
from nimmo_ref.files.types import (
    MAX_BYTES,
    UNFINISHED_ARRAY,
    UNFINISHED_NOTE,
    Found,
    Hints,
    check_size,
)

# The first bytes of formats that are not read, and what to do about them.
UNREADABLE = {
    tuple(bytes([0x80, protocol]) for protocol in range(2, 6)): (
        "a pickle, which could run code if it were loaded; save it as .npz or .csv"
    ),
    (b"\xd0\xcf\x11\xe0",): "an old or encrypted Excel file; save it as .xlsx or .csv",
    (b"\x1f\x8b",): "compressed with gzip; unpack it, or, if R saved it, use write.csv",
    (b"Octave-1-",): "in Octave's own binary format; save it with `save -v7`",
    (b"\x89HDF",): "an HDF5 file that MATLAB did not write; save it as .mat (-v7), .npz or .csv",
    (b"PAR1",): "a Parquet file; save it as .csv",
}


def contents_of(path: Path, hints: Hints, *, may_split: bool = True) -> Contents:
    """Return the matrices and tables in a file, before any of them is chosen.

    Parameters
    ----------
    path
        The file.
    hints
        The user's settings.
    may_split
        Whether empty lines may separate runs, when the hints do not say.
    """
    if path.is_dir():
        raise ValueError(f"{path} is a folder; `nimmo compare` reads folders")
    if not path.is_file():
        raise ValueError(f"{path} is not a file that exists")
    check_size(path.stat().st_size, MAX_BYTES, "bytes", str(path))
    with path.open("rb") as stream:
        start = stream.read(128)
    for magics, what in UNREADABLE.items():
        if start.startswith(magics):
            raise ValueError(f"{path} is {what}")
    if start.startswith(b"\x93NUMPY"):
        return Contents(path, leaves_of(npy_tree(path), path, hints))
    if start.startswith(b"PK\x03\x04"):
        return _of_zip(path, hints)
    if is_matlab(path, start):
        return Contents(path, leaves_of(matlab_tree(path), path, hints), is_matlab=True)
    if is_octave_text(start):
        return Contents(path, leaves_of(octave_tree(path), path, hints), is_matlab=True)
    return _of_text(path, hints, may_split)


def _of_zip(path: Path, hints: Hints) -> Contents:
    with library_errors(path), zipfile.ZipFile(path) as archive:
        members = {member.filename: member.file_size for member in archive.infolist()}
    check_size(sum(members.values()), MAX_BYTES, "bytes when unpacked", str(path))
    if "xl/workbook.xml" in members:
        return Contents(path, leaves_of(workbook_tree(path), path, hints), item="sheet")
    if not all(name.endswith(".npy") for name in members):
        raise ValueError(f"{path} is a zip file, but neither .npz nor .xlsx")
    notes = (UNFINISHED_NOTE,) if f"{UNFINISHED_ARRAY}.npy" in members else ()
    return Contents(path, leaves_of(npz_tree(path), path, hints), notes=notes)


def _of_text(path: Path, hints: Hints, may_split: bool) -> Contents:
    runs: list[Found] | None = plain_runs(path, hints)
    if runs is None:
        text = decode(path.read_bytes(), str(path), hints.encoding)
        if (tree := json_tree(text, path)) is not None:
            return Contents(path, leaves_of(tree, path, hints))
        rows, separator = rows_of(text, str(path), hints)
        table = Table(rows, str(path), separator, hints)
        runs = declared_runs(table) or runs_of(table, may_split=may_split)
    return Contents(path, [Leaf((), run, run.stated) for run in runs])
