"""Listing the files below a folder."""

import os
import re
from pathlib import Path

MAX_FILES = 100_000
HIDDEN = (".", "~$", "__MACOSX", "__pycache__")


def files_below(folder: Path) -> list[Path]:
    """Return the files that are not hidden, with run 2 before run 10. Links are followed once."""
    if not folder.is_dir():
        advice = "; `nimmo score` reads single files" if folder.exists() else " that exists"
        raise ValueError(f"{folder} is not a folder{advice}")
    files: list[Path] = []
    visited: set[Path] = set()

    def keep_unreadable(error: OSError) -> None:
        files.append(Path(error.filename))  # so that the inventory reports it

    for parent, folders, names in os.walk(folder, onerror=keep_unreadable, followlinks=True):
        if (real := Path(parent).resolve()) in visited:
            folders.clear()
            continue
        visited.add(real)
        folders[:] = sorted(name for name in folders if not name.startswith(HIDDEN))
        files += [Path(parent, name) for name in names if not name.startswith(HIDDEN)]
        if len(files) > MAX_FILES:
            raise ValueError(f"{folder} has more than {MAX_FILES:,} files, which is the limit")
    return sorted(files, key=natural_order)


def natural_order(path: Path) -> list[str]:
    """Return a key that sorts the numbers in a path by their values."""
    return [part.zfill(20) if part.isdigit() else part for part in re.split(r"(\d+)", str(path))]
