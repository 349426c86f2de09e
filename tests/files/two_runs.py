"""Two runs of three points on SYM-PART1. Both have the same objectives, but other solutions."""

import numpy as np

PROBLEM = "SYM-PART1"
A = np.array([[-0.5, 0.0], [0.5, 0.0], [10.0, 10.0]])
B = np.array([[-10.5, 10.0], [-9.5, 10.0], [0.0, -10.0]])
# Each tile of SYM-PART1 has f = ((p + 1)^2, (p - 1)^2) on its line, and here p = -0.5, 0.5, 0.
F = np.array([[0.25, 2.25], [2.25, 0.25], [1.0, 1.0]])
AF, BF = np.hstack([A, F]), np.hstack([B, F])
HEADER = ["x1", "x2", "f1", "f2"]


def letters(runs):
    """Spell the runs: A, B, F for objectives alone, and ? for anything else."""

    def letter(run):
        if not np.array_equal(run.F, F):
            return "?"
        known = {"A": A, "B": B, "F": None}
        return next((name for name, X in known.items() if np.array_equal(run.X, X)), "?")

    return "".join(map(letter, runs))
