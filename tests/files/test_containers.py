"""Files that hold several things: MATLAB, Octave, NumPy, JSON and Excel."""

import json
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import scipy.io

from nimmo_ref.files import Hints, read, score
from tests.files.two_runs import AF, BF, HEADER, PROBLEM, A, B, F, letters
from tests.files.writers import cell, save_workbook, table
from tests.support import generator

OCTAVE = Path(__file__).parent / "octave"
OTHER = np.array([[3.0, 3.0], [4.0, 1.0], [7.0, -2.0], [1.0, 9.0]])
LINE = np.linspace(-1, 1, 30)
TRUE_SETS = {"PS": np.c_[LINE, 0 * LINE], "PF": np.c_[(LINE + 1) ** 2, (LINE - 1) ** 2]}
PADDED = np.vstack([B, [[0, 0]]]), np.vstack([F, [[0, 0]]])


@pytest.mark.parametrize("suffix", [".txt", ".mat"])
@pytest.mark.parametrize("name", ["cells", "stack", "struct_array", "workspace"])
def test_files_that_octave_wrote_give_both_runs(name, suffix):
    assert letters(read(OCTAVE / f"{name}{suffix}", PROBLEM)) == "AB"


def test_an_array_of_solutions_is_one_run_and_a_captured_variable_is_none():
    assert letters(read(OCTAVE / "solutions.txt", PROBLEM)) == "A"


def test_a_truncated_octave_file_is_an_error(tmp_path):
    (tmp_path / "a.mat").write_text((OCTAVE / "cells.txt").read_text()[:-30])
    with pytest.raises(ValueError, match="damaged"):
        read(tmp_path / "a.mat", PROBLEM)


VARIABLES = {
    "a struct": ({"result": {"ps": A, "pf": F}}, "A"),
    "cells in structs": ({"Indicator": {"Mine": {"ps": cell(A, B), "pf": cell(F, F)}}}, "AB"),
    "a cell called result": ({"result": cell(AF, BF)}, "AB"),
    "a cell with a row for each run": ({"out": cell(A, F, B, F).reshape(2, 2)}, "AB"),
    "a cell of run numbers and sets": ({"result": cell(1, AF, 2, BF).reshape(2, 2)}, "AB"),
    "a cell of evaluations and sets": ({"result": cell(100, BF, 200, AF).reshape(2, 2)}, "A"),
    "many runs in unnamed cells": ({"out": cell(*[A, F, B, F] * 35).reshape(70, 2)}, "AB" * 35),
    "a cell of structs": ({"runs": cell({"X": A, "F": F}, {"X": B, "F": F})}, "AB"),
    "a cell of points": ({"ps": cell(*A)}, "A"),
    "a cell with a run still to come": ({"ps": cell(A, B, np.empty((0, 0)))}, "AB"),
    "a field for each run": ({"r": {"run1": {"X": A}, "run2": {"X": B}}}, "AB"),
    "numbered arrays": ({"ps1": A, "pf1": F, "ps2": B, "pf2": F}, "AB"),
    "longer names": ({"final_PopDec": A, "final_PopObj": F}, "A"),
    "gamultiobj's outputs": ({"x": A, "fval": F, "exitflag": 1, "output": {"generations": 9}}, "A"),
    "names that say nothing": ({"Werte": F, "Loesungen": A}, "A"),
    "a column in each variable": ({"x1": A[:, :1], "x2": A[:, 1:], "n": 3}, "A"),
    "points as columns": ({"X": A.T, "F": F.T}, "A"),
    "runs last": ({"ps": np.dstack([A, B, A]), "pf": np.dstack([F] * 3)}, "ABA"),
    "runs last, and as many as variables": ({"ps": np.dstack([A, B])}, "AB"),
    "runs first": ({"X": np.stack([A, B]), "F": np.stack([F, F])}, "AB"),
    "an unnamed stack": ({"data": np.dstack([AF, BF])}, "AB"),
    "padding": ({"ps": np.dstack([PADDED[0]] * 2), "pf": np.dstack([PADDED[1]] * 2)}, "BB"),
    "a history": ({"history_x": cell(OTHER, B, A)}, "A"),
    "numbered generations": ({"x_gen9": OTHER, "x_gen100": A, "x_gen20": B}, "A"),
    "one fitness for each solution": ({"X": A, "fitness": F[:, :1], "y": F[:, 1:]}, "A"),
    "a loop's scalar": ({"ps": A, "pf": F, "f": 3}, "A"),
    "a loop's point": ({"pop": AF, "x": [0.0, 1.0]}, "A"),
    "the kit's reference sets": ({"ps": A, "pf": F, "PS": OTHER, "PF": OTHER}, "A"),
    "the kit's reference sets and variables alone": ({"ps": A, "PS": OTHER, "PF": OTHER}, "A"),
    "a true front": ({"X": A, "truePF": OTHER}, "A"),
    "the true front as PF": ({"X": A, "F": F, "PF": OTHER}, "A"),
    "the reference sets beside X and F": ({"X": A, "F": F, **TRUE_SETS}, "A"),
    "the reference sets beside an unnamed result": ({"EXA": AF, **TRUE_SETS}, "A"),
    "an initial population": ({"X": A, "F": F, "init_X": B, "init_F": F}, "A"),
    "offspring": ({"pop": A, "fit": F, "offspring_x": B, "offspring_f": F}, "A"),
    "a history beside the result": ({"X": A, "history": {"X": cell(OTHER, B, A)}}, "A"),
    "indicators": ({"data": AF, "IGD": OTHER, "bounds": [[-20, -20], [20, 20]]}, "A"),
}


