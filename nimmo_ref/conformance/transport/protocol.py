"""The functions that an implementation may offer, and their form as lines of text.

A request is the function's name, its sizes, and then its arguments, arrays row by row.
"""

import math
from collections.abc import Sequence
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

GREETING = "nimmo 1"

Shape = tuple[str, ...]  # an array's, in the names of sizes


class Signature(NamedTuple):
    sizes: str
    arguments: dict[str, Shape | type]
    result: Shape | None  # None: any number of numbers


_BOX: dict[str, Shape | type] = {"xl": ("D",), "xu": ("D",)}
_IN_X = Signature("nrD", {"X": ("n", "D"), "reference": ("r", "D")}, ())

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
    "igdx": _IN_X,
    "cover_rate": _IN_X,
    "psp": _IN_X,
    "evaluate": Signature("D", {"problem_name": str, "x": ("D",)}, None),
}


def parameters(function: str) -> list[str]:
    """Return the Python function's parameters. The callback is not part of a request."""
    return [*_callback(function), *SIGNATURES[function].arguments]


def _callback(function: str) -> list[str]:
    return ["evaluate"] if function == "optimize" else []


def sizes_of(function: str, arguments: Sequence[Any]) -> dict[str, int]:
    sizes: dict[str, int] = {}
    for (name, kind), value in zip(SIGNATURES[function].arguments.items(), arguments, strict=True):
        if isinstance(kind, tuple):
            sizes.update(zip(kind, np.shape(value), strict=True))
        elif kind is int:
            sizes[name] = value
    return sizes


def result_shape(function: str, arguments: Sequence[Any]) -> tuple[int, ...] | None:
    shape, sizes = SIGNATURES[function].result, sizes_of(function, arguments)
    return None if shape is None else tuple(sizes[name] for name in shape)


def as_words(values: Any) -> str:
    """Each float gets the digits that read back as the same float."""
    return " ".join(map(str, np.ravel(values).tolist()))


def encode(function: str, arguments: Sequence[Any]) -> str:
    sizes = sizes_of(function, arguments)
    leading = [sizes[name] for name in SIGNATURES[function].sizes]
    return " ".join(map(as_words, [function, leading, *arguments]))


def decode(line: str) -> tuple[str, list[Any]]:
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
