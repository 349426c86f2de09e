"""Fingerprints of a user's code, so that runs of an old and a new version are never mixed."""

import ast
import dis
import hashlib
import inspect
import sys
import sysconfig
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import partial
from pathlib import Path
from types import CodeType, FunctionType, MethodType, ModuleType
from typing import Any

import numpy as np

from nimmo_ref.core.user_code import OUR_PACKAGES

CONSTANTS = (bool, int, float, complex, str, bytes, type(None), np.generic)
DEEPEST = 8  # how many references are followed from the object


def fingerprint_of_file(path: Path) -> str:
    """Return a hash of a Python file, and of the files in its folder that it imports."""
    texts = (file.read_bytes().replace(b"\r\n", b"\n") for file in _with_imports(path))
    return hashlib.sha256(b"\0".join(texts)).hexdigest()[:16]


def fingerprint(value: object) -> str:
    """Return a hash of a function or another object, and of the user's code that it refers to.

    A function from a module counts with its whole file. A function from a script or notebook
    counts with its own code and the global values that it uses, as the rest of a script changes
    whenever the study is extended. Lists, sets and writable arrays are left out, because they
    often serve to log a run.
    """
    return hashlib.sha256("\0".join(_facts(value, set(), DEEPEST)).encode()).hexdigest()[:16]


def _facts(value: object, seen: set[int], depth: int) -> Iterator[str]:
    if isinstance(value, CONSTANTS):
        yield repr(value)
        return
    if id(value) in seen or depth == 0:
        return
    seen.add(id(value))
    parts: list[object] = []
    if isinstance(value, np.ndarray):
        if not value.flags.writeable:  # such as the bounds of a problem
            yield repr(value.tolist())
    elif isinstance(value, tuple):
        parts = list(value)
    elif isinstance(value, partial):
        parts = [value.func, *value.args, *_items(value.keywords)]
    elif isinstance(value, MethodType):
        parts = [value.__func__, value.__self__]
    elif isinstance(value, ModuleType):
        if (file := getattr(value, "__file__", None)) and _is_users(file):
            yield fingerprint_of_file(Path(file))
    elif isinstance(value, FunctionType):
        yield value.__qualname__
        parts = _parts_of_function(value)
    elif isinstance(value, type):
        yield value.__qualname__
        own = [base for base in value.__mro__ if _is_users_class(base)]
        parts = [part for base in own for part in _items(vars(base))]
    elif hasattr(value, "py_func"):  # compiled with numba
        parts = [value.py_func]
    else:
        parts = [type(value), *_items(getattr(value, "__dict__", {}))]
    for part in parts:
        yield from _facts(part, seen, depth - 1)


def _items(names: Mapping[Any, object]) -> list[object]:
    """Return names and values in turn, without Python's own entries, such as ``__module__``."""
    pairs = [(k, v) for k, v in names.items() if callable(v) or not str(k).startswith("__")]
    return [part for pair in pairs for part in pair]


def _parts_of_function(function: FunctionType) -> list[object]:
    code = function.__code__
    parts: list[object] = [*(function.__defaults__ or ()), *_items(function.__kwdefaults__ or {})]
    steps = (step for block in _blocks(code) for step in dis.get_instructions(block))
    # A variable that the function assigns to is its state, such as a counter, and no setting.
    assigned = {step.argval for step in steps if step.opname in ("STORE_DEREF", "STORE_GLOBAL")}
    for name, cell in zip(code.co_freevars, function.__closure__ or (), strict=True):
        with suppress(ValueError):  # the variable has no value yet
            parts += [] if name in assigned else [cell.cell_contents]
    if not _is_users(code.co_filename):
        return parts
    module = sys.modules.get(function.__module__)
    if function.__module__ != "__main__" and module and Path(code.co_filename).is_file():
        return [*parts, code.co_firstlineno, fingerprint_of_file(Path(code.co_filename))]
    for block in _blocks(code):
        parts += [block.co_code, *block.co_names]
        parts += [constant for constant in block.co_consts if not inspect.iscode(constant)]
        for name in block.co_names:
            used = None if name in assigned else function.__globals__.get(name)
            parts += _items(used) if isinstance(used, dict) else [used]
    return parts


def _blocks(code: CodeType) -> Iterator[CodeType]:
    yield code
    for inner in filter(inspect.iscode, code.co_consts):
        yield from _blocks(inner)


def _is_users_class(kind: type) -> bool:
    module = sys.modules.get(kind.__module__)
    file = getattr(module, "__file__", None)
    return module is None or kind.__module__ == "__main__" or bool(file and _is_users(file))


def _is_users(file: str) -> bool:
    path = Path(file)
    installed = (Path(sysconfig.get_path("stdlib")), *OUR_PACKAGES)
    in_library = {"site-packages", "dist-packages"} & {*path.parts} or file.startswith("<frozen")
    return not in_library and not any(path.is_relative_to(folder) for folder in installed)


def _with_imports(path: Path) -> list[Path]:
    files = [path]
    for file in files:  # the list grows as imports are found
        for stem in _imported(file, path.parent):
            for candidate in (stem.with_name(f"{stem.name}.py"), stem / "__init__.py"):
                if candidate.is_file() and candidate not in files and _is_users(str(candidate)):
                    files.append(candidate)
    return files


def _imported(file: Path, root: Path) -> Iterator[Path]:
    """Yield where the modules that a file imports would be, if they were the user's."""
    try:
        tree = ast.parse(file.read_bytes())
    except (SyntaxError, ValueError):  # a compiled extension, which counts by its bytes alone
        return
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (root.joinpath(*alias.name.split(".")) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            start = file.parents[node.level - 1] if 0 < node.level < len(file.parents) else root
            package = start.joinpath(*(node.module or "").split("."))
            yield from (package, *(package / alias.name for alias in node.names))
