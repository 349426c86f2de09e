"""The stored test vectors are right, and today's code regenerates them."""

import json
import sys

import numpy as np
import pytest

import problems
from nimmo_ref.conformance import vectors
from problems.variants import variants_of
from tests.conformance.correct import plain
from tests.support import ROOT


@pytest.mark.parametrize(
    "path", sorted((ROOT / "golden/vectors").glob("*.json")), ids=lambda path: path.stem
)
def test_an_independent_implementation_gives_the_test_vectors(path):
    document = json.loads(path.read_text())
    tolerance = {"rel": document["relative_tolerance"], "abs": document["absolute_tolerance"]}
    assert len(document["cases"]) > 5
    for case in document["cases"]:
        expected = case.pop("expected")
        assert getattr(plain, document["function"])(*case.values()) == pytest.approx(
            expected, **tolerance
        )


def test_the_vectors_cover_every_problem_and_reveal_every_slip_in_its_formula():
    files = (ROOT / "golden/vectors").rglob("evaluate.json")
    cases = [case for path in files for case in json.loads(path.read_text())["cases"]]
    assert {case["problem_name"] for case in cases} == set(problems.NAMES)
    unseen = []
    for problem in map(problems.get, problems.NAMES):
        own = [case for case in cases if case["problem_name"] == problem.name]
        X, F = (np.array([case[key] for case in own]) for key in ("x", "expected"))
        variants = [v for v in variants_of(problem) if v.evaluate != problem.evaluate]
        unseen += [problem.name for v in variants if np.allclose(v.evaluate(X), F, rtol=1e-6)]
    assert unseen == ["MMF4"]  # its variant differs on a single line


def test_the_command_regenerates_the_test_vectors(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "argv", ["vectors", str(tmp_path)])
    vectors.main()

    def read(folder):
        return {
            p.relative_to(folder): json.loads(
                p.read_text(), parse_float=lambda text: f"{float(text):.8g}"
            )
            for p in folder.rglob("*.json")
        }

    assert read(tmp_path) == read(ROOT / "golden/vectors")
