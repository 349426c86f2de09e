"""NIMMO (Tanabe and Ishibuchi, 2019) and the algorithms that its paper compares it with.

``minimize`` makes one run. ``nimmo_ref.algorithm1`` is the paper's pseudocode, line for line.
"""

from typing import TYPE_CHECKING

from nimmo_ref._lazy import lazy_names

if TYPE_CHECKING:
    from nimmo_ref._ask_tell import AskTell
    from nimmo_ref._catalogue import ALGORITHMS
    from nimmo_ref._minimize import Result, minimize, select

__version__ = "0.1.0"
__all__ = ["ALGORITHMS", "AskTell", "Result", "minimize", "select"]

__getattr__ = lazy_names(
    __name__,
    {
        "ALGORITHMS": "_catalogue",
        "AskTell": "_ask_tell",
        "Result": "_minimize",
        "minimize": "_minimize",
        "select": "_minimize",
    },
)
