import csv
import json
from html.parser import HTMLParser

import numpy as np
import pytest
from scipy import stats

import metrics
import problems
from nimmo_ref import study
from nimmo_ref.paper.claims import ClaimsReport
from nimmo_ref.paper.tables import tables_of
from nimmo_ref.report.latex import as_latex
from tests.files.writers import save_platemo
from tests.study.support import NEEDS_LATEX, compile_latex
from tests.support import generator, nimmo

NAMES = ("MMF1", "SYM-PART1")
HOSTILE = '=1+1 <script>a</script> \\input{x} $x^2$ 5% & #_[é中]|"'


def near_optimal(name, seed, n=200):
    problem = problems.get(name)
    R = problem.pareto_set()
    X = R[np.linspace(0, len(R) - 1, n).astype(int)] + generator(seed).normal(0, 1e-9, (n, 2))
    X = X.clip(problem.xl, problem.xu)
    return X, problem.evaluate(X)


def mean_igdx(name, runs):
    sets = [near_optimal(name, seed) for seed in range(runs)]
    return np.mean(
        [
            metrics.igdx(X[metrics.is_nondominated(F)], problems.get(name).pareto_set())
            for X, F in sets
        ]
    )


def save(path, *parts):
    path.parent.mkdir(parents=True, exist_ok=True)
    np.savetxt(path, np.hstack(parts), delimiter=",")


def as_jmetal(folder, name, k, X, F):
    for stem, values in ("VAR", X), ("FUN", F), ("BEST_HV_FUN", F), ("HV", F[:, :1]):
        save(folder / "data/Mine" / name / f"{stem}{k}.csv", values)


LAYOUTS = {
    "a folder for each problem": lambda folder, name, k, X, F: save(
        folder / name.lower() / f"{k}.csv", X, F
    ),
    "flat": lambda folder, name, k, X, F: save(folder / f"final_{name}_{k}.txt", X, F),
    "jMetal": as_jmetal,
    "PlatEMO": lambda folder, name, k, X, F: save_platemo(
        folder / f"Mine_{name.replace('-', '_')}_M2_D2_{k}.mat", X, F
    ),
}


def folder_of(tmp_path, layout="flat", runs=5, n=200):
    (folder := tmp_path / "Mine").mkdir()
    for name in NAMES:
        for k in range(runs):
            LAYOUTS[layout](folder, name, k, *near_optimal(name, k, n))
    return folder


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.medium
def test_each_layout_gives_a_tenth_column(tmp_path, layout):
    scores = study.compare(folder_of(tmp_path, layout, runs=2)).scores
    assert (scores.problems, scores.entries[9:]) == (NAMES[::-1], ("Mine",))
    assert [scores.table("IGDX").mean(name, "Mine") for name in NAMES] == pytest.approx(
        [mean_igdx(n, 2) for n in NAMES]
    )


def test_marks_and_ranks_are_against_the_stored_runs(tmp_path):
    status, out, err = nimmo(
        "compare", folder_of(tmp_path), "--json", "--plot", tmp_path / "ranks.png"
    )
    records = [
        r for r in json.loads(out)["tables"] if r["entry"] == "Mine" and r["metric"] == "IGDX"
    ]
    [cell] = [r for r in records if r.get("problem") == "MMF1"]
    stored = study.load().scores("comparison")
    means = [stored.sample("IGDX", "MMF1", entry).mean() for entry in stored.entries]
    assert (status, cell["rank"], cell["mark"]) == (
        0,
        stats.rankdata([*means, cell["mean"]])[-1],
        "+",
    )
    assert [r["better"] for r in records if r.get("against") == "MOEA/D"] == [2]
    assert "number of runs is not 31" in err
    assert "2 of the paper's 23" in err
    assert (tmp_path / "ranks.png").stat().st_size > 10_000


@pytest.mark.parametrize(("n", "words"), [(400, "larger than"), (50, "smaller than")])
def test_other_set_sizes_get_a_warning(tmp_path, n, words):
    assert any(
        words in warning for warning in study.compare(folder_of(tmp_path, runs=1, n=n)).warnings
    )


def test_objectives_alone_are_compared_in_igd(tmp_path):
    save(tmp_path / "MMF1/FUN0.csv", near_optimal("MMF1", 0)[1])
    comparison = study.compare(tmp_path, name="NSGA-II")
    assert (comparison.metrics, comparison.names) == (["IGD"], ("NSGA-II (yours)",))
    assert comparison.save(tmp_path / "out").is_file()


