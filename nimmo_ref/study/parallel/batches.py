"""Applying a function to a batch of items on a worker, so that one failure harms no other."""

import pickle
import time
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any, NamedTuple, TypeVar

import cloudpickle

from nimmo_ref.core.user_code import describe
from nimmo_ref.study.parallel.interrupts import is_interrupt

Item = TypeVar("Item")
Value = TypeVar("Value")

BATCH_SECONDS = 0.25


class Failure(NamedTuple):
    """Stands for the value of an item on which the function failed."""

    message: str


def attempt(function: Callable[[Item], Value], item: Item) -> Value | Failure:
    """Return the function's value, or its error as a ``Failure``. An interrupt is no failure."""
    try:
        return function(item)
    except (Exception, SystemExit) as error:
        if is_interrupt(error):
            raise KeyboardInterrupt from None
        return Failure(describe(error))


def pack(function: Callable[[Any], Any]) -> bytes:
    """Pickle a function once, for all its batches."""
    try:
        return bytes(cloudpickle.dumps(function))
    except Exception as error:
        raise ValueError(
            f"your algorithm or problem cannot be sent to other processes ({error}); use one job, "
            "or name it as 'file.py:name' so that each process loads it"
        ) from None


def work_on(packed: bytes, items: Sequence[Any]) -> list[Any]:
    """Return the values of the first items: as many as take a moment, and at least one.

    Short runs thus share the cost of a message, and a long run is reported as soon as it ends.
    """
    deadline, values = time.monotonic() + BATCH_SECONDS, []
    for item in items:
        values.append(attempt(lambda item: _unpack(packed)(item), item))
        if time.monotonic() > deadline:
            break
    return values


@lru_cache(maxsize=2)
def _unpack(packed: bytes) -> Any:
    try:
        return pickle.loads(packed)
    except ModuleNotFoundError as error:
        raise ValueError(
            f"a worker cannot import the module {error.name!r}; install it on every worker"
        ) from None
