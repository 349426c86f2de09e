"""What a release promised still holds. `record.py` wrote the files, with the release's own code."""

import io
import json
import pickle
import sys
from pathlib import Path

import numpy as np
import pytest

import nimmo_ref
import problems
from nimmo_ref import files
from tests.compatibility import record
from tests.support import process

RELEASE = Path(__file__).with_name("0.1.0")
NAMES, FLAGS, RUNS = (
    json.loads((RELEASE / f"{name}.json").read_text()) for name in ("names", "flags", "runs")
)
SAME_ARITHMETIC = pytest.mark.skipif(
    RUNS.pop("arithmetic") != record.arithmetic(),
    reason="whole runs repeat only where exp, pow, sin, cos and LAPACK have the same last bits",
)
NO_DEFAULT = "<class 'inspect._empty'>"


def breaks(old, new):
    """Yield each way in which a call that fitted the old parameters could fail or change."""
    by_name = {name: (place, kind, default) for place, (name, kind, default) in enumerate(new)}
    for place, (name, kind, default) in enumerate(old):
        if name not in by_name:
            yield f"{name} is gone"
            continue
        new_place, new_kind, new_default = by_name.pop(name)
        if kind == "POSITIONAL_OR_KEYWORD" and (new_place, new_kind) != (place, kind):
            yield f"{name} has moved"
        if default not in (NO_DEFAULT, new_default):
            yield f"{name} has another default"
    for name, (_, kind, default) in by_name.items():
        if default == NO_DEFAULT and not kind.startswith("VAR_"):
            yield f"{name} is new and required"


def test_each_kind_of_break_is_seen():
    def old(a, b, c=1, d=2): ...
    def new(b, a, c=5, *, e): ...

    assert list(breaks(record.parameters(old), record.parameters(new))) == [
        "a has moved",
        "b has moved",
        "c has another default",
        "d is gone",
        "e is new and required",
    ]


def test_every_public_name_takes_the_calls_that_it_took():
    now = record.public_names()
    assert sorted(NAMES.keys() - now.keys()) == []
    broken = {name: list(breaks(old, now[name])) for name, old in NAMES.items() if old is not None}
    assert {name: reasons for name, reasons in broken.items() if reasons} == {
        "nimmo_ref.files:score": ["nondominated has another default"]  # see the next test
    }


def test_scoring_a_file_still_filters_by_default(tmp_path):
    """The default became None, so that a suite can decide. Without a suite it means True."""
    (tmp_path / "run.csv").write_text("f1,f2\n0,1\n1,1\n")
    [scores] = files.score(tmp_path / "run.csv", "MMF1")
    assert (scores["n_points"], scores["n_scored"]) == (2, 1)


@pytest.mark.parametrize("command", FLAGS)
def test_a_command_keeps_its_flags_and_arguments(command):
    now = record.flags()[command]
    assert set(FLAGS[command]["flags"]) <= set(now["flags"])
    assert now["arguments"] >= FLAGS[command]["arguments"]


def test_new_algorithms_come_after_the_released_ones():
    assert nimmo_ref.ALGORITHMS[: len(RUNS)] == tuple(RUNS)


@SAME_ARITHMETIC
@pytest.mark.parametrize("algorithm", RUNS)
def test_a_seeded_run_keeps_its_result(algorithm):
    assert [record.seeded_run(algorithm, settings) for settings in record.RUNS] == RUNS[algorithm]


@SAME_ARITHMETIC
@pytest.mark.parametrize("pickle_again", [False, True])
def test_a_pickled_ask_tell_goes_on_with_its_run(pickle_again):
    search, problem = pickle.loads((RELEASE / "ask_tell.pickle").read_bytes()), problems.get("MMF8")
    if pickle_again:
        search = pickle.loads(pickle.dumps(search))
    while not search.done:
        search.tell(problem.evaluate(search.ask()))
    assert np.array_equal(search.result().X, nimmo_ref.minimize(problem, **record.ASK_TELL).X)


def test_the_pickles_load_in_a_process_that_has_imported_nothing():
    code = (
        "import pathlib, pickle, sys\n"
        "search, result = (pickle.loads(pathlib.Path(p).read_bytes()) for p in sys.argv[1:])\n"
        "print(search.result().n_evals, result.n_evals, len(result.groups()))"
    )
    pickles = RELEASE / "ask_tell.pickle", RELEASE / "result.pickle"
    assert process(sys.executable, "-c", code, *pickles) == (0, "39 39 10\n", "")


def test_a_new_pickle_names_only_public_classes():
    named = []

    class Recorder(pickle.Unpickler):
        def find_class(self, module, name):
            named.append(f"{module}.{name}")
            return super().find_class(module, name)

    search = nimmo_ref.AskTell([0], [1], 2, mu=3, engine="literal")
    search.tell(np.hstack([search.ask()] * 2))
    Recorder(io.BytesIO(pickle.dumps(search))).load()
    assert named == ["nimmo_ref.AskTell"]
    Recorder(io.BytesIO(pickle.dumps(search.result()))).load()
    assert {name for name in named if "nimmo" in name} == {"nimmo_ref.AskTell", "nimmo_ref.Result"}
