"""Grids of runs: the paper's five studies, and your own optimiser beside them.

``reproduce`` runs a study into a folder, ``load`` reads such a folder or our stored results, and
``compare`` ranks your runs against the paper's nine algorithms.
"""

from typing import TYPE_CHECKING

from nimmo_ref._lazy import lazy_names

if TYPE_CHECKING:
    from nimmo_ref.study._comparison import Comparison, compare
    from nimmo_ref.study._definitions import STUDIES
    from nimmo_ref.study._results import Results, load
    from nimmo_ref.study._runner import RunsFailed, reproduce

__all__ = ["STUDIES", "Comparison", "Results", "RunsFailed", "compare", "load", "reproduce"]

__getattr__ = lazy_names(
    __name__,
    {
        "STUDIES": "_definitions",
        "Comparison": "_comparison",
        "Results": "_results",
        "RunsFailed": "_runner",
        "compare": "_comparison",
        "load": "_results",
        "reproduce": "_runner",
    },
)