@pytest.mark.parametrize(("variables", "runs"), VARIABLES.values(), ids=VARIABLES)
def test_the_population_is_found_among_matlabs_variables(tmp_path, variables, runs):
    scipy.io.savemat(tmp_path / "a.mat", variables)
    assert letters(read(tmp_path / "a.mat", PROBLEM)) == runs


def test_generations_under_any_name_are_not_silently_taken_for_runs(tmp_path):
    final = TRUE_SETS["PS"]
    generations = cell(generator().uniform(-20, 20, final.shape), final + 0.5, final)
    scipy.io.savemat(tmp_path / "both.mat", {"X": final, "X_all": generations})
    scipy.io.savemat(tmp_path / "all.mat", {"X_all": generations})
    assert [run.X.tolist() for run in read(tmp_path / "both.mat", PROBLEM)] == [final.tolist()]
    assert "initial population" in read(tmp_path / "all.mat", PROBLEM)[0].notes[0]


def test_one_point_under_the_usual_names_counts_before_any_other_matrix(tmp_path):
    scipy.io.savemat(tmp_path / "a.mat", {"X": A[:1], "F": F[:1], "W": OTHER})
    assert read(tmp_path / "a.mat", PROBLEM)[0].X.tolist() == A[:1].tolist()


def test_a_note_names_the_matrix_that_was_passed_over(tmp_path):
    scipy.io.savemat(tmp_path / "a.mat", {"pop": AF, "x": [0.0, 1.0]})
    assert any(
        "took pop, and ignored x" in note for note in read(tmp_path / "a.mat", PROBLEM)[0].notes
    )


@pytest.mark.parametrize(
    ("variables", "names", "runs"),
    [
        ({"archive": {"X": A, "F": F}, "population": {"X": B, "F": F}}, "population", "B"),
        ({"pbest": AF, "particles": BF}, "pbest", "A"),
        ({"best_x": A, "best_f": F, "final_x": B, "final_f": F}, "final_x,final_f", "B"),
        ({"first": AF, "second": BF}, "*", "AB"),
    ],
)
def test_two_populations_need_a_choice(tmp_path, variables, names, runs):
    scipy.io.savemat(tmp_path / "a.mat", variables)
    with pytest.raises(ValueError, match=r"several arrays.*--sheet"):
        read(tmp_path / "a.mat", PROBLEM)
    assert letters(read(tmp_path / "a.mat", PROBLEM, Hints(sheet=names))) == runs


def test_variables_of_the_wrong_size_are_not_passed_over_for_the_objectives(tmp_path):
    scipy.io.savemat(tmp_path / "a.mat", {"ps": np.ones((2, 3)), "pf": np.ones((2, 2))})
    with pytest.raises(ValueError, match=r"3 variables, but Omni-test has 5.*Omni-test-D3"):
        read(tmp_path / "a.mat", "Omni-test")


def test_a_workspace_gives_its_reference_sets_as_a_reference(tmp_path):
    scipy.io.savemat(
        tmp_path / "a.mat", {"ps": A, "pf": F, "PS": [[2.5, 4]] * 2, "PF": [[0.25, 0.25]] * 2}
    )
    [record] = score(tmp_path / "a.mat", reference=tmp_path / "a.mat")
    assert (record["igdx"], record["igd"]) == pytest.approx((20**0.5, (0.75**2 + 0.75**2) ** 0.5))


