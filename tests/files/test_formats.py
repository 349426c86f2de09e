import pickle
import sys
import zipfile

import numpy as np
import pytest
import scipy.io
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

import problems
from nimmo_ref.files import Hints, read
from tests.files.writers import save_platemo, save_workbook, table

X = np.array([[1.25, -0.5], [2.0, 1.5e-6], [2.875, 0.125], [1.5, 0.75]])
F = problems.get("MMF1").evaluate(X)
ROWS, HEADER = np.hstack([X, F]).tolist(), ["x1", "x2", "f1", "f2"]
CLEAN = table([HEADER, *ROWS])
DEB = (
    "# This file contains the data of final population\n"
    "# of objectives = 2, # of constraints = 1, # of real_var = 2, # of bits of bin_var = 0, "
    "constr_violation, rank, crowding_distance\n"
)
MOEA = "# Problem = MMF1\n# Variables = 2\n# Objectives = 2\n"

TEXTS = {
    "clean": CLEAN,
    "no final newline": CLEAN.rstrip(),
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "CR CR LF": table(ROWS, " ", end="\r\r\n"),
    "upper case": CLEAN.upper(),
    "semicolons and decimal commas": table([HEADER, *ROWS], ";").replace(".", ","),
    "the same without a header": table(ROWS, ";").replace(".", ","),
    "spaces and decimal commas": table(ROWS, " ").replace(".", ","),
    "quoted decimal commas": table(
        [HEADER, *([f'"{v}"'.replace(".", ",") for v in row] for row in ROWS)]
    ),
    "Excel's sep line": "sep=;\n" + CLEAN.replace(",", ";"),
    "titles": "Results of run 3, 2024\nSeed,42\n\n" + CLEAN,
    "a title without a header": "My population, run 3\n" + table(ROWS),
    "a Markdown fence": f"```csv\n{CLEAN}```\n",
    "a row of units": table([HEADER, ["mm", "mm", "kg", "EUR"], *ROWS]),
    "empty rows": table([HEADER, ROWS[0], [], ["", "", "", ""], *ROWS[1:], [], []]),
    "empty rows without a header": table([*ROWS[:2], [], *ROWS[2:]]),
    "an empty first column": table([["", *row] for row in [HEADER, *ROWS]]),
    "trailing separators": table([HEADER, *ROWS], end=",\n"),
    "other names in another order": table(
        [["Obj_1", "Obj_2", "Var 2", "Var 1"], *([*r[2:], r[1], r[0]] for r in ROWS)]
    ),
    "names from 0, and more columns": table(
        [["x0", "x1", "f0", "f1", "note"], *([*row, "ok"] for row in ROWS)]
    ),
    "pandas' index": table([["", *HEADER], *([str(k), *row] for k, row in enumerate(ROWS))]),
    "pandas' numbered header": table(
        [["", *"0123"], *([str(k), *row] for k, row in enumerate(ROWS))]
    ),
    "the same without the index": table([[*"0123"], *ROWS]),
    "R's row names": table(
        [[f'"{name}"' for name in HEADER], *([f'"{k}"', *row] for k, row in enumerate(ROWS, 1))],
        " ",
    ),
    "numpy's commented header": "# f1 f2 x1 x2\n"
    + table([row[2:] + row[:2] for row in ROWS], " ", "{:.18e}"),
    "objectives first": table([row[2:] + row[:2] for row in ROWS], "\t"),
    "aligned columns": table(ROWS, " ", "{:26.17e}"),
    "Fortran's exponents": table(ROWS, " ", "{:.17e}").replace("e", "D"),
    "a typographic minus": CLEAN.replace("-0.5", "\u22120.5"),
    "variables alone": table(X.tolist(), " "),
    "PlatEMO's export": table([[*row, 0.0] for row in ROWS]),
    "snapshots": table(
        [["gen", *HEADER], *(["1", *row] for row in ROWS[::-1]), *(["2", *row] for row in ROWS)]
    ),
    "Deb": DEB + table([[*row[2:], 0.0, *row[:2], 0.0, "1", 1e14] for row in ROWS], "\t"),
    "MOEA Framework": (
        f"{MOEA}//NFE=5\n{table(ROWS[:1], ' ')}#\n//NFE=9\n//Time=1\n{table(ROWS, ' ')}#\n"
        f"//NFE=12\n{table(ROWS[:2], ' ')}"
    ),
}


