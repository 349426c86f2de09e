from dataclasses import replace

import numpy as np
import pytest

import golden
from tests.support import generator

OF_TABLES = [claim for claim in golden.CLAIMS if claim.of_tables]
# For each claim, two entries whose exchange must break it.
SWAPS = {
    1: ("Omni-optimizer", "MO_Ring_PSO_SCD"),
    2: ("NIMMO", "IBEA"),
    3: ("NIMMO", "MO_Ring_PSO_SCD"),
    4: ("NIMMO", "IBEA"),
    5: ("NIMMO", "Omni-optimizer"),
    6: ("NSGA-II", "NSGA-III"),
    7: ("MOEA/DD", "NIMMO"),
    9: ("T=1mu", "T=0.9mu"),
    10: ("T=0.05mu", "T=0.1mu"),
    11: ("T=0.3mu", "T=0.4mu"),
    12: ("mu=600", "mu=700"),
    13: ("NIMMO-SRA", "NIMMO-eps"),
}


@pytest.mark.parametrize("claim", OF_TABLES, ids=lambda claim: claim.number)
def test_a_claim_holds_on_the_printed_numbers_and_fails_when_two_columns_swap(claim):
    a, b = SWAPS[claim.number]

    def swapped(metric):
        table, other = golden.printed(claim.study, metric), {a: b, b: a}
        entries = tuple(other.get(entry, entry) for entry in table.entries)
        return replace(table, entries=entries, mark=lambda p, e: table.mark(p, other.get(e, e)))

    assert claim.on_printed().holds
    assert not claim.of_tables(swapped).holds


def scores_of(values, problems=("15-Polygon",), entries=("A", "B"), **more):
    columns = dict.fromkeys(golden.METRICS, np.array(values, dtype=float))
    return golden.Scores(
        problems, entries, columns | {k: np.array(v, dtype=float) for k, v in more.items()}
    )


@pytest.mark.parametrize(
    ("reached", "holds"), [((9, 8, 3), True), ((8, 8, 3), False), ((9, 9, 3), False)]
)
def test_the_claim_about_subsets_looks_at_the_median_run(reached, holds):
    entries, subsets = ("NIMMO", "MOEA/D", "MOEA/DD"), [[[1, 9, n] for n in reached]]
    assert (
        golden.CLAIMS[7].on(scores_of([[[3, 1, 2]] * 3], entries=entries, subsets=subsets)).holds
        == holds
    )


def test_a_table_has_means_ranks_and_marks_and_larger_psp_is_better():
    scores = scores_of([[[1, 2, 3, 4, np.nan], [5, 6, 7, 8, 9]]])
    igd, psp = scores.table("IGD"), scores.table("PSP")
    assert (igd.means.tolist(), igd.ranks.tolist(), psp.ranks.tolist()) == (
        [[2.5, 7]],
        [[1, 2]],
        [[2, 1]],
    )
    assert (
        igd.mark("15-Polygon", "A"),
        igd.mark("15-Polygon", "B"),
        psp.mark("15-Polygon", "B"),
    ) == ("", "-", "+")


def test_resampling_draws_whole_runs_from_within_each_cell():
    copy = scores_of(
        [[[1, 2, np.nan], [5, 6, 7]]], seed=[[[10, 20, np.nan], [50, 60, 70]]]
    ).resampled(generator())
    assert set(copy.sample("IGD", "15-Polygon", "A")) <= {1, 2}
    np.testing.assert_array_equal(copy.columns["seed"], 10 * copy.columns["IGD"])


def test_a_claim_that_rests_on_noise_holds_in_some_resamples_only():
    noise = generator().random(31)
    for lead, low, high in (0, 0.3, 0.7), (1, 1, 1):
        values = [[noise - lead, noise]]
        scores = scores_of(values, ("MMF2",), ("MOEA/DD", "B"), PSP=np.negative(values))
        assert low <= golden.CLAIMS[6].share_of_resamples(scores, 100) <= high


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
