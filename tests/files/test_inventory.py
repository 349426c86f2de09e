"""Which algorithm, problem and run each file of a folder is, and which files are no runs."""

import json
import math
from collections import defaultdict

import numpy as np
import pytest
import scipy.io

import problems
from nimmo_ref.files import Hints
from nimmo_ref.files.inventory import score_inventory, take_inventory
from tests.files.two_runs import AF, BF, HEADER, PROBLEM, A, B, F, letters
from tests.files.writers import cell, save_workbook, table


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "top").mkdir()
    return tmp_path / "top"


def save(path, content):
    path.parent.mkdir(parents=True, exist_ok=True)
    if isinstance(content, str):
        path.write_text(content)
    elif isinstance(content, dict):
        scipy.io.savemat(path, content)
    elif path.suffix == ".mat":
        scipy.io.savemat(path, {"data": content})
    else:
        np.savetxt(path, content, delimiter=",")


def points(problem, *shares):
    """Variables and objectives of points on the diagonal of the box."""
    problem = problems.get(problem)
    X = problem.xl + np.outer(shares, problem.xu - problem.xl)
    return np.hstack([X, problem.evaluate(X)])


def columns(folder, **options):
    runs = defaultdict(list)
    for entry in take_inventory(folder, **options).runs:
        runs[entry.algorithm].append(entry.population)
    return {algorithm: letters(some) for algorithm, some in runs.items()}


def left_out(folder, **options):
    records = take_inventory(folder, **options).records()
    return {record["file"]: record["left_out"] for record in records if record["left_out"]}


LAYOUTS = [
    "{a}_{p}_{r}.mat",
    "{p}_{a}_{r}.csv",
    "{p}_{r}_{a}.csv",
    "{a}-{p}-run{r}.txt",
    "{a}.{p}.{r}.csv",
    "{a} {p} ({r}).csv",
    "{a}{p}run{r}.csv",
    "{p}_{a}Run{r}.csv",
    "run{r}_{a}_{p}.csv",
    "{r}_{a}_{p}.csv",
    "{a}_{p}_seed_{r}23_final.csv",
    "{a}_{p}_{r}_2024-03-0{r}_10-1{r}-00.csv",
    "{a}_{p}_N200_{r}.csv",
    "{a}/{p}/{r}.csv",
    "{a}/{p}/result{r}.csv",
    "{a}/{p}/{r}/final_pop.out",
    "{a}/run{r}/{p}.csv",
    "{a}/{r}/{p}.csv",
    "{a}/results/{p}_{r}.csv",
    "{p}/{a}/{r}.csv",
    "{p}/{a}_{r}.csv",
    "{p}/run{r}/{a}.csv",
    "2024/study/{a}/output/{p}/run_0{r}.csv",
    "Data/{a}/{a}_{p}_M2_D2_{r}.mat",
    "{a}_{p}_M2_D2_{r}.mat",
]
NAMES = [
    ("MO_Ring_PSO_SCD", "MO_Ring"),
    ("NSGA2", "NSGA3"),
    ("MyEA_T10", "MyEA_T20"),
    ("foo", "bar"),
]


@pytest.mark.parametrize("names", NAMES, ids=lambda names: names[0])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_two_algorithms_are_never_pooled_and_one_is_never_split(folder, layout, names):
    expected = set()
    for k, algorithm in enumerate(names):
        for spelt, problem in (("MMF1", "MMF1"), ("SYM_PART_simple", "SYM-PART1")):
            for run in (1, 2):
                values = points(problem, 0.1 * run, 0.5 + 0.1 * k)
                save(folder / layout.format(a=algorithm, p=spelt, r=run), values)
                expected.add((algorithm, problem, values[:, :2].tobytes()))
    runs = take_inventory(folder).runs
    assert {(e.algorithm, e.problem, e.population.X.tobytes()) for e in runs} == expected
    assert len(runs) == len(expected)


