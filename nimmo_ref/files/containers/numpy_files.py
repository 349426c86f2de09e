"""NumPy's .npy and .npz files. No pickle is ever loaded."""

from pathlib import Path
from typing import Any

import numpy as np

from nimmo_ref.files.containers.errors import library_errors
from nimmo_ref.files.containers.tree import Node


def npy_tree(path: Path) -> Node:
    """Return the array in an .npy file."""
    with library_errors(path):
        # A memory map does not trust the size that the file states.
        return _node(np.array(np.load(path, mmap_mode="r", allow_pickle=False)))


def npz_tree(path: Path) -> Node:
    """Return the arrays in an .npz file by name. One that cannot be loaded becomes its error."""
    tree: dict[str, Node] = {}
    with path.open("rb") as stream:
        with library_errors(path):
            archive = np.load(stream, allow_pickle=False)
        for name in archive.files:
            try:
                with library_errors(path):
                    tree[name] = _node(archive[name])
            except ValueError as error:
                tree[name] = error
    return tree


def _node(array: Any) -> Node:
    if fields := array.dtype.names:
        return [{name: _node(np.asarray(row[name])) for name in fields} for row in array.flat]
    if array.dtype.kind in "iuf":
        return array if array.ndim else float(array)
    return str(array.item()) if array.dtype.kind == "U" and array.size == 1 else None
