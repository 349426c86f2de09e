"""MATLAB's .mat files, with their cells, structs, strings, tables and PlatEMO's objects."""

import importlib
import math
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from nimmo_ref.files.containers.errors import library_errors
from nimmo_ref.files.containers.tree import Node, arranged, numbers_node
from nimmo_ref.files.types import MAX_NUMBERS, check_size

HDF5_VERSION = 2
EXTRA = "which takes mat-io: install nimmo-ref with the extra [matlab]"


def is_matlab(path: Path, start: bytes) -> bool:
    """Say from its first 128 bytes whether a file is a .mat file. Version 4 has no signature."""
    has_signature = start.startswith(b"MATLAB") and start[126:] in (b"IM", b"MI")
    return has_signature or (path.suffix.lower() == ".mat" and start[:4].count(0) > 2)


def matlab_tree(path: Path) -> Node:
    """Return the variables of a .mat file by name."""
    variables = _load(path)
    if _is_platemo_result(result := variables.get("result")):
        variables["result"] = _last_snapshot(result)
    names = [name for name in variables if not name.startswith("__")]
    return {name: _node(variables[name], path) for name in names}


def _load(path: Path) -> dict[str, Any]:
    """SciPy reads everything but version 7.3 and objects, such as strings and tables."""
    import scipy.io

    with library_errors(path):
        is_hdf5 = scipy.io.matlab.matfile_version(str(path), appendmat=False)[0] == HDF5_VERSION
    shapes = []
    with suppress(ValueError), library_errors(path):  # whosmat fails on objects
        shapes = [shape for _, shape, _ in scipy.io.whosmat(str(path), appendmat=False)]
    check_size(sum(map(math.prod, shapes)), MAX_NUMBERS, "numbers", str(path))
    if is_hdf5:
        return _load_with_matio(path)
    with library_errors(path):
        variables: dict[str, Any] = scipy.io.loadmat(str(path), appendmat=False)
    if "__function_workspace__" in variables:  # where objects keep their data
        with suppress(ValueError):  # the plain matrices may be all that is needed
            return _load_with_matio(path)
    return variables


def _load_with_matio(path: Path) -> dict[str, Any]:
    try:
        matio = importlib.import_module("matio")
    except ImportError:
        raise ValueError(f"{path} is a version 7.3 file, {EXTRA}") from None
    with library_errors(path):
        return dict(matio.load_from_mat(str(path)))


def _is_platemo_result(result: Any) -> bool:
    """Each row of PlatEMO's cell holds a number of evaluations and the solutions at that time."""
    if not (isinstance(result, np.ndarray) and result.dtype == object and result.shape[1:] == (2,)):
        return False
    counts = [np.asarray(count) for count in result[:, 0]]
    if not all(count.size <= 1 and count.dtype.kind in "iuf" for count in counts):
        return False
    return [count.sum() for count in counts] != list(range(1, len(counts) + 1))  # those are runs


def _last_snapshot(result: Any) -> Any:
    return next((solutions for solutions in result[::-1, 1] if np.size(solutions)), None)


def _node(value: Any, path: Path, depth: int = 0) -> Node:
    """Convert what SciPy or mat-io gives. ``depth`` ends the walk through objects in a circle."""
    if depth > 30:
        return None
    if isinstance(value, str):
        return value
    if isinstance(value, int | float | np.integer | np.floating):
        return float(value)
    if hasattr(value, "to_dict"):  # a table, as a pandas frame
        return _node(value.to_dict("records"), path, depth + 1)
    if isinstance(value, list):
        return [_node(item, path, depth + 1) for item in value]
    if not isinstance(value, np.ndarray):
        fields = getattr(value, "properties", value)  # an object, or a containers.Map
        if not hasattr(fields, "items"):
            return None
        return {str(name): _node(field, path, depth + 1) for name, field in fields.items()}
    if type(value).__name__ == "MatlabOpaque":
        return ValueError(f"{path} holds MATLAB objects, such as a PlatEMO run or a table, {EXTRA}")
    if value.dtype.kind in "iuf":
        return numbers_node(np.asarray(value))
    if names := value.dtype.names:
        items: list[Any] = [{name: item[name] for name in names} for item in value.ravel("F")]
    elif value.dtype.kind in "OUT":
        items = list(np.asarray(value).ravel("F"))
    else:
        return None
    return arranged([_node(item, path, depth + 1) for item in items], value.shape)
