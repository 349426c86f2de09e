"""Today's code still makes the runs of the large study, and its compact form keeps them."""

import json

import numpy as np
import pytest

import problems
from golden import large_study
from golden.printed_tables import TABLE_NUMBERS
from nimmo_ref import study
from nimmo_ref.paper.discrepancies.set_up import IBEA_WITH_TOURNAMENT
from nimmo_ref.paper.large_study import store as store_large
from tests.golden.support import ENTRIES, rerun

LARGE_MANIFEST = json.loads((large_study.FOLDER / large_study.PROVENANCE).read_text())


@pytest.mark.parametrize("name", TABLE_NUMBERS)
def test_the_large_study_is_whole_and_shares_no_seed_with_the_stored_runs(stored, name):
    large, small = large_study.large_scores(name), stored.scores(name)
    assert (large.problems, large.entries, large.n_runs) == (small.problems, small.entries, 155)
    assert all(np.isfinite(values).all() for values in large.columns.values())
    assert not np.isin(large.columns["seed"], small.columns["seed"]).any()


@pytest.mark.parametrize(("name", "entry"), ENTRIES)
def test_todays_code_makes_the_runs_of_the_large_study(name, entry, tmp_path):
    k, large = ENTRIES.index((name, entry)), large_study.large_scores(name)
    problem, run = problems.PAPER[(k + 13) % len(problems.PAPER)], 4 * k % large.n_runs
    seed = large.sample("seed", problem, entry)[run]
    new = rerun(LARGE_MANIFEST, name, entry, problem, seed, tmp_path).scores(name)
    for column in large.columns:
        [value] = new.sample(column, problem, entry)
        assert large.sample(column, problem, entry)[run] == pytest.approx(value, rel=5e-4, abs=0)


def test_the_compact_form_keeps_four_digits_of_every_run(stored, tmp_path):
    store_large(stored, tmp_path)
    for name in TABLE_NUMBERS:
        compact, whole = large_study.large_scores(name, tmp_path), stored.scores(name)
        assert (compact.problems, compact.entries) == (whole.problems, whole.entries)
        for column, values in compact.columns.items():
            np.testing.assert_allclose(values, whole.columns[column], rtol=5e-4)


def test_the_compact_form_is_refused_for_a_part_of_the_studies(tmp_path):
    with pytest.raises(ValueError, match="does not hold all runs of: comparison, neighbourhood"):
        store_large(study.load(IBEA_WITH_TOURNAMENT), tmp_path)
