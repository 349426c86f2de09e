"""The stored test vectors are right, and today's code regenerates them."""

import json
import sys

import pytest

from nimmo_ref.conformance import vectors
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


def test_the_command_regenerates_the_test_vectors(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "argv", ["vectors", str(tmp_path)])
    vectors.main()

    def read(folder):
        return {
            p.name: json.loads(p.read_text(), parse_float=lambda text: f"{float(text):.8g}")
            for p in folder.iterdir()
        }

    assert read(tmp_path) == read(ROOT / "golden/vectors")
