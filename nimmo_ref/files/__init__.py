"""Reading the result files of other programs, and scoring them. docs/score.md lists the formats.

``read`` returns the runs that a file holds, and ``score`` their indicators.
"""

from typing import TYPE_CHECKING

from nimmo_ref.core.lazy import lazy_names

if TYPE_CHECKING:
    from nimmo_ref.files.reading import read
    from nimmo_ref.files.scoring import score
    from nimmo_ref.files.types import Hints, Population

__all__ = ["Hints", "Population", "read", "score"]

__getattr__ = lazy_names(
    __name__, {"Hints": "types", "Population": "types", "read": "reading", "score": "scoring"}
)
