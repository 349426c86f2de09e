"""Saving a population, in forms that ``nimmo score`` reads back bit for bit."""

import os
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from nimmo_ref.core.arrays import Array

POPULATIONS = (".csv", ".npz")
PICTURES = (".png", ".pdf", ".svg")


def check_target(path: Path | None, flag: str, suffixes: Sequence[str]) -> None:
    """Refuse a file that cannot be written before the work is done, not after."""
    if path is None:
        return
    if path.suffix.lower() not in suffixes or path.is_dir():
        raise ValueError(f"{flag} takes a file ending in {' or '.join(suffixes)}, not {path}")
    path.parent.mkdir(parents=True, exist_ok=True)
    if not os.access(path if path.exists() else path.parent, os.W_OK):
        raise ValueError(f"{flag}: there is no permission to write {path}")


def save_population(path: Path, X: Array, F: Array) -> None:
    if path.suffix.lower() == ".npz":
        with path.open("wb") as stream:
            np.savez(stream, X=X, F=F)
        return
    header = [f"{symbol}{k + 1}" for symbol, A in (("x", X), ("f", F)) for k in range(A.shape[1])]
    lines = [header, *(map(repr, row) for row in np.hstack([X, F]).tolist())]
    path.write_text("".join(",".join(line) + "\n" for line in lines), encoding="utf-8")
