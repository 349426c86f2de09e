"""Resamples that are computed together equal those that are drawn and judged one by one."""

import numpy as np
import pytest
from scipy import stats

from golden.rank_sum import significant_direction
from golden.resampling import Resamples, draw_counts
from tests.golden.support import scores_of
from tests.support import generator

PROBLEMS, ENTRIES = ("P", "Q"), ("A", "B", "C")


def drawn_runs(counts):
    return np.repeat(np.arange(len(counts)), counts.astype(int))


def test_every_run_is_drawn_equally_often():
    counts = draw_counts(generator(), 2000, 10, 7)
    assert set(counts.sum(axis=1)) == {7}
    assert stats.chisquare(counts.sum(axis=0)).pvalue > 0.001


@pytest.mark.parametrize("size", [4, 5])
def test_ranks_and_median_runs_are_those_of_the_drawn_runs(size):
    rng = generator()
    small = rng.integers(0, 3, (2, 3, 6)).astype(float)  # so that means often tie
    small[0, 1, 2] = small[0, 2, 3] = np.inf
    igdx, seed = rng.random((2, 3, 6)), np.broadcast_to(np.arange(6), (2, 3, 6))
    scores = scores_of(small, PROBLEMS, ENTRIES, IGDX=igdx, seed=seed)
    resamples = Resamples.draw(scores, 40, size)
    for k, runs in enumerate(map(drawn_runs, resamples.counts)):
        for metric, sign in ("IGD", 1), ("PSP", -1):
            ranks = stats.rankdata(sign * small[:, :, runs].mean(axis=2), axis=1)
            table = resamples.table(metric)
            assert [[table.rank(p, e)[k] for e in ENTRIES] for p in PROBLEMS] == ranks.tolist()
            assert table.average_rank("B")[k] == ranks[:, 1].mean()
        median = sorted(runs, key=lambda run: igdx[1, 2, run])[(size - 1) // 2]
        assert resamples.of_median_run("seed", "Q", "C")[k] == median


@pytest.mark.parametrize("levels", [2, 5, 1000])
def test_the_rank_sum_test_is_scipys_with_few_ties_and_with_many(levels):
    rng = generator()
    sample, baseline = np.floor(levels * rng.random((2, 15)) ** [[1], [2]])
    counts = draw_counts(rng, 1000, 15, 12)
    runs = np.array([drawn_runs(row) for row in counts])
    for a, b in (sample, baseline), (baseline, sample):
        with np.errstate(all="ignore"):
            test = stats.mannwhitneyu(a[runs], b[runs], axis=1, method="asymptotic")
        expected = np.sign(test.statistic - 72) * (test.pvalue < 0.05)
        assert 0 < np.count_nonzero(expected) < len(expected)
        np.testing.assert_array_equal(significant_direction(a, b, counts), expected)


def test_a_study_with_missing_runs_is_refused():
    with pytest.raises(ValueError, match="some runs have no IGD"):
        Resamples.draw(scores_of([[[1, 2], [1, np.nan]]]), 5).table("IGD")
