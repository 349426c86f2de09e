"""Front numbers kept up to date as single members come and go.

A member's arrival or departure can change the front only of those that it dominates. F has
mu + 1 rows, and the last is the child.
"""

from typing import NamedTuple

import numpy as np

from nimmo_ref.algorithms.parts.fronts import LOSES, compare_with_all, front_among, pareto_fronts
from nimmo_ref.core.arrays import Array, Indices
from nimmo_ref.fast.compiler import kernel
from nimmo_ref.fast.variation import copy_into


class Fronts(NamedTuple):
    number: Indices
    columns: Array  # F transposed
    margins: Array  # zeros: plain Pareto dominance
    verdicts: Indices  # scratch
    affected: Indices  # scratch


def make_fronts(F: Array) -> Fronts:
    number = np.append(pareto_fronts(F[:-1]), 0)
    scratch = np.zeros_like(number), np.zeros_like(number)
    return Fronts(number, F.T.copy(), np.zeros(F.shape[1]), *scratch)


@kernel
def add_child(F: Array, fronts: Fronts) -> None:
    child = len(F) - 1
    copy_into(fronts.columns[:, child], F[child])
    fronts.number[child] = front_among(
        F[child], fronts.columns, fronts.margins, fronts.number, fronts.verdicts[:child]
    )
    renumber_dominated(fronts.number[child], len(F), F, fronts)


@kernel
def replace_by_child(loser: int, F: Array, fronts: Fronts) -> None:
    """Move the child into the loser's row of F. The loser may be the child itself."""
    child = len(F) - 1
    compare_with_all(F[loser], fronts.columns, fronts.margins, fronts.verdicts)
    fronts.verdicts[loser] = fronts.verdicts[child]
    level, fronts.number[loser] = fronts.number[loser], fronts.number[child]
    copy_into(F[loser], F[child])
    copy_into(fronts.columns[:, loser], F[child])
    renumber_dominated(level + 1, child, F, fronts)


@kernel
def renumber_dominated(level: int, n_members: int, F: Array, fronts: Fronts) -> None:
    """Renumber those that lost the last comparison, front by front until one stays as it is."""
    number, affected, n = fronts.number, fronts.affected, 0
    for member in range(len(F) - 1):
        affected[n] = member
        n += fronts.verdicts[member] == LOSES
    changed = True
    while changed:
        changed, later = False, 0
        for member in affected[:n]:
            if number[member] == level:
                number[member] = front_among(
                    F[member], fronts.columns, fronts.margins, number, fronts.verdicts[:n_members]
                )
                changed |= number[member] != level
            else:
                affected[later], later = member, later + 1
        level, n = level + 1, later