def assert_is_the_population(path, **hints):
    [run] = read(path, "MMF1", Hints(**hints))
    assert np.array_equal(run.X, X)
    np.testing.assert_allclose(run.F, F, rtol=1e-14)
    assert not any("differ" in note for note in run.notes)


@pytest.mark.parametrize("text", TEXTS.values(), ids=TEXTS)
def test_a_text_file_gives_the_population_whatever_its_extension(tmp_path, text):
    (tmp_path / "a.tsv").write_bytes(text.encode())
    assert_is_the_population(tmp_path / "a.tsv")


@pytest.mark.parametrize(
    "encoding",
    ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp1251", "cp932"],
)
def test_the_encoding_does_not_matter(tmp_path, encoding):
    (tmp_path / "a.csv").write_bytes(f"Résultats Итоги 結果\n{CLEAN}".encode(encoding, "ignore"))
    assert_is_the_population(tmp_path / "a.csv")


BINARIES = {
    "a.npy": lambda path: np.save(path, ROWS),
    "a.npz": lambda path: np.savez(path, X=X, F=F, settings=np.array({"a": 1})),
    "cec.mat": lambda path: scipy.io.savemat(path, {"ps": X, "pf": F}),
    "export.MAT": lambda path: scipy.io.savemat(
        str(path), {"Data": [[*row, 0] for row in ROWS]}, appendmat=False
    ),
    "version4.mat": lambda path: scipy.io.savemat(path, {"X": X, "F": F}, format="4"),
    "ascii.mat": lambda path: np.savetxt(path, ROWS),
    "NSGAII_MMF1_M2_D2_1.mat": lambda path: save_platemo(path, X, F),
    "old_platemo.mat": lambda path: save_platemo(path, X, F, "INDIVIDUAL"),
    "a.xlsx": lambda path: save_workbook(
        path, notes=[["about"]], data=[["Title"], [], HEADER, ROWS[0], [], *ROWS[1:]]
    ),
    "text.xlsx": lambda path: save_workbook(
        path, data=[[str(v).replace(".", ",") for v in row] for row in ROWS]
    ),
}


@pytest.mark.parametrize("name", BINARIES)
def test_a_binary_file_gives_the_population(tmp_path, name):
    BINARIES[name](tmp_path / name)
    assert_is_the_population(tmp_path / name)


@pytest.mark.parametrize(
    ("variables", "objectives"),
    [("VAR", "FUN"), ("VAR.3.tsv", "FUN.3.tsv"), ("var0.CSV", "FUN0.csv")],
)
def test_either_of_jmetals_files_gives_both(tmp_path, variables, objectives):
    for name, values in (variables, X), (objectives, F):
        (tmp_path / name).write_bytes(table(values.tolist(), " ", "{:.17E}", " \r\n").encode())
    for name in (variables, objectives):
        [run] = read(tmp_path / name)
        assert (run.X.tolist(), run.F.tolist()) == (X.tolist(), F.tolist())


@pytest.mark.parametrize(
    "text",
    [
        table([*F[:3].tolist(), [], [], *F[3:].tolist()], " "),
        "# trial 0\n" + table(F[:3].tolist(), "\t") + "# trial 1\n" + table(F[3:].tolist(), "\t"),
        table(
            [
                ["Seed", "f1", "f2"],
                *([seed, *f] for seed, f in zip("7787", F[[0, 1, 3, 2]].tolist(), strict=True)),
            ]
        ),
        f"{MOEA}//NFE=9\n{table(ROWS[:3], ' ')}#\n//NFE=9\n{table(ROWS[3:], ' ')}#\n",
    ],
    ids=["empty lines", "comments", "a column", "entries"],
)
def test_runs_are_never_merged(tmp_path, text):
    (tmp_path / "a.dat").write_text(text)
    assert [run.F.tolist() for run in read(tmp_path / "a.dat", "MMF1")] == [
        F[:3].tolist(),
        F[3:].tolist(),
    ]