@pytest.mark.parametrize("version", ["v7", "v7.3"])
def test_strings_and_tables_do_not_make_a_workspace_damaged(tmp_path, version):
    from matio import save_to_mat

    name = np.array([["MyEA"]], dtype=np.dtypes.StringDType())
    summary = pd.DataFrame({"run": [1.0, 2.0], "IGD": [0.5, 0.7]})
    save_to_mat(str(tmp_path / "a.mat"), {"s": name, "T": summary, "ps": A}, version=version)
    save_to_mat(str(tmp_path / "b.mat"), {"T": pd.DataFrame(BF, columns=HEADER)}, version=version)
    assert letters(read(tmp_path / "a.mat", PROBLEM) + read(tmp_path / "b.mat", PROBLEM)) == "AB"


def test_the_matrices_beside_objects_need_no_extra(tmp_path, monkeypatch):
    from matio import save_to_mat

    save_to_mat(str(tmp_path / "a.mat"), {"T": pd.DataFrame({"a": [1.0]}), "ps": A}, version="v7")
    monkeypatch.setitem(sys.modules, "matio", None)
    assert letters(read(tmp_path / "a.mat", PROBLEM)) == "A"


ARRAYS = {
    "runs first": ({"X": np.stack([A, B]), "F": np.stack([F, F])}, "AB"),
    "runs last, shown by evaluating": ({"X": np.dstack([A, B]), "F": np.dstack([F, F])}, "AB"),
    "savez without names": ({"arr_0": F, "arr_1": A}, "A"),
    "pymoo's result": ({"X": A, "F": F, "G": np.empty((3, 0)), "CV": np.zeros((3, 1))}, "A"),
    "its best members beside it": ({"X": A, "F": F, "opt_X": B, "opt_F": F, "pop": B}, "A"),
    "named fields": ({"t": np.rec.fromarrays(AF.T, names=HEADER)}, "A"),
}


@pytest.mark.parametrize(("arrays", "runs"), ARRAYS.values(), ids=ARRAYS)
def test_the_population_is_found_among_numpys_arrays(tmp_path, arrays, runs):
    np.savez(tmp_path / "a.npz", **arrays)
    assert letters(read(tmp_path / "a.npz", PROBLEM)) == runs


def solutions(X, **more):
    pairs = zip(X.tolist(), F.tolist(), strict=True)
    return [{"variables": x, "objectives": f, "constraints": [], **more} for x, f in pairs]


DOCUMENTS = {
    "Platypus": (solutions(A), "A"),
    "Platypus with its algorithm": (
        {
            "algorithm": {"name": "NSGAII", "nfe": 10000},
            "problem": {"name": "Problem", "nvars": 2, "types": ["Real(-20, 20)"] * 2},
            "result": solutions(A),
        },
        "A",
    ),
    "a list of runs of solutions": ([solutions(A), solutions(B)], "AB"),
    "solutions with their run": (solutions(A, run=1) + solutions(B, run=2), "AB"),
    "one matrix": (AF.tolist(), "A"),
    "objectives alone": (F.tolist(), "F"),
    "a list of matrices": ([AF.tolist(), BF.tolist()], "AB"),
    "two matrices": ({"X": A.tolist(), "F": F.tolist(), "seed": 1}, "A"),
    "a list of runs": ([{"seed": 5, "X": A.tolist()}, {"seed": 9, "X": B.tolist()}], "AB"),
    "runs by number": ({"1": {"X": A.tolist()}, "2": {"X": B.tolist()}}, "AB"),
    "generations": ([{"gen": 1, "X": B.tolist()}, {"gen": 2, "X": A.tolist()}], "A"),
}


@pytest.mark.parametrize(("document", "runs"), DOCUMENTS.values(), ids=DOCUMENTS)
def test_the_population_is_found_in_json(tmp_path, document, runs):
    (tmp_path / "a.json").write_text(json.dumps(document, indent=1), encoding="utf-8-sig")
    assert letters(read(tmp_path / "a.json", PROBLEM)) == runs


@pytest.mark.parametrize("columns", [HEADER, None], ids=["named", "unnamed"])
@pytest.mark.parametrize(
    "orient", ["columns", "records", "split", "index", "values", "table", "lines"]
)
def test_each_json_form_of_pandas_is_read(tmp_path, orient, columns):
    form = {"orient": "records", "lines": True} if orient == "lines" else {"orient": orient}
    pd.DataFrame(AF, columns=columns).to_json(tmp_path / "a.json", **form)
    assert letters(read(tmp_path / "a.json", PROBLEM)) == "A"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('{"X": [[1, 2], [3', "damaged JSON"),
        ('{"X": [[1, 2], [3, null]]}', "X, row 2 is NaN"),
        ('{"X": [[1, 2], [3, NaN]]}', "X, row 2 is NaN"),
        ('{"X": [[1, 2], [3], [4, 5]]}', "ragged"),
        ('[{"x": [1, 2]}, {"x": [3]}, {"x": [4, 5]}]', "ragged"),
        ('[{"x": [1, 2]}, {"x": [3, null]}]', "row 2 is NaN"),
        ('{"name": "x"}', "no numbers"),
        ("[" * 5000 + "]" * 5000, "JSON|nested"),
    ],
    ids=lambda value: value[:30],
)
def test_bad_json_is_an_error(tmp_path, text, words):
    (tmp_path / "a.json").write_text(text)
    with pytest.raises(ValueError, match=words):
        read(tmp_path / "a.json", PROBLEM)


