"""Headers that a tool made up or that name only some columns, and pairs of files."""

import numpy as np
import pandas as pd
import pytest

from nimmo_ref.files import Hints, read, score
from tests.files.two_runs import AF, BF, HEADER, PROBLEM, A, B, F, letters
from tests.files.writers import table

pytestmark = pytest.mark.usefixtures("in_tmp")

FA = np.hstack([F, A])


def read_text(text, problem=PROBLEM, **hints):
    with open("a.csv", "w") as stream:  # noqa: PTH123
        stream.write(text)
    return read("a.csv", problem, Hints(**hints))


@pytest.mark.parametrize("values", [AF, FA], ids=["variables first", "objectives first"])
@pytest.mark.parametrize(
    "header",
    [
        "Var1,Var2,Var3,Var4",
        "Var1_1,Var1_2,Var2_1,Var2_2",
        "data1,data2,data3,data4",
        '"V1","V2","V3","V4"',
        '"X1","X2","X3","X4"',
        '"X1","X2","X1.1","X2.1"',
        "X1,X2,X1.1,X2.1",
        "0,1,2,3",
        "0,1,0,1",
        "Column1,Column2,Column3,Column4",
        "x1,x2,x3,x4",
        "x1,x2,f1,f2",
        "a,b,f1,f2",
        "x1,x2,cost,weight",
        "x1,x2,Var3,Var4",
        "Var1,Var2,x1,x2",
        "0,1,f1,f2",
        "x,y,f1,f2",
        "ps_1,ps_2,pf_1,pf_2",
    ],
)
def test_evaluating_tells_the_columns_whatever_the_header(header, values):
    assert letters(read_text(f"{header}\n{table(values.tolist())}")) == "A"


@pytest.mark.parametrize(("values", "run"), [(F, "F"), (A, "A")], ids=["objectives", "variables"])
@pytest.mark.parametrize("header", ["Var1,Var2", '"X1","X2"', "X1,X2", '"V1","V2"', "0,1"])
@pytest.mark.parametrize("index", [False, True])
def test_a_default_header_says_nothing_of_the_content(header, values, run, index):
    rows = [[f'"{k}"'] * index + row for k, row in enumerate(values.tolist(), start=1)]
    assert letters(read_text('"",' * index + f"{header}\n{table(rows)}")) == run


@pytest.mark.parametrize("header", ["Var1,Var2", '"X1","X2"'])
def test_a_default_header_without_evidence_is_ambiguous(header):
    with pytest.raises(ValueError, match=r"ambiguous.*--columns x or --columns f"):
        read_text(f"{header}\n3,4\n5,6\n")


@pytest.mark.parametrize("header", ["x1,x2", "X1,X2", "var1,var2"])
def test_a_header_that_a_person_wrote_needs_no_evidence(header):
    assert read_text(f"{header}\n3,4\n5,6\n")[0].X.tolist() == [[3, 4], [5, 6]]


def test_a_row_of_units_does_not_replace_a_default_header():
    assert letters(read_text(f"V1,V2,V3,V4\n,mm,kg,kg\n{table(AF.tolist())}")) == "A"


def test_without_a_problem_the_other_columns_are_taken_if_their_number_fits():
    pd.DataFrame(AF, columns=HEADER).to_csv("reference.csv", index=False)
    pd.DataFrame(AF, columns=["a", "b", "f1", "f2"]).assign(rank=1).to_csv("a.csv")
    [record] = score("a.csv", reference="reference.csv")
    assert (record["igd"], record["igdx"]) == (0, 0)


FRAMES = {
    "joined frames": pd.concat([pd.DataFrame(A), pd.DataFrame(F)], axis=1),
    "a frame that was read and saved again": pd.DataFrame(AF).reset_index(names="Unnamed: 0"),
    "lists in cells": pd.DataFrame({"X": A.tolist(), "F": F.tolist()}),
    "arrays in cells": pd.DataFrame({"X": list(A), "F": list(F)}),
    "a second pair of variables": pd.DataFrame(AF, columns=HEADER).assign(best_x1=0.5, best_x2=0.0),
    "a column named like a key": pd.DataFrame(AF, columns=HEADER).assign(variant=[1, 2, 1]),
    "an indicator beside it": pd.DataFrame(AF, columns=list("abcd")).assign(hv=0.5),
    "more columns": pd.DataFrame(AF).assign(crowding=np.inf, seconds=0.3),
}


@pytest.mark.parametrize("index", [False, True])
@pytest.mark.parametrize("frame", FRAMES.values(), ids=FRAMES)
def test_a_frame_of_pandas_is_read(frame, index):
    frame.to_csv("a.csv", index=index)
    assert letters(read("a.csv", PROBLEM)) == "A"


def test_a_run_column_beside_default_headings_separates_the_runs():
    pd.DataFrame(np.vstack([AF, BF])).assign(run=[1, 1, 1, 2, 2, 2]).to_csv("a.csv", index=False)
    assert letters(read("a.csv", PROBLEM)) == "AB"


def test_a_first_row_of_0_and_1_is_a_header_if_it_could_be_no_member():
    [run] = read_text("0,1\n0.25,0.25\n10.5,10.25\n", columns="x")
    assert run.X.tolist() == [[0.25, 0.25], [10.5, 10.25]]


def test_an_unnamed_column_that_may_number_runs_is_never_skipped_unasked():
    text = table([[k, *row] for k, rows in ((1, AF), (2, BF)) for row in rows.tolist()])
    with pytest.raises(ValueError, match="column 1 may number runs; give --columns rxf"):
        read_text(text)
    assert letters(read_text(text, columns="rxf")) == "AB"


def test_an_unnamed_column_of_ranks_is_skipped():
    rows = [*([*row, 1] for row in AF.tolist()), [0, 2, 5, 5, 2], [0, -2, 5, 5, 2]]
    assert len(read_text(table(rows))[0].X) == 5


@pytest.mark.parametrize(
    ("variables", "objectives"),
    [
        ("PS_1.csv", "PF_1.csv"),
        ("x.txt", "f.txt"),
        ("X.csv", "Y.csv"),
        ("run1_PopDec.csv", "run1_PopObj.csv"),
        ("pop3.dat", "fitness3.dat"),
        ("pareto_set.txt", "pareto_front.txt"),
        ("run.var", "run.obj"),
    ],
)
def test_two_files_are_one_run_whichever_is_named(variables, objectives):
    np.savetxt(variables, A)
    np.savetxt(objectives, F)
    assert letters(read(variables, PROBLEM) + read(objectives, PROBLEM)) == "AA"
    assert len(score([objectives, variables], PROBLEM)) == 1


def test_a_neighbour_with_other_objectives_is_not_read():
    np.savetxt("pop.csv", B)
    np.savetxt("front.csv", F[::-1])
    [run] = read("front.csv", PROBLEM)
    assert (run.X, run.F.tolist()) == (None, F[::-1].tolist())
