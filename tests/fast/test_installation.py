"""Compiling once, as seen from outside the process."""

import sys

import pytest

import nimmo_ref
import problems
from nimmo_ref.optimize import compile_ahead
from tests.support import NIMMO, process

COUNT_COMPILATIONS = """
from numba.core import event
import nimmo_ref, problems
own = problems.Problem(lambda x: (x[0], -x[1]), [0, 0], [1, 1])
with event.install_recorder("numba:compile") as recorder:
    for problem in ("Omni-test-D1", "7-RPolygon", own):
        for name in nimmo_ref.ALGORITHMS:
            nimmo_ref.minimize(problem, name, mu=8, max_evals=30)
print(len(recorder.buffer))
"""


@pytest.mark.medium
def test_one_compilation_serves_every_later_process_and_problem():
    for name in nimmo_ref.ALGORITHMS:
        compile_ahead(name)
    for name in ("Omni-test", "3-Polygon"):
        compile_ahead("NIMMO", problems.get(name))
    assert process(sys.executable, "-c", COUNT_COMPILATIONS) == (0, "0\n", "")


@pytest.mark.slow
def test_the_first_run_says_that_it_compiles_and_the_second_does_not(tmp_path):
    first, second = (process(NIMMO, "run", "MMF1", NUMBA_CACHE_DIR=str(tmp_path)) for _ in range(2))
    assert "compiling" in first.err
    assert (second.out, second.err) == (first.out, "")


@pytest.mark.slow
def test_it_runs_where_nothing_can_be_written():
    """The tests may run as root, whom permissions do not stop, so the refusal is simulated."""
    script = (
        "import pathlib, nimmo_ref\n"
        "def refuse(*_, **__): raise PermissionError\n"
        "pathlib.Path.mkdir = refuse\n"
        "print(nimmo_ref.minimize('MMF1').X.tolist())"
    )
    status, out, err = process(sys.executable, "-c", script)
    assert (status, out) == (0, f"{nimmo_ref.minimize('MMF1').X.tolist()}\n")
    assert "NUMBA_CACHE_DIR" in err
