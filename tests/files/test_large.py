"""The quick way through a large text file gives what the careful reader gives."""

import numpy as np
import pytest

import problems
from nimmo_ref.files import Hints, read
from nimmo_ref.files.tables.large import plain_runs
from tests.files.two_runs import HEADER
from tests.files.writers import table
from tests.support import generator

X = generator().uniform([1, -1], [3, 1], (900, 2))
ROWS = np.hstack([X, problems.get("MMF1").evaluate(X)]).tolist()
RUNS = [[f"{7 - k // 300}", *row] for k, row in enumerate(ROWS)]

PLAIN = {
    "a header": (table([HEADER, *ROWS]), [900]),
    "no header, and no final newline": (table(ROWS, " ").rstrip(), [900]),
    "Windows": ("\ufeff" + table([["Title"], HEADER, *ROWS, [], []], "\t", end="\r\n"), [900]),
    "R": (table([['""', *HEADER], *([f'"{k}"', *row] for k, row in enumerate(ROWS))]), [900]),
    "CR CR LF": (table([HEADER, *ROWS], end="\r\r\n"), [900]),
    "runs": (table([["seed", *HEADER], *RUNS]), [300] * 3),
}
UNUSUAL = {
    "a late empty line": (table([*ROWS[:800], [], *ROWS[800:]], " "), [800, 100]),
    "a late comment": (table([*ROWS[:800], ["# run 2"], *ROWS[800:]], " "), [800, 100]),
    "a repeated header": (table([HEADER, *ROWS[:800], HEADER, *ROWS[800:]]), [900]),
    "decimal commas": (table([HEADER, *ROWS], ";").replace(".", ","), [900]),
}


@pytest.mark.parametrize("name", [*PLAIN, *UNUSUAL])
def test_every_number_and_run_comes_back(tmp_path, name):
    text, sizes = (PLAIN | UNUSUAL)[name]
    (path := tmp_path / "a.csv").write_bytes(text.encode())
    runs = read(path, "MMF1")
    assert [len(run.X) for run in runs] == sizes
    assert np.vstack([np.hstack([run.X, run.F]) for run in runs]).tolist() == ROWS
    assert (plain_runs(path, Hints()) is not None) == (name in PLAIN)


@pytest.mark.parametrize(
    ("row", "words"),
    [
        (["2", "nan", "0", "1"], "line 852 is NaN"),
        (["2", "oops", "0", "1"], "line 852, column 2"),
        (["2", "0", "0"], "line 852 is ragged"),
        (["2", "7", "0", "1"], "line 852: x2 = 7 is far outside"),
    ],
)
def test_a_late_fault_is_reported_with_its_line(tmp_path, row, words):
    (tmp_path / "a.csv").write_text(table([HEADER, *ROWS[:850], row, *ROWS[850:]]))
    with pytest.raises(ValueError, match=words):
        read(tmp_path / "a.csv", "MMF1")


def test_of_a_very_large_set_a_sample_is_checked_and_a_note_says_so(tmp_path):
    values = np.tile(ROWS, (30, 1))
    np.savez(tmp_path / "right.npz", X=values[:, :2], F=values[:, 2:])
    values[1, 3] = -5  # not in the even sample, but it would beat every other row
    np.savez(tmp_path / "wrong.npz", X=values[:, :2], F=values[:, 2:])
    [right], [wrong] = (read(tmp_path / name, "MMF1") for name in ("right.npz", "wrong.npz"))
    assert "of the 27,000 rows" in right.notes[0]
    assert ("row 2 has" in wrong.notes[0], np.array_equal(wrong.F, right.F)) == (True, True)
