import math

import numpy as np
import pytest
from hypothesis import given
from scipy import stats

import metrics
from tests.support import grids


def test_the_mark_follows_the_exact_distribution_of_rank_sums():
    """Of the 70 ways to deal 4 of 8 ranks, the most extreme has p = 2/70 and the next 4/70."""
    assert metrics.rank_sum_mark([1, 2, 3, 4], [5, 6, 7, 8]) == "+"
    assert metrics.rank_sum_mark([1, 2, 3, 4], [5, 6, 7, 8], maximise=True) == "-"
    assert metrics.rank_sum_mark([5, 6, 7, 8], [1, 2, 3, 4]) == "-"
    assert metrics.rank_sum_mark([1, 2, 3, 5], [4, 6, 7, 8]) == "~"


def test_equal_samples_are_not_separable_and_infinity_is_a_value():
    assert metrics.rank_sum_mark([0] * 31, [0] * 31) == "~"
    assert metrics.rank_sum_mark([math.inf] * 9, range(9), maximise=True) == "+"


@given(grids((1, 8), (1, 6), most=3))
def test_average_ranks_are_scipys(table):
    assert metrics.average_ranks(table) == pytest.approx(stats.rankdata(table, axis=1).mean(axis=0))
    assert metrics.average_ranks(table, maximise=True) == pytest.approx(
        metrics.average_ranks(-table)
    )


def test_friedman_and_holm_on_a_case_worked_by_hand():
    test = metrics.friedman([[1, 2, 3]] * 5 + [[2, 1, 3]] * 3)
    ranks, error = np.array([11, 13, 24]) / 8, math.sqrt(3 * 4 / (6 * 8))
    statistic = 12 * 8 / (3 * 4) * np.square(ranks - 2).sum()
    raw = [math.erfc((rank - ranks[0]) / error / math.sqrt(2)) for rank in ranks]
    assert (test.statistic, test.p_value) == pytest.approx((statistic, math.exp(-statistic / 2)))
    assert test.holm == pytest.approx([1, raw[1], 2 * raw[2]])


def test_a_table_of_ties_shows_no_difference():
    assert metrics.friedman([[1, 1, 1]] * 4).p_value == 1


@pytest.mark.parametrize(
    ("table", "words"),
    [([[1, 2]], "at least 3"), ([[1, 2, 3], [1, np.nan, 3]], "row 1"), ([], "empty")],
)
def test_a_bad_table_is_named(table, words):
    with pytest.raises(ValueError, match=words):
        metrics.friedman(table)
