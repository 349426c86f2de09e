"""Someone's implementation, in a process of its own, as functions to call."""

import hashlib
import importlib.machinery
import os
import pickle
import shlex
import shutil
import sys
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy as np

from nimmo_ref.conformance.outcomes import Broken
from nimmo_ref.conformance.transport import protocol
from nimmo_ref.conformance.transport.process import Process, Silence
from nimmo_ref.core.arrays import Array
from nimmo_ref.core.lazy import ROOT
from nimmo_ref.core.user_code import split_target

# With -P and our folder last, the implementation imports what it would import without us.
WORKER = (
    f"import sys; sys.path.append({str(ROOT)!r}); from nimmo_ref.conformance.transport.worker import main; "
    "main()"
)


class Declined(Broken):
    """The implementation answered with an error, or does not know the problem that was named."""

    def __init__(self, what: str, reproduce: str, *, unknown: bool) -> None:
        super().__init__(what, reproduce=reproduce)
        self.unknown = unknown


class Implementation:
    """``target`` is ``file.py``, ``module`` or either with ``:name``, or a Python object."""

    def __init__(self, target: object, command: str | Sequence[str] | None, timeout: float) -> None:
        if (target is None) == (command is None):
            raise ValueError("give either an implementation in Python or a command, and not both")
        if not 0 < timeout < np.inf:
            raise ValueError(f"the timeout must be a positive number of seconds, not {timeout}")
        self.timeout = timeout
        self.sha256: str | None = None
        self.functions: list[str] = []
        self.lookalikes: list[str] = []
        self._process: Process | None = None
        self._object = None
        if command is not None:
            self._command = _checked_command(command)
            self.label = shlex.join(self._command)
            self.as_arguments = f"--command {shlex.quote(self.label)}"
        elif isinstance(target, str | os.PathLike):
            self.label = os.fspath(target)
            self._command = [sys.executable, "-P", "-c", WORKER, "text", self._located(self.label)]
            self.as_arguments = shlex.quote(self.label)
        else:
            self._object, self.as_arguments = target, ""
            self.label = str(getattr(target, "__name__", type(target).__name__))

    def _located(self, target: str) -> str:
        where, _ = split_target(target)
        if where.endswith(".py"):
            if not Path(where).is_file():
                raise ValueError(f"there is no file {where}")
            self.sha256 = hashlib.sha256(Path(where).read_bytes()).hexdigest()
            return str(Path(where).resolve()) + target.removeprefix(where)
        if not all(part.isidentifier() for part in where.split(".")) or not _importable(
            where, Path.cwd()
        ):
            raise ValueError(
                f"{target} is neither a .py file nor a module that can be imported; "
                "a program in another language is given with --command"
            )
        return target

    def start(self) -> None:
        """Start the process, if it is not running, and learn what it offers."""
        if self._process is not None:
            return
        with tempfile.TemporaryDirectory() as folder:
            command = (
                self._command if self._object is None else _command_for(self._object, Path(folder))
            )
            try:
                self._process = Process(command)
            except OSError as error:
                raise Broken(f"{self.label} cannot be started: {error.strerror}") from None
            line = self._receive("On loading, it", "")
        if line.split()[:2] != protocol.GREETING.split():
            self.close()
            if line.startswith("error "):
                raise Broken(f"On loading, it {line.removeprefix('error ')}")
            raise _noise(line, f"the greeting '{protocol.GREETING} <functions>'", "")
        names = line.split()[2:]
        self.functions = [name for name in protocol.SIGNATURES if name in names]
        self.lookalikes = [name.lstrip("?") for name in names if name not in self.functions]

    def close(self) -> None:
        if self._process is not None:
            self._process.close()
            self._process = None

    def call(
        self, function: str, *arguments: Any, evaluate: Callable[[Array], Array] | None = None
    ) -> Array:
        """Return the function's result in its right shape and free of NaN, or raise ``Broken``."""
        call = protocol.as_call(function, arguments)
        word, _, rest = self._exchange(function, arguments, evaluate, call).partition(" ")
        if word != "result":
            what = rest or "does not know that problem"
            raise Declined(f"{function} {what}", call, unknown=word == "unknown")
        values, shape = _numbers(rest, "result", call), protocol.result_shape(function, arguments)
        if shape is not None and values.size != np.prod(shape):
            raise Broken(
                f"{function} returned the wrong shape",
                expected=f"{int(np.prod(shape))} numbers, in the shape {shape}",
                actual=f"{values.size} numbers",
                reproduce=call,
            )
        if np.isnan(values).any():
            raise Broken(
                f"{function} returned NaN", actual=str(values[:8].tolist()), reproduce=call
            )
        return values if shape is None else values.reshape(shape)

    def _exchange(
        self,
        function: str,
        arguments: Sequence[Any],
        evaluate: Callable[[Array], Array] | None,
        call: str,
    ) -> str:
        """Send a request, serve its evaluations, and return its last line."""
        self.start()
        assert self._process is not None
        try:
            self._process.send(protocol.encode(function, arguments))
            while (line := self._receive(function, call)).split()[0] == "eval" and evaluate:
                values, n_var = _numbers(line.removeprefix("eval"), "eval", call), len(arguments[0])
                if values.size == 0 or values.size % n_var:
                    what = f"eval has {values.size} numbers, but a point has {n_var}"
                    raise Broken(what, reproduce=call)
                self._process.send(protocol.as_words(evaluate(values.reshape(-1, n_var))))
            if line.split()[0] not in ("result", "error", "unknown"):
                raise _noise(line, "a line that starts with result, eval, error or unknown", call)
        except BaseException:
            self.close()  # it is in the middle of something; the next call starts afresh
            raise
        return " ".join(line.split(maxsplit=1))

    def _receive(self, subject: str, call: str) -> str:
        assert self._process is not None
        try:
            return self._process.receive(self.timeout)
        except Silence as silence:
            self.close()
            raise Broken(f"{subject} {silence}", reproduce=call) from None


