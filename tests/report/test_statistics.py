"""The numbers of a report's tables, against scipy and against their definitions."""

import itertools
import statistics

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import golden
from nimmo_ref.report.analysis import COMPETITION, Analysis
from nimmo_ref.report.critical_difference import draw_critical_difference, groups_within
from nimmo_ref.report.effort import unequal_effort
from nimmo_ref.report.score_tables import indicator_table, tally_table
from tests.support import generator

ENTRIES = ("A", "B", "C", "D")
PROBLEMS = tuple(f"P{k}" for k in range(12))


def values(seed=0):
    """Each entry is a little larger than the one before, and C lacks its last two runs."""
    array = generator(seed).random((len(PROBLEMS), len(ENTRIES), 11)) + 0.2 * np.arange(4)[:, None]
    array[:, 2, -2:] = np.nan
    return array


def scores_of(columns, maximised=()):
    return golden.Scores(PROBLEMS, ENTRIES, columns, maximised)


@pytest.mark.parametrize("maximise", [False, True])
@pytest.mark.parametrize("holm", [False, True])
def test_every_cell_has_its_statistics_and_its_mark_against_the_reference(maximise, holm):
    array = values()
    table = indicator_table(scores_of({"I": array}, ["I"] * maximise), "I", "B", holm=holm)
    records = {(r["problem"], r["entry"]): r for r in table.records}
    seen = {entry: [] for entry in "ACD"}
    for problem, row in zip(PROBLEMS, array, strict=True):
        samples = {
            entry: runs[~np.isnan(runs)].tolist() for entry, runs in zip(ENTRIES, row, strict=True)
        }
        p = {e: stats.mannwhitneyu(samples[e], samples["B"]).pvalue for e in "ACD"}
        if holm:
            raw = sorted(p.values())
            p = {e: min(1, max((3 - k) * q for k, q in enumerate(raw) if q <= p[e])) for e in p}
        for entry, sample in samples.items():
            record = records[problem, entry]
            ends = sorted([min(sample), max(sample)], reverse=maximise)
            assert [
                record[key] for key in ("mean", "sd", "median", "best", "worst")
            ] == pytest.approx(
                [
                    statistics.mean(sample),
                    statistics.stdev(sample),
                    statistics.median(sample),
                    *ends,
                ]
            )
            if entry != "B":
                is_better = (statistics.mean(sample) > statistics.mean(samples["B"])) == maximise
                seen[entry].append("~" if p[entry] >= 0.05 else "+" if is_better else "-")
                assert (record["p_value"], record["mark"]) == (
                    pytest.approx(p[entry]),
                    seen[entry][-1],
                )
    assert {mark for marks in seen.values() for mark in marks} == set("+-~")
    tally = ["/".join(str(seen[e].count(m)) for m in "+-~") if e in seen else "" for e in ENTRIES]
    assert [cell.text for cell in table.rows[-2]] == ["+/-/~", *tally]


def test_a_cell_shows_its_mean_and_deviation_and_the_best_is_bold():
    scores = golden.Scores(
        ("P",), ("A", "B", "C"), {"I": np.array([[[0.01, 0.03], [10, 30], [1, np.inf]]])}
    )
    table = indicator_table(scores, "I", "A")
    assert [(cell.text.strip(), cell.style) for cell in table.rows[0][1:]] == [
        ("2.000e-2 (1.4e-2)", "best"),
        ("2.000e+1 (1.4e+1) ~", "plain"),
        ("inf ~", "plain"),
    ]
    assert "infinite" in table.note


def test_a_negative_value_that_wins_is_pointed_out():
    scores = golden.Scores(("P",), ("A", "B"), {"I": np.array([[[1.0, 1.1], [-9, 1]]])})
    assert "negative value, in 1 cell such as B on P" in indicator_table(scores, "I", "A").note


def test_the_score_points_out_a_negative_mean_that_it_rewards():
    columns = {name: values() for name in COMPETITION}
    columns["1/HV (CEC)"][0, 3] = -1
    _, score = Analysis(scores_of(columns), COMPETITION, "A").rank_tables
    assert "1/HV (CEC) has a negative mean in 1 cell" in score.note


