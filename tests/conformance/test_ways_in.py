"""The command, the plugin and the decorator, and implementations that misbehave."""

import json
import re
import shlex
import sys
from pathlib import Path

import numpy as np
import pytest

from nimmo_ref.conformance import validate
from nimmo_ref.conformance.checks.registry import BY_NAME
from nimmo_ref.conformance.suite import Suite
from nimmo_ref.conformance.transport.implementation import Implementation
from tests.conformance.local import validate_locally, with_status
from tests.support import BIN, NIMMO, ROOT, is_gone, nimmo, process, wait_until

pytestmark = pytest.mark.usefixtures("in_tmp")

RIGHT = "def epsilon(a, b):\n    return max(a - b)\n"
WRONG = "def epsilon(a, b):\n    return max(b - a)\n"
PROGRAM = """
import sys
print("nimmo 1 epsilon", flush=True)
for line in sys.stdin:
    _, M, *numbers = line.split()
    a, b = numbers[: int(M)], numbers[int(M) :]
    print("# thinking")
    print("result", max(float(x) - float(y) for x, y in zip(a, b)), flush=True)
"""
OPTIMIZE = (
    "import os, subprocess, sys, time\n"
    "def optimize(evaluate, xl, xu, n_obj, mu, T, max_evals, seed):\n    "
)


def write(text, name="impl.py"):
    Path(name).write_text(text)
    return name


def python_command(text):
    return shlex.join([sys.executable, write(text, "program.py")])


def run_pytest(*arguments, cwd=None):
    return process(BIN / "pytest", "-p", "no:cacheprovider", *arguments, cwd=cwd, PYTEST_ADDOPTS="")


@pytest.mark.medium
def test_the_json_can_be_cited_although_the_implementation_prints_and_has_its_own_problems_py(
    in_tmp,
):
    write("LARGEST = max\n", "problems.py")
    write(
        "import problems\nprint('hello')\ndef epsilon(a, b):\n    print('noise' * 999)\n"
        "    return problems.LARGEST(a - b)\n"
    )
    status, out, _ = process(
        NIMMO, "validate", "impl.py", "--json", "--seed", 4, PYTHONDONTWRITEBYTECODE="1"
    )
    document = json.loads(out)
    statuses = {check["check"]: check["status"] for check in document["checks"]}
    assert (status, statuses["epsilon"], statuses["igd"]) == (0, "passed", "skipped")
    assert (
        document["suite_version"],
        document["settings"]["seed"],
        len(document["settings"]["sha256"]),
    ) == (2, 4, 64)
    assert sorted(path.name for path in in_tmp.iterdir()) == ["impl.py", "problems.py"]


def test_a_failure_shows_both_values_the_equation_and_how_to_rerun():
    status, out, _ = nimmo("validate", write(WRONG))
    assert status == 1
    for words in (
        "expected:",
        "actual:",
        "has the arguments swapped",
        "equation (3)",
        "impl.py --check epsilon",
    ):
        assert words in out
    assert out.count("not offered") == 1


def test_a_module_and_an_object_in_it_can_be_named():
    write("class Mine:\n    def epsilon(self, a, b):\n        return max(a - b)\n", "my_module.py")
    assert "epsilon" in with_status(validate("my_module:Mine"), "passed")


@pytest.mark.parametrize("source", ["x = 1\n", "def fitness(F):\n    return F\n"])
def test_offering_nothing_is_an_error(source):
    status, _, err = nimmo("validate", write(source))
    assert (status, "nothing to check" in err) == (2, True)


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("raise KeyError('mine')", "raised KeyError: 'mine' (impl.py, line 3)"),
        ("sys.exit(0)", "SystemExit"),
        ("os._exit(0)", "exited with status 0"),
        ("os.abort()", "killed by signal"),
        ("input()", "EOFError"),
        ("return [xl * float('nan')] * mu", "returned NaN"),
        ("return [xl] * mu, [xu] * mu", "shape (2, 13, 3)"),
        ("return None", "returned None"),
        ("xl += 1; return [xl] * mu", "changed its argument xl"),
        ("evaluate(xl[1:])", "called evaluate with the shape (2,)"),
        ("evaluate(xl * float('nan'))", "evaluation 1 is NaN"),
    ],
)
def test_a_misbehaving_function_fails_once_and_the_others_are_still_checked(body, words):
    report = validate(write(f"{OPTIMIZE}{body}\n{RIGHT}"))
    [failure] = with_status(report, "failed").values()
    assert words in failure
    assert "epsilon" in with_status(report, "passed")


def test_a_file_that_cannot_be_loaded_fails_once():
    failed = with_status(validate(write("import no_such_package\n")), "failed")
    assert list(failed) == ["interface"]
    assert "no_such_package" in failed["interface"]