def test_one_row_is_one_point(tmp_path):
    np.save(tmp_path / "a.npy", ROWS[0])
    np.savetxt(tmp_path / "a.txt", ROWS[:1])
    assert [read(tmp_path / name, "MMF1")[0].X.tolist() for name in ("a.npy", "a.txt")] == [
        X[:1].tolist()
    ] * 2


@given(
    arrays(
        float, st.tuples(st.integers(1, 6), st.integers(2, 5)), elements=st.floats(-1e300, 1e300)
    ),
    st.sampled_from(
        [(",", "."), (";", "."), (";", ","), ("\t", "."), ("\t", ","), (" ", "."), (", ", ".")]
    ),
    st.sampled_from(["\n", "\r\n"]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]),
    st.booleans(),
)
def test_any_table_comes_back_bit_for_bit_or_a_flag_is_asked_for(
    tmp_path_factory, values, marks, end, encoding, named
):
    path, (separator, decimal) = tmp_path_factory.mktemp("table") / "a.csv", marks
    header = [[f"f{k + 1}" for k in range(values.shape[1])]] * named
    path.write_bytes(
        table([*header, *values.tolist()], separator, end=end)
        .replace(".", decimal)
        .encode(encoding)
    )
    layout = None if named else "f"
    try:
        [run] = read(path, hints=Hints(columns=layout))
    except ValueError as error:
        if "--decimal" not in str(error):
            raise
        [run] = read(path, hints=Hints(columns=layout, decimal=decimal))
    assert run.F.tobytes() == values.tobytes()


def test_a_rounded_reference_set_keeps_its_bits(tmp_path):
    from nimmo_ref.files.writing import save_population

    values = np.array([[1.0001, 2.0002], [1.0002, 2.0001]])
    for name in ("a.csv", "a.npz"):
        save_population(tmp_path / name, values, values / 3)
        [run] = read(tmp_path / name)
        assert (run.X.tobytes(), run.F.tobytes()) == (values.tobytes(), (values / 3).tobytes())


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("x1,x2\n1.5,0\n2,NaN\n", "line 3, column 2.*NaN"),
        ("x1,x2\n1.5,0\n2,1e999\n", "line 3 is NaN or infinite"),
        ("NA,NA\n1.5,-0.5\n2,-0.5\n", "line 1, column 1"),
        ("1.5,oops\n1.5,-0.5\n2,-0.5\n", "line 1, column 2: 'oops' is not a number"),
        ("about 1.5,0\n1.5,-0.5\n2,-0.5\n", "line 1, column 1: 'about 1.5' is not a number"),
        ("oops,0,1,0\n1,0,1,0\n3,0,1,0\n", "line 1, column 1: 'oops'"),
        ("x1,x2\n1.5,0\n#N/A,0.5\n", "line 3, column 1"),
        ("x1,x2\n1.5,0\n,0.5\n", "line 3, column 1: the value is missing"),
        ("x1,x2\n1.5,0\n2\n1,0\n", "line 3 is ragged"),
        ("x1,x2\n1.5,0\n2,0,0\n1,0\n", "line 3 is ragged"),
        ("1.5\n1.5 -0.5\n2 -0.5\n", "line 1 is ragged"),
        ("x1;x2\n1,5;0\n2.5;0\n", "line 3.*decimal mark"),
        ("x1,x2\n1.5,0\n\n2,7\n", r"line 4: x2 = 7 is far outside the bounds \[-1, 1\]"),
        ("x1,x2\n1.5,0\nTotal,0\n", "line 3.*'Total'"),
        ("x1,x3\n1.5,0\n", "missing or repeated"),
        ("x1,x2,x3\n1,0,0\n", "3 variables, but MMF1 has 2"),
        ("1 2 1.5\n0 0 0.5\n", "each point must be a row"),
        ("problem,x1,x2\nMMF2,1,0\nMMF7,1,0\n", r"several problems \(MMF2, MMF7\)"),
        (f"{MOEA}1 0 1 0\n", "incomplete"),
        ("x1,x2\n", "no numbers"),
        ("", "no numbers"),
        ("\0\1\2\3\4\5\6\7" * 9, "neither text"),
    ],
)
def test_a_damaged_file_is_reported_with_its_line(tmp_path, text, words):
    (tmp_path / "bad.csv").write_text(text)
    with pytest.raises(ValueError, match=rf"bad\.csv.*{words}"):
        read(tmp_path / "bad.csv", "MMF1")


