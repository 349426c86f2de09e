"""Studies: many runs of several algorithms on several problems, and their comparison.

``run`` makes any study, and ``reproduce`` one of the paper's five. Both store it in a folder, which
``load`` reads. ``report`` makes its tables and plots. ``compare`` ranks your runs against ours.
"""

from typing import TYPE_CHECKING

from nimmo_ref.core.lazy import lazy_names

if TYPE_CHECKING:
    from nimmo_ref.paper.comparing import compare
    from nimmo_ref.paper.studies import load, reproduce
    from nimmo_ref.paper.study_names import STUDIES
    from nimmo_ref.study.api import run
    from nimmo_ref.study.comparison import Comparison
    from nimmo_ref.study.reports.writing import report
    from nimmo_ref.study.results import Results
    from nimmo_ref.study.runner import RunsFailed

__all__ = [
    "STUDIES",
    "Comparison",
    "Results",
    "RunsFailed",
    "compare",
    "load",
    "report",
    "reproduce",
    "run",
]

__getattr__ = lazy_names(
    __name__,
    {
        "Comparison": "comparison",
        "Results": "results",
        "RunsFailed": "runner",
        "report": "reports.writing",
        "run": "api",
        # These know the paper, so they live in the layer above this one.
        "STUDIES": ".paper.study_names",
        "compare": ".paper.comparing",
        "load": ".paper.studies",
        "reproduce": ".paper.studies",
    },
)
