"""The rule for agreeing with a later paper's mean."""

import math

import pytest

from golden.published_means import PublishedMean, difference_from

CELL = PublishedMean("Li2023", "MMF1", "HREA", "IGDX", "10.0", 8.0, 4, 200, 10_000, "")


@pytest.mark.parametrize(
    ("sample", "changes", "allowed"),
    [
        ([7, 13], {}, 3 * 5 + 0.05),  # the standard errors are 3 and 4
        ([7, 13], {"std": None, "runs": 2}, 3 * math.sqrt(18) + 0.05),
        ([9, 9], {"std": 0.0}, 0.3 + 0.05),
    ],
)
def test_the_allowed_difference(sample, changes, allowed):
    assert difference_from(sample, CELL._replace(**changes)).allowed == pytest.approx(allowed)


@pytest.mark.parametrize(
    ("sample", "changes"),
    [([10, math.inf], {}), ([10, 10], {"as_printed": "inf"}), ([10, 10], {"note": "miscopied"})],
)
def test_an_infinite_mean_or_another_problem_is_undecided(sample, changes):
    assert difference_from(sample, CELL._replace(**changes)) is None


@pytest.mark.parametrize("sample", [[1], [1, math.nan], [[1, 2]]])
def test_a_sample_needs_two_numbers(sample):
    with pytest.raises(ValueError, match="two or more numbers"):
        difference_from(sample, CELL)
