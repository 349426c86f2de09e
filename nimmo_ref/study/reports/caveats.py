"""What whoever compares with one of our algorithms must know about it."""

from collections.abc import Iterable

import golden
from nimmo_ref.study.plan import Entry


def caveats_of(scores: golden.Scores, entries: Iterable[Entry]) -> list[str]:
    """Return the caveats of those of these entries that are our algorithms."""
    names = [entry.name for entry in entries if entry.builtin == "TriMOEA-TA&R"]
    if not names:
        return []
    spent, problem = max(
        (scores.sample("n_evals", problem, name).max(), problem)
        for problem in scores.problems
        for name in names
    )
    return [
        "TriMOEA-TA&R, like its author's program, makes evaluations outside the budget: up to "
        "12,258 in all instead of 10,000 on the NIMMO paper's problems, and here up to "
        f"{spent:,.0f} (on {problem}). Scoring only its non-dominated solutions can hurt it badly: "
        "on SYM-PART1 its mean IGDX is 9.15 with that filter, and 0.025 without it."
    ]
