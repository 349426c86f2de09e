"""Today's code still makes the stored runs of 31 seeds."""

import numpy as np
import pytest
from scipy import stats

import golden
import metrics
import problems
from golden.printed_tables import TABLE_NUMBERS
from nimmo_ref import study
from nimmo_ref.paper.discrepancies.set_up import IBEA_WITH_TOURNAMENT
from nimmo_ref.paper.median_runs import read_populations
from nimmo_ref.paper.tables import tables_of
from tests.golden.support import ENTRIES, rerun


def test_every_study_is_whole(stored):
    assert all(stored.is_whole(name) for name in ("nimmo", *TABLE_NUMBERS))
    numbers = [table.name.removeprefix("Table ") for table in tables_of(stored)]
    assert numbers == [*"1234567", *(f"S.{k}" for k in range(1, 10))]


@pytest.mark.parametrize(("name", "entry"), ENTRIES)
def test_todays_code_makes_the_stored_runs(stored, name, entry, tmp_path):
    """Each entry is tried on another problem and seed, so that every problem has its turn."""
    k = ENTRIES.index((name, entry))
    problem = problems.PAPER[k % len(problems.PAPER)]
    [(run, row)] = rerun(stored.manifest, name, entry, problem, k % 31, tmp_path).rows.items()
    # The scores pass through NumPy's power, whose last bit depends on the processor.
    assert row == pytest.approx(stored.rows[run], rel=1e-13, abs=0)


def test_todays_code_makes_the_runs_of_ibea_with_a_tournament(tmp_path):
    stored = study.load(IBEA_WITH_TOURNAMENT)
    [(run, row)] = rerun(stored.manifest, "comparison", "IBEA", "MMF3", 5, tmp_path).rows.items()
    assert row == pytest.approx(stored.rows[run], rel=1e-13, abs=0)


@pytest.mark.parametrize("algorithm", golden.printed("comparison", "IGD").entries)
def test_new_runs_are_distributed_like_the_stored_ones_on_any_platform(stored, algorithm, tmp_path):
    grid = {"problems": ["5-RPolygon"], "entries": [algorithm], "runs": 7, "seed": 1000}
    new = study.reproduce("comparison", **grid, out=tmp_path, jobs=1).scores("comparison")
    old = stored.scores("comparison")
    for metric in ("IGD", "IGDX"):
        samples = (scores.sample(metric, "5-RPolygon", algorithm) for scores in (new, old))
        assert stats.mannwhitneyu(*samples, method="exact").pvalue > 1e-4


def test_the_stored_populations_are_those_of_the_median_runs(stored):
    populations, scores = read_populations(stored.folder), stored.scores("comparison")
    assert len(populations) == 18
    for (name, algorithm), (_, X) in populations.items():
        median = np.median(scores.sample("IGDX", name, algorithm))
        assert metrics.igdx(X, problems.get(name).pareto_set()) == pytest.approx(median)
