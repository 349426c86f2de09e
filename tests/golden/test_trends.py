"""The paper's trends, on our stored runs and on new ones."""

import pytest

import golden
from golden.large_study import large_scores
from golden.resampling import Resamples
from nimmo_ref import study
from nimmo_ref.paper.cells import agreement, cells_beside_printed
from nimmo_ref.paper.claims import ClaimsReport
from nimmo_ref.paper.large_study import LargeStudy
from nimmo_ref.paper.tables import printed_study
from tests.golden.support import CLAIM_OF, PARTS, stored_runs

HEADLINE = {"1a", "1b", "2a", "2b"}  # NIMMO leads in IGDX and PSP, overall and on every polygon


@pytest.fixture(scope="module")
def verdicts():
    """tests/paper/test_pages.py checks that these are the documented ones."""
    return {
        record["part"]: record for record in ClaimsReport(stored_runs(), LargeStudy()).statements
    }


def test_the_headline_holds_in_the_large_study_and_in_the_stored_runs(stored, verdicts):
    own = {record["part"]: record for record in ClaimsReport(stored).statements}
    assert {source[label]["verdict"] for source in (verdicts, own) for label in HEADLINE} == {
        "holds"
    }


def test_the_two_independent_studies_never_give_opposite_verdicts(stored, verdicts):
    for record in ClaimsReport(stored).statements:
        assert {record["verdict"], verdicts[record["part"]]["verdict"]} != {"holds", "fails"}


@pytest.mark.parametrize("name", ["nimmo", "comparison", "neighbourhood", "population", "fitness"])
def test_nine_cells_in_ten_agree_with_the_paper(stored, name):
    scores, tables = (
        stored.scores(name),
        (golden.printed(printed_study(name), m) for m in golden.METRICS),
    )
    count = agreement(cell for table in tables for cell in cells_beside_printed(scores, table))
    assert count.agreeing >= 0.9 * count.cells
    assert name != "nimmo" or count.agreeing >= 66


def sure_trends(name, runs):
    """Return the statements that, by the large study, even so few runs all but always show."""
    resamples = Resamples.draw(large_scores(name), 2000, size=runs)
    labels = (label for label in PARTS if CLAIM_OF[label].study == name)
    return {label for label in labels if PARTS[label].on_resamples(resamples).all()}


@pytest.mark.parametrize(
    ("name", "runs", "at_least"),
    [
        ("comparison", 1, HEADLINE),
        pytest.param("comparison", 7, HEADLINE, marks=pytest.mark.slow),
        pytest.param("neighbourhood", 3, {"18a"}, marks=pytest.mark.slow),
    ],
)
def test_new_runs_show_the_trends(name, runs, at_least, tmp_path):
    trends = sure_trends(name, runs)
    assert trends >= at_least
    scores = study.reproduce(name, runs=runs, seed=1000, out=tmp_path, jobs=1).scores(name)
    assert [label for label in trends if not PARTS[label].on(scores).holds] == []
