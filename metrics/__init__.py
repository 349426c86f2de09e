"""Quality indicators and rank statistics for multi-modal multi-objective optimisation.

Sets are arrays with a point in each row: the scored set first, the reference set second.
Nothing is filtered or scaled unless you ask for it, and bad values raise ``ValueError``.
"""

from metrics._indicators import cover_rate, hypervolume, igd, igd_plus, igdx, psp
from metrics._sets import is_nondominated, select_subset, subsets_reached
from metrics.ranks import Friedman, average_ranks, friedman, rank_sum_mark

__all__ = [
    "Friedman",
    "average_ranks",
    "cover_rate",
    "friedman",
    "hypervolume",
    "igd",
    "igd_plus",
    "igdx",
    "is_nondominated",
    "psp",
    "rank_sum_mark",
    "select_subset",
    "subsets_reached",
]
