from dataclasses import replace

import numpy as np
import pytest

import golden
from tests.golden.support import scores_of
from tests.support import generator


def test_a_table_has_means_ranks_and_marks_and_larger_psp_is_better():
    scores = scores_of([[[1, 2, 3, 4, np.nan], [5, 6, 7, 8, 9]]])
    igd, psp = scores.table("IGD"), scores.table("PSP")
    assert igd.means.tolist() == [[2.5, 7]]
    assert (igd.ranks.tolist(), psp.ranks.tolist()) == ([[1, 2]], [[2, 1]])
    assert [igd.mark("15-Polygon", "A"), igd.mark("15-Polygon", "B")] == ["", "-"]
    assert psp.mark("15-Polygon", "B") == "+"


def test_any_indicator_can_be_tabled_in_its_own_direction():
    values = np.array([[np.arange(10), np.arange(10) + 10]]) / 20
    scores = golden.Scores(("P",), ("A", "B"), {"CR": values, "rPSP": values}, maximised={"CR"})
    cr, rpsp = scores.table("CR"), scores.table("rPSP")
    assert (cr.by_average_rank(), cr.mark("P", "B"), cr.text("P", "B")) == (
        ["B", "A"],
        "+",
        "0.7250",
    )
    assert (rpsp.by_average_rank(), rpsp.mark("P", "B")) == (["A", "B"], "-")


@pytest.mark.parametrize(
    ("metric", "mean", "text"),
    [
        ("IGD", 0.0025, "0.0025"),
        ("IGD", 0.000025, "0.000025"),
        ("IGD", 0, "0.0000"),
        ("PSP", 0.001, "0.00"),
    ],
)
def test_a_small_mean_keeps_two_digits_where_small_is_good(metric, mean, text):
    assert scores_of([[[mean], [1]]]).table(metric).text("15-Polygon", "A") == text


def test_infinite_means_tie_for_the_last_place():
    values = [[[1] * 9, [np.inf] * 9, [2] * 8 + [np.inf]]]
    table = scores_of(values, entries=("A", "B", "C")).table("IGD")
    assert table.ranks.tolist() == [[1, 2.5, 2.5]]
    assert (table.text("15-Polygon", "B"), table.mark("15-Polygon", "B")) == ("inf", "-")


def test_an_indicator_that_a_cell_lacks_is_refused_and_the_others_still_work():
    scores = scores_of([[[3, 1, 2], [6, 5, 4]]], IGD=[[[1, 2, 3], [np.nan] * 3]])
    assert [scores.has(name) for name in ("IGD", "IGDX", "CR")] == [False, True, False]
    with pytest.raises(ValueError, match="no value of IGD; all cells have: IGDX, PSP"):
        scores.table("IGD")
    assert len(scores.resampled(generator()).sample("IGDX", "15-Polygon", "B")) == 3


def test_the_median_run_is_found_by_igdx_or_else_by_igd():
    seeds = [[[10, 11, 12, 13]]]
    scores = scores_of([[[4, 3, 2, 1]]], entries=("A",), IGDX=[[[np.nan, 5, 9, 7]]], seed=seeds)
    without_igdx = replace(scores, columns={k: scores.columns[k] for k in ("IGD", "seed")})
    assert scores.of_median_run("seed", "15-Polygon", "A") == 13
    assert without_igdx.of_median_run("seed", "15-Polygon", "A") == 12


def test_resampling_draws_whole_runs_from_within_each_cell():
    scores = scores_of([[[1, 2, np.nan], [5, 6, 7]]], seed=[[[10, 20, np.nan], [50, 60, 70]]])
    copy = scores.resampled(generator())
    assert set(copy.sample("IGD", "15-Polygon", "A")) <= {1, 2}
    np.testing.assert_array_equal(copy.columns["seed"], 10 * copy.columns["IGD"])