def _noise(line: str, expected: str, call: str) -> Broken:
    return Broken(
        "the program printed a line that is not part of the protocol",
        expected=expected,
        actual=f"{line[:200]!r}",
        diagnosis="print other things to standard error, or start their lines with #",
        reproduce=call,
    )


def _numbers(text: str, word: str, call: str) -> Array:
    try:
        return np.array(list(map(float, text.split())))
    except ValueError:
        raise _noise(
            f"{word} {text.strip()}", f"only numbers after {word}, with a decimal point", call
        ) from None


def _checked_command(command: str | Sequence[str]) -> list[str]:
    try:
        words = (
            shlex.split(command, posix=os.name == "posix") if isinstance(command, str) else command
        )
    except ValueError as error:
        raise ValueError(f"the command {command!r} cannot be split into words: {error}") from None
    if not words or not shutil.which(words[0]):
        raise ValueError(f"the command {command!r} does not start with a program that can be run")
    return list(map(os.fspath, words))


def _importable(module: str, *folders: Path) -> bool:
    """Say whether a new process would find the module's package, without importing it."""
    top = module.partition(".")[0]
    in_folder = importlib.machinery.PathFinder.find_spec(top, list(map(str, folders)))
    return bool(in_folder) or any(finder.find_spec(top, None) for finder in sys.meta_path)


def _command_for(source: object, folder: Path) -> list[str]:
    """Hand an object of this process to a worker: by name if it can be imported, else by value."""
    import cloudpickle

    home = (
        source
        if isinstance(source, ModuleType)
        else sys.modules.get(getattr(source, "__module__", ""))
    )
    by_value = home is not None and home.__name__ in sys.modules and not _importable(home.__name__)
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
    return [sys.executable, "-P", "-c", WORKER, "object", str(folder / "object")]
