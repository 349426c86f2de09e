"""What the tests of the problems share."""

from functools import cache
from unittest import mock

import numpy as np

import problems
from problems.registry import OTHER_NAMES

EVERY_NAME = problems.NAMES + OTHER_NAMES
VARY_WITH_THE_PROCESSOR = [
    *("sin", "cos", "tan", "arcsin", "arccos", "arctan", "arctan2", "hypot"),
    *("exp", "log", "log2", "log10", "power", "dot", "einsum"),
]


@cache
def built(name):
    """Build a problem's reference sets once, and fail if that takes one of those functions."""
    with mock.patch.multiple(np, **dict.fromkeys(VARY_WITH_THE_PROCESSOR)):
        problem = problems.get(name)
        problem.pareto_set(), problem.pareto_front()
    return problem
