"""Any algorithms on any problems: each stored number is that of the run made by hand."""

import json
import pickle
import random
import shutil

import numpy as np
import pytest

import nimmo_ref
import problems
from nimmo_ref import study
from tests.study.support import TINY, best_of, files_of, mean_distance, sampling, two_wells

BOX = [-3, -1], [3, 1]


def igdx_of(X, name):
    return pytest.approx(mean_distance(X, problems.get(name).pareto_set()), rel=1e-12)


def row_of(results, algorithm, seed=1):
    [row] = [
        row for run, row in results.rows.items() if (run.algorithm, run.seed) == (algorithm, seed)
    ]
    return row


@pytest.mark.parametrize(
    ("given", "heading", "arguments"),
    [
        ("nimmo", "NIMMO", {}),
        ("NIMMO(T=50%, kappa=0.1)", "NIMMO(T=50%, kappa=0.1)", {"T": 10, "kappa": 0.1}),
        ("Small=NIMMO(mu=10,T=3)", "Small", {"mu": 10, "T": 3}),
        (
            {"name": "Mine", "algorithm": "IBEA", "options": {"tournament": True}},
            "Mine",
            {"algorithm": "IBEA", "options": {"tournament": True}},
        ),
    ],
)
def test_our_algorithms_run_with_their_settings(tmp_path, given, heading, arguments):
    results = study.run([given], ["MMF1"], out=tmp_path, **TINY)
    run = nimmo_ref.minimize("MMF1", **{"mu": 20, "max_evals": 100, "seed": 1} | arguments)
    assert row_of(results, heading)["igdx"] == igdx_of(run.X[best_of(run.F)], "MMF1")
    assert study.load(tmp_path).rows == results.rows


def test_a_suite_sets_the_protocol_and_scores_every_member(tmp_path):
    results = study.run("NIMMO", "MMF11", suite="cec2019", runs=1, out=tmp_path, jobs=1)
    [(run, row)] = results.rows.items()
    assert (run.problem, run.mu, row["n_evals"], row["n_scored"]) == ("MMF11_l", 200, 10_000, 200)
    assert row["igdx"] == igdx_of(nimmo_ref.minimize("MMF11_l", mu=200).X, "MMF11_l")
    assert row["rpsp"] == pytest.approx(row["igdx"] / row["cr"])
    assert results.scores().sample("rPSP", "MMF11_l", "NIMMO").tolist() == [row["rpsp"]]


def test_a_function_is_counted_scored_and_kept(tmp_path):
    results = study.run({"=A/B": sampling}, ["MMF1"], nondominated=False, out=tmp_path, **TINY)
    X = sampling(problems.get("MMF1"), 20, 100, 1)
    row = row_of(study.load(tmp_path), "=A/B")
    assert (row["n_evals"], row["n_scored"], row["igdx"]) == (100, 20, igdx_of(X, "MMF1"))
    kept = np.loadtxt(results.folder / "populations/=A_B/MMF1/seed1.csv", delimiter=",", skiprows=1)
    assert np.array_equal(kept, np.hstack([X, problems.get("MMF1").evaluate(X)]))


def test_pymoo_runs_alike_by_name_as_a_class_and_as_an_instance(tmp_path):
    from pymoo.algorithms.moo.nsga2 import NSGA2
    from pymoo.optimize import minimize

    from nimmo_ref.pymoo import to_pymoo

    given = {"name": "pymoo:nsga2", "class": NSGA2, "instance": NSGA2(20), "weights": "pymoo:NSGA3"}
    results = study.run(given, ["MMF1"], nondominated=False, checkpoints=[60], out=tmp_path, **TINY)
    X, early = (
        minimize(to_pymoo("MMF1"), NSGA2(20), ("n_eval", n), seed=1).pop.get("X") for n in (100, 60)
    )
    for name in ("name", "class", "instance"):
        row = row_of(results, name)
        assert (row["igdx"], row["checkpoint1_igdx"]) == (
            igdx_of(X, "MMF1"),
            igdx_of(early, "MMF1"),
        )
    assert row_of(results, "weights")["n_scored"] == 20
    assert "pymoo" in results.manifest["versions"]