@pytest.mark.parametrize(
    ("first", "second", "names"),
    [
        ("AlgA_{p}.csv", "AlgB_{p}.csv", ("AlgA", "AlgB")),
        ("{p}/AlgA.csv", "{p}/AlgB.csv", ("AlgA", "AlgB")),
        ("{p}/NSGA2.csv", "{p}/NSGA3.csv", ("NSGA2", "NSGA3")),
        ("Alg1/{p}.csv", "Alg2/{p}.csv", ("Alg1", "Alg2")),
        ("Alg_1_{p}_1.csv", "Alg_2_{p}_1.csv", ("Alg_1", "Alg_2")),
        ("DE_0.5_{p}_1.csv", "DE_0.9_{p}_2.csv", ("DE_0.5", "DE_0.9")),
        ("{p}_NSGA_2_1.csv", "{p}_NSGA_3_1.csv", ("NSGA_2", "NSGA_3")),
        ("T_10/{p}_1.csv", "T_20/{p}_2.csv", ("T_10", "T_20")),
        ("MaOEA-IGD_{p}_1.csv", "R2-EMOA_{p}_1.csv", ("MaOEA-IGD", "R2-EMOA")),
        ("real/{p}_1.csv", "binary/{p}_1.csv", ("real", "binary")),
        ("A_{p}_seed1.csv", "B_{p}_seed2.csv", ("A", "B")),
        ("IBEA+_{p}_1.csv", "IBEA_{p}_2.csv", ("IBEA+", "IBEA")),
        ("EA_N100_{p}_1.csv", "EA_N200_{p}_1.csv", ("EA_N100", "EA_N200")),
        ("new/EA/{p}/1.csv", "old/EA/{p}/1.csv", ("new", "old")),
        ("2024-01-01/{p}_1.csv", "2024-02-01/{p}_1.csv", ("2024-01-01", "2024-02-01")),
        ("{p}_archive_1.csv", "{p}_final_1.csv", ("archive", "final")),
        ("nimmo-ref/{p}_1.csv", "RefEA/{p}_1.csv", ("nimmo-ref", "RefEA")),
        ("算法甲/{p}_1.csv", "算法乙/{p}_1.csv", ("算法甲", "算法乙")),
    ],
)
def test_one_run_each_is_enough_to_tell_two_algorithms_apart(folder, first, second, names):
    save(folder / first.format(p=PROBLEM), AF)
    save(folder / second.format(p=PROBLEM), BF)
    assert columns(folder) == dict(zip(names, "AB", strict=True))


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("{p}/a.csv", "{p}/b.csv"),
        ("{p}/MyEA1.csv", "{p}/MyEA2.csv"),
        ("{p}/3fa9c2e1.csv", "{p}/77b0d4aa.csv"),
        ("{p}_20240101_120000.csv", "{p}_20240101_120907.csv"),
        ("{p}_1.csv", "{p}_run2.mat"),
        ("{p}_1.csv", "results/{p}_2.csv"),
        ("batch1/{p}_1.csv", "batch2/{p}_2.csv"),
        ("EA/{p}/1.csv", "EA/ea_{p}_2.csv"),
        ("{p}_run1_seed77.csv", "{p}_run2_seed91.csv"),
        ("{p}_1_IGD0.61.csv", "{p}_2_IGD0.72.csv"),
        ("{p}/s42/pop.csv", "{p}/s77/pop.csv"),
        ("{p}_42.csv", "{p}_77.csv"),
        ("{p}_1st.csv", "{p}_2nd.csv"),
        ("{p}_run_a.csv", "{p}_run_b.csv"),
    ],
)
def test_differently_named_runs_are_one_algorithm(folder, first, second):
    save(folder / first.format(p=PROBLEM), AF)
    save(folder / second.format(p=PROBLEM), BF)
    assert [sorted(runs) for runs in columns(folder).values()] == [["A", "B"]]


def test_what_differs_only_between_problems_splits_nothing(folder):
    for run in (1, 2):
        save(folder / f"MMF/01_MMF1_N200_{run}.csv", points("MMF1", 0.1 * run))
        save(folder / f"Polygon/02_3-Polygon_N210_{run}.csv", points("3-Polygon", 0.1 * run))
    assert take_inventory(folder).summary()[1:] == ["  top: 2 runs on each of 2 problems"]


def rows(*labelled):
    return [[*labels, *row] for *labels, values in labelled for row in values.tolist()]


