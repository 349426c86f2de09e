"""The time before anything happens. Each side is a whole process."""

import itertools
import sys

import pytest

from nimmo_ref.algorithms.registry import FITNESS_VARIANTS, PAPER_ALGORITHMS
from tests.support import NIMMO, process

ONE_RUN_OF_PYMOO = """
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.optimize import minimize
from pymoo.problems.multi.sympart import SYMPART
minimize(SYMPART(), NSGA2(200), ("n_eval", 10_000), seed=1)
"""


def python(code, **environment):
    return process(sys.executable, "-c", code, **environment).status


def test_listing(ratio):
    statuses = ratio(
        "`nimmo list` / importing numpy",
        lambda: process(NIMMO, "list", PYTHONDONTWRITEBYTECODE="").status,
        lambda: python("import numpy"),
        rounds=15,
        most=1.5,
    )
    assert statuses == (0, 0)


@pytest.mark.parametrize(
    ("what", "algorithms"),
    [("NIMMO", ["NIMMO"]), ("the paper's twelve algorithms", PAPER_ALGORITHMS + FITNESS_VARIANTS)],
)
def test_compiling(ratio, tmp_path, what, algorithms):
    code = f"from nimmo_ref.optimize import compile_ahead\nlist(map(compile_ahead, {algorithms}))"
    empty_caches = (str(tmp_path / str(k)) for k in itertools.count())
    statuses = ratio(
        f"compiling {what} / a process with one run of pymoo",
        lambda: python(code, NUMBA_CACHE_DIR=next(empty_caches)),
        lambda: python(ONE_RUN_OF_PYMOO),
        rounds=2,
        warm_up=False,
    )
    assert statuses == (0, 0)
