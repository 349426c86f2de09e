"""A large, clean CSV file costs at most three times what numpy.loadtxt does."""

import sys

import numpy as np
import pytest

import problems
from nimmo_ref import files
from tests.support import generator, process

N_ROWS = 2_400_000  # about 189 MB
MOST = 3
LOADTXT = "np.loadtxt(path, delimiter=',', skiprows=1)"
READERS = {"without a problem": None, "checked against MMF1": "MMF1"}

# Both readers start from the same imports, so that only the reading counts.
PEAK = """
import sys, tracemalloc
import numpy as np
from nimmo_ref.files import read
path = sys.argv[1]
tracemalloc.start()
{statement}
print(tracemalloc.get_traced_memory()[1])
"""


@pytest.fixture(scope="module")
def large_csv(tmp_path_factory):
    X = generator().uniform([1, -1], [3, 1], (N_ROWS // 100, 2))
    rows = np.hstack([X, problems.get("MMF1").evaluate(X)]).tolist()
    path = tmp_path_factory.mktemp("large") / "large.csv"
    path.write_text("x1,x2,f1,f2\n" + "".join(",".join(map(repr, r)) + "\n" for r in rows) * 100)
    yield path
    path.unlink()


@pytest.mark.parametrize("how", READERS)
def test_the_time_of_reading(ratio, large_csv, how):
    [run], values = ratio(
        f"reading a large CSV {how} / numpy.loadtxt, time",
        lambda: files.read(large_csv, READERS[how]),
        lambda: np.loadtxt(large_csv, delimiter=",", skiprows=1),
        rounds=3,
        warm_up=False,
        most=MOST,
    )
    assert np.array_equal(np.hstack([run.X, run.F]), values)


def test_the_memory_of_reading(report, large_csv):
    def peak(statement):
        status, out, err = process(
            sys.executable, "-c", PEAK.format(statement=statement), large_csv
        )
        assert status == 0, err
        return int(out)

    plain = peak(LOADTXT)
    for how, problem in READERS.items():
        ours = peak(f"read(path, {problem!r})")
        detail = f"{ours / 1e6:,.0f} / {plain / 1e6:,.0f} MB"
        report(
            f"reading a large CSV {how} / numpy.loadtxt, memory",
            ours / plain,
            most=MOST,
            detail=detail,
        )
