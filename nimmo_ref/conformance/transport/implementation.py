"""Someone's implementation, running in a process of its own, as functions that we can call."""

import math
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from nimmo_ref.conformance.outcomes import Broken
from nimmo_ref.conformance.transport import protocol
from nimmo_ref.conformance.transport.launch import launcher_for
from nimmo_ref.conformance.transport.process import Process, Silence
from nimmo_ref.core.arrays import Array

Evaluate = Callable[[list[float]], Sequence[float]]  # from one point to its objectives


class Declined(Broken):
    """The implementation answered with an error, or with ``unknown`` for a problem it lacks."""

    is_unknown = False


class ReturnedNaN(Broken):
    """The result has the right shape, but some of its numbers are NaN."""


class Implementation:
    """The functions of an implementation. Its process starts at the first call.

    Parameters
    ----------
    target, command, timeout
        As for ``validate``.

    Attributes
    ----------
    functions
        The functions of the interface that it offers.
    lookalikes
        What it offers under a wrong name, or with other parameters than the interface's.
    """

    def __init__(self, target: object, command: str | Sequence[str] | None, timeout: float) -> None:
        self.launcher = launcher_for(target, command)
        if not 0 < timeout < math.inf:
            raise ValueError(f"the timeout must be a positive number of seconds, not {timeout}")
        self.label, self.timeout = self.launcher.label, timeout
        self.functions: list[str] = []
        self.lookalikes: list[str] = []
        self._process: Process | None = None

    def start(self) -> None:
        """Start the process, if it is not running, and learn what it offers."""
        if self._process is not None:
            return
        with tempfile.TemporaryDirectory() as folder:
            try:
                self._process = self.launcher.start(self.timeout, Path(folder))
            except OSError as error:
                raise Broken(f"{self.label} cannot be started: {error.strerror}") from None
            line = self._receive("On loading, it")
        if line.split()[:2] != protocol.GREETING.split():
            self.close()
            if line.startswith("error "):
                raise Broken(f"On loading, it {line.removeprefix('error ')}")
            raise _stray_line(line, f"the greeting '{protocol.GREETING} <functions>'")
        names = line.split()[2:]
        self.functions = [name for name in protocol.SIGNATURES if name in names]
        self.lookalikes = [name.lstrip("?") for name in names if name not in self.functions]

    def close(self) -> None:
        """End the process. A later call starts it again."""
        if self._process is not None:
            self._process.close()
            self._process = None

    def call(self, function: str, *arguments: Any, evaluate: Evaluate | None = None) -> Array:
        """Call a function of the implementation.

        Parameters
        ----------
        function, *arguments
            The name and the arguments, as ``protocol.SIGNATURES`` lists them.
        evaluate
            The problem that ``optimize`` is to solve.

        Returns
        -------
        numpy.ndarray
            The result, in its right shape and free of NaN. Any other answer raises ``Broken``.
        """
        try:
            return _result(function, arguments, self._exchange(function, arguments, evaluate))
        except Broken as broken:
            broken.details["reproduce"] = protocol.as_call(function, arguments)
            raise

    def _exchange(self, function: str, arguments: Sequence[Any], evaluate: Evaluate | None) -> str:
        """Send a request, answer its evaluations, and return its last line."""
        self.start()
        assert self._process is not None
        try:
            self._process.send(protocol.encode(function, arguments))
            while (words := (line := self._receive(function)).split())[0] == "eval" and evaluate:
                values, n_var = _numbers(words), len(arguments[0])
                if not values or len(values) % n_var:
                    raise Broken(f"eval has {len(values)} numbers, but a point has {n_var}")
                points = (values[k : k + n_var] for k in range(0, len(values), n_var))
                self._process.send(" ".join([repr(f) for x in points for f in evaluate(x)]))
            if words[0] not in ("result", "error", "unknown"):
                raise _stray_line(line, "a line that starts with result, eval, error or unknown")
        except BaseException:
            self.close()  # it is in the middle of something; the next call starts afresh
            raise
        return line

    def _receive(self, who: str) -> str:
        assert self._process is not None
        try:
            return self._process.receive()
        except Silence as silence:
            self.close()
            raise Broken(f"{who} {silence}") from None


def _result(function: str, arguments: Sequence[Any], line: str) -> Array:
    keyword, *rest = words = line.split()
    if keyword != "result":
        declined = Declined(f"{function} {' '.join(rest) or 'does not know that problem'}")
        declined.is_unknown = keyword == "unknown"
        raise declined
    values, shape = _numbers(words), protocol.result_shape(function, arguments)
    if shape is not None and len(values) != math.prod(shape):
        raise Broken(
            f"{function} returned the wrong shape",
            expected=f"{math.prod(shape)} numbers, in the shape {shape}",
            actual=f"{len(values)} numbers",
        )
    if any(map(math.isnan, values)):
        raise ReturnedNaN(f"{function} returned NaN", actual=str(values[:8]))
    return np.array(values).reshape(-1 if shape is None else shape)


def _numbers(words: list[str]) -> list[float]:
    """Return the numbers that follow the keyword of a line."""
    keyword, *rest = words
    try:
        return list(map(float, rest))
    except ValueError:
        expected = f"only numbers after {keyword}, with a decimal point"
        raise _stray_line(" ".join(words), expected) from None


def _stray_line(line: str, expected: str) -> Broken:
    return Broken(
        "the program printed a line that is not part of the protocol",
        expected=expected,
        actual=f"{line[:200]!r}",
        rule="Print other things to standard error, or start their lines with #.",
    )