@pytest.mark.parametrize("heading", ["algorithm", "Method", "name"])
def test_a_column_tells_algorithms_apart(folder, heading):
    text = table([[heading, "run", *HEADER], *rows(("AlgA", 1, AF), ("AlgB", 1, BF))])
    save(folder / f"{PROBLEM}.csv", text)
    assert columns(folder) == {"AlgA": "A", "AlgB": "B"}


def test_a_column_of_settings_tells_algorithms_apart_where_the_runs_start_again(folder):
    labelled = rows((10, 1, AF), (10, 2, BF), (20, 1, BF), (20, 2, BF))
    save(folder / f"{PROBLEM}.csv", table([["T", "run", *HEADER], *labelled]))
    assert columns(folder) == {"T=10": "AB", "T=20": "BB"}


def test_a_column_under_any_heading_tells_sets_of_one_size_apart(tmp_path):
    save(tmp_path / f"a/{PROBLEM}.csv", table([["who", *HEADER], *rows(("foo", AF), ("bar", BF))]))
    save(tmp_path / f"b/{PROBLEM}.csv", table([["k", *HEADER], *rows((1, AF), (2, BF))]))
    save(tmp_path / f"c/{PROBLEM}.csv", table([["cluster", *HEADER], *rows((1, AF), (2, BF))]))
    assert [columns(tmp_path / name) for name in "abc"] == [
        {"foo": "A", "bar": "B"},
        {"b": "AB"},
        {"c": "?"},
    ]


def test_the_names_in_a_struct_array_tell_algorithms_apart(folder):
    save(
        folder / f"{PROBLEM}.mat", {"res": cell({"name": "foo", "ps": A}, {"name": "bar", "ps": B})}
    )
    assert columns(folder) == {"foo": "A", "bar": "B"}


def test_a_workspace_saved_after_each_run_gives_that_run_only(folder):
    for run, so_far in enumerate([(A,), (A, B), (A, B, A)], start=1):
        save(folder / f"{PROBLEM}_{run}.mat", {"ps": so_far[-1], "pf": F, "all_ps": cell(*so_far)})
    assert columns(folder) == {"top": "ABA"}


def test_one_file_may_hold_everything(tmp_path):
    mmf1 = points("MMF1", 0.25, 0.5)
    runs = [
        ("AlgA", PROBLEM, 1, AF),
        ("AlgA", PROBLEM, 2, BF),
        ("AlgB", PROBLEM, 1, BF),
        ("AlgB", "MMF1", 1, mmf1),
    ]
    save(tmp_path / "csv/all.csv", table([["algorithm", "problem", "seed", *HEADER], *rows(*runs)]))
    records = [
        {"algorithm": a, "problem": p, "seed": r, "X": v[:, :2].tolist()} for a, p, r, v in runs
    ]
    save(tmp_path / "json/all.json", json.dumps(records))
    tree = {"AlgA": {"SYMPART1": cell(AF, BF)}, "AlgB": {"SYMPART1": cell(BF), "MMF1": cell(mmf1)}}
    save(tmp_path / "mat/all.mat", {"results": tree})
    (tmp_path / "xlsx").mkdir()
    save_workbook(tmp_path / "xlsx/all.xlsx", **{f"{a} {p} {r}": v for a, p, r, v in runs})
    for form in ("csv", "json", "mat", "xlsx"):
        found = [
            (e.algorithm, e.problem, e.population.X.tolist())
            for e in take_inventory(tmp_path / form).runs
        ]
        assert sorted(found) == sorted((a, p, v[:, :2].tolist()) for a, p, _, v in runs), form