def test_a_folder_without_runs_and_a_damaged_run_are_errors(tmp_path):
    save(tmp_path / "MMF1_e_1.csv", *near_optimal("MMF1", 0))
    with pytest.raises(ValueError, match="no result file"):
        study.compare(tmp_path)
    (tmp_path / "MMF1_2.csv").write_text("x1,x2\n1,0\n2,nan\n")
    with pytest.raises(ValueError, match=r"MMF1_2\.csv: line 3"):
        study.compare(tmp_path)


@pytest.fixture(scope="module")
def hostile_report(tmp_path_factory):
    folder = tmp_path_factory.mktemp("hostile")
    assert (
        nimmo(
            "compare", folder_of(folder, runs=2), "--name", HOSTILE, "--out", folder / "out"
        ).status
        == 0
    )
    return folder / "out"


def test_a_name_stays_text_in_html_csv_and_markdown(hostile_report):
    page, tags, texts = HTMLParser(), [], []
    page.handle_starttag, page.handle_data = lambda tag, _: tags.append(tag), texts.append
    page.feed((hostile_report / "report.html").read_text(encoding="utf-8"))
    assert HOSTILE in texts
    assert "script" not in tags
    with (hostile_report / "ranks.csv").open(encoding="utf-8") as stream:
        assert list(csv.DictReader(stream))[-1]["entry"] == f"'{HOSTILE}"
    rows = [
        line
        for line in (hostile_report / "ranks.md").read_text(encoding="utf-8").splitlines()
        if line.startswith("|")
    ]
    assert len({row.replace("\\|", "").count("|") for row in rows}) == 1


@NEEDS_LATEX
def test_a_name_stays_text_in_latex(hostile_report):
    compile_latex(hostile_report / "tally.tex")
    assert r"\textbackslash{}input\{x\}" in (hostile_report / "tally.tex").read_text(
        encoding="utf-8"
    )


@NEEDS_LATEX
def test_all_tables_compile_and_fit_the_page(tmp_path):
    stored = study.load()
    (tmp_path / "all.tex").write_text(
        as_latex([*tables_of(stored), ClaimsReport(stored).statements_table()])
    )
    assert "Overfull \\hbox" not in compile_latex(tmp_path / "all.tex")


def test_a_function_goes_through_the_study_runner(tmp_path):
    def greedy(problem, mu, max_evals, seed):
        problem.evaluate(np.tile(problem.xl, (max_evals + 1, 1)))
        return near_optimal(problem.name, seed, mu)[0]

    comparison = study.compare(greedy, problems=["MMF1"], runs=2, out=tmp_path, jobs=1)
    assert comparison.scores.table("IGDX").mean("MMF1", "greedy") == pytest.approx(
        mean_igdx("MMF1", 2)
    )
    assert any("more than the budget" in warning for warning in comparison.warnings)
    assert np.array_equal(
        study.compare(tmp_path).scores.table("PSP").means, comparison.scores.table("PSP").means
    )


@pytest.mark.slow
def test_a_pymoo_algorithm_goes_through_the_workers():
    from pymoo.algorithms.moo.nsga2 import NSGA2

    table = study.compare(NSGA2(200), problems=["MMF1"], runs=2, jobs=2).scores.table("IGD")
    assert table.mean("MMF1", "NSGA2") == pytest.approx(table.mean("MMF1", "NSGA-II"), rel=0.25)


def test_a_bad_optimiser_is_named():
    with pytest.raises(ValueError, match="can be called as optimizer"):
        study.compare(lambda problem: None)
    with pytest.raises(study.RunsFailed, match="outside the bounds"):
        study.compare(lambda problem, **_: [[2, 5]], problems=["MMF1"], runs=1, jobs=1)


@NEEDS_LATEX
@pytest.mark.slow
def test_one_pass_of_latex_puts_each_header_over_its_column(tmp_path):
    path = tmp_path / "table.tex"
    undated = r"\pdfinfoomitdate=1 \pdftrailerid{}"
    path.write_text(undated + as_latex(tables_of(study.load())[:1]), encoding="utf-8")
    passes = []
    for _ in range(2):
        compile_latex(path)
        passes.append(path.with_suffix(".pdf").read_bytes())
    assert len(set(passes)) == 1