def test_a_checkpoint_is_the_run_with_that_budget_and_changes_no_score(tmp_path):
    watched = study.run("NIMMO", "MMF1", checkpoints=[10, 40, 70, 100], out=tmp_path / "a", **TINY)
    row, plain = row_of(watched, "NIMMO"), study.run("NIMMO", "MMF1", out=tmp_path / "b", **TINY)
    assert row.items() >= row_of(plain, "NIMMO").items()
    assert [row.get(f"checkpoint{k}_n_evals") for k in (1, 2, 3, 4)] == [None, 40, 60, 100]
    for k, budget in (2, 40), (3, 60), (4, 100):
        run = nimmo_ref.minimize("MMF1", mu=20, max_evals=budget, seed=1)
        assert row[f"checkpoint{k}_igdx"] == igdx_of(run.X[best_of(run.F)], "MMF1")


def test_a_function_has_checkpoints_only_if_it_calls_back(tmp_path):
    def telling(problem, mu, max_evals, seed, callback):
        X = np.empty((mu, 2))
        for step in range(max_evals // mu):
            X[:] = sampling(problem, mu, mu, step)  # one array, overwritten at every step
            callback(X)
        return X

    results = study.run(
        [telling, sampling], "MMF1", checkpoints=2, nondominated=False, out=tmp_path, **TINY
    )
    told, silent = row_of(results, "telling"), row_of(results, "sampling")
    assert told["checkpoint1_igdx"] == igdx_of(sampling(problems.get("MMF1"), 20, 20, 1), "MMF1")
    assert ("checkpoint1_igdx" in silent, silent["checkpoint2_igdx"]) == (False, silent["igdx"])


def test_without_a_front_igd_uses_the_union_of_all_runs(tmp_path):
    wells = problems.Problem(two_wells, *BOX)
    study.run(["NIMMO"], [wells], out=tmp_path, **TINY)
    results = study.run(["NIMMO", sampling], [wells], out=tmp_path, **TINY)
    sets = [nimmo_ref.minimize(wells, mu=20, max_evals=100, seed=seed).F for seed in (0, 1)]
    sets += [wells.evaluate(sampling(wells, 20, 100, seed)) for seed in (0, 1)]
    union = np.unique(np.vstack(sets), axis=0)
    expected = [mean_distance(F[best_of(F)], union[best_of(union)]) for F in sets]
    assert [row["igd"] for row in study.load(tmp_path).rows.values()] == pytest.approx(expected)
    assert not any("igdx" in row for row in results.rows.values())


def test_a_vectorised_problem_is_scored_against_its_own_sets(tmp_path):
    R = np.array([[x, 0] for x in (-2, -1.5, -1, 1, 1.5, 2)])
    front = np.array([two_wells(x) for x in R])
    wells = problems.Problem(
        lambda X: np.column_stack(two_wells(X.T)),
        *BOX,
        vectorized=True,
        pareto_set=R,
        pareto_front=front,
    )
    results = study.run(sampling, {"MMF1": wells}, nondominated=False, out=tmp_path, **TINY)
    X, row = sampling(wells, 20, 100, 1), row_of(results, "sampling")
    assert row["n_evals"] == 100
    assert (row["igdx"], row["igd"]) == pytest.approx(
        (mean_distance(X, R), mean_distance(wells.evaluate(X), front))
    )
    with pytest.raises(ValueError, match="no problem in common"):  # it is not the built-in MMF1
        study.compare(tmp_path)


def test_code_that_ignores_its_seed_is_still_repeatable_and_leaves_our_generators_alone(tmp_path):
    def careless(problem, mu, max_evals, seed):
        return problem.xl + random.random() * np.random.rand(mu, 2)  # noqa: NPY002

    before = random.getstate(), pickle.dumps(np.random.get_state())  # noqa: NPY002
    first, second = (study.run(careless, "MMF1", out=tmp_path / name, **TINY) for name in "ab")
    assert first.rows == second.rows
    assert len({row["igd"] for row in first.rows.values()}) == 2
    assert before == (random.getstate(), pickle.dumps(np.random.get_state()))  # noqa: NPY002


def test_an_extended_folder_is_identical_to_one_made_at_once(tmp_path):
    wells = problems.Problem(two_wells, *BOX)
    whole = {"algorithms": [sampling, "NIMMO"], "problems": [wells, "MMF1"], "checkpoints": 2}
    whole |= TINY | {"runs": 3, "keep_populations": True}
    study.run(**whole, out=tmp_path / "at_once")
    made = []
    study.run(["NIMMO"], ["MMF1"], checkpoints=2, **TINY | {"seed": 1}, out=tmp_path / "grown")
    study.run(
        **whole | {"runs": 3, "keep_populations": False},
        out=tmp_path / "grown",
        progress=lambda *n: made.append(n),
    )
    study.run(**whole, out=tmp_path / "grown")
    assert made == [(k, 12) for k in range(3, 13)]
    assert files_of(tmp_path / "grown") == files_of(tmp_path / "at_once")


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"runs": 1}, "runs: 2 there, 1 here"),
        ({"max_evals": 200}, "MMF1 has max_evals: 100 there, 200 here"),
        ({"algorithms": ["NIMMO=NIMMO(T=4)"]}, "NIMMO has T: None there, 4 here"),
        ({"algorithms": ["NIMMO=IBEA"]}, "NIMMO has builtin: NIMMO there, IBEA here"),
        ({"algorithms": ["IBEA"]}, "it also has NIMMO"),
        ({"nondominated": False}, "nondominated"),
        ({"checkpoints": 2}, "checkpoints"),
        ({"redo": ["NIMO"]}, "redo: the study has no 'NIMO'"),
    ],
)
def test_a_study_that_does_not_extend_the_folder_is_refused(tmp_path, change, words):
    arguments = {"algorithms": ["NIMMO"], "problems": ["MMF1"], "out": tmp_path, **TINY}
    study.run(**arguments)
    before = files_of(tmp_path)
    with pytest.raises(ValueError, match=words):
        study.run(**arguments | change)
    assert files_of(tmp_path) == before


