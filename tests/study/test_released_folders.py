"""Folders that version 0.1.0 wrote open, and resume exactly if their runs still come out alike."""

import csv
import json
import shutil

import pytest

import nimmo_ref
from nimmo_ref import study
from nimmo_ref.paper.plans import plan_study
from nimmo_ref.paper.studies import default_folder
from nimmo_ref.study import worker
from nimmo_ref.study.provenance import arithmetic
from tests.study.released.record import HERE, OWN, STUDY, sampling
from tests.study.support import files_of

MADE_ON = json.loads((HERE / "half/manifest.json").read_text())["platform"]["arithmetic"]
SAME_ARITHMETIC = pytest.mark.skipif(
    MADE_ON["libm"] != arithmetic()["libm"], reason="exp, pow, sin or cos round differently here"
)


@pytest.fixture
def half(tmp_path):
    return shutil.copytree(HERE / "half", tmp_path / "half")


def assert_same_rows(folder, released):
    """Scores pass through NumPy's power, whose last bit depends on the processor."""
    rows, expected = study.load(folder).rows, study.load(HERE / released).rows
    assert list(rows) == list(expected)
    assert list(rows.values()) == [pytest.approx(row, rel=1e-13) for row in expected.values()]


@pytest.mark.parametrize("name", ["finished", "half", "own_finished", "own_half"])
def test_every_stored_value_is_read(name):
    with (HERE / name / "runs.csv").open() as stream:
        lines = list(csv.DictReader(stream))
    results = study.load(HERE / name)
    assert results.manifest == json.loads((HERE / name / "manifest.json").read_text())
    for line, (run, row) in zip(lines, results.rows.items(), strict=True):
        texts = {
            key: str(value) for key, value in (run._asdict() | row).items() if value is not None
        }
        assert texts == {key: text for key, text in line.items() if text}


def test_the_studies_of_a_folder_are_found():
    results = study.load(HERE / "finished")
    assert results.studies == ["nimmo", "comparison", "neighbourhood", "population"]
    rebuilt = study.Results(results.folder, results.manifest, results.rows)
    assert rebuilt.scores("population").sample("IGDX", "MMF1", "mu=100").tolist() == [
        row["thinned_igdx"] for run, row in results.rows.items() if run.mu == 100
    ]


def test_a_finished_folder_is_left_as_it_is(tmp_path):
    folder = shutil.copytree(HERE / "finished", tmp_path / "finished")
    study.reproduce("all", out=folder, jobs=1, **STUDY)
    assert files_of(folder) == files_of(HERE / "finished")


@SAME_ARITHMETIC
def test_a_half_finished_folder_resumes_and_names_both_versions(half):
    manifest = study.reproduce("all", out=half, jobs=1, **STUDY).manifest
    assert_same_rows(half, "finished")
    assert (manifest["format"], manifest["versions"]["nimmo-ref"]) == (1, "0.1.0")
    assert [then["versions"]["nimmo-ref"] for then in manifest["continued_with"]] == [
        nimmo_ref.__version__
    ]


@SAME_ARITHMETIC
def test_the_folder_of_a_users_optimiser_resumes_only_with_the_same_optimiser(tmp_path):
    folder = shutil.copytree(HERE / "own_half", tmp_path / "own")

    def other(problem, mu, max_evals, seed):
        return sampling(problem, mu, max_evals, seed + 1)

    with pytest.raises(ValueError, match="now gives another result"):
        study.compare(other, name="sampling", out=folder, jobs=1, **OWN)
    study.compare(sampling, out=folder, jobs=1, **OWN)
    assert_same_rows(folder, "own_finished")


@SAME_ARITHMETIC
@pytest.mark.parametrize("version", ["0.1.0", nimmo_ref.__version__])
@pytest.mark.parametrize("changed", ["NIMMO", "NSGA-II"])
def test_a_changed_algorithm_is_refused_whatever_the_version_says(
    half, monkeypatch, version, changed
):
    def with_another_stream(problem, algorithm, seed, **settings):
        return nimmo_ref.minimize(
            problem, algorithm, seed=seed + (algorithm == changed), **settings
        )

    manifest = half / "manifest.json"
    manifest.write_text(manifest.read_text().replace('"0.1.0"', f'"{version}"'))
    before = files_of(half)
    monkeypatch.setattr(worker, "minimize", with_another_stream)
    with pytest.raises(ValueError, match=f"{changed} on MMF1 .* now gives another result"):
        study.reproduce("all", out=half, jobs=1, **STUDY)
    assert files_of(half) == before


def test_other_reference_sets_are_refused(half):
    manifest = half / "manifest.json"
    manifest.write_text(manifest.read_text().replace('"pareto_set": "', '"pareto_set": "0'))
    with pytest.raises(ValueError, match="other reference sets of MMF1"):
        study.reproduce("all", out=half, jobs=1, **STUDY)


def test_a_command_without_out_finds_the_folder_that_it_had_in_the_release():
    plan = plan_study("comparison", ["MMF1"], ["IBEA"], 3, 5, {"tournament": True}, False)
    assert default_folder(plan).as_posix() == "nimmo-results/comparison-539284"
