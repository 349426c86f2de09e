"""The numbers printed in the paper, our stored results, and the paper's claims.

>>> import golden
>>> table = golden.printed("comparison", "IGDX")
>>> table.mean("SYM-PART1", "NIMMO"), table.by_average_rank()[:2]
(0.053, ['NIMMO', 'Omni-optimizer'])
"""

from pathlib import Path
from pkgutil import extend_path

from golden.agreement import agrees
from golden.claims.claim import Claim, Finding
from golden.claims.selection import CLAIMS
from golden.printed_tables import printed
from golden.scores import METRICS, Scores, Table

__all__ = [
    "CLAIMS",
    "METRICS",
    "RESULTS",
    "Claim",
    "Finding",
    "Scores",
    "Table",
    "agrees",
    "printed",
]

# Another project may have a folder of this name without an __init__.py.
# This keeps its modules importable.
__path__ = extend_path(__path__, __name__)

RESULTS = Path(__file__).with_name("results")
"""The folder of our stored runs of all five studies. ``nimmo_ref.study.load`` reads it."""