def test_redo_can_drop_an_algorithm_and_give_another_new_settings(tmp_path):
    study.run(["A=NIMMO", "B=IBEA"], "MMF1", keep_populations=True, out=tmp_path / "old", **TINY)
    study.run(["A=NIMMO(T=4)"], "MMF1", redo=["A", "B"], out=tmp_path / "old", **TINY)
    study.run(["A=NIMMO(T=4)"], "MMF1", out=tmp_path / "new", **TINY)
    assert files_of(tmp_path / "old") == files_of(tmp_path / "new")


def test_a_failure_names_the_line_keeps_the_rest_and_can_be_pickled(tmp_path):
    def fragile(problem, mu, max_evals, seed):
        return sampling(problem, mu, max_evals, 1 // seed)

    with pytest.raises(
        study.RunsFailed, match=r"ZeroDivisionError.*test_any_study.py, line"
    ) as caught:
        study.run(fragile, "MMF1", out=tmp_path, **TINY)
    copy = pickle.loads(pickle.dumps(caught.value))
    assert (str(copy), copy.failures) == (str(caught.value), caught.value.failures)
    assert [run.seed for run in study.load(copy.folder).rows] == [1]


def test_deleting_the_populations_to_save_space_costs_no_run(tmp_path):
    rows, made = study.run(sampling, "MMF1", out=tmp_path, **TINY).rows, []
    shutil.rmtree(tmp_path / "populations")
    again = study.run(sampling, "MMF1", out=tmp_path, progress=lambda *n: made.append(n), **TINY)
    assert (again.rows, made) == (rows, [])


def test_a_renamed_row_is_not_silently_left_out(tmp_path):
    path = study.run("NIMMO", "MMF1", out=tmp_path, **TINY).folder / "runs.csv"
    path.write_text(path.read_text().replace("NIMMO", "Nimmo", 1))
    with pytest.raises(ValueError, match="not of this study: Nimmo on MMF1"):
        study.load(tmp_path)


def test_without_a_folder_each_study_gets_its_own(in_tmp):
    folders = {study.run("NIMMO", "MMF1", **TINY | {"seed": seed}).folder for seed in (0, 0, 1)}
    assert len(folders) == 2
    assert all(json.loads((f / "manifest.json").read_text())["format"] == 2 for f in folders)
