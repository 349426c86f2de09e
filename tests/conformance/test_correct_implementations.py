"""Failing a correct implementation is the worst fault that the suite can have."""

import shutil
import subprocess
from pathlib import Path

import pytest

from nimmo_ref.conformance import validate
from tests.conformance.correct import plain, vectorised
from tests.conformance.local import validate_locally, with_status
from tests.support import ROOT

JAVA = ["java", str(Path(__file__).parent / "correct/Nimmo.java")]
SEEDS = pytest.mark.parametrize("seed", range(2))
QUICK = ["selection_T_equals_mu", "repeatability", "fitness_invariance", "igd", "psp", "problems"]


def assert_clean(report, n_passed):
    assert report.passed, with_status(report, "failed") | with_status(report, "undecided")
    assert not [
        text for text in with_status(report, "skipped").values() if "not offered" not in text
    ]
    assert len(with_status(report, "passed")) >= n_passed
    assert report.evaluations <= 10 * 10_000


@pytest.mark.parametrize(
    "implementation",
    [plain, pytest.param(vectorised, marks=pytest.mark.slow)],
    ids=["plain", "vectorised"],
)
def test_the_quick_checks_pass(implementation):
    assert_clean(validate_locally(implementation, QUICK), 14)


@pytest.mark.slow
@SEEDS
def test_plain_python_passes(seed):
    assert_clean(validate_locally(plain, seed=seed), 30)


@pytest.mark.slow
@SEEDS
def test_vectorised_numpy_passes(seed):
    assert_clean(validate_locally(vectorised, seed=seed), 29)


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("javac"), reason="needs a JDK")
@SEEDS
def test_java_passes(seed):
    assert_clean(validate(command=JAVA, seed=seed), 29)


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("cc"), reason="needs a C compiler")
def test_the_example_in_c_passes(tmp_path):
    subprocess.run(
        ["cc", "-O2", ROOT / "docs/examples/nimmo.c", "-o", tmp_path / "nimmo-c", "-lm"], check=True
    )
    assert_clean(validate(command=[str(tmp_path / "nimmo-c")]), 19)


@pytest.mark.slow
def test_the_thorough_mode_passes_a_correct_implementation():
    passed = with_status(validate_locally(vectorised, thorough=True), "passed")
    assert {"quality", "selection_T_equals_mu_paper_length"} <= passed.keys()
