"""The adapter for MATLAB, under Octave. MATLAB itself and the real PlatEMO are not tested."""

import re
import shutil
from pathlib import Path

import pytest

from nimmo_ref.conformance import validate
from nimmo_ref.conformance.transport import launch
from tests.conformance.local import with_status
from tests.support import ROOT, nimmo

OCTAVE = shutil.which("octave-cli") or shutil.which("octave")
pytestmark = [
    pytest.mark.usefixtures("in_tmp"),
    pytest.mark.skipif(not OCTAVE, reason="needs Octave"),
]

EXAMPLES = ROOT / "docs/examples"
HEAD = "function X = mine(evaluate, xl, xu, n_obj, mu, T, max_evals, seed)\n"


def write(text, name="mine.m"):
    Path(name).parent.mkdir(exist_ok=True)
    Path(name).write_text(text)
    return name


def test_the_example_runs_from_a_folder_with_an_awkward_name_and_may_print():
    text = (EXAMPLES / "my_nimmo.m").read_text().replace("    D = ", "    disp('hello'); D = ")
    file = write(text, "O'Neil's códe/my_nimmo.m")
    status, out, _ = nimmo("validate", file, "--command", OCTAVE, "--check", "size")
    assert (status, "211 evaluations" in out) == (0, True), out


@pytest.mark.slow
def test_the_example_passes():
    report = validate(EXAMPLES / "my_nimmo.m", command=[OCTAVE])
    assert (report.passed, with_status(report, "warning")) == (True, {})
    assert [v.check for v in report.verdicts if "note" in v.details] == ["crossover"]


@pytest.mark.parametrize("check", ["size", pytest.param("repeatability", marks=pytest.mark.slow)])
def test_the_walks_wrapper_runs_an_algorithm_written_for_platemo(check):
    walk = (ROOT / "docs/walks/validate.md").read_text(encoding="utf-8")
    [wrapper] = [
        code for code in re.findall(r"```matlab\n(.*?)```", walk, re.S) if "addpath" in code
    ]
    stand_in = str(Path(__file__).parent / "platemo_stand_in")
    file = write(wrapper.replace("C:/PlatEMO", stand_in), "my_platemo.m")
    report = validate(file, command=[OCTAVE], checks=[check])
    assert report.passed, with_status(report, "failed")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (f"{HEAD}\nX = no_such_function(1);\nend", r"no_such_function.*\(mine.m, line 3\)"),
        (f"{HEAD}X = zeros(numel(xl), mu);\nend", "3-by-13 double, where a real 13-by-3"),
        (f"{HEAD}evaluate(xl');\nend", "in each row, but got a 3-by-1"),
        (f"{HEAD}X = (1;\nend", "On loading.*parse error"),
        ("function X = mine(evaluate)\nend", "needs these 8"),
        (f"{HEAD}disp('bye'); exit(3);\nend", "exited with status 3. It last printed:.*bye"),
    ],
    ids=["error", "transposed", "column", "syntax", "inputs", "exit"],
)
def test_a_mistake_is_reported_once_with_its_cause(text, words):
    [failure] = with_status(validate(write(text), command=[OCTAVE]), "failed").values()
    assert re.search(words, failure), failure


def test_without_matlab_or_octave_the_error_says_what_to_do(monkeypatch):
    monkeypatch.setattr(launch, "MATLAB_PROGRAMS", ("no-such-matlab",))
    status, _, err = nimmo("validate", write(HEAD))
    assert (status, "--command" in err) == (2, True)


@pytest.mark.parametrize(
    ("reading", "words"),
    [
        ("input('', 's')", "100 cases"),
        pytest.param("fgetl(stdin)", "use input('', 's')", marks=pytest.mark.slow),
    ],
)
def test_octave_can_speak_the_protocol_itself_and_its_pitfall_is_named(reading, words):
    program = (
        f"disp('nimmo 1 epsilon'); fflush(stdout); while true, line = {reading}; "
        "v = sscanf(line(8:end), '%f'); M = v(1); "
        "printf('result %.17g\\n', max(v(2:M+1) - v(M+2:end))); fflush(stdout); end"
    )
    report = validate(command=[OCTAVE, "--quiet", "--no-history", "--eval", program], timeout=10)
    assert words in next(v.message for v in report.verdicts if v.check == "epsilon")
