"""A program to exchange lines with. It cannot block us for ever, nor outlive ``close``.

A validation exchanges about 100,000 lines, so they are read and written directly, with no thread
in between. A watchdog thread ends the wait if the program exits or stays silent for too long.
"""

import math
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
import time
import weakref
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import IO, Any

LONGEST_LINE = 1 << 24  # bytes
PRINTED_BYTES_KEPT = 400
WATCHDOG_SECONDS = 0.1
WAKE_UP = b"\0 the watchdog ends the wait\n"


class Silence(Exception):
    """No line came. The message completes "the program ..."."""


class _Watchdog:
    """Owns the running program. It refers to no ``Process``, so a forgotten one is closed too."""

    def __init__(self, child: "subprocess.Popen[bytes]", printed: IO[bytes]) -> None:
        self.child = child
        self.deadline = math.inf
        self.timed_out = False
        self.ended = threading.Event()
        self._printed = bytearray()
        self._listener = threading.Thread(target=self._listen, args=(printed,), daemon=True)
        self._listener.start()

    def watch(self, wake_up: IO[bytes] | None) -> None:
        """Wait until the program exits or its time is up, and then wake up whoever reads."""
        while not self.ended.wait(WATCHDOG_SECONDS) and self.child.poll() is None:
            if time.monotonic() > self.deadline:
                self.timed_out = True
                break
        self.kill()
        self.ended.set()
        if wake_up:
            with suppress(OSError), wake_up:
                wake_up.write(b"\n" + WAKE_UP)

    def _listen(self, stream: IO[bytes]) -> None:
        with stream:
            while chunk := os.read(stream.fileno(), 1 << 16):
                self._printed[:] = (self._printed + chunk)[-PRINTED_BYTES_KEPT:]

    def last_words(self) -> str:
        self._listener.join(2 * WATCHDOG_SECONDS)
        words = " ".join(self._printed.decode(errors="replace").split())
        return f". It last printed: {words}" if words else ""

    def kill(self, streams: Sequence[IO[bytes]] = ()) -> None:
        """Close the streams, give the program a moment to end, and kill all that it started."""
        import psutil

        descendants = []
        if self.child.poll() is None:
            with suppress(psutil.Error):  # those that left its process group are found only so
                descendants = psutil.Process(self.child.pid).children(recursive=True)
        for stream in streams:
            with suppress(OSError):
                stream.close()
        with suppress(subprocess.TimeoutExpired):
            self.child.wait(2 * WATCHDOG_SECONDS if streams else 0)
        if sys.platform != "win32" and not self.ended.is_set():
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self.child.pid, signal.SIGKILL)
        for process in descendants:
            with suppress(psutil.Error):
                process.kill()
        self.child.kill()
        self.child.wait()


class Process:
    """A program that reads lines on its standard input and answers on its standard output.

    Parameters
    ----------
    command
        The program and its arguments.
    timeout
        The seconds for which it may be silent when a line is due.
    """

    reasons_for_silence = (
        "It may hang, need a longer --timeout, or not flush its output. Or it may wait for more "
        "input than one line, as Octave's fgetl(stdin) does; there, use input('', 's')"
    )

    def __init__(self, command: Sequence[str], timeout: float) -> None:
        reading, writing = os.pipe()
        self._replies: IO[bytes] = os.fdopen(reading, "rb")
        wake_up, pipe = os.fdopen(writing, "wb"), subprocess.PIPE
        try:
            child = _start(command, stdin=pipe, stdout=wake_up, stderr=pipe)
        except OSError:
            self._replies.close()
            wake_up.close()
            raise
        assert child.stdin and child.stderr  # noqa: PT018
        self._requests: IO[bytes] = child.stdin
        self._supervise(_Watchdog(child, child.stderr), timeout, wake_up, None)

    def _supervise(
        self, watchdog: _Watchdog, timeout: float, wake_up: IO[bytes] | None, folder: Path | None
    ) -> None:
        self._watchdog, self._timeout = watchdog, timeout
        threading.Thread(target=watchdog.watch, args=(wake_up,), daemon=True).start()
        self.close = weakref.finalize(self, _end, watchdog, (self._requests, self._replies), folder)

    def send(self, line: str) -> None:
        """Send a line. If the program has ended, the next ``receive`` says so."""
        self._watchdog.deadline = time.monotonic() + self._timeout
        try:
            self._requests.write(f"{line}\n".encode())
            self._requests.flush()
        except OSError:
            return

    def receive(self) -> str:
        """Return the next line that is neither empty nor a comment, or raise ``Silence``."""
        watchdog = self._watchdog
        watchdog.deadline = time.monotonic() + self._timeout
        while (raw := self._read_line()) not in (WAKE_UP, b""):
            line = raw.decode(errors="replace").lstrip("\ufeff").strip()
            if line and not line.startswith("#"):
                watchdog.deadline = math.inf
                return line
        status = watchdog.child.returncode
        if watchdog.timed_out:
            what = f"timed out: it was silent for {self._timeout:g} s. {self.reasons_for_silence}"
        elif status < 0:
            what = f"was killed by signal {-status}"
        else:
            what = f"exited with status {status}"
        raise Silence(what + watchdog.last_words())

    def _read_line(self) -> bytes:
        return self._replies.readline(LONGEST_LINE)


class FileProcess(Process):
    """A program that exchanges the lines through two growing files, and may print what it likes.

    This is the route for MATLAB, whose standard input cannot be relied on. The environment
    variables ``NIMMO_REQUESTS`` and ``NIMMO_REPLIES`` tell the program the paths of the files.

    Parameters
    ----------
    command, timeout
        As for ``Process``.
    environment
        Further environment variables.
    """

    reasons_for_silence = "It may hang, or need a longer --timeout"
    SHORTEST_PAUSE, LONGEST_PAUSE = 1e-4, 0.02  # seconds between two looks at the file

    def __init__(
        self, command: Sequence[str], timeout: float, environment: Mapping[str, str]
    ) -> None:
        folder = Path(tempfile.mkdtemp(prefix="nimmo-"))
        requests, replies = folder / "requests.txt", folder / "replies.txt"
        replies.touch()
        self._requests, self._replies = requests.open("ab"), replies.open("rb")
        paths = {"NIMMO_REQUESTS": str(requests), "NIMMO_REPLIES": str(replies)}
        try:
            child = _start(
                command,
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                env={**os.environ, **environment, **paths},
            )
        except OSError:
            self._requests.close()
            self._replies.close()
            shutil.rmtree(folder)
            raise
        assert child.stdout
        self._supervise(_Watchdog(child, child.stdout), timeout, None, folder)

    def _read_line(self) -> bytes:
        line, pause = b"", self.SHORTEST_PAUSE
        while True:
            had_ended = self._watchdog.ended.is_set()
            line += self._replies.readline(LONGEST_LINE)
            if line.endswith(b"\n") or len(line) >= LONGEST_LINE or had_ended:
                return line
            time.sleep(pause)
            pause = min(1.2 * pause, self.LONGEST_PAUSE)


def _start(command: Sequence[str], **options: Any) -> "subprocess.Popen[bytes]":
    """A session of its own lets us kill the program together with all that it starts."""
    return subprocess.Popen(command, start_new_session=True, **options)


def _end(watchdog: _Watchdog, streams: Sequence[IO[bytes]], folder: Path | None) -> None:
    watchdog.kill(streams)
    watchdog.ended.set()
    if folder:
        shutil.rmtree(folder, ignore_errors=True)
