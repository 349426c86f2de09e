"""NIMMO (Tanabe and Ishibuchi, 2019) and the algorithms that its paper compares it with.

``minimize`` makes one run. ``nimmo_ref.algorithm1`` is the paper's pseudocode, line for line.
"""

from typing import TYPE_CHECKING

from nimmo_ref.core.lazy import lazy_names

if TYPE_CHECKING:
    from nimmo_ref.algorithms.registry import ALGORITHMS
    from nimmo_ref.core.result import Result
    from nimmo_ref.optimize.ask_tell import AskTell
    from nimmo_ref.optimize.run import minimize
    from nimmo_ref.optimize.selection import select

__version__ = "0.2.0"
__all__ = ["ALGORITHMS", "AskTell", "Result", "minimize", "select"]

__getattr__ = lazy_names(
    __name__,
    {
        "ALGORITHMS": "algorithms.registry",
        "AskTell": "optimize.ask_tell",
        "Result": "core.result",
        "minimize": "optimize.run",
        "select": "optimize.selection",
    },
)
