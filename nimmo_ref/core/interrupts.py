"""Holding Ctrl-C back while compiled code is entered or left.

numba calls Python functions to convert arguments and results, and does not check whether they
raised an exception. A ``KeyboardInterrupt`` in one of them crashes the interpreter. So during a
run the signal is only noted, and its handler is called at the next safe point.
"""

import signal
import threading
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from types import FrameType
from typing import Any

# The signals whose Python handlers commonly raise: Ctrl-C, a request to end, and a time limit.
SIGNALS = [
    getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGALRM") if hasattr(signal, name)
]


class Interrupts:
    """A context in which signals wait, except inside ``allowed()``."""

    def __init__(self) -> None:
        self._handlers: dict[int, Any] = {}
        self._waiting: dict[int, FrameType | None] = {}
        self._is_safe = False

    def __enter__(self) -> None:
        if threading.current_thread() is not threading.main_thread():
            return  # no other thread gets signals
        try:
            for number in SIGNALS:
                if callable(handler := signal.getsignal(number)):
                    self._handlers[number] = handler
                    signal.signal(number, self._receive)
        except BaseException:  # one signal came while only the others were held
            self.__exit__()
            raise

    def __exit__(self, *_: object) -> None:
        self._is_safe = False
        try:
            for number, handler in self._handlers.items():
                if signal.getsignal(number) == self._receive:  # else the user's code has set one
                    signal.signal(number, handler)
        finally:
            self._is_safe = True  # whoever has kept our handler now gets the original behaviour
        self._deliver()

    def allowed(self) -> AbstractContextManager[None]:
        """Handle the signals that wait, and any that come, at once."""
        return self._state(is_safe=True)

    def held(self) -> AbstractContextManager[None]:
        """Let signals wait again, inside ``allowed()``."""
        return self._state(is_safe=False)

    @contextmanager
    def _state(self, *, is_safe: bool) -> Iterator[None]:
        before = self._is_safe
        try:
            self._is_safe = is_safe
            self._deliver()
            yield
        finally:
            self._is_safe = before
        self._deliver()

    def _receive(self, number: int, frame: FrameType | None) -> None:
        self._waiting[number] = frame
        self._deliver()

    def _deliver(self) -> None:
        while self._is_safe and self._waiting:
            number, frame = self._waiting.popitem()
            self._handlers[number](number, frame)
