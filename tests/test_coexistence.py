"""Other projects use the names `metrics`, `problems`, `golden` and `figures` too."""

import json
import sys

import pytest

import nimmo_ref
import problems
from tests.support import NIMMO, process


def python(code, folder):
    return process(sys.executable, "-c", code, cwd=folder)


def test_modules_in_a_folder_without_init_stay_importable(tmp_path):
    modules = ["metrics.accuracy", "figures.loss", "figures.fig1", "golden.data", "problems.mine"]
    for module in modules:
        path = tmp_path / f"{module.replace('.', '/')}.py"
        path.parent.mkdir(exist_ok=True)
        path.write_text(f"print({module!r})\n")
    status, out, err = python(f"import {', '.join(modules)}; print(metrics.igd.__name__)", tmp_path)
    assert (status, out.split(), err) == (0, [*modules, "igd"], "")


OWN_PROBLEM = """
import nimmo_ref

def objectives(x):
    {statement}
    return SHIFT + x[0], SHIFT - x[0]

mine = nimmo_ref.Problem(objectives, [0], [1], pareto_front=[[100, 100]])
"""


@pytest.mark.parametrize(
    ("file", "statement"),
    [
        ("metrics.py", "from metrics import SHIFT"),
        ("problems.py", "from problems import SHIFT"),
        ("problems/__init__.py", "from problems import SHIFT"),
        ("metrics/own.py", "from metrics.own import SHIFT"),
    ],
)
@pytest.mark.medium
def test_an_import_inside_the_users_function_finds_their_module(tmp_path, file, statement):
    (tmp_path / file).parent.mkdir(exist_ok=True)
    (tmp_path / file).write_text("SHIFT = 100\n")
    (tmp_path / "model.py").write_text(OWN_PROBLEM.format(statement=statement))
    settings = "--engine", "literal", "--mu", 20, "--max-evals", 60, "--json"
    status, out, err = process(NIMMO, "run", "model.py:mine", *settings, cwd=tmp_path)
    assert (status, err) == (0, "")
    assert json.loads(out)["igd"] < 1


@pytest.mark.parametrize("code", ["import nimmo_ref.pymoo", "from nimmo_ref import minimize"])
def test_a_file_that_hides_our_package_is_named(tmp_path, code):
    (tmp_path / "metrics.py").touch()
    status, _, err = python(code, tmp_path)
    assert (status, "name clash" in err, "metrics.py" in err) == (1, True, True)


def test_completion_offers_the_public_names_before_they_are_imported(tmp_path):
    code = "import nimmo_ref as n, nimmo_ref.study as s\n"
    code += "print([{*m.__all__} - {*dir(m)} for m in (n, s)])"
    assert python(code, tmp_path).out == "[set(), set()]\n"


def test_the_problem_class_has_two_names():
    assert nimmo_ref.Problem is problems.Problem
