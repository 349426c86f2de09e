"""Keeping machine code on disk, so that each function is compiled once per installation.

numba's own cache notices a change only in the file of the function that Python calls, fails on a
damaged file, and builds paths that are too long for Windows. Here each entry is one file. Its
name is a hash of everything that the code depends on, and its content starts with a checksum. An
entry that is missing, damaged or unreadable is simply compiled again.
"""

import hashlib
import pickle
import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import llvmlite
import numba
import numpy as np
import platformdirs
from numba.core import caching, compiler, serialize, sigutils

from nimmo_ref.core.atomic_files import replace_file
from nimmo_ref.fast.dependencies import fingerprint

CHECKSUM_BYTES = hashlib.sha256().digest_size
NUMBA_SETTINGS = ("BOUNDSCHECK", "LOOP_VECTORIZE", "OPT", "SLP_VECTORIZE", "USING_SVML")
_COMPILER_SOURCES = hashlib.sha256(
    b"".join(
        Path(__file__).with_name(name).read_bytes()
        for name in ("compiler.py", "lanes.py", "linking.py")
    )
).hexdigest()


class DiskCache(caching.NullCache):  # type: ignore[misc]
    """The cache of one function. numba calls these two methods before and after it compiles."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self.function = function

    def load_overload(self, signature: Any, context: Any) -> Any:
        context.refresh()
        name = self._file_name(signature, context.codegen())
        for folder in cache_folders():
            if (payload := _read_checked(folder / name)) is not None:
                return compiler.CompileResult._rebuild(context, *payload)
        _say_once("compiling the fast engine. This is done once per installation.")
        return None

    def save_overload(self, signature: Any, result: Any) -> None:
        if result.library.has_dynamic_globals:
            return  # the code holds addresses that are valid only in this process
        name, data = self._file_name(signature, result.codegen), serialize.dumps(result._reduce())
        for folder in cache_folders():
            try:
                folder.mkdir(parents=True, exist_ok=True)
                replace_file(folder / name, hashlib.sha256(data).digest() + data)
            except OSError:
                continue
            return
        _say_once(
            "the compiled code cannot be saved, so every process compiles it again. "
            "To keep it, set NUMBA_CACHE_DIR to a writable folder."
        )

    def _file_name(self, signature: Any, codegen: Any) -> str:
        key = (
            fingerprint(self.function),
            _COMPILER_SOURCES,
            [_describe_type(kind) for kind in sigutils.normalize_signature(signature)[0]],
            codegen.magic_tuple(),  # the operating system and the processor
            sys.implementation.cache_tag,
            [module.__version__ for module in (numba, llvmlite, np)],
            [repr(getattr(numba.config, setting)) for setting in NUMBA_SETTINGS],
        )
        return f"nimmo-{hashlib.sha256(repr(key).encode()).hexdigest()[:24]}.bin"


def cache_folders() -> list[Path]:
    """Return the folder in NUMBA_CACHE_DIR if that is set, or else our two usual folders."""
    if numba.config.CACHE_DIR:
        return [Path(numba.config.CACHE_DIR)]
    beside_the_package = Path(__file__).parents[1] / "__pycache__"
    return [beside_the_package, platformdirs.user_cache_path("nimmo-ref", appauthor=False)]


def _read_checked(path: Path) -> Any:
    """Return what a file holds, or None if it is missing or damaged."""
    try:
        content = path.read_bytes()
        checksum, data = content[:CHECKSUM_BYTES], content[CHECKSUM_BYTES:]
        return pickle.loads(data) if hashlib.sha256(data).digest() == checksum else None
    except (OSError, ImportError, AttributeError):
        return None


def _describe_type(kind: Any) -> object:
    """numba's name for a named tuple leaves out its fields, which the machine code relies on."""
    if hasattr(kind, "instance_class") and hasattr(kind, "fields"):
        return kind.instance_class.__module__, str(kind), kind.fields, [*map(_describe_type, kind)]
    return str(kind)


@cache
def _say_once(text: str) -> None:
    print(f"nimmo: {text}", file=sys.stderr, flush=True)
