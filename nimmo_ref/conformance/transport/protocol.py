"""The functions that an implementation may offer, and their form as lines of text.

A request is the function's name, its sizes, and then its arguments, with arrays row by row.
docs/protocol.md is the specification.
"""

import math
from collections.abc import Sequence
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

GREETING = "nimmo 1"

Shape = tuple[str, ...]  # the shape of an array, with a letter or a name for each size


class Signature(NamedTuple):
    """``sizes`` has a letter for each size that a request states before its arguments."""

    sizes: str
    arguments: dict[str, Shape | type]
    result: Shape | None  # None: any number of numbers


_BOX: dict[str, Shape | type] = {"xl": ("D",), "xu": ("D",)}
_OF_VARIABLES = Signature("nrD", {"X": ("n", "D"), "reference": ("r", "D")}, ())

SIGNATURES = {
    "optimize": Signature(
        "D", {**_BOX, "n_obj": int, "mu": int, "T": int, "max_evals": int, "seed": int}, ("mu", "D")
    ),
    "select": Signature(
        "nDM", {"X": ("n", "D"), "F": ("n", "M"), **_BOX, "T": int, "kappa": float}, ()
    ),
    "fitness": Signature("nM", {"F": ("n", "M"), "kappa": float}, ("n",)),
    "epsilon": Signature("M", {"a": ("M",), "b": ("M",)}, ()),
    "crossover": Signature("D", {"a": ("D",), "b": ("D",), **_BOX, "seed": int}, ("D",)),
    "mutate": Signature("D", {"x": ("D",), **_BOX, "seed": int}, ("D",)),
    "igd": Signature("nrM", {"F": ("n", "M"), "reference": ("r", "M")}, ()),
    "igdx": _OF_VARIABLES,
    "cover_rate": _OF_VARIABLES,
    "psp": _OF_VARIABLES,
    "evaluate": Signature("D", {"problem_name": str, "x": ("D",)}, None),
}


def parameters(function: str) -> list[str]:
    """Return the Python function's parameters. The callback is not part of a request."""
    return [*_callback(function), *SIGNATURES[function].arguments]


def _callback(function: str) -> list[str]:
    return ["evaluate"] if function == "optimize" else []


def sizes_of(function: str, arguments: Sequence[Any]) -> dict[str, int]:
    """Return the sizes that the arguments of a call have, by their names."""
    sizes: dict[str, int] = {}
    for (name, kind), value in zip(SIGNATURES[function].arguments.items(), arguments, strict=True):
        if isinstance(kind, tuple):
            sizes.update(zip(kind, value.shape, strict=True))
        elif kind is int:
            sizes[name] = value
    return sizes


def result_shape(function: str, arguments: Sequence[Any]) -> tuple[int, ...] | None:
    """Return the shape that the result of a call must have, or None if any will do."""
    shape, sizes = SIGNATURES[function].result, sizes_of(function, arguments)
    return None if shape is None else tuple(sizes[name] for name in shape)


def as_words(values: Any) -> str:
    """Return a value or an array as text. Each float reads back as the same float."""
    if isinstance(values, np.ndarray):
        return " ".join(map(repr, values.ravel().tolist()))
    return str(values)


def encode(function: str, arguments: Sequence[Any]) -> str:
    """Return the request for a call."""
    sizes = sizes_of(function, arguments)
    leading = [sizes[name] for name in SIGNATURES[function].sizes]
    return " ".join(map(as_words, [function, *leading, *arguments]))


def decode(line: str) -> tuple[str, list[Any]]:
    """Return the function and the arguments of a request."""
    words = iter(line.split())
    signature = SIGNATURES[function := next(words)]
    sizes = {name: int(next(words)) for name in signature.sizes}
    arguments: list[Any] = []
    for kind in signature.arguments.values():
        if isinstance(kind, tuple):
            shape = [sizes[name] for name in kind]
            arguments.append(
                np.array(list(map(float, islice(words, math.prod(shape))))).reshape(shape)
            )
        else:
            arguments.append(kind(next(words)))
    return function, arguments


def as_call(function: str, arguments: Sequence[Any]) -> str:
    """Return the call as Python, for a person to paste."""
    texts = [f"np.array({a.tolist()})" if isinstance(a, np.ndarray) else repr(a) for a in arguments]
    return f"{function}({', '.join(_callback(function) + texts)})"
