"""Our tests give SciPy's p-values. The suite avoids scipy.stats, which is slow to import."""

import numpy as np
import pytest
from scipy import stats

from nimmo_ref.conformance.checks import statistics
from nimmo_ref.conformance.outcomes import Mismatch
from tests.support import generator


def events(k, n):
    return np.arange(n) < k


def twice_the_smaller_tail(test):
    return min(1, 2 * min(test(side).pvalue for side in ("less", "greater")))


@pytest.mark.parametrize("counts", [(0, 40, 0, 80), (7, 4000, 0, 8000), (380, 4000, 620, 8000)])
def test_shares_are_compared_by_fishers_test(counts):
    k, n, l, m = counts  # noqa: E741
    table = [[k, n - k], [l, m - l]]
    expected = twice_the_smaller_tail(lambda side: stats.fisher_exact(table, side))
    assert statistics.same_share("", events(k, n), events(l, m)).p == pytest.approx(expected)


@pytest.mark.parametrize("k", [0, 3, 20, 45, 100])
def test_a_share_is_tested_by_the_binomial_test(k):
    expected = twice_the_smaller_tail(lambda side: stats.binomtest(k, 100, 0.2, side))
    assert statistics.binomial("", events(k, 100), 0.2).p == pytest.approx(expected)


def test_distributions_are_tested_as_kolmogorov_and_smirnov_do():
    theirs, ours = generator(0).random(2000) ** 1.15, generator(1).random(9000)
    one, two = stats.kstest(theirs, "uniform"), stats.ks_2samp(theirs.round(2), ours.round(2))
    assert statistics.uniform("", theirs)[2:] == pytest.approx(tuple(one), rel=1e-3)
    test = statistics.same_distribution("", theirs.round(2), ours.round(2))
    assert test.actual == pytest.approx(two.statistic)
    assert test.p == pytest.approx(two.pvalue, rel=0.2)


def test_a_p_value_of_nan_is_no_pass():
    with pytest.raises(Mismatch, match="this"):
        statistics.judge(
            [statistics.Test("that", 0, 0, 1), statistics.Test("this", 0, 0, np.nan)], ""
        )
