"""Multi-modal multi-objective test problems, their reference sets, and suites of them.

``X`` is (n, n_var), ``F`` is (n, n_obj), and every objective is minimised.

>>> import problems
>>> p = problems.get("sympart1")
>>> p.name, p.n_var, p.n_obj
('SYM-PART1', 2, 2)
>>> p.evaluate([10.5, -10.0]).tolist()
[2.25, 0.25]
"""

import sys
from pkgutil import extend_path

from problems.benchmark import Benchmark
from problems.problem import Problem
from problems.registry import NAMES, get
from problems.suites import PAPER, SUITES, Suite, suite

# Another project may have a folder of this name without an __init__.py. This keeps its modules
# importable.
__path__ = extend_path(__path__, __name__)

# A Problem pickled by version 0.1.0 names this module.
sys.modules[f"{__name__}._problem"] = sys.modules[Problem.__module__]

__all__ = ["NAMES", "PAPER", "SUITES", "Benchmark", "Problem", "Suite", "get", "suite"]
