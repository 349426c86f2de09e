"""Finding everything that ends up in the machine code of a function.

numba copies the functions that a function calls, and the constants that it reads, into its
machine code. They may stand in any file, so they are found from the code itself.
"""

import hashlib
from collections.abc import Callable, Iterator
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np

# Their functions are not followed. The cache's key holds their versions instead.
LIBRARIES = frozenset({"builtins", "llvmlite", "math", "numba", "numpy"})


def reachable_functions(function: Callable[..., Any]) -> list[FunctionType]:
    """Return the function, and the Python functions that it uses directly or indirectly."""
    assert isinstance(function, FunctionType)
    found = [function]
    for caller in found:  # the list grows as it is read
        for value in _used_values(caller):
            if isinstance(value, FunctionType) and not _in_library(value) and value not in found:
                found.append(value)
    return found


def fingerprint(function: Callable[..., Any]) -> str:
    """Return a hash that changes whenever the function or anything that it uses changes."""
    parts = [
        (_describe(f), _describe(f.__code__), _describe(tuple(_used_values(f))))
        for f in reachable_functions(function)
    ]
    return hashlib.sha256(repr(parts).encode()).hexdigest()


def _used_values(function: FunctionType) -> Iterator[object]:
    """Yield the globals, attributes of modules, defaults and closure values of a function."""
    names = sorted(set(_names_in(function.__code__)))
    values = [function.__globals__[name] for name in names if name in function.__globals__]
    values += [cell.cell_contents for cell in function.__closure__ or ()]
    values += function.__defaults__ or ()
    opened = set()
    for value in values:  # the list grows as it is read
        if isinstance(value, ModuleType) and not _in_library(value) and value not in opened:
            opened.add(value)
            values += [vars(value)[name] for name in names if name in vars(value)]
        # numba's compiled functions and intrinsics wrap the Python function that defines them.
        is_numbas = type(value).__module__.startswith("numba.")
        yield getattr(value, "__wrapped__", value) if is_numbas else value


def _names_in(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names_in(constant)


def _in_library(value: FunctionType | ModuleType) -> bool:
    module = value.__name__ if isinstance(value, ModuleType) else value.__module__
    return str(module).partition(".")[0] in LIBRARIES


def _describe(value: object) -> object:
    """Return a description that is the same in every process."""
    if isinstance(value, CodeType):
        return value.co_code, value.co_names, value.co_varnames, _describe(value.co_consts)
    if isinstance(value, FunctionType):
        return value.__module__, value.__qualname__, getattr(value, "compiler_options", None)
    if isinstance(value, tuple):
        return getattr(value, "_fields", ()), [_describe(item) for item in value]
    if isinstance(value, frozenset):
        return sorted(map(repr, value))
    if isinstance(value, np.ndarray):
        return value.dtype.str, value.shape, value.tobytes()
    if isinstance(value, int | float | complex | str | bytes | np.generic):
        return repr(value)
    return getattr(value, "__name__", type(value).__name__), getattr(value, "_fields", ())
