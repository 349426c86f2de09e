"""Reading the result files of other programs, and scoring them.

``read`` returns the runs that a file holds, and ``score`` computes their indicators. The manual
lists the formats under "Result files".

Where to look: ``reading`` gives the steps from a path to a population. ``tables`` reads text and
sheets, ``containers`` reads files that hold several things, and ``inventory`` sorts out a folder.
``words`` has the vocabulary that all of them use to understand names.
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
