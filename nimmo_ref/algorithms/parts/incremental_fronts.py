"""Front numbers kept up to date as single members come and go.

A member's arrival or departure can change the front only of those that it dominates. F has
mu + 1 rows, and the last is the child.
"""

from typing import NamedTuple

import numpy as np

from nimmo_ref.algorithms.parts.fronts import (
    LOSES,
    compare_with_all,
    dominates,
    front_among,
    pareto_fronts,
)
from nimmo_ref.core.arrays import Array, Indices
from nimmo_ref.fast.compiler import kernel
from nimmo_ref.fast.variation import copy_into

END = -1
DOWN, UP = 1, -1  # how a front number changes after an arrival, and after a departure


class Fronts(NamedTuple):
    number: Indices
    columns: Array  # F transposed
    margins: Array  # zeros: plain Pareto dominance
    verdicts: Indices  # scratch
    first: Indices  # scratch: the first member of each front, or END
    following: Indices  # scratch: the next member of the same front, or END


def make_fronts(F: Array) -> Fronts:
    number = np.append(pareto_fronts(F[:-1]), 0)
    scratch = np.zeros_like(number), np.zeros(len(F) + 2, np.intp), np.zeros_like(number)
    return Fronts(number, F.T.copy(), np.zeros(F.shape[1]), *scratch)


@kernel
def add_child(F: Array, fronts: Fronts) -> None:
    child = len(F) - 1
    copy_into(fronts.columns[:, child], F[child])
    fronts.number[child] = front_among(
        F[child], fronts.columns, fronts.margins, fronts.number, fronts.verdicts[:child]
    )
    renumber_dominated(fronts.number[child], DOWN, F, fronts)


@kernel
def replace_by_child(loser: int, F: Array, fronts: Fronts) -> None:
    """Move the child into the loser's row of F. The loser may be the child itself."""
    child = len(F) - 1
    compare_with_all(F[loser], fronts.columns, fronts.margins, fronts.verdicts)
    fronts.verdicts[loser] = fronts.verdicts[child]
    level, fronts.number[loser] = fronts.number[loser], fronts.number[child]
    copy_into(F[loser], F[child])
    copy_into(fronts.columns[:, loser], F[child])
    renumber_dominated(level + 1, UP, F, fronts)


@kernel
def renumber_dominated(level: int, shift: int, F: Array, fronts: Fronts) -> None:
    """Move the members that lost the last comparison, front by front until none moves.

    After an arrival, a member moves down if a dominator has just entered its front. After a
    departure, it moves up if the front above has no dominator left. In both cases only the former
    members of the front above can matter.
    """
    n_losers = 0
    for member in range(len(F) - 1):
        n_losers += fronts.verdicts[member] == LOSES
    if n_losers == 0:
        return
    link_fronts(fronts)
    above, has_moved = fronts.first[level - 1] if shift == UP else len(F) - 1, True
    while has_moved:
        member, has_moved = fronts.first[level], False
        while member != END:
            if fronts.verdicts[member] == LOSES:
                is_dominated = has_dominator(member, above, min(level, level + shift), F, fronts)
                if is_dominated == (shift == DOWN):
                    fronts.number[member], has_moved = level + shift, True
            member = fronts.following[member]
        above, level = fronts.first[level], level + 1


@kernel
def link_fronts(fronts: Fronts) -> None:
    """Chain the members of each front. The child forms a chain of its own."""
    for level in range(len(fronts.first)):
        fronts.first[level] = END
    for member in range(len(fronts.number) - 1):
        level = fronts.number[member]
        fronts.following[member], fronts.first[level] = fronts.first[level], member
    fronts.following[-1] = END


@kernel
def has_dominator(member: int, other: int, level: int, F: Array, fronts: Fronts) -> bool:
    """Say whether the chain from ``other`` on has a dominator of the member in ``level``."""
    while other != END:
        if fronts.number[other] == level and dominates(F[other], F[member]):
            return True
        other = fronts.following[other]
    return False
