import math

import numpy as np
import pytest

import golden
from nimmo_ref.paper.cells import agreement, cells_beside_printed
from nimmo_ref.paper.tables import agreement_table, means_beside_printed
from tests.golden.support import scores_of

# Table 2 prints 1.6052 for NIMMO on Omni-test, 0.2064 on MMF8, and 0.1037 on MMF6.
PROBLEMS = ("Omni-test", "MMF8", "MMF6", "Omni-test-D3")
RUNS = [[[1.6052 * 1.02] * 2], [[0.2064 * 0.9] * 2], [[0.1037 * 0.7, 0.1037 * 1.3]], [[1, 1]]]


@pytest.fixture
def table():
    scores = scores_of(RUNS, PROBLEMS, ("NIMMO",))
    return means_beside_printed("2", scores, golden.printed("comparison", "IGDX"))


def test_each_cell_shows_its_deviation_beside_what_is_allowed(table):
    """On MMF6, s = 0.3 sqrt 2 of the printed mean, and 3 s sqrt(1/2 + 1/31) = 0.93."""
    assert [[cell.text for cell in row[-3:]] for row in table.rows] == [
        ["+2.0%", "3.0%", "agrees"],
        ["-10%", "3.0%", "MISSES"],
        ["+0.0%", "93%", "agrees"],
        ["", "", "not printed"],
    ]


def test_every_count_of_agreeing_cells_comes_with_the_width_of_the_rule(table):
    summary = (
        "2 of 3 cells agree with the paper. The rule allows a median deviation of 3.0%, and more "
        "than 25% in 1 cell. The actual deviation has a median of 2.0% and is at most 10%."
    )
    counts = agreement_table([table])
    assert table.note == counts.note == summary
    assert [cell.text for cell in counts.rows[0][-5:]] == ["2/3", "3.0%", "1", "2.0%", "10%"]


def test_a_cell_that_is_printed_as_zero_counts_as_wide_and_has_no_deviation():
    scores = scores_of(np.full((1, 1, 2), 0.001), ("Omni-test",), ("MOEA/D",))
    count = agreement(cells_beside_printed(scores, golden.printed("comparison", "PSP")))
    assert (count.agreeing, count.wide_cells, math.isnan(count.median_deviation)) == (1, 1, True)
    assert str(count) == "1 of 1 cell agrees with the paper."
