"""Discrepancy 7: how many solutions share one point of the Pareto front."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

import problems
from nimmo_ref.core.arrays import Array
from nimmo_ref.paper.discrepancies.evidence import Evidence, Verdict


class Count(NamedTuple):
    """The paper's count for one problem, and the point of its front that we search for."""

    problem: str
    printed: int
    target: tuple[float, float]


SUSPECTED = (Count("Omni-test", 360, (-0.6, -0.8)), Count("MMF8", 4, (0.6, 0.8)))
# Counts that nobody doubts. A search that does not find these proves nothing about the others.
CONTROLS = (Count("SYM-PART1", 9, (2.25, 0.25)), Count("MMF4", 4, (0.6, 0.64)))

STARTS = (6, 9)  # for each variable; a count is trusted only if both grids give it
SOLVED = 1e-14  # the largest squared residual of a solution; a wrong local minimum is far above it
SAME_SOLUTION = 0.01  # ends of searches that are this close count once


def count_preimages(count: Count, starts: int) -> int:
    """Count the solutions with the target's objectives, by local searches from a grid of starts.

    The search knows nothing of the Pareto set. On the front of Omni-test, each variable adds the
    same vector to the objectives, so its variables are solved one at a time.
    """
    from scipy import optimize

    if count.problem == "Omni-test":
        n_var = problems.get("Omni-test").n_var
        return int(count_preimages(count._replace(problem="Omni-test-D1"), starts**2) ** n_var)
    problem = problems.get(count.problem)

    def residuals(x: Array) -> Array:
        return np.asarray(problem.evaluate(x) - count.target)

    middles = (np.arange(starts) + 0.5) / starts
    grid = np.reshape(np.meshgrid(*[middles] * problem.n_var), (problem.n_var, -1)).T
    found: list[Array] = []
    for start in problem.xl + grid * (problem.xu - problem.xl):
        fit = optimize.least_squares(residuals, start, bounds=(problem.xl, problem.xu), gtol=1e-14)
        if fit.cost < SOLVED and all(np.abs(fit.x - x).max() > SAME_SOLUTION for x in found):
            found.append(fit.x)
    return len(found)


def subsets_are_miscounted(search: Callable[[Count, int], int] = count_preimages) -> Evidence:
    """Count by a numerical search, which must first prove itself on counts that are right."""
    found = {count: [search(count, n) for n in STARTS] for count in (*SUSPECTED, *CONTROLS)}

    def equals_printed(counts: Sequence[Count]) -> list[bool]:
        return [set(found[count]) == {count.printed} for count in counts]

    is_steady = all(len(set(numbers)) == 1 and 0 not in numbers for numbers in found.values())
    verdict: Verdict = "undecided"
    if is_steady and all(equals_printed(CONTROLS)):
        verdict = "refuted" if any(equals_printed(SUSPECTED)) else "confirmed"
    rows = [
        [count.problem, " or ".join(map(str, sorted(set(numbers)))), count.printed]
        for count, numbers in found.items()
    ]
    note = (
        f"{' and '.join(count.problem for count in CONTROLS)} are controls, where the search must "
        "find the paper's count. Each search is made from a coarse and from a fine grid of starts, "
        "and both must find the same number."
    )
    header = ["Problem", "preimages of a point of the front", "the paper"]
    return Evidence(verdict, header, rows, note)
