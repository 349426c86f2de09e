"""The registry, and the tests that every registered problem gets."""

import json
import shutil
import sys
from unittest import mock

import numpy as np
import pytest

import problems
from nimmo_ref.fast.evaluation import Evaluator
from problems.registry import merged
from tests.problems.support import EVERY_NAME, built
from tests.support import ROOT, generator, process

EVERY_PROBLEM = pytest.mark.parametrize("name", EVERY_NAME)


@EVERY_PROBLEM
def test_the_declared_facts_are_those_of_the_reference_sets(name):
    problem = built(name)
    X, F, labels = problem.pareto_set(), problem.pareto_front(), problem.subset_labels()
    assert problems.get(name.lower().replace("-", " ")).name == name
    assert (X.shape, F.shape[1]) == ((len(labels), problem.n_var), problem.n_obj)
    assert np.unique(labels).tolist() == list(range(problem.n_subsets))
    assert set(labels[problem.is_local()]) == set(problem.local_subsets) < set(labels)
    outside = ((problem.xl > X) | (problem.xu < X)).any(axis=1)
    assert outside.sum() == (75 if name == "MMF13_l" else 0)


@EVERY_PROBLEM
def test_the_compiled_formula_gives_the_same_bits(name):
    problem = built(name)
    shares = generator().random((200, problem.n_var))
    shares[:100] = np.round(60 * shares[:100]) / 60  # bounds, and borders between cells
    X = problem.xl + shares * (problem.xu - problem.xl)
    expected, evaluate = problem.evaluate(X), Evaluator(problem, len(X))
    with mock.patch("problems.benchmark.Benchmark.evaluate_point", side_effect=AssertionError):
        assert evaluate(X).tobytes() == expected.tobytes()


def test_names_that_could_not_be_told_apart_are_refused():
    with pytest.raises(ValueError, match="MMF1_e and mmf1e are too alike"):
        merged([{"MMF1_e": None}, {"mmf1e": None}])


def test_listing_builds_no_set_and_imports_nothing_slow():
    code = """
import sys, metrics, problems
del problems.Benchmark._solutions, problems.Benchmark._front
print(sum(problems.get(name).n_subsets > 0 for name in problems.NAMES))
print([name for name in ("scipy", "moocore", "numba") if name in sys.modules])
"""
    status, out, err = process(sys.executable, "-c", code)
    assert (status, out.split()) == (0, [str(len(problems.NAMES)), "[]"]), err


NEW_FAMILY = """
import numpy as np
from problems.benchmark import Benchmark, labelled

def folded(value):
    return abs(value) - 1

def formula(x, constants, f):
    f[0] = folded(x[0])
    f[1] = constants[0] - folded(x[0]) + x[1] * x[1]

def mirror():
    line = np.column_stack([np.linspace(1, 2, 50), np.zeros(50)])
    solutions = lambda: labelled([line, -line])
    return Benchmark("Mirror", formula, [7], [-2, -1], [2, 1], 2, solutions=solutions, n_subsets=2)

PROBLEMS = {"Mirror": mirror}
"""
USE_IT = """
import json, nimmo_ref, problems
from nimmo_ref.fast.formulas import machine_code_of
from tests.problems import test_registry

test_registry.test_the_declared_facts_are_those_of_the_reference_sets("Mirror")
result = nimmo_ref.minimize("mirror", engine="fast", mu=20, max_evals=200, seed=1)
print(json.dumps({
    "X": result.X.tolist(),
    "F": result.F.tolist(),
    "compiled": machine_code_of(problems.get("Mirror")) is not None,
    "tested": "Mirror" in test_registry.EVERY_PROBLEM.args[1],
    "listed": "Mirror" in problems.NAMES,
}))
"""


@pytest.mark.medium
def test_one_new_file_and_one_line_add_a_problem(tmp_path):
    package = shutil.copytree(ROOT / "problems", tmp_path / "problems")
    (package / "families/mirror.py").write_text(NEW_FAMILY)
    registry = package / "registry.py"
    registry.write_text(registry.read_text().replace("FAMILIES = (\n", 'FAMILIES = (\n"mirror",\n'))
    # The copy stands in for our package, so the guard against such a clash is switched off.
    code = "import nimmo_ref.core.lazy as lazy; lazy.SHARED_NAMES = ()" + USE_IT
    status, out, err = process(sys.executable, "-c", code, cwd=tmp_path, PYTHONPATH=str(ROOT))
    assert status == 0, err
    found = json.loads(out)
    assert found["F"] == [[abs(a) - 1, 7 - (abs(a) - 1) + b * b] for a, b in found["X"]]
    assert [found[key] for key in ("compiled", "tested", "listed")] == [True] * 3
