"""The numbers printed in the paper, our stored results, and the paper's claims.

>>> import golden
>>> table = golden.printed("comparison", "IGDX")
>>> table.mean("SYM-PART1", "NIMMO"), table.by_average_rank()[:2]
(0.053, ['NIMMO', 'Omni-optimizer'])
"""

from pathlib import Path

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

RESULTS = Path(__file__).with_name("results")
"""The folder of our stored runs of all five studies. ``nimmo_ref.study.load`` reads it."""
