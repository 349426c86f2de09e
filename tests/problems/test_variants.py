"""Each known other version of a problem, at a point whose value is worked out by hand."""

import math

import numpy as np
import pytest

import problems
from problems.variants import variants_of
from tests.problems.support import EVERY_NAME
from tests.support import generator

NATURAL_G = 2 - 2 ** (-2 * (0.15 / 0.8) ** 2)  # g at 0.25, with ln 2 in the exponent


@pytest.mark.parametrize(
    ("name", "x", "f"),
    [
        ("MMF2", [0.25, 1.5], [0.25, 2.5]),
        ("MMF3", [0.04, 0.2 + 0.5**0.5], [0.04, 4.8]),
        ("MMF4", [0.5, 1], [0.5, 2.75]),
        ("MMF6", [2.25, 2], [0.25, 0.5]),
        ("MMF11_l", [0.5, 0.25], [0.5, 2 * NATURAL_G]),
        ("MMF15-corrected", [0, 0, 0.25], [1 + NATURAL_G, 0, 0]),
        ("IDMPM2T3", [0.6, 0.2], [0.2, 0]),
        ("IDMPM2T1_e", [-0.5, 0.1], [0.7, 0.7]),
        ("IDMPM2T1_e", [0.5, 0], [1.1 + 0.5, 0.9 + 0.5]),
        ("MMMOP3B", [0, 0.5, *[0.5] * 5], [0.5**0.5, 0.5**0.5, 0]),
        ("MMMOP6A", [0, 0], [2, 1]),
    ],
)
def test_a_variant_has_its_slip(name, x, f):
    [variant] = variants_of(problems.get(name))
    assert variant.evaluate(np.array([x], dtype=float))[0] == pytest.approx(f, abs=1e-9)


def test_every_variant_differs_from_our_problem():
    for problem in map(problems.get, EVERY_NAME):
        for variant in variants_of(problem):
            shares = generator().integers(21, size=(100, problem.n_var)) / 20
            X = problem.xl + shares * (problem.xu - problem.xl)
            same_box = np.array_equal([variant.xl, variant.xu], [problem.xl, problem.xu])
            assert not (same_box and np.allclose(variant.evaluate(X), problem.evaluate(X)))


def test_the_additive_form_of_mmmop6_is_on_offer():
    assert problems.get("MMMOP6A-additive").evaluate([0, 0]).tolist() == [2, 1]
    assert problems.get("MMMOP6A").evaluate([0, 0]).tolist() == [2, 0]


def test_the_report_gives_mmf1_e_wider_bounds():
    [variant] = variants_of(problems.get("MMF1_e"))
    assert variant.xu == pytest.approx([3, math.e**3])
