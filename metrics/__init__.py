"""Quality indicators and rank statistics for multi-modal multi-objective optimisation.

Sets are arrays with a point in each row: the scored set first, the reference set second.
Nothing is filtered or scaled unless you ask for it, and bad values raise ``ValueError``.
scipy and moocore are slow to import, so each function imports them when it is called.
"""

from pkgutil import extend_path

from metrics._distances import cover_rate, igd, igd_plus, igdx, psp, rpsp
from metrics._hypervolume import hypervolume, hypervolume_approx, hypervolume_cec
from metrics._igdm import igdm
from metrics._sets import is_nondominated, select_subset, subsets_reached
from metrics.ranks import (
    Friedman,
    average_ranks,
    critical_difference,
    friedman,
    holm,
    rank_sum_mark,
    rank_sum_p_value,
)

# Another project may have a folder of this name without an __init__.py. This keeps its modules
# importable.
__path__ = extend_path(__path__, __name__)

__all__ = [
    "Friedman",
    "average_ranks",
    "cover_rate",
    "critical_difference",
    "friedman",
    "holm",
    "hypervolume",
    "hypervolume_approx",
    "hypervolume_cec",
    "igd",
    "igd_plus",
    "igdm",
    "igdx",
    "is_nondominated",
    "psp",
    "rank_sum_mark",
    "rank_sum_p_value",
    "rpsp",
    "select_subset",
    "subsets_reached",
]