def test_the_tally_counts_from_the_users_side():
    array = np.broadcast_to(np.arange(9.0) + np.array([[100], [0], [50], [50]]), (12, 4, 9))
    records = tally_table(scores_of({"I": array}), ["I"], ["D"]).records
    assert [(r["against"], r["better"], r["not_separable"], r["worse"]) for r in records] == [
        ("A", 12, 0, 0),
        ("B", 0, 0, 12),
        ("C", 0, 12, 0),
    ]


def test_the_score_is_the_mean_of_the_four_friedman_ranks():
    columns = {name: values(seed) for seed, name in enumerate([*COMPETITION, "1/HV"])}
    ranks, score = Analysis(scores_of(columns), list(columns), "A").rank_tables
    means = [np.nanmean(columns[name], axis=2) for name in ("rPSP", "IGDX", "1/HV (CEC)", "IGD")]
    expected = stats.rankdata(means, axis=2).mean(axis=(0, 1))
    assert {r["entry"]: r["score"] for r in score.records} == pytest.approx(
        dict(zip(ENTRIES, expected, strict=True))
    )
    assert [r["entry"] for r in score.records] == [ENTRIES[k] for k in np.argsort(expected)]
    [p_value] = {r["friedman_p"] for r in ranks.records if r["metric"] == "rPSP"}
    assert p_value == pytest.approx(stats.friedmanchisquare(*means[0].T).pvalue)


def test_an_indicator_that_some_problems_lack_is_ranked_on_the_others_and_gives_no_score():
    columns = {name: values() for name in COMPETITION}
    columns["IGDX"][:2] = np.nan
    analysis = Analysis(scores_of(columns), COMPETITION, "A")
    [ranks] = analysis.rank_tables
    [igdx] = [table for table in analysis.indicator_tables if table.name == "IGDX"]
    assert "IGDX is ranked on 10 problems only" in ranks.note
    assert "cannot be measured on P0, P1" in igdx.note


@given(st.lists(st.integers(4, 40), min_size=2, max_size=9), st.integers(1, 40))
def test_two_ranks_share_a_bar_exactly_if_they_are_closer_than_the_critical_difference(
    ranks, distance
):
    bars = groups_within(ranks, distance)
    for a, b in itertools.combinations(sorted(ranks), 2):
        assert any(low <= a and b <= high for low, high in bars) == (b - a < distance)
    assert not any(a <= c and d <= b for (a, b), (c, d) in itertools.permutations(bars, 2))


@pytest.mark.parametrize(("p_value", "n_bars"), [(0.001, 3), (0.2, 1)])
def test_the_diagram_separates_nothing_unless_the_friedman_test_does(p_value, n_bars):
    """With 4 entries and 12 problems the critical difference is 2.569 sqrt(20 / 72) = 1.35."""
    table = scores_of({"I": np.broadcast_to(np.arange(4.0)[:, None], (12, 4, 2))}).table("I")
    [axes] = draw_critical_difference(table, p_value).axes
    assert sum(line.get_linewidth() > 2 for line in axes.lines) == n_bars
    assert "CD = 1.35" in [text.get_text() for text in axes.texts]


def test_unequal_evaluations_and_set_sizes_are_warned_of():
    evals, sizes = np.full((12, 4, 3), 1000.0), np.full((12, 4, 3), 100.0)
    scores, budgets = (
        scores_of({"n_evals": evals, "n_scored": sizes}),
        dict.fromkeys(PROBLEMS, 1000),
    )
    assert unequal_effort(scores, budgets) == []
    evals[3:5, 1], sizes[0, 3] = [[1100], [1200]], 50
    assert unequal_effort(scores, budgets) == [
        "More evaluations than the budget: B on 2 problems (most on P4: 1,200 against 1,000).",
        "A smaller scored set than the median of all algorithms: "
        "D on 1 problem (most on P0: 50 against 100).",
    ]