@pytest.mark.medium
def test_a_hang_fails_once_and_leaves_no_process_behind():
    body = (
        "children = [subprocess.Popen([sys.executable, '-c', 'import time; time.sleep(900)'], "
        "start_new_session=own)"
        " for own in (False, True)]\n"
        "    open('pids', 'w').write(' '.join(map(str, [os.getpid(), *(c.pid for c in "
        "children)])))\n"
        "    time.sleep(900)\n"
    )
    [failure] = with_status(validate(write(OPTIMIZE + body), timeout=5), "failed").values()
    assert "timed out" in failure
    wait_until(
        lambda: all(map(is_gone, map(int, Path("pids").read_text().split()))),
        "its processes are gone",
    )


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("# thinking", "thinking", "not part of the protocol"),
        ('print("nimmo', 'while True: print("banner")\nprint("nimmo', "the greeting"),
        ('"result",', '"result", 1,', "wrong shape"),
        ('"result",', '"result", "0,5",', "decimal point"),
        ('"result",', '"error out of memory",', "epsilon out of memory"),
        (
            '    print("#',
            "    sys.exit('it broke')\n    print(\"#",
            "status 1. It last printed: it broke",
        ),
    ],
)
def test_a_program_that_breaks_the_protocol_fails_once(old, new, words):
    [failure] = with_status(
        validate(command=python_command(PROGRAM.replace(old, new))), "failed"
    ).values()
    assert words in failure


def test_a_crash_on_a_nan_is_no_way_of_refusing_it():
    program = "print('nimmo 1 igd', flush=True)\ninput()\nraise SystemExit(3)"
    suite = Suite(Implementation(None, python_command(program), 60))
    assert suite.run(BY_NAME["igd_of_nan"]).status == "warning"


def test_the_sample_dialogue_of_the_manual_is_what_the_suite_sends_and_accepts():
    page = (ROOT / "docs/protocol.md").read_text(encoding="utf-8")
    dialogue = re.findall(r"^(program|suite): +(.*)$", page, re.M)
    script = [
        f"print({line!r}, flush=True)" if who == "program" else f"assert input() == {line!r}"
        for who, line in dialogue
    ]
    program = Implementation(None, python_command("\n".join(script)), 60)
    assert program.call("epsilon", np.array([1.0, 2]), np.array([2.0, 5])) == -1
    arguments = np.zeros(2), np.ones(2), 2, 2, 2, 3, 7
    final = program.call("optimize", *arguments, evaluate=lambda x: [x[0], 1 - x[0] + x[1]])
    assert final.tolist() == [[0.25, 0.5], [0.75, 0.125]]


def test_a_check_that_had_nothing_to_call_is_no_pass():
    with pytest.raises(ValueError, match="nothing was checked: igd is not offered"):
        validate_locally({"epsilon": lambda a, b: max(a - b)}, ["igd"])


@pytest.mark.parametrize(
    "folder",
    [None, pytest.param(ROOT, marks=pytest.mark.slow)],
    ids=["in their folder", "in our checkout"],
)
@pytest.mark.medium
def test_the_plugin_runs_the_checks_instead_of_the_projects_tests(in_tmp, folder):
    write("def test_theirs():\n    assert False\n", "test_theirs.py")
    status, out, _ = run_pytest("--nimmo-impl", in_tmp / write(WRONG), cwd=folder)
    assert (status, "1 failed, 2 passed" in out, "has the arguments swapped" in out) == (
        1,
        True,
        True,
    ), out


@pytest.mark.parametrize(
    ("source", "chosen", "status", "words"),
    [
        ("import no_such_package\n", "budget", 1, "no_such_package"),
        (RIGHT, "igdx", 2, "no verdict"),
    ],
    ids=["cannot be loaded", "is not offered"],
)
@pytest.mark.medium
def test_choosing_a_check_that_cannot_run_is_no_pass(source, chosen, status, words):
    outcome = run_pytest("--nimmo-impl", write(source), "-k", chosen)
    assert (outcome.status, words in outcome.out) == (status, True), outcome.out


@pytest.mark.slow
def test_the_plugin_takes_a_command():
    status, out, _ = run_pytest("--command", python_command(PROGRAM))
    assert (status, "3 passed" in out) == (0, True), out


def test_unasked_the_plugin_changes_nothing_and_asked_it_names_a_clash():
    write("MINE = True\n", "metrics.py")
    write("def pytest_addoption(parser):\n    parser.addoption('--command')\n", "conftest.py")
    write(
        "import sys, metrics\ndef test_it(pytestconfig):\n"
        "    assert metrics.MINE and pytestconfig.getoption('command') == 'go'\n"
        "    assert not {'problems', 'golden', 'figures', 'numba'} & set(sys.modules)\n",
        "test_theirs.py",
    )
    assert "1 passed" in run_pytest("--command", "go").out
    status, _, err = run_pytest("--nimmo-impl", write(RIGHT))
    assert (status, "name clash" in err, "metrics.py" in err) == (4, True, True)


@pytest.mark.parametrize("mode", ["importlib", pytest.param("prepend", marks=pytest.mark.slow)])
@pytest.mark.medium
def test_the_decorator_takes_an_object_and_expected_failures(mode):
    Path("suite").mkdir()
    write(
        "from nimmo_ref.conformance import parametrize_with_checks\n"
        "class Mine:\n    def epsilon(self, a, b): return max(a - b)\n"
        "    def igd(self, F, reference): return 0\n"
        "@parametrize_with_checks(Mine(), expected_failed_checks={'igd': 'not written yet'})\n"
        "def test_mine(impl, check):\n    check(impl)\n",
        "suite/test_mine.py",
    )
    status, out, _ = run_pytest("-rx", f"--import-mode={mode}")
    assert (status, "4 passed" in out, "1 xfailed" in out, "not written yet" in out) == (
        0,
        True,
        True,
        True,
    ), out
