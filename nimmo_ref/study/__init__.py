"""Grids of runs: the paper's five studies, and your own optimiser beside them.

``reproduce`` runs a study into a folder, ``load`` reads such a folder or our stored results, and
``compare`` ranks your runs against the paper's nine algorithms.
"""

from typing import TYPE_CHECKING

from nimmo_ref.core.lazy import lazy_names

if TYPE_CHECKING:
    from nimmo_ref.study.comparison import Comparison, compare
    from nimmo_ref.study.plan import STUDIES
    from nimmo_ref.study.results import Results, load
    from nimmo_ref.study.runner import RunsFailed, reproduce

__all__ = ["STUDIES", "Comparison", "Results", "RunsFailed", "compare", "load", "reproduce"]

__getattr__ = lazy_names(
    __name__,
    {
        "STUDIES": "plan",
        "Comparison": "comparison",
        "Results": "results",
        "RunsFailed": "runner",
        "compare": "comparison",
        "load": "results",
        "reproduce": "runner",
    },
)
