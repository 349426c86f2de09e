"""The process in which a Python implementation speaks the protocol.

It imports none of ``problems``, ``metrics`` and ``golden``, so the implementation may have its own.
"""

import inspect
import os
import pickle
import sys
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import Any, TextIO

import numpy as np

from nimmo_ref.conformance.transport import protocol
from nimmo_ref.core.arrays import Array
from nimmo_ref.core.processes import follow_parent
from nimmo_ref.core.user_code import describe, load

Functions = dict[str, Callable[..., Any]]

NOT_OFFERED = (LookupError, NotImplementedError, ValueError)  # how `evaluate` declines a problem


class Misuse(Exception):
    """The implementation broke the interface. The message completes "the function ..."."""


def offered(source: Any) -> tuple[Functions, list[str]]:
    """Return the functions to check, and the names that only look like one of them."""
    if isinstance(source, type):
        source = source()
    if inspect.isroutine(source):
        source = {source.__name__: source}
    public = getattr(source, "__all__", protocol.SIGNATURES)
    functions, lookalikes = {}, []
    for name in (name for name in protocol.SIGNATURES if name in public):
        function = source.get(name) if isinstance(source, Mapping) else getattr(source, name, None)
        if not callable(function):
            continue
        if name == "optimize" or _takes_our_arguments(function, protocol.parameters(name)):
            functions[name] = function
        else:
            lookalikes.append(name)
    return functions, lookalikes


def _takes_our_arguments(function: Callable[..., Any], parameters: list[str]) -> bool:
    """A helper may have one of our names, but take other arguments, or a generator for a seed."""
    try:
        signature = inspect.signature(function)
    except (TypeError, ValueError):
        return True
    try:
        bound = signature.bind(*parameters).arguments
    except TypeError:
        return False
    return not any(bound.get(name) == "seed" for name in ("rng", "rnd", "rand", "generator", "U"))


def answer(
    functions: Functions, name: str, arguments: list[Any], callback: Callable[[Array], Array]
) -> str:
    """Call a function, and return the line that ends the exchange."""
    given = [np.copy(value) if isinstance(value, np.ndarray) else value for value in arguments]
    leading = [partial(_evaluate, callback, len(given[0]))] if name == "optimize" else []
    try:
        value = functions[name](*leading, *given)
        if name == "evaluate" and value is None:
            return "unknown"
        labels = protocol.SIGNATURES[name].arguments
        for label, before, after in zip(labels, arguments, given, strict=True):
            if isinstance(before, np.ndarray) and not np.array_equal(before, after, equal_nan=True):
                raise Misuse(f"changed its argument {label}; work on a copy")
        return f"result {protocol.as_words(_result(value, protocol.result_shape(name, arguments)))}"
    except Misuse as error:
        return f"error {error}"
    except (Exception, SystemExit, KeyboardInterrupt) as error:
        declines = name == "evaluate" and isinstance(error, NOT_OFFERED)
        return f"{'unknown' if declines else 'error'} raised {describe(error)}"


def _numbers(value: Any, verb: str) -> Array:
    try:
        array = np.asarray(value)
        if array.dtype.kind in "iuf":
            return array.astype(float)
    except (TypeError, ValueError):
        pass
    raise Misuse(
        f"{verb} {value!r:.200}, which is not a number or an array of numbers of one shape"
    )


def _result(value: Any, shape: tuple[int, ...] | None) -> Array:
    array = _numbers(value, "returned")
    if shape is not None and array.squeeze().shape != tuple(size for size in shape if size != 1):
        raise Misuse(f"returned the shape {array.shape}, where {shape or 'one number'} is needed")
    return array


def _evaluate(callback: Callable[[Array], Array], n_var: int, points: Any) -> Array:
    X = _numbers(points, "called evaluate with")
    if X.ndim not in (1, 2) or X.shape[-1] != n_var or X.size == 0:
        raise Misuse(f"called evaluate with the shape {X.shape}, not ({n_var},) or (n, {n_var})")
    return callback(X.reshape(-1, n_var)).reshape(*X.shape[:-1], -1)


def serve(requests: TextIO, replies: TextIO, kind: str, target: str) -> None:
    """Load the implementation, greet, and answer requests until there are no more."""

    def say(line: str) -> None:
        replies.write(" ".join(line.splitlines()) + "\n")
        replies.flush()

    def callback(X: Array) -> Array:
        say(f"eval {protocol.as_words(X)}")
        return np.array(list(map(float, requests.readline().split())))

    try:
        if kind == "object":
            with Path(target).open("rb") as stream:  # written a moment ago by our own parent
                sys.path[:] = pickle.load(stream)
                functions, lookalikes = offered(pickle.load(stream))
        else:
            functions, lookalikes = offered(load(target))
    except (Exception, SystemExit) as error:
        say(f"error raised {describe(error)}")
        return
    say(" ".join([protocol.GREETING, *functions, *(f"?{name}" for name in lookalikes)]))
    for line in iter(requests.readline, ""):
        say(answer(functions, *protocol.decode(line), callback))


def main() -> None:
    """Take standard input and output for the protocol, so that the implementation may print."""
    follow_parent(os.getppid())
    requests = os.fdopen(os.dup(0), encoding="utf-8")
    replies = os.fdopen(os.dup(1), "w", encoding="utf-8", errors="replace")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    kind, target = sys.argv[1:]
    del sys.argv[1:]
    serve(requests, replies, kind, target)