@pytest.mark.parametrize(
    ("variables", "objectives"),
    [
        ("{p}_PS_{r}.csv", "{p}_PF_{r}.csv"),
        ("{p}PS{r}.txt", "{p}PF{r}.txt"),
        ("ps_{p}_{r}.mat", "pf_{p}_{r}.mat"),
        ("{p}_{r}_X.csv", "{p}_{r}_F.csv"),
        ("{p}_{r}_dec.csv", "{p}_{r}_obj.csv"),
        ("{p}/{r}/variables.txt", "{p}/{r}/objectives.txt"),
        ("{p}/pop{r}.txt", "{p}/fit{r}.txt"),
        ("PS/{p}_{r}.csv", "PF/{p}_{r}.csv"),
        ("{p}/decision_space/{r}.csv", "{p}/objective_space/{r}.csv"),
        ("{p}_MyEAPS{r}.csv", "{p}_MyEAPF{r}.csv"),
        ("{p}_{r}.ps", "{p}_{r}.pf"),
        ("{p}/VAR.{r}.tsv", "{p}/FUN.{r}.tsv"),
        ("VAR.MyEA.{p}.{r}", "FUN.MyEA.{p}.{r}"),
    ],
)
def test_variables_and_objectives_in_two_files_are_one_run(folder, variables, objectives):
    for run, X in enumerate((A, B), start=1):
        save(folder / variables.format(p=PROBLEM, r=run), X)
        save(folder / objectives.format(p=PROBLEM, r=run), F)
    assert columns(folder) == {"top": "AB"}
    assert [len(entry.files) for entry in take_inventory(folder).entries] == [2, 2]


REFERENCE = problems.get(PROBLEM).pareto_set()
ON_A_GRID = np.column_stack([np.linspace(-1, 1, 30), np.zeros(30)])
NO_RUNS = {
    "SYM_PART_simple_Reference_PSPF_data.mat": ({"PS": B, "PF": F}, "reference set"),
    "referenceFronts/SYM-PART1.csv": (F, "reference set"),
    "SYM-PART1_truePF.csv": (F, "reference set"),
    "SYM-PART1.pf": (F, "reference set"),
    "exact/SYM-PART1.mat": ({"PS": REFERENCE}, "reference set"),
    "cec/SYM-PART1.mat": ({"X": problems.get("SYM-PART-simple").pareto_set()}, "reference set"),
    "mine/SYM-PART1.mat": ({"X": ON_A_GRID}, "evenly spaced"),
    "PF/SYM-PART1.csv": (F, "only objectives"),
    "SYM-PART1_foo.csv": (B, "nothing to show"),
    "SYM-PART1_1_foo.csv": (
        np.c_[np.arange(1, 11), np.geomspace(1, 0.1, 10)],
        "first column counts",
    ),
    "SYM-PART1_1_initial.csv": (BF, "initial population"),
    "SYM-PART1_1_gen50.csv": (BF, "earlier generation"),
    "SYM-PART1_IGD.csv": (F, "indicators"),
    "SYM-PART1_1_hv.txt": ("0.5\n", "indicators"),
    "metrics/SYM-PART1.csv": (F, "indicators"),
    "SYM-PART1_table.csv": ("run,IGD,HV\n1,0.5,0.7\n2,0.6,0.8\n", "indicators"),
    "SYM-PART1_numbers.mat": ({"IGDX": F, "n": 3}, "indicators"),
    "SYM-PART1_1_log.txt": ("generation 1: 0.5\n", "log"),
    "SYM-PART1_1_history.csv": (table([HEADER, *BF.tolist()]), "log"),
    "SYM-PART1_1.log": (BF, "log"),
    "run_SYM-PART1.m": ("1 2\n", "script"),
    "SYM-PART1_1.png": ("", "picture"),
    "SYM-PART1_best.csv": (BF, "no run number"),
    "SYM-PART1_1.txt": (AF.round(3), "repeats a run"),
    "SYM-PART1_1 - Copy.csv": (AF, "copy"),
    "ZDT1_1.csv": (BF, "no problem"),
    "IDMPM4T1_e_1.csv": (BF, "no problem"),
    "MMF1_e_1.csv": (BF, "not in the paper"),
}


@pytest.mark.parametrize("name", NO_RUNS)
def test_what_is_no_run_is_left_out_and_listed(folder, name):
    content, reason = NO_RUNS[name]
    save(folder / "SYM-PART1_1.csv", AF)
    save(folder / name, content)
    assert columns(folder) == {"top": "A"}
    assert reason in left_out(folder)[name]
    assert name in "".join(take_inventory(folder).summary())


