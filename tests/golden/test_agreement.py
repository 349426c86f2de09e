"""The rule for agreeing with a printed mean, and the rule for calling a miss systematic."""

import numpy as np
import pytest
from scipy import stats

import golden
from golden.agreement import difference
from golden.misses import are_systematic
from tests.support import generator


@pytest.mark.parametrize(
    ("sample", "printed", "agrees"),
    [
        ([1.0304], "1.000", True),
        ([1.0306], "1.000", False),
        ([1.07], "1.0", True),
        ([2, 4], "6.09", True),
        ([2, 4], "6.11", False),
        ([np.inf, 1], "1.0", False),
    ],
)
def test_the_rule_of_agreement(sample, printed, agrees):
    """For [2, 4], s = sqrt 2 and 3 s sqrt(1/2 + 1/31) = 3.095, so p may be up to 6.10."""
    assert golden.agrees(sample, printed) == agrees


def test_deviations_are_shares_of_the_printed_mean():
    compared = difference([1.5], "2.0")
    assert (compared.deviation, compared.allowed_deviation) == pytest.approx((-0.25, 0.11 / 2))
    assert difference([0.001], "0.00").deviation is None


def test_a_miss_is_systematic_only_far_beyond_chance():
    """One in 50,000 normal values lies 4.1 standard deviations above the mean."""
    sample = 10 + stats.zscore(generator().normal(size=155), ddof=1)
    error = np.sqrt(1 / 155 + 1 / 31)
    printed = [f"{10 + z * error:.4f}" for z in (2, 3.3, -3.3, 5.5, -5.5)]
    assert [golden.agrees(sample, text) for text in printed] == [True, False, False, False, False]
    assert are_systematic(np.tile(sample, (5, 1)), printed).tolist() == [False] * 3 + [True] * 2


def test_rare_bad_runs_can_explain_a_miss():
    """Three runs in 155 score 100. One paper in 350 would have four of them in its 31 runs."""
    sample = np.array([1.0] * 152 + [100.0] * 3)
    assert not golden.agrees(sample, "13.77")
    assert not are_systematic(np.array([sample]), ["13.77"]).any()
    assert are_systematic(np.array([sample]), ["60.00"]).all()


def test_a_cell_that_agrees_is_never_systematic_however_small_its_spread():
    assert are_systematic(np.ones((2, 155)), ["1.0200", "1.0400"]).tolist() == [False, True]
