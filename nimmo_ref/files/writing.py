"""Saving a population in a form that ``nimmo score`` reads back exactly."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from nimmo_ref.core.arrays import Array
from nimmo_ref.files.types import UNFINISHED_ARRAY, UNFINISHED_COMMENT

POPULATIONS = (".csv", ".npz")
PICTURES = (".png", ".pdf", ".svg")


def check_target(path: Path | None, flag: str, suffixes: Sequence[str]) -> None:
    """Check that a file can be written, so that a mistake shows before the work is done.

    Parameters
    ----------
    path
        The file. Its folder is created if it is missing. None means that no file is wanted.
    flag
        The option that named the file, for the error message.
    suffixes
        The endings that the file's name may have.
    """
    if path is None:
        return
    if path.suffix.lower() not in suffixes or path.is_dir():
        raise ValueError(f"{flag} takes a file ending in {' or '.join(suffixes)}, not {path}")
    path.parent.mkdir(parents=True, exist_ok=True)
    if not os.access(path if path.exists() else path.parent, os.W_OK):
        raise ValueError(f"{flag}: there is no permission to write {path}")


def save_population(path: Path, X: Array, F: Array, partial: bool = False) -> None:
    """Save a population as .npz if the path ends so, and otherwise as CSV.

    Parameters
    ----------
    path
        The file to write.
    X, F
        The variables and the objectives, with a solution in each row.
    partial
        Mark the file as the population of an unfinished run. A CSV file gets a comment as its
        first line, and an .npz file one more array. ``nimmo score`` mentions the mark in a note.
    """
    if path.suffix.lower() == ".npz":
        mark: dict[str, Any] = {UNFINISHED_ARRAY: True} if partial else {}
        with path.open("wb") as stream:
            np.savez(stream, X=X, F=F, **mark)
        return
    header = [f"{symbol}{k + 1}" for symbol, A in (("x", X), ("f", F)) for k in range(A.shape[1])]
    rows = [header, *(map(repr, row) for row in np.hstack([X, F]).tolist())]
    lines = [UNFINISHED_COMMENT] * partial + [",".join(row) for row in rows]
    path.write_text("".join(f"{line}\n" for line in lines), encoding="utf-8")
