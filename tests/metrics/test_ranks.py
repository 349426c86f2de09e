import itertools
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import metrics
from metrics.ranks import rank_sum_tests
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


@given(st.permutations(range(9)))
def test_a_small_p_value_is_the_share_of_rank_sums_that_are_as_extreme(ranks):
    gaps = [abs(sum(choice) - 16) for choice in itertools.combinations(range(9), 4)]
    share = np.mean(np.array(gaps) >= abs(sum(ranks[:4]) - 16))
    assert metrics.rank_sum_p_value(ranks[:4], ranks[4:]) == pytest.approx(share)


def test_a_tie_in_one_row_does_not_change_the_test_of_another():
    samples, baselines = np.array([[1, 2, 3], [4, 4, 4]]), np.array([[4, 5, 6], [4, 4, 4]])
    p_values, better = rank_sum_tests(samples, baselines, maximise=False)
    assert p_values == pytest.approx([2 / 20, 1])
    assert better[0]


@given(st.lists(st.floats(0, 1), max_size=6), st.floats(0.001, 0.999))
def test_holm_rejects_what_the_stepwise_procedure_rejects(p_values, alpha):
    waiting, rejected = sorted(p_values), []
    while waiting and waiting[0] * len(waiting) < alpha:
        rejected.append(waiting.pop(0))
    assert (metrics.holm(p_values) < alpha).tolist() == [p in rejected for p in p_values]


@pytest.mark.parametrize(
    ("k", "alpha", "q"), [(2, 0.05, 1.960), (5, 0.05, 2.728), (10, 0.05, 3.164), (4, 0.1, 2.291)]
)
def test_the_critical_difference_has_the_tabulated_quantiles(k, alpha, q):
    expected = q * math.sqrt(k * (k + 1) / (6 * 20))
    assert metrics.critical_difference(k, 20, alpha=alpha) == pytest.approx(expected, rel=3e-4)


def test_bad_arguments_of_the_corrections_are_named():
    with pytest.raises(ValueError, match="from 0 to 1"):
        metrics.holm([0.5, np.nan])
    with pytest.raises(ValueError, match="n_algorithms must be a whole number of at least 2"):
        metrics.critical_difference(1, 5)