HEADED_A, HEADED_B = ([HEADER, *values.tolist()] for values in (AF, BF))
WORKBOOKS = {
    "a sheet for each space": ({"PS": A, "PF": F}, "A"),
    "the same without names": ({"Sheet1": A, "Sheet2": F, "Sheet3": []}, "A"),
    "the same with headers": (
        {"a": [HEADER[:2], *A.tolist()], "b": [HEADER[2:], *F.tolist()]},
        "A",
    ),
    "a sheet for each run": ({"run1": HEADED_A, "run2": HEADED_B}, "AB"),
    "numbered sheets": ({"1": AF, "2": BF}, "AB"),
    "a sheet for each run and space": ({"PS1": A, "PF1": F, "PS2": B, "PF2": F}, "AB"),
    "a summary": (
        {"Run 1": AF, "Run 2": BF, "Summary": [["run", "IGD", "HV"], [1, 0.5, 0.7]]},
        "AB",
    ),
    "settings": ({"about": [["mu", 200], ["T", 20]], "data": HEADED_A}, "A"),
    "a side note": ({"s": [HEADER, [*AF[0], None, "seed", 7], *AF[1:].tolist()]}, "A"),
    "a side note in the header": ({"s": [[*HEADER, None, "seed", 7], *AF.tolist()]}, "A"),
    "side notes in every row": ({"s": [[*row, None, "mu", 7] for row in AF.tolist()]}, "A"),
    "a gap between the spaces": ({"s": [[*row[:2], None, *row[2:]] for row in AF.tolist()]}, "A"),
}


@pytest.mark.parametrize(("sheets", "runs"), WORKBOOKS.values(), ids=WORKBOOKS)
def test_the_population_is_found_in_a_workbook(tmp_path, sheets, runs):
    save_workbook(tmp_path / "a.xlsx", **sheets)
    assert letters(read(tmp_path / "a.xlsx", PROBLEM)) == runs


def test_columns_overrules_the_name_of_a_sheet_that_holds_both_spaces(tmp_path):
    save_workbook(tmp_path / "a.xlsx", front=np.hstack([F, A]))
    assert letters(read(tmp_path / "a.xlsx", hints=Hints(columns="f2,x2"))) == "A"


def test_a_damaged_sheet_among_the_runs_is_an_error(tmp_path):
    save_workbook(tmp_path / "a.xlsx", run1=HEADED_A, run2=[*HEADED_B, [1, "oops", 1, 1]])
    with pytest.raises(ValueError, match="run2, row 5, column 2"):
        read(tmp_path / "a.xlsx", PROBLEM)


def test_of_several_problems_the_named_one_is_read(tmp_path):
    save_workbook(tmp_path / "a.xlsx", MMF1=[HEADER[:2], [2, 0]], SYM_PART_simple=HEADED_A)
    (tmp_path / "a.csv").write_text(
        table([["problem", *HEADER], *([PROBLEM, *r] for r in BF.tolist()), ["MMF1", 2, 0, 0, 1]])
    )
    assert letters(read(tmp_path / "a.xlsx", PROBLEM) + read(tmp_path / "a.csv", PROBLEM)) == "AB"


@pytest.mark.parametrize(
    ("counts", "split", "runs"),
    [
        ((10000, 10020), None, "AB"),
        ((10000, 10020), False, "B"),
        ((5000, 10000), None, "B"),
        ((5000, 10000), True, "AB"),
    ],
)
def test_the_entries_of_the_moea_framework_are_runs_or_snapshots(tmp_path, counts, split, runs):
    entries = (
        f"//NFE={n}\n{table(v.tolist(), ' ')}#\n" for n, v in zip(counts, (AF, BF), strict=True)
    )
    (tmp_path / "a.set").write_text("# Variables = 2\n# Objectives = 2\n" + "".join(entries))
    assert letters(read(tmp_path / "a.set", PROBLEM, Hints(split=split))) == runs
