"""A program to exchange lines with. Nothing that it does can block us or outlive ``close``."""

import os
import queue
import signal
import subprocess
import sys
import threading
import time
import weakref
from collections.abc import Sequence
from contextlib import suppress
from typing import IO

LONGEST_LINE = 1 << 24
MOST_UNREAD_LINES = 64
KEPT_OF_STDERR = 400
POLL_SECONDS = 0.2


class Silence(Exception):
    """No line came. The message completes "the program ..."."""


class Process:
    def __init__(self, command: Sequence[str]) -> None:
        pipe = subprocess.PIPE
        self._child = subprocess.Popen(
            command, stdin=pipe, stdout=pipe, stderr=pipe, start_new_session=True
        )
        self._outbox: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        self._inbox: queue.Queue[bytes] = queue.Queue(MOST_UNREAD_LINES)
        self._stderr, closed = bytearray(), threading.Event()
        # The threads must not refer to self, so that a forgotten process is closed too.
        self._drainer = threading.Thread(
            target=_drain, args=(self._child.stderr, self._stderr), daemon=True
        )
        self._drainer.start()
        threading.Thread(target=_write, args=(self._child.stdin, self._outbox), daemon=True).start()
        threading.Thread(
            target=_read, args=(self._child.stdout, self._inbox, closed), daemon=True
        ).start()
        self.close = weakref.finalize(self, _end, self._child, self._outbox, closed)

    def send(self, line: str) -> None:
        self._outbox.put(f"{line}\n".encode())

    def receive(self, seconds: float) -> str:
        """Return the next line that is neither empty nor a comment."""
        deadline = time.monotonic() + seconds
        while time.monotonic() < deadline:
            status = self._child.poll()
            try:
                line = self._inbox.get(timeout=POLL_SECONDS).decode("utf-8-sig", "replace").strip()
            except queue.Empty:
                if status is None:
                    continue
                ending = (
                    f"was killed by signal {-status}"
                    if status < 0
                    else f"exited with status {status}"
                )
                raise Silence(ending + self._last_words()) from None
            if line and not line.startswith("#"):
                return line
        raise Silence(
            f"timed out: it was silent for {seconds:g} s. It hangs, or does not flush its output, "
            f"or needs a longer timeout{self._last_words()}"
        )

    def _last_words(self) -> str:
        self._drainer.join(POLL_SECONDS)
        words = " ".join(self._stderr.decode(errors="replace").split())
        return f". It last printed: {words}" if words else ""


def _write(stream: IO[bytes], outbox: "queue.SimpleQueue[bytes]") -> None:
    with suppress(OSError), stream:
        for line in iter(outbox.get, b""):
            stream.write(line)
            stream.flush()


def _read(stream: IO[bytes], inbox: "queue.Queue[bytes]", closed: threading.Event) -> None:
    with stream:
        while line := stream.readline(LONGEST_LINE):
            while True:
                with suppress(queue.Full):
                    inbox.put(line, timeout=POLL_SECONDS)
                    break
                if closed.is_set():
                    return


def _drain(stream: IO[bytes], tail: bytearray) -> None:
    with stream:
        while chunk := os.read(stream.fileno(), 1 << 16):
            tail[:] = (tail + chunk)[-KEPT_OF_STDERR:]


def _end(
    child: "subprocess.Popen[bytes]", outbox: "queue.SimpleQueue[bytes]", closed: threading.Event
) -> None:
    """Close its input, give it a moment to end, and then kill it with all that it started."""
    import psutil

    descendants = []
    with suppress(psutil.Error):  # those that left its process group are found only this way
        descendants = psutil.Process(child.pid).children(recursive=True)
    closed.set()
    outbox.put(b"")
    with suppress(subprocess.TimeoutExpired):
        child.wait(POLL_SECONDS)
    if sys.platform != "win32":
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(child.pid, signal.SIGKILL)
    for process in descendants:
        with suppress(psutil.Error):
            process.kill()
    child.kill()
    child.wait()
