"""Each statement tests what it says, and the rule for verdicts behaves as it is described."""

from dataclasses import replace
from functools import partial

import numpy as np
import pytest
from scipy import stats

import golden
from golden.claims.verdicts import Judge, verdict_of
from tests.golden.support import CLAIM_OF, PARTS, scores_of
from tests.support import generator

# For each statement about tables, two columns whose exchange must make it false.
SWAPS = {
    "1a 1b 2a 2b 3a 3b": ("NIMMO", "MO_Ring_PSO_SCD"),
    "1c 1d": ("Omni-optimizer", "MO_Ring_PSO_SCD"),
    "4a 5c": ("IBEA", "NIMMO"),
    "4b 5d": ("NIMMO", "Omni-optimizer"),
    "5a": ("NSGA-II", "IBEA"),
    "5b": ("NSGA-II", "NIMMO"),
    "6 14": ("NSGA-II", "NSGA-III"),
    "7a 7b 15": ("MOEA/DD", "NIMMO"),
    "9a": ("T=1mu", "T=0.9mu"),
    "9b 9c 10a 10b 18a 18b 18c": ("T=0.05mu", "T=0.1mu"),
    "11a 11b 11c": ("T=0.3mu", "T=0.4mu"),
    "12a 12b 12c": ("mu=200", "mu=400"),
    "12d 12e 12f": ("mu=600", "mu=700"),
    "13a 13b 13c 19a 19b": ("NIMMO-SRA", "NIMMO-eps"),
    "16a": ("NSGA-II", "TriMOEA-TA&R"),
    "16b": ("NSGA-III", "TriMOEA-TA&R"),
    "17": ("T=0.6mu", "T=0.7mu"),
}
SWAP_OF = {label: pair for labels, pair in SWAPS.items() for label in labels.split()}


def test_there_are_47_statements_and_each_is_tested_here():
    assert len(PARTS) == 47
    assert set(PARTS) == {*SWAP_OF, "8a", "8b", "8c"}
    assert all(label.rstrip("abcdef") == str(CLAIM_OF[label].number) for label in PARTS)


@pytest.mark.parametrize("label", SWAP_OF)
def test_a_statement_is_true_of_the_printed_numbers_and_false_when_two_columns_swap(label):
    (a, b), printed = SWAP_OF[label], partial(golden.printed, CLAIM_OF[label].study)

    def swapped(metric):
        table, other = printed(metric), {a: b, b: a}
        entries = tuple(other.get(entry, entry) for entry in table.entries)
        return replace(table, entries=entries, mark=lambda p, e: table.mark(p, other.get(e, e)))

    assert PARTS[label].on_tables(printed).holds
    assert CLAIM_OF[label].on_printed().holds
    assert not PARTS[label].on_tables(swapped).holds
    assert not CLAIM_OF[label].of_tables(swapped).holds


@pytest.mark.parametrize("label", SWAP_OF)
def test_a_statement_tests_the_indicator_that_its_text_names(label):
    words = PARTS[label].text.replace(",", "").removesuffix(".").split()
    assert [word for word in words if word in golden.METRICS] == [PARTS[label].condition.metric]


def test_the_second_place_is_taken_over_the_polygons_alone():
    """From Table 2, Omni-optimizer's ten ranks add up to 26 and MO_Ring_PSO_SCD's to 34."""
    finding = PARTS["1c"].on_tables(partial(golden.printed, "comparison"))
    assert finding.numbers == "IGDX: NIMMO 1.00, Omni-optimizer 2.60, MO_Ring_PSO_SCD 3.40"


@pytest.mark.parametrize("label", ["1a", "2a", "5c", "6"])
def test_a_tie_is_no_win(label):
    entries = ("NIMMO", "IBEA", "NSGA-II", "NSGA-III")
    assert not PARTS[label].on(scores_of([[[1, 2]] * 4], entries=entries)).holds


def test_a_statement_about_absent_problems_is_refused_and_not_passed():
    with pytest.raises(ValueError, match="lacks the problems"):
        PARTS["2a"].on(scores_of([[[1], [2]]], ("MMF1",), ("NIMMO", "B")))


@pytest.mark.parametrize(
    ("reached", "true"),
    [((9, 8, 3), "abc"), ((8, 8, 3), "bc"), ((9, 9, 3), "ac"), ((9, 8, 9), "ab")],
)
def test_the_statements_about_subsets_look_at_the_median_run(reached, true):
    entries, subsets = ("NIMMO", "MOEA/D", "MOEA/DD"), [[[1, 9, n] for n in reached]]
    scores = scores_of([[[3, 1, 2]] * 3], entries=entries, subsets=subsets)
    assert "".join(letter for letter in "abc" if PARTS[f"8{letter}"].on(scores).holds) == true
    assert CLAIM_OF["8a"].on(scores).holds == (true == "abc")


def lead_on_mmf2(standard_errors, n_runs):
    """MOEA/DD's mean IGDX is better than B's by exactly so many standard errors."""
    gaps = stats.zscore(generator().normal(size=n_runs)) + standard_errors / np.sqrt(n_runs)
    return scores_of([[10 - gaps, np.full(n_runs, 10)]], ("MMF2",), ("MOEA/DD", "B"))


@pytest.mark.parametrize(
    ("lead", "verdict"),
    [(3.5, "holds"), (1.7, "too close to call"), (-1.7, "too close to call"), (-3.5, "fails")],
)
def test_the_verdict_and_the_chance_are_those_of_normal_theory(lead, verdict):
    judgement = Judge(lead_on_mmf2(lead, 155))(PARTS["7a"])
    assert judgement.verdict == verdict
    assert judgement.share == pytest.approx(stats.norm.cdf(lead), abs=0.025)
    assert judgement.chance == pytest.approx(stats.norm.cdf(lead * np.sqrt(31 / 155)), abs=0.05)


def test_the_limits_of_the_verdicts_are_99_and_1_percent():
    assert [verdict_of(n) for n in (990, 989, 11, 10)] == [
        "holds",
        *["too close to call"] * 2,
        "fails",
    ]


def test_too_few_runs_settle_nothing():
    assert Judge(lead_on_mmf2(50, 19))(PARTS["7a"]) == ("too close to call", None, None)
    assert Judge(lead_on_mmf2(50, 20))(PARTS["7a"]) == ("holds", 1, 1)


def test_a_claim_that_rests_on_noise_is_true_of_some_resamples_only():
    noise = generator().random(31)
    for lead, low, high in (0, 0.3, 0.7), (1, 1, 1):
        values = [[noise - lead, noise]]
        scores = scores_of(values, ("MMF2",), ("MOEA/DD", "B"), PSP=np.negative(values))
        assert low <= CLAIM_OF["7a"].share_of_resamples(scores, 100) <= high
