"""NIMMO (Tanabe and Ishibuchi, 2019), and other multi-modal multi-objective optimisers.

``minimize`` makes one run. ``nimmo_ref.algorithm1`` is the paper's pseudocode, line for line.
"""

from typing import TYPE_CHECKING

from nimmo_ref.core.lazy import keep_old_module, lazy_names

if TYPE_CHECKING:
    from nimmo_ref.algorithms.registry import ALGORITHMS
    from nimmo_ref.core.problem_forms import Problem
    from nimmo_ref.core.result import Result
    from nimmo_ref.optimize.ask_tell import AskTell
    from nimmo_ref.optimize.run import minimize
    from nimmo_ref.optimize.selection import select

__version__ = "0.2.0"
__all__ = ["ALGORITHMS", "AskTell", "Problem", "Result", "minimize", "select"]

__getattr__ = lazy_names(
    __name__,
    {
        "ALGORITHMS": "algorithms.registry",
        "AskTell": "optimize.ask_tell",
        "Problem": "core.problem_forms",
        "Result": "core.result",
        "minimize": "optimize.run",
        "select": "optimize.selection",
    },
)

# Pickles of version 0.1.0 name these modules.
keep_old_module("nimmo_ref._ask_tell", AskTell="nimmo_ref.optimize.ask_tell")
keep_old_module("nimmo_ref._minimize", Result="nimmo_ref.core.result")
keep_old_module("nimmo_ref._settings", Settings="nimmo_ref.core.settings")
