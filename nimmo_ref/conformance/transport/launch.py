"""How each kind of implementation is started: Python, MATLAB, or a program of its own."""

import hashlib
import importlib.machinery
import os
import pickle
import re
import shutil
import sys
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from types import ModuleType
from typing import NamedTuple

from nimmo_ref.conformance.outcomes import Broken
from nimmo_ref.conformance.transport import command_line
from nimmo_ref.conformance.transport.process import FileProcess, Process
from nimmo_ref.core.lazy import ROOT
from nimmo_ref.core.user_code import split_target

# With -P and our folder last, the implementation imports what it would import without us.
PYTHON_WORKER = (
    sys.executable,
    "-P",
    "-c",
    f"import sys; sys.path.append({str(ROOT)!r}); "
    "from nimmo_ref.conformance.transport.worker import main; main()",
)
MATLAB_ADAPTER = Path(__file__).parent / "matlab"
MATLAB_PROGRAMS = ("matlab", "octave-cli", "octave")  # the first that is installed is taken


class Launcher(NamedTuple):
    """Starts an implementation.

    Attributes
    ----------
    label
        What reports call it.
    arguments
        The arguments of ``nimmo validate`` that name it. An object has none.
    sha256
        The digest of its file, if it is one.
    start
        Takes the timeout, and a folder that lasts until the program has greeted us.
    """

    label: str
    arguments: list[str]
    sha256: str | None
    start: Callable[[float, Path], Process]


def launcher_for(target: object, command: str | Sequence[str] | None) -> Launcher:
    """Return the launcher for the two arguments of ``validate``, or raise ``ValueError``."""
    text = os.fspath(target) if isinstance(target, str | os.PathLike) else None
    if text is not None and text.endswith(".m"):
        return _matlab_function(text, command)
    if (target is None) == (command is None):
        raise ValueError(
            "name the implementation to check: either a .py file, a module or a .m file, "
            "or else a program with --command"
        )
    if command is not None:
        words = command_line.checked_command(command)
        label = command_line.join(words)
        return Launcher(label, ["--command", label], None, partial(_start_program, words))
    if text is not None:
        return _python_source(text)
    label = str(getattr(target, "__name__", type(target).__name__))
    return Launcher(label, [], None, partial(_start_object, target))


def _start_program(words: Sequence[str], timeout: float, _: Path) -> Process:
    return Process(words, timeout)


def _digest(file: str) -> str:
    if not Path(file).is_file():
        raise ValueError(f"there is no file {file}")
    return hashlib.sha256(Path(file).read_bytes()).hexdigest()


def _matlab_function(file: str, command: str | Sequence[str] | None) -> Launcher:
    sha256, path = _digest(file), Path(file).resolve()
    if not re.fullmatch(r"[A-Za-z]\w*", path.stem, re.ASCII):
        raise ValueError(
            f"MATLAB cannot call {file}: the name of a function's file must start with a letter, "
            "and have only letters, digits and underscores"
        )
    program = command or list(filter(shutil.which, MATLAB_PROGRAMS))[:1]
    if not program:
        raise ValueError(
            f"{file} needs MATLAB or Octave, but neither is on the PATH. "
            "Give the path of the program with --command"
        )
    words = command_line.checked_command(program)
    arguments = [file, *(["--command", command_line.join(words)] if command else [])]
    is_octave = "octave" in Path(words[0]).name.lower()
    words += ["--no-gui", "--no-history", "--quiet", "--eval"] if is_octave else ["-batch"]
    words.append("addpath(getenv('NIMMO_ADAPTER')); nimmo_serve")
    # Paths go through the environment, where no character needs quoting.
    environment = {"NIMMO_ADAPTER": str(MATLAB_ADAPTER), "NIMMO_FUNCTION": str(path)}
    return Launcher(
        file, arguments, sha256, lambda timeout, _: FileProcess(words, timeout, environment)
    )


def _python_source(target: str) -> Launcher:
    where, _ = split_target(target)
    if where.endswith(".py"):
        sha256, located = _digest(where), str(Path(where).resolve()) + target.removeprefix(where)
    elif all(map(str.isidentifier, where.split("."))) and _is_importable(where, Path.cwd()):
        sha256, located = None, target
    else:
        raise ValueError(
            f"{target} is neither a .py file, a .m file nor a module that can be imported. "
            "A program in another language is given with --command"
        )
    start = partial(_start_program, [*PYTHON_WORKER, "text", located])
    return Launcher(target, [target], sha256, start)


def _is_importable(module: str, *folders: Path) -> bool:
    """Say whether a new process would find the module's package, without importing it."""
    top = module.partition(".")[0]
    in_folder = importlib.machinery.PathFinder.find_spec(top, list(map(str, folders)))
    return bool(in_folder) or any(finder.find_spec(top, None) for finder in sys.meta_path)


def _start_object(source: object, timeout: float, folder: Path) -> Process:
    """Hand an object of this process to a worker: by name if it can be imported, else by value."""
    import cloudpickle

    home = (
        source
        if isinstance(source, ModuleType)
        else sys.modules.get(getattr(source, "__module__", ""))
    )
    by_value = (
        home is not None and home.__name__ in sys.modules and not _is_importable(home.__name__)
    )
    if by_value:
        cloudpickle.register_pickle_by_value(home)
    try:
        (folder / "object").write_bytes(pickle.dumps(sys.path) + cloudpickle.dumps(source))
    except (pickle.PicklingError, TypeError, ValueError) as error:
        raise Broken(
            f"it cannot be sent to a worker process ({error}); give the path of its file"
        ) from None
    finally:
        if by_value:
            cloudpickle.unregister_pickle_by_value(home)
    return Process([*PYTHON_WORKER, "object", str(folder / "object")], timeout)
