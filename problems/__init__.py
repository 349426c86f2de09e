"""Multi-modal multi-objective test problems and their reference sets.

``X`` is (n, n_var), ``F`` is (n, n_obj), and every objective is minimised.

>>> import problems
>>> p = problems.get("sympart1")
>>> p.name, p.n_var, p.n_obj
('SYM-PART1', 2, 2)
>>> p.evaluate([10.5, -10.0]).tolist()
[2.25, 0.25]
"""

from problems.problem import Problem
from problems.registry import PAPER, get

__all__ = ["PAPER", "Problem", "get"]
