"""The stored runs show the paper's trends, and today's code still makes those runs."""

import json
import sys

import numpy as np
import pytest
from scipy import stats

import golden
import metrics
import problems
from nimmo_ref import study
from nimmo_ref.conformance import vectors
from nimmo_ref.paper.cells import agreement, cells_beside_printed
from nimmo_ref.paper.discrepancies import discrepancy_table
from nimmo_ref.paper.discrepancies.set_up import IBEA_WITH_TOURNAMENT
from nimmo_ref.paper.tables import printed_study, tables_of
from nimmo_ref.study import store
from nimmo_ref.study.provenance import arithmetic, provenance
from nimmo_ref.study.worker import Job, this_platform
from tests.conformance.correct import plain
from tests.support import ROOT

NOT_REPRODUCED = {1, 3, 7, 12}  # docs/reproduce.md shows why


@pytest.fixture(scope="module")
def stored():
    return study.load()


def agreeing(results, name):
    scores = results.scores(name)
    tables = (golden.printed(printed_study(name), metric) for metric in golden.METRICS)
    return agreement(
        [record for table in tables for record in cells_beside_printed(scores, table)]
    )[:2]


def test_every_study_is_whole(stored):
    assert [name for name in stored.studies if stored.is_whole(name)] == list(study.STUDIES)[:5]
    assert [sheet.name[6:] for sheet in tables_of(stored)] == [
        *"1234567",
        *(f"S.{k}" for k in range(1, 10)),
    ]


@pytest.mark.parametrize(
    ("name", "share"),
    [
        ("nimmo", 66 / 69),
        ("comparison", 0.9),
        ("neighbourhood", 0.9),
        ("population", 0.9),
        ("fitness", 0.9),
    ],
)
def test_most_cells_agree_with_the_paper(stored, name, share):
    n_agreeing, n_cells = agreeing(stored, name)
    assert n_agreeing / n_cells >= share


@pytest.mark.parametrize("claim", golden.CLAIMS, ids=lambda claim: claim.number)
def test_each_claim_has_its_documented_verdict(stored, claim):
    assert claim.on(stored.scores(claim.study)).holds == (claim.number not in NOT_REPRODUCED)


def assert_main_trends(results):
    comparison = results.scores("comparison")
    assert [comparison.table(metric).by_average_rank()[0] for metric in ("IGDX", "PSP")] == [
        "NIMMO"
    ] * 2
    assert golden.CLAIMS[1].on(comparison).holds


def test_nimmo_ranks_first_in_solution_space_and_T_equal_to_mu_in_igd(stored):
    assert_main_trends(stored)
    assert stored.scores("neighbourhood").table("IGD").by_average_rank()[0] == "T=1mu"


def is_same_platform(results, algorithm):
    libraries = ["libm", "lapack"] if algorithm == "NSGA-III" else ["libm"]
    return all(
        results.manifest["platform"]["arithmetic"][name] == arithmetic()[name] for name in libraries
    )


def sample_of_runs(results):
    """Each entry on two problems and each problem twice or more, with changing seeds."""
    plan = results.plan
    entries = [entry for name in plan.studies() for entry in plan.entries_of(name)]
    return [
        plan.runs_of(entry, problems.PAPER[(k + step) % 23])[k % 31]
        for k, entry in enumerate(entries)
        for step in (0, 13)
    ]


def test_todays_code_makes_the_stored_runs(stored):
    if not is_same_platform(stored, "NIMMO"):
        pytest.skip("whole runs repeat only where exp, pow, sin and cos have the same last bits")
    tournament = study.load(IBEA_WITH_TOURNAMENT)
    for results, runs in (
        (stored, sample_of_runs(stored)),
        (tournament, sample_of_runs(tournament)[:1]),
    ):
        job = Job(results.plan, this_platform())
        for run in (run for run in runs if is_same_platform(results, run.algorithm)):
            # The scores pass through NumPy's power, whose last bit depends on the processor.
            assert job.scores(run) == pytest.approx(results.rows[run], rel=1e-13, abs=0), run
    assert provenance(problems.PAPER)["reference_sets"] == stored.manifest["reference_sets"]


@pytest.mark.parametrize("algorithm", golden.printed("comparison", "IGD").entries)
def test_new_runs_are_distributed_like_the_stored_ones_on_any_platform(stored, algorithm, tmp_path):
    new = study.reproduce(
        "comparison",
        out=tmp_path,
        problems=["5-RPolygon"],
        entries=[algorithm],
        runs=7,
        seed=1000,
        jobs=1,
    )
    for metric in ("IGD", "IGDX"):
        samples = (
            results.scores("comparison").sample(metric, "5-RPolygon", algorithm)
            for results in (new, stored)
        )
        assert stats.mannwhitneyu(*samples, method="exact").pvalue > 1e-4


@pytest.mark.slow
def test_the_comparison_holds_on_new_seeds(tmp_path):
    results = study.reproduce("comparison", out=tmp_path, seed=1000)
    assert_main_trends(results)
    assert agreeing(results, "comparison")[0] >= 0.9 * 621


def test_the_stored_populations_are_those_of_the_median_runs(stored):
    populations, scores = store.read_populations(stored.folder), stored.scores("comparison")
    assert len(populations) == 18
    for (name, algorithm), (_, X) in populations.items():
        median = np.median(scores.sample("IGDX", name, algorithm))
        assert metrics.igdx(X, problems.get(name).pareto_set()) == pytest.approx(median)


@pytest.mark.parametrize(
    "number", [1, 3, 4, 6, 7, *(pytest.param(n, marks=pytest.mark.slow) for n in (2, 5, 8))]
)
def test_each_discrepancy_is_confirmed(number):
    assert discrepancy_table(number).title.endswith(": confirmed")


@pytest.mark.parametrize(
    "path", sorted((ROOT / "golden/vectors").glob("*.json")), ids=lambda path: path.stem
)
def test_an_independent_implementation_gives_the_test_vectors(path):
    document = json.loads(path.read_text())
    tolerance = {"rel": document["relative_tolerance"], "abs": document["absolute_tolerance"]}
    assert len(document["cases"]) > 5
    for case in document["cases"]:
        expected = case.pop("expected")
        assert getattr(plain, document["function"])(*case.values()) == pytest.approx(
            expected, **tolerance
        )


def test_the_command_regenerates_the_test_vectors(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "argv", ["vectors", str(tmp_path)])
    vectors.main()

    def read(folder):
        return {
            p.name: json.loads(p.read_text(), parse_float=lambda text: f"{float(text):.8g}")
            for p in folder.iterdir()
        }

    assert read(tmp_path) == read(ROOT / "golden/vectors")
