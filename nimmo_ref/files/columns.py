"""Layouts of columns, as ``--columns`` writes them."""

import re

import numpy as np

from nimmo_ref.core.scoring import Reference
from nimmo_ref.files.types import MEANING, Block

Layout = dict[str, slice]  # the columns of "x", of "f", and perhaps of "r", the run's number


def sizes_of(reference: Reference) -> dict[str, int]:
    """Return the numbers of variables ("x") and of objectives ("f"), as far as they are known."""
    if reference.problem:
        return {"x": reference.problem.n_var, "f": reference.problem.n_obj}
    return {s: A.shape[1] for s, A in (("x", reference.X), ("f", reference.F)) if A is not None}


def parse_layout(text: str) -> list[tuple[str, int | None]]:
    """Return each letter of a layout with its count, if it has one.

    >>> parse_layout("r,_1,xf3")
    [('r', 1), ('_', 1), ('x', None), ('f', 3)]
    """
    compact = re.sub(r"[\s,]", "", text.lower())
    parts = re.findall(r"([xf_]|r(?!\d))(\d*)", compact)
    symbols = [symbol for symbol, _ in parts if symbol != "_"]
    is_whole = "".join(map("".join, parts)) == compact
    if not is_whole or not set(symbols) & set("xf") or len(set(symbols)) < len(symbols):
        raise ValueError(
            f"--columns takes x, f, xf, fx, or parts with counts as in r,_1,x2,f3; not {text!r}"
        )
    return [(symbol, int(n) if n else 1 if symbol == "r" else None) for symbol, n in parts]


def given_layout(text: str, block: Block, sizes: dict[str, int]) -> Layout:
    """Apply a layout to a block. A part without a count has its known size, or takes the rest."""
    parts = parse_layout(text)
    counts = [sizes.get(symbol) if count is None else count for symbol, count in parts]
    rest = block.width - sum(count or 0 for count in counts)
    if counts.count(None) > 1:
        raise ValueError(f"--columns {text} needs counts here, as in x2,f3")
    if 0 in counts or (rest < 1 if None in counts else rest != 0):
        known = ", ".join(f"{sizes[symbol]} {MEANING[symbol]}" for symbol in sizes)
        hint = f" ({known})" if known else ""
        raise ValueError(
            f"--columns {text} does not fit the {block.width} columns of {block.source}"
            f"{hint}; _ skips columns, as in xf_1"
        )
    ends = np.cumsum([0, *(count or rest for count in counts)])
    return {
        symbol: slice(ends[k], ends[k + 1]) for k, (symbol, _) in enumerate(parts) if symbol != "_"
    }
