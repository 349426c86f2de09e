"""Deciding which unnamed columns are variables and which objectives. Only evidence decides."""

import re
from collections.abc import Callable
from pathlib import Path

import numpy as np

from nimmo_ref.core.arrays import Array
from nimmo_ref.core.scoring import Reference
from nimmo_ref.files import problem_match as evidence
from nimmo_ref.files.types import Block

Layout = dict[str, slice]  # where "x" and "f" are

NAME_WORDS = {"x": {"x", "ps", "var", "dec"}, "f": {"f", "pf", "fun", "obj", "front"}}
MEANING = {"x": "variables", "f": "objectives"}


def sizes_of(reference: Reference) -> dict[str, int]:
    """Return the numbers of variables and of objectives, as far as they are known."""
    if reference.problem:
        return {"x": reference.problem.n_var, "f": reference.problem.n_obj}
    return {s: A.shape[1] for s, A in (("x", reference.X), ("f", reference.F)) if A is not None}


def given_layout(text: str, block: Block, sizes: dict[str, int]) -> Layout:
    """Read ``--columns``. A part without a count has its known size, or else takes the rest."""
    compact = re.sub(r"[\s,]", "", text.lower())
    parts = re.findall(r"([xf_])(\d*)", compact)
    symbols = [symbol for symbol, _ in parts if symbol != "_"]
    if "".join(map("".join, parts)) != compact or not symbols or len(set(symbols)) < len(symbols):
        raise ValueError(
            f"--columns takes x, f, xf, fx, or parts with counts as in _1,x2,f3; not {text!r}"
        )
    counts = [int(count) if count else sizes.get(symbol) for symbol, count in parts]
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


def role_in_name(path: Path) -> str | None:
    words = set(re.findall(r"[a-z]+(?![a-z\d])", path.name.lower()))
    roles = [role for role, telling in NAME_WORDS.items() if words & telling]
    return roles[0] if len(roles) == 1 else None


def detect_layout(
    block: Block, reference: Reference, named: str | None, ambiguous: str | None
) -> tuple[Layout, str]:
    """Return the layout and, if there was a choice, a note on what decided it."""
    sizes, whole = sizes_of(reference), slice(None)
    roles = [
        role for role in "xf" if sizes.get(role, None if sizes else block.width) == block.width
    ]
    if len(roles) == 1:
        return {roles[0]: whole}, ""
    if roles:
        role, why = _one_role(block, reference, named, ambiguous)
        other = "f" if role == "x" else "x"
        note = f"took the columns for {MEANING[role]}, {why}; --columns {other} says otherwise"
        return {role: whole}, note
    if reference.problem and block.width >= sum(sizes.values()):
        return _both_roles(block, reference)
    known = " and ".join(f"{size} {MEANING[role]}" for role, size in sizes.items())
    is_transposed = len(block.values) in (*sizes.values(), sum(sizes.values()))
    hint = "; each point must be a row" if is_transposed else ""
    raise ValueError(
        f"{block.source} has {block.width} unnamed columns, but there are {known}{hint}. "
        "Say what they hold with --columns, as in xf or _1,x2"
    )


def _one_role(
    block: Block, reference: Reference, named: str | None, ambiguous: str | None
) -> tuple[str, str]:
    problem, values = reference.problem, block.values
    could_be = {"x": True, "f": True}
    if problem:
        could_be["x"] = bool(evidence.far_outside(values, problem).any(axis=1).mean() < 0.5)
        could_be["f"] = reference.F is None or not evidence.beats_front(values, reference.F)
    if named and could_be[named] and ambiguous in (None, named):
        return named, "as the file's name says"
    if ambiguous:
        return ambiguous, "as is usual here"
    if could_be["x"] != could_be["f"]:
        reasons = {
            "x": "since as objectives they would beat the Pareto front",
            "f": "since most points lie outside the bounds",
        }
        role = "x" if could_be["x"] else "f"
        return role, reasons[role]
    if problem and not could_be["x"]:
        evidence.check_bounds(block, None, problem)
    raise ValueError(
        f"{block.source} is ambiguous: its {block.width} unnamed columns may be variables or "
        "objectives; settle it with --columns x or --columns f"
    )


def _both_roles(block: Block, reference: Reference) -> tuple[Layout, str]:
    """Evaluating the variables again tells which columns they are."""
    problem, values = reference.problem, block.values
    assert problem is not None
    spare = block.width - problem.n_var - problem.n_obj
    texts = [f"xf_{spare}", f"fx_{spare}"] if spare else ["xf", "fx"]
    if spare == 1 and (np.diff(values[:, 0]) == 1).all():
        texts += ["_1xf", "_1fx"]  # an index
    layouts = {text: given_layout(text, block, sizes_of(reference)) for text in texts}
    parts = {text: (values[:, at["x"]], values[:, at["f"]]) for text, at in layouts.items()}
    # PlatEMO exports a column of zeros for a problem without constraints.
    is_plain = not values[:, block.width - spare :].any()
    tests: list[tuple[str, Callable[[Array, Array], object]]] = [
        (
            "evaluating the variables gives the objectives",
            lambda X, F: evidence.fits(X, F, problem, exactly=True),
        ),
        (
            "evaluating the variables gives the objectives",
            lambda X, F: evidence.fits(X, F, problem),
        ),
        (
            "a known variant of the problem gives the objectives",
            lambda X, F: evidence.variant_that_fits(X, F, problem),
        ),
        (
            "most rows' objectives are those of their variables",
            lambda X, F: _mostly_fit(X, F, reference),
        ),
        (
            "only so do the variables lie within the bounds",
            lambda X, _: is_plain and not evidence.far_outside(X, problem).any(),
        ),
    ]
    for why, holds in tests:
        if len(passing := [text for text in texts if holds(*parts[text])]) == 1:
            return layouts[passing[0]], f"read the columns as {passing[0]}, since {why}"
    raise ValueError(
        f"{block.source} is ambiguous: in no order of its {block.width} unnamed columns are the "
        f"objectives those of {problem.name}; settle it with --columns {' or '.join(texts)}"
    )


def _mostly_fit(X: Array, F: Array, reference: Reference) -> bool:
    assert reference.problem is not None
    return bool(
        np.isclose(evidence.evaluate(X, reference.problem), F, 1e-3, 1e-3).all(axis=1).mean() > 0.5
    )