def test_jmetals_other_files_are_left_out(folder):
    for stem, values in {"VAR0": A, "FUN0": F, "BEST_HV_VAR": B, "BEST_HV_FUN": F, "EP": F}.items():
        save(folder / f"data/Mine/{PROBLEM}/{stem}.csv", values)
    assert (columns(folder), len(left_out(folder))) == ({"Mine": "A"}, 3)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("x1,x2\n1,0\n2,nan\n", "line 3, column 2"),
        ("", "no numbers"),
        ("MATLAB 5.0".ljust(124) + "\0\1IM" + "junk", "damaged"),
        ("x1,x2,x3\n1,0,0\n", "3 variables, but SYM-PART1 has 2"),
        ("x1,x2\n1,99\n", "outside the bounds"),
        ("3,4\n5,6\n", "--columns x or --columns f"),
    ],
)
def test_a_file_that_cannot_be_used_is_a_warning_and_the_rest_is_scored(folder, content, words):
    save(folder / f"{PROBLEM}_2.csv", content)
    with pytest.raises(ValueError, match=f"(?s)no result file.*{PROBLEM}_2.csv.*{words}"):
        score_inventory(take_inventory(folder))
    save(folder / f"{PROBLEM}_1.csv", AF)
    inventory = take_inventory(folder)
    assert any(f"{PROBLEM}_2.csv" in text and words in text for text in inventory.warnings())
    [record] = score_inventory(inventory)["top"][PROBLEM]
    nearest = [min(math.dist(r, x) for x in A) for r in REFERENCE]
    assert record["igdx"] == pytest.approx(sum(nearest) / len(nearest))


@pytest.mark.parametrize(
    ("names", "pattern", "expected"),
    [
        (
            ["{p}_1_1", "{p}_1_2", "{p}_2_1", "{p}_2_2"],
            "{problem}_{algorithm}_{run}.csv",
            {"1": "AB", "2": "AB"},
        ),
        (["{p}_1_1", "{p}_1_2", "{p}_2_1", "{p}_2_2"], "{problem}_{run}.csv", {"top": "ABAB"}),
        (["foo1_{p}", "foo2_{p}"], "{algorithm}_{problem}.csv", {"foo1": "A", "foo2": "B"}),
        (["foo1_{p}", "foo2_{p}"], "foo{run}_{problem}.*", {"top": "AB"}),
        (["{p}_1", "{p}_01"], "**/{problem}_*.csv", {"top": "AB"}),
    ],
)
def test_where_two_readings_remain_the_error_names_the_flag(folder, names, pattern, expected):
    for k, name in enumerate(names):
        save(folder / f"{name.format(p=PROBLEM)}.csv", (AF, BF)[k % 2])
    with pytest.raises(ValueError, match="--pattern"):
        take_inventory(folder)
    assert columns(folder, pattern=pattern) == expected


def test_a_pattern_overrules_the_names_and_pairs_any_two_words(folder):
    save(folder / f"reference/{PROBLEM}_a_Punkte.csv", A)
    save(folder / f"reference/{PROBLEM}_a_Werte.csv", F)
    save(folder / f"{PROBLEM}_1.csv", BF)
    pattern = r"{algorithm}\{problem}_{run}_{Punkte|Werte}.csv"
    assert columns(folder, pattern=pattern) == {"reference": "A"}
    assert left_out(folder, pattern=pattern) == {f"{PROBLEM}_1.csv": "it does not match --pattern"}


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"pattern": "{alg}/{problem}.csv"}, "not '{alg}'"),
        ({"pattern": "{problem.csv"}, "--pattern knows"),
        ({"suite": "cec2021"}, "unknown suite"),
        ({"hints": Hints(columns="xyz")}, "--columns takes"),
    ],
)
def test_a_bad_option_is_an_error_before_any_file_is_read(folder, options, words):
    with pytest.raises(ValueError, match=words):
        take_inventory(folder, **options)


