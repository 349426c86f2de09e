"""``compare`` on a suite, and what it says where we have no stored runs."""

import json
import re
import tempfile

import numpy as np
import pytest
from scipy import stats

import problems
from nimmo_ref import study
from nimmo_ref.paper import baselines
from nimmo_ref.study import worker
from tests.study.support import TINY, mean_distance, sampling, two_wells
from tests.study.test_comparison import near_optimal, save
from tests.support import nimmo

NAMES = ["MMF11", "MMF11_l"]


@pytest.fixture
def files(tmp_path):
    for name in NAMES:
        for seed in range(2):
            save(tmp_path / f"Mine/{name}_{seed}.csv", *near_optimal(name, seed, 200))
    return tmp_path / "Mine"


def test_files_are_ranked_by_the_competitions_score_without_any_run(files, monkeypatch):
    monkeypatch.delattr(worker, "minimize")
    status, out, err = nimmo("compare", files, "--suite", "cec2020", "--json")
    records = json.loads(out)["tables"]
    mine = {
        (r["metric"], r["problem"]): r["mean"]
        for r in records
        if r["entry"] == "Mine" and "mean" in r
    }
    R = problems.get("MMF11_l").pareto_set()  # its local set is dominated, and must not be filtered
    unfiltered = np.mean([mean_distance(near_optimal("MMF11_l", seed)[0], R) for seed in range(2)])
    assert (status, mine["IGDX", "MMF11_l"]) == (0, pytest.approx(unfiltered))

    stored = study.load(baselines.BASELINES / "cec2020").scores()
    means = [
        [
            *(stored.sample(metric, name, entry).mean() for entry in stored.entries),
            mine[metric, name],
        ]
        for metric in ("rPSP", "IGDX", "1/HV (CEC)", "IGD")
        for name in NAMES
    ]
    expected = dict(
        zip([*stored.entries, "Mine"], stats.rankdata(means, axis=1).mean(axis=0), strict=True)
    )
    assert {r["entry"]: r["score"] for r in records if r["table"] == "Score"} == pytest.approx(
        expected
    )
    for words in ("Read 4 runs", "2 of the suite's 24", "number of runs is not 21", "TriMOEA-TA&R"):
        assert words in err


def test_files_of_a_suite_suggest_it(files):
    status, _, err = nimmo("compare", files)
    assert (status, "--suite cec2020" in err) == (2, True)


def test_a_dry_run_lists_every_file_and_a_pattern_settles_the_layout(tmp_path):
    save(tmp_path / "7/A-MMF1.csv", *near_optimal("MMF1", 0))
    (tmp_path / "manifest.json").write_text("{}")  # the user's own, which makes no study folder
    pattern = "{run}/{algorithm}-{problem}.csv"
    status, out, _ = nimmo("compare", tmp_path, "--pattern", pattern, "--dry-run", "--json")
    listed = {r["file"]: r for r in json.loads(out)["files"]}
    assert (status, bool(listed["manifest.json"]["left_out"])) == (0, True)
    assert [listed["7/A-MMF1.csv"][key] for key in ("algorithm", "problem", "run")] == [
        "A",
        "MMF1",
        "7",
    ]
    assert "7/A-MMF1.csv" in nimmo("compare", tmp_path, "--dry-run").out
    assert study.compare(tmp_path, pattern=pattern).names == ("A",)


def test_a_study_folder_is_compared_on_its_own_suite_and_ties_with_our_same_runs(tmp_path):
    study.run({"Again": "NIMMO"}, "MMF11", suite="cec2020", runs=2, jobs=1, out=tmp_path)
    comparison = study.compare(tmp_path)
    again, stored = (comparison.scores.sample("rPSP", "MMF11", e) for e in ("Again", "NIMMO"))
    assert np.median(stored) == pytest.approx(again.mean(), rel=0.2)
    assert (len(comparison.scores.entries), comparison.metrics) == (
        15,
        ["IGDX", "IGD", "rPSP", "1/HV", "1/HV (CEC)"],
    )


