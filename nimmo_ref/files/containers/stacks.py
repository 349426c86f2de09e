"""Arrays of three axes, one of which counts the runs, and matrices with a point in each column."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from nimmo_ref.core.arrays import Array
from nimmo_ref.core.scoring import Reference
from nimmo_ref.files.columns import sizes_of
from nimmo_ref.files.containers.tree import Contents, Leaf
from nimmo_ref.files.problem_match import gives_objectives
from nimmo_ref.files.words import HISTORY_WORDS, role_in_path, texts_in

NOTES = {
    True: "the last axis counts the runs, as in ps(:,:,run)",
    False: "the first axis counts the runs",
}
MANY_POINTS = 10


def as_matrices(contents: Contents, leaves: list[Leaf], reference: Reference) -> list[Leaf]:
    """Return the leaves with each run of a stack as a leaf of its own, and a point in each row."""
    sizes = sizes_of(reference)
    stacks = {
        leaf: A for leaf in leaves if isinstance(A := leaf.content, np.ndarray) and A.ndim == 3
    }
    usual = _usual_order(stacks, reference, contents.is_matlab)
    result: list[Leaf] = []
    for leaf in leaves:
        if leaf in stacks:
            told = _order_by_shape(leaf, stacks[leaf], sizes)
            result += _unstacked(leaf, stacks[leaf], usual if told is None else told)
        elif isinstance(leaf.content, np.ndarray) and leaf.content.ndim > 3:
            fault = f"{leaf.name} has the shape {leaf.content.shape}; three axes are the limit"
            result.append(replace(leaf, content=ValueError(f"{contents.path}: {fault}")))
        else:
            result.append(leaf)
    return [_upright(leaf, result, reference) for leaf in result]


def _widths(leaf: Leaf, sizes: dict[str, int]) -> set[int]:
    role = role_in_path(*leaf.place)
    if role and not role.is_weak and role.symbol in sizes:
        return {sizes[role.symbol]}
    return {*sizes.values(), sum(sizes.values())}


def _order_by_shape(leaf: Leaf, stack: Array, sizes: dict[str, int]) -> bool | None:
    """Say whether the last axis counts the runs, or return None if the shape does not tell."""
    middle, last = (size in _widths(leaf, sizes) for size in stack.shape[1:])
    if middle != last:
        return middle
    return False if stack.shape[1] >= MANY_POINTS and stack.shape[1] > stack.shape[2] else None


def _usual_order(stacks: dict[Leaf, Array], reference: Reference, is_matlab: bool) -> bool:
    """Decide by the file's other stacks, then by evaluating, then by the habit of its program."""
    named = {leaf: A for leaf, A in stacks.items() if role_in_path(*leaf.place)}
    told = {_order_by_shape(leaf, A, sizes_of(reference)) for leaf, A in named.items()} - {None}
    if not told and reference.problem:
        told = {
            runs_last
            for runs_last in (True, False)
            for X in stacks.values()
            for F in stacks.values()
            if gives_objectives(_runs(X, runs_last)[0], _runs(F, runs_last)[0], reference.problem)
        }
    if len(told) == 1:
        return bool(told.pop())
    return is_matlab or any(len(A) >= MANY_POINTS > max(A.shape[1:]) for A in stacks.values())


def _runs(stack: Array, runs_last: bool) -> Array:
    return np.moveaxis(stack, 2, 0) if runs_last else stack


def _unstacked(leaf: Leaf, stack: Array, runs_last: bool) -> Iterator[Leaf]:
    runs = _runs(stack, runs_last)
    word = "gen" if HISTORY_WORDS.intersection(texts_in(*leaf.place)) else "run"
    notes = (NOTES[runs_last],) if word == "run" and len(runs) > 1 else ()
    for k, matrix in enumerate(runs, start=1):
        place = (*leaf.place, f"{word} {k}")
        yield replace(leaf, place=place, content=matrix, notes=notes, is_stacked=True)


def _upright(leaf: Leaf, leaves: list[Leaf], reference: Reference) -> Leaf:
    """Transpose a named matrix that has as many rows as it should have columns.

    It must have many columns, or else evaluating must show that each of them is a point.
    """
    A, role, problem = leaf.content, role_in_path(*leaf.place), reference.problem
    if not (isinstance(A, np.ndarray) and A.ndim == 2 and role and not role.is_weak and problem):
        return leaf
    if not len(A) == sizes_of(reference)[role.symbol] != A.shape[1]:
        return leaf
    others = (B.T for other in leaves if isinstance(B := other.content, np.ndarray))
    pairs = ((A.T, B) if role.symbol == "x" else (B, A.T) for B in others)
    if A.shape[1] < MANY_POINTS and not any(gives_objectives(X, F, problem) for X, F in pairs):
        return leaf
    return replace(leaf, content=A.T, notes=(*leaf.notes, "took each column for a point"))
