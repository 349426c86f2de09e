"""The decorators that hand functions to numba, and the cache of what it compiles."""

import hashlib
import sys
import tempfile
import threading
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import platformdirs
from numba.core import event
from numba.extending import register_jitable

import problems

Function = TypeVar("Function", bound=Callable[..., Any])

_PACKAGE = Path(__file__).parent.parent
_ENTRY_POINTS: list[Any] = []
_DECORATING = threading.Lock()


def compiled(function: Function) -> Function:
    """Compile a function that Python calls, and keep its machine code on disk."""
    # numba reads its setting as it decorates; other users of numba must not see it.
    with _DECORATING:
        folder = _cache_folder(Path(function.__code__.co_filename).parent)
        theirs, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder or "")
        try:
            dispatcher = numba.njit(function, cache=bool(folder), error_model="numpy", nogil=True)
        finally:
            numba.config.CACHE_DIR = theirs
    _ENTRY_POINTS.append(dispatcher)
    return cast(Function, dispatcher)


def kernel(function: Function) -> Function:
    """Let compiled code call a function, with Python's own arithmetic.

    A kernel creates no array, so it is spared the counting of references.
    """
    register_jitable(_nrt=False, error_model="numpy", fastmath=False)(function)
    return function


def reordering_kernel(function: Function) -> Function:
    """Like ``kernel``, but sums, minima and maxima may be taken in any order, to vectorise."""
    freedoms = {"reassoc", "contract", "nnan", "nsz"}
    register_jitable(_nrt=False, error_model="numpy", fastmath=freedoms)(function)
    return function


@cache
def _cache_folder(home: Path) -> Path | None:
    """Return a writable folder for code compiled from the sources in ``home``, if there is one.

    numba notices a change only in the file of the function that Python calls, not in the kernels
    below it. So the folder is named after all the sources that can end up in that code.
    """
    folders = sorted({home, _PACKAGE / "fast", Path(problems.__file__).parent})
    sources = [path for folder in folders for path in sorted(folder.glob("*.py"))]
    digest = hashlib.sha256()
    for path in [*sources, _PACKAGE / "fitness.py", _PACKAGE / "variation.py"]:
        digest.update(path.read_bytes())
    roots = [numba.config.CACHE_DIR, home / "__pycache__", platformdirs.user_cache_dir("nimmo-ref")]
    for root in filter(None, roots):
        folder = Path(root, f"nimmo-{digest.hexdigest()[:16]}")
        try:
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
        except OSError:
            continue
        return folder
    return None


class _Announcer(event.Listener):  # type: ignore[misc]
    """Explains the pause, once per process, when something of ours is not in the cache."""

    said = False

    def on_start(self, happening: Any) -> None:
        if not self.said and happening.data["dispatcher"] in _ENTRY_POINTS:
            self.said = True
            if _cache_folder(_PACKAGE / "fast"):
                note = "This is done once per installation."
            else:
                note = "Set NUMBA_CACHE_DIR to a writable folder to keep the result."
            print(f"nimmo: compiling the fast engine. {note}", file=sys.stderr, flush=True)

    def on_end(self, happening: Any) -> None:
        """The pause is over; there is nothing to add."""


event.register("numba:compile", _Announcer())