def test_a_study_under_another_protocol_is_warned_of(tmp_path):
    study.run(sampling, ["MMF1", "MMF11"], out=tmp_path, **TINY)
    assert any("--suite cec2020" in text for text in study.compare(tmp_path).warnings)
    comparison = study.compare(tmp_path, suite="cec2020")
    for words in ("only the non-dominated", "less than the budget", "sets are smaller", "rPSP"):
        assert any(words in text for text in comparison.warnings), words
    assert [table.name for table in comparison.tables()] == ["IGDX", "IGD", "Ranks", "Tally"]


def test_an_optimiser_gets_the_suites_protocol():
    given = set()

    def idle(problem, mu, max_evals, seed):
        given.add((problem.name, mu, max_evals, seed))
        return [problem.xl]

    study.compare(idle, suite="cec2019", problems=["MMF11"], jobs=1)
    assert given == {("MMF11_l", 200, 10_000, seed) for seed in range(21)}


@pytest.mark.medium
def test_whoever_compares_with_trimoea_is_told_its_figures(tmp_path):
    save(tmp_path / "MMF1_1.csv", *near_optimal("MMF1", 0))
    [note] = study.compare(tmp_path).notes
    rows = [(run, row) for run, row in study.load().rows.items() if run.algorithm == "TriMOEA-TA&R"]
    igdx = np.mean([row["igdx"] for run, row in rows if run.problem == "SYM-PART1"])
    assert f"{max(row['n_evals'] for _, row in rows):,}" in note
    assert f"{igdx:.2f} with that filter" in note
    every = study.run("TriMOEA-TA&R", "SYM-PART1", nondominated=False, jobs=1, out=tmp_path / "all")
    [told] = re.findall(r"([\d.]+) without it", note)
    assert every.scores().table("IGDX").means.item() == pytest.approx(float(told), rel=0.05)


@pytest.mark.parametrize(
    ("arguments", "way"),
    [
        ({"problems": ["4-Polygon"]}, "study.run"),
        ({"problems": [problems.Problem(two_wells, [-3, -1], [3, 1])]}, "study.run"),
        ({"max_evals": 5000}, "study.run"),
        ({"mu": 50}, "study.run"),
        ({"suite": "mmmop"}, "study.run"),
        ({"problems": ["MMF16_l1"]}, "--suite cec2020"),
    ],
)
def test_without_stored_runs_the_error_points_to_the_way_that_works(arguments, way):
    with pytest.raises(ValueError, match=f"no stored runs.*{re.escape(way)}"):
        study.compare(sampling, **arguments)


def test_an_optimisers_folder_is_the_study_own_and_notices_other_results(tmp_path):
    def compared(shift, remark):
        def optimizer(problem, mu, max_evals, seed):
            assert remark
            return sampling(problem, mu, mu, seed + shift)

        return study.compare(optimizer, problems=["MMF1"], runs=2, jobs=1, out=tmp_path)

    first = compared(0, "first").scores.sample("PSP", "MMF1", "optimizer").tolist()
    assert study.load(tmp_path).scores("own").sample("PSP", "MMF1", "optimizer").tolist() == first
    assert compared(0, "edited").scores.sample("PSP", "MMF1", "optimizer").tolist() == first
    with pytest.raises(ValueError, match="now gives another result"):
        compared(1, "first")


def test_without_out_the_runs_are_kept_only_after_a_failure(tmp_path, monkeypatch):
    def fragile(problem, mu, max_evals, seed):
        return sampling(problem, mu, mu, 1 // seed)

    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    study.compare(fragile, problems=["MMF1"], runs=1, seed=1, jobs=1)
    assert list(tmp_path.iterdir()) == []
    with pytest.raises(study.RunsFailed) as caught:
        study.compare(fragile, problems=["MMF1"], runs=2, jobs=1)
    assert f"kept in {caught.value.folder}" in str(caught.value)
    assert len(study.load(caught.value.folder).rows) == 1