@pytest.mark.parametrize(
    ("text", "flag", "hints", "first"),
    [
        ("0.5 0.9\n0.25 1.0\n", "--columns x", {"columns": "x"}, [0.5, 0.9]),
        ("0.5 0.9 0.25 1.0\n", "--columns xf or fx", {"columns": "fx"}, [0.25, 1.0]),
        ("x1;x2\n1.000;1.250\n", "--decimal", {"decimal": "."}, [1, 1.25]),
        ("0,1\n-0.5,0.5\n", "--header", {"header": True}, [-0.5, 0.5]),
        ("0,1\n-0.5,0.5\n", "--no-header", {"header": False}, [0, 1]),
        ("7 0.5 0.9\n9 0.25 1.0\n", "--columns", {"columns": "_1,x"}, [0.5, 0.9]),
    ],
)
def test_an_ambiguous_file_names_the_flag_that_settles_it(tmp_path, text, flag, hints, first):
    (tmp_path / "a.csv").write_text(text)
    with pytest.raises(ValueError, match=flag):
        read(tmp_path / "a.csv", "MMF4")
    assert read(tmp_path / "a.csv", "MMF4", Hints(**hints))[0].X[0].tolist() == first


def test_several_sheets_or_arrays_need_a_choice(tmp_path):
    save_workbook(tmp_path / "a.xlsx", first=ROWS[:2], second=ROWS)
    scipy.io.savemat(tmp_path / "a.mat", {"first": ROWS[:2], "second": ROWS})
    for name in ("a.xlsx", "a.mat"):
        with pytest.raises(ValueError, match="first, second with --sheet"):
            read(tmp_path / name, "MMF1")
        assert_is_the_population(tmp_path / name, sheet="SECOND")


class Trap:
    def __reduce__(self):
        return pytest.fail, ("a pickle was loaded",)


def test_no_pickle_is_loaded(tmp_path):
    np.save(tmp_path / "a.npy", np.array([Trap()]))
    np.savez(tmp_path / "a.npz", X=np.array([Trap()]))
    (tmp_path / "a.csv").write_bytes(pickle.dumps(Trap()))
    for name in ("a.npy", "a.npz", "a.csv"):
        with pytest.raises(ValueError, match="pickle"):
            read(tmp_path / name)


def test_a_file_beyond_the_limit_is_refused_unread(tmp_path):
    with (tmp_path / "a.csv").open("wb") as stream:
        stream.truncate(201 * 10**6)
    with zipfile.ZipFile(tmp_path / "a.npz", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("X.npy", bytes(201 * 10**6))
    for name in ("a.csv", "a.npz"):
        with pytest.raises(ValueError, match="the limit is 200,000,000"):
            read(tmp_path / name)


@pytest.mark.parametrize("name", ["a.npy", "a.npz", "cec.mat", "a.xlsx"])
def test_a_truncated_binary_file_is_an_error(tmp_path, name):
    BINARIES[name](path := tmp_path / name)
    path.write_bytes(path.read_bytes()[:-40])
    with pytest.raises(ValueError, match="damaged"):
        read(path)


def test_a_platemo_run_without_mat_io_names_the_extra(tmp_path, monkeypatch):
    save_platemo(tmp_path / "a.mat", X, F)
    monkeypatch.setitem(sys.modules, "matio", None)
    with pytest.raises(ValueError, match=r"\[matlab\]"):
        read(tmp_path / "a.mat")
