import math
from dataclasses import replace

import numpy as np
import pytest

import metrics
import problems
from nimmo_ref.core.scoring import INDICATORS, reference_if_known, reference_of, score

USUAL = {"igd", "igdx", "cr", "psp", "psp_noroot"}


def test_only_the_named_extra_indicators_are_added():
    reference = reference_of("IDMPM2T1")
    X = reference.X[::7]
    F = reference.problem.evaluate(X)
    assert set(score(X, F, reference)) == USUAL | {"subsets"}
    scores = score(X, F, reference, subsets=False, extra=INDICATORS)
    assert set(scores) == set(INDICATORS)
    assert scores["rpsp"] == metrics.rpsp(X, reference.X)
    assert set(score(None, F, reference, extra=INDICATORS)) == {"igd", "rhv", "rhv_cec"}
    with pytest.raises(ValueError, match="unknown indicator 'hv'; choose from igd,"):
        score(X, F, reference, extra=["hv"])


def test_one_of_two_subsets_scores_an_igdm_of_a_half():
    reference = reference_of("IDMPM2T1")
    for X, right in ((reference.X, 0), (reference.X[reference.labels == 0], 0.5)):
        scores = score(X, reference.problem.evaluate(X), reference, extra=["igdm"])
        assert scores["igdm"] == pytest.approx(right, abs=1e-12)


@pytest.mark.parametrize("space", "XF")
def test_igdm_is_left_out_if_a_reference_set_was_replaced(space):
    reference = reference_of("IDMPM2T1")
    own = replace(reference, labels=None, **{space: getattr(reference, space)[:9]})
    assert "igdm" not in score(reference.X[:5], reference.F[:5], own, extra=["igdm"])


def test_the_true_hypervolume_of_mmf14_is_a_cube_less_an_eighth_of_a_ball():
    reference = reference_of("MMF14")
    around, up = np.meshgrid(*[np.linspace(0, math.pi / 2, 200)] * 2)
    sphere = 2 * np.stack([np.cos(up) * np.cos(around), np.cos(up) * np.sin(around), np.sin(up)])
    scores = score(None, sphere.reshape(3, -1).T, reference, extra=["rhv"])
    assert scores["rhv"] == pytest.approx(1 / (2.2**3 - math.pi * 8 / 6), rel=0.01)


def test_the_two_hypervolumes_part_on_a_point_beyond_the_reference_point():
    scores = score(None, np.array([[0.1, 2.1]]), reference_of("MMF1"), extra=["rhv", "rhv_cec"])
    assert (scores["rhv"], scores["rhv_cec"]) == (math.inf, pytest.approx(-1))


def test_the_exact_hypervolume_is_left_out_for_many_objectives():
    reference = reference_of("8-Polygon")
    assert set(score(None, reference.F[:3], reference, extra=["rhv"])) == {"igd"}


def test_a_users_problem_is_scored_against_its_own_sets_whatever_its_name():
    own = problems.Problem(abs, [0], [1], name="MMF1", pareto_front=[[-10, 1], [0, -1]])
    scores = score(np.zeros((1, 1)), np.zeros((1, 2)), reference_if_known(own), extra=INDICATORS)
    corner = (1, 1.2)  # a tenth of the front's range beyond it
    assert scores.pop("igd") == pytest.approx((math.sqrt(101) + 1) / 2)
    assert scores == pytest.approx(dict.fromkeys(["rhv", "rhv_cec"], 1 / math.prod(corner)))


@pytest.mark.slow
def test_omni_test_in_many_variables_has_a_front_but_no_set():
    reference = reference_if_known(problems.get("Omni-test-D12"))
    assert (reference.X, reference.F.shape[1]) == (None, 2)
