"""The rules of docs/architecture.md that import-linter cannot hold."""

import ast
import shutil
import sys

import pytest

from tests.support import ROOT, process

PACKAGES = ("figures", "golden", "metrics", "nimmo_ref", "problems")


def package_of(parts):
    """Each folder of nimmo_ref counts as a package of its own."""
    return tuple(parts[:2] if parts[0] == "nimmo_ref" else parts[:1])


def private_imports(source, home):
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import | ast.ImportFrom):
            prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            for parts in (f"{prefix}{alias.name}".split(".") for alias in node.names):
                is_private = any(part[0] == "_" and part[-2:] != "__" for part in parts)
                if is_private and parts[0] in PACKAGES and package_of(parts) != package_of(home):
                    yield ".".join(parts)


def test_no_package_imports_a_private_name_of_another():
    planted = (
        "from metrics._sets import a\nfrom nimmo_ref.fast.b import _c\nimport nimmo_ref.core._d"
    )
    assert list(private_imports(planted, ("nimmo_ref", "core"))) == [
        "metrics._sets.a",
        "nimmo_ref.fast.b._c",
    ]
    paths = [path for package in PACKAGES for path in (ROOT / package).rglob("*.py")]
    found = [
        (path.name, name)
        for path in paths
        for name in private_imports(path.read_bytes(), path.relative_to(ROOT).parts)
    ]
    assert found == []


RANDOM_SEARCH = """
from nimmo_ref.fast.variation import uniform_points


def run(evaluate, mu, max_evals, rng, *, patience=1):
    for _ in range(max_evals // mu):
        X = uniform_points(mu, evaluate.xl, evaluate.xu, rng)
        F = evaluate(X)
        evaluate.record(X, F)
    return X, F
"""
TRY_IT = """
import sys, pytest, nimmo_ref
from nimmo_ref.paper.plans import plan_study
import pytest
from tests.support import nimmo
assert nimmo_ref.__file__.startswith(sys.argv[1])
assert "Random-Search" in nimmo("list").out
assert nimmo("run", "MMF1", "--algorithm", "random search", "--option", "patience=2").status == 0
assert "Random-Search" not in repr(plan_study("all"))
sys.exit(pytest.main(["-q", "-k", "Random", "tests/optimize/test_callback.py"]))
"""


@pytest.mark.medium
def test_an_algorithm_is_added_by_one_file_and_one_line(tmp_path):
    for folder in (*PACKAGES, "tests"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    (tmp_path / "nimmo_ref/algorithms/random_search.py").write_text(RANDOM_SEARCH)
    registry = tmp_path / "nimmo_ref/algorithms/registry.py"
    line = '    Algorithm("Random-Search", "uniform samples", module="random_search"),\n'
    registry.write_text(registry.read_text().replace(")\nREGISTRY =", f"{line})\nREGISTRY ="))
    status, out, err = process(sys.executable, "-c", TRY_IT, tmp_path, cwd=tmp_path)
    assert status == 0, out + err
    assert "7 passed" in out