@pytest.mark.parametrize(
    ("name", "suite", "problem", "run"),
    [
        ("MMF1_1", "cec2020", "MMF1", "1"),
        ("MMF1_1", "paper", "MMF1", "1"),
        ("MMF11_1", "cec2020", "MMF11", "1"),
        ("MMF11_1", "cec2019", "MMF11_l", "1"),
        ("MMF11_l_1", "cec2020", "MMF11_l", "1"),
        ("MMF11", "cec2020", "MMF11", None),
        ("MMF11", "cec2020", "MMF1", "1"),
        ("MMF121", "paper", "MMF1", "21"),
        ("MMF1_e_2", "cec2020", "MMF1_e", "2"),
        ("mmf1e_2", "cec2020", "MMF1_e", "2"),
        ("MMF1_exp2", "cec2020", "MMF1", None),
        ("MMF1_EA_2", "cec2020", "MMF1", "2"),
        ("MMF14_A_2", "cec2020", "MMF14", "2"),
        ("MMF14_A_2", "cec2020", "MMF14_a", "2"),
        ("MMF14_all_2", "cec2020", "MMF14", "2"),
        ("MMF15_a_l_3", "cec2020", "MMF15_a_l", "3"),
        ("MMF15_a_3", "cec2019", "MMF15_a_l", "3"),
        ("MMF16_l1_2", "cec2020", "MMF16_l1", "2"),
        ("EA_IDMPM2T1_e_M2_D2_4", "idmp_e", "IDMPM2T1_e", "4"),
        ("EA_IDMPM2T1_M2_D2_4", "idmp", "IDMPM2T1", "4"),
        ("MMMOP1Arun5", "mmmop", "MMMOP1A", "5"),
        ("EA_MMMOP1_M3_D7_5", "mmmop", "MMMOP1B", "5"),
        ("SYM_PART_rotated_1", "paper", "SYM-PART2", "1"),
        ("SYM_PART_simple_1", "cec2019", "SYM-PART-simple", "1"),
        ("Omni_test_3", "paper", "Omni-test", "3"),
        ("Omni_test_3", "cec2019", "Omni-test-CEC", "3"),
        ("NSGA2_15-RPolygon_7", "paper", "15-RPolygon", "7"),
    ],
)
def test_a_problem_is_read_from_a_name_as_its_suite_means_it(folder, name, suite, problem, run):
    save(folder / f"{name}.csv", points(problem, 0.13, 0.47, 0.81))
    [entry] = take_inventory(folder, suite=suite).entries
    assert (entry.problem, entry.run, entry.left_out) == (problem, run, None)


def test_every_problem_of_every_suite_is_found_under_its_own_name():
    from nimmo_ref.files.problem_names import certain_mention

    for name in problems.NAMES:
        for text in (f"{name}_1", f"My_EA_{name.replace('-', '_')}_M2_D2_11", name.lower()):
            assert certain_mention(text).problem == name


@pytest.mark.parametrize(
    ("names", "suite", "suggested"),
    [
        ("MMF1 MMF2", None, ()),
        ("MMF1 SYM_PART_simple", None, ()),
        ("MMF1 MMF16_l1", None, ("cec2020",)),
        ("MMF11 MMF11_l", None, ("cec2020",)),
        ("MMF3 MMF11", None, ("cec2019",)),
        ("MMF9 MMF11", "cec2020", ("cec2019",)),
        ("MMF1 MMF11", None, ("cec2019", "cec2020")),
        ("CEC2019/MMF1 CEC2019/MMF11", "cec2020", ("cec2019",)),
        ("IDMPM2T1_e", None, ("idmp_e",)),
        ("IDMPM2T1 MMMOP1A", None, ()),
    ],
)
def test_the_suite_is_suggested_when_the_files_plainly_belong_to_one(
    folder, names, suite, suggested
):
    for name in names.split():
        save(folder / f"{name}_1.csv", points(name.rpartition("/")[2], 0.13, 0.47))
    inventory = take_inventory(folder, suite=suite)
    assert inventory.suggested_suites == suggested
    assert all(f"--suite {name}" in inventory.warnings()[-1] for name in suggested)


def test_the_two_meanings_of_a_name_are_never_pooled(folder):
    for name in ("MMF11", "MMF11_l"):
        save(folder / f"{name}_1.csv", points(name, 0.13, 0.47))
    with pytest.raises(ValueError, match="both MMF11 and MMF11_l"):
        take_inventory(folder, suite="cec2019")


def test_a_suite_scores_by_its_own_protocol(folder):
    save(folder / "MMF1_1.csv", "x1,x2\n2,0\n2,1\n")
    [paper], [cec] = (
        score_inventory(take_inventory(folder, suite=s))["top"]["MMF1"] for s in (None, "cec2020")
    )
    assert (paper["n_scored"], cec["n_scored"], "rpsp" in paper, "rpsp" in cec) == (
        1,
        2,
        False,
        True,
    )
