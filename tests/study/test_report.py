"""The report of a study folder shows that folder's runs, and says what is unequal or missing."""

import csv
import re
import shutil

import numpy as np
import pytest

import nimmo_ref
import problems
from nimmo_ref import study
from nimmo_ref.report import citations
from nimmo_ref.study.parallel.executors import in_this_process
from nimmo_ref.study.reports import median_runs
from tests.study.released.record import HERE
from tests.study.support import NEEDS_LATEX, TINY, compile_latex, mean_distance, sampling, two_wells
from tests.support import process

ODD = "50% & $x_1$ <b>"


def greedy(problem, mu, max_evals, seed):
    return sampling(problem, 3 * mu, 2 * max_evals, seed)


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    algorithms = {"NIMMO": "NIMMO", ODD: "IBEA", "greedy": greedy}
    grid = ["MMF1", problems.Problem(two_wells, [-3, -1], [3, 1])]
    settings = TINY | {"runs": 5, "checkpoints": 5, "nondominated": False}
    return study.run(algorithms, grid, out=tmp_path_factory.mktemp("study"), **settings)


@pytest.fixture(scope="module")
def page(results):
    return study.report(study.load(results.folder), reference="greedy", holm=True)


def records_of(path):
    with path.open(encoding="utf-8") as stream:
        return list(csv.DictReader(stream))


def text_of(page):
    return re.sub(r'src="[^"]*"', "", page.read_text(encoding="utf-8"))


def test_everything_for_a_paper_is_written(page):
    tables = [
        f"{name}.{end}"
        for name in ("igd", "igdx", "psp", "ranks", "effort")
        for end in ("csv", "md", "tex")
    ]
    plots = ["critical_difference_igd", "convergence_igdx", "convergence_igd"]
    plots += ["median_runs/MMF1", "median_runs/two_wells"]
    others = ["report.html", "methods.tex", "references.bib", "convergence.csv"]
    written = {p.relative_to(page.parent).as_posix() for p in page.parent.rglob("*") if p.is_file()}
    assert written == {
        *tables,
        *others,
        *(f"{name}.{end}" for name in plots for end in ("pdf", "png")),
    }
    assert text_of(page).count("<img") == len(plots)
    assert "<b>" not in text_of(page)


@pytest.mark.parametrize(
    "words",
    [
        "More evaluations than the budget: greedy on 2 problems",
        "larger scored set than the median of all algorithms: greedy on 2 problems",
        "200 / 60",
        "IGDX is left out on two_wells",
        "On two_wells, the reference front of IGD is the non-dominated union",
        "greedy has no curve",
        "compared with greedy by the two-sided Wilcoxon rank-sum test",
        "correction [holm1979] for the 2 comparisons",
        "5 runs on each problem (seeds 0 to 4), with a population size of 20 and a budget of 100",
        "@inproceedings{zitzler2004ibea",
    ],
)
def test_the_page_says(page, words):
    assert words in text_of(page)


def test_the_curve_is_the_median_of_the_runs_with_that_budget(page):
    [point] = [
        r
        for r in records_of(page.with_name("convergence.csv"))
        if (r["metric"], r["entry"], r["checkpoint"]) == ("IGDX", "NIMMO", "60")
    ]
    R = problems.get("MMF1").pareto_set()
    runs = [nimmo_ref.minimize("MMF1", mu=20, max_evals=60, seed=seed) for seed in range(5)]
    _, low, median, high, _ = sorted(mean_distance(run.X, R) for run in runs)
    assert [
        float(point[key]) for key in ("lower_quartile", "median", "upper_quartile")
    ] == pytest.approx([low, median, high])


def test_the_drawn_population_is_that_of_the_median_run(results):
    medians = median_runs.median_runs(results, "study", results.scores())
    found, missing = median_runs.populations_of(results, list(medians.values()), in_this_process)
    R = problems.get("MMF1").pareto_set()
    assert (len(found), missing) == (6, [])
    for entry in ("NIMMO", "greedy"):
        expected = np.median(results.scores().sample("IGDX", "MMF1", entry))
        assert mean_distance(found[medians["MMF1", entry]].X, R) == pytest.approx(expected)


def test_a_run_that_no_longer_comes_out_as_stored_is_not_drawn(results):
    run = next(iter(results.rows))
    altered = study.Results(
        results.folder, results.manifest, {run: results.rows[run] | {"igdx": 1.0}}
    )
    found, [why] = median_runs.populations_of(altered, [run], in_this_process)
    assert (found, "do not give their stored scores" in why) == ({}, True)


def test_an_unfinished_study_says_so(results, tmp_path):
    shutil.copy(results.folder / "manifest.json", tmp_path)
    lines = (results.folder / "runs.csv").read_bytes().splitlines(keepends=True)
    (tmp_path / "runs.csv").write_bytes(b"".join(lines[:14]))
    text = text_of(study.report(study.load(tmp_path), plots=False))
    assert "it lacks 17 runs, and the tables show 1 of its 2 problems" in text
    assert "3 to 5 runs" in text


def test_a_departure_from_the_suite_and_too_few_runs_are_warned_of(tmp_path):
    results = study.run(["NIMMO", "TriMOEA-TA&R"], "MMF1", suite="cec2020", out=tmp_path, **TINY)
    text = text_of(study.report(results, plots=False))
    for words in (
        "in the population size, the budget",
        "mark ~ says nothing",
        "9.15",
        "1 of the 24",
    ):
        assert words in text


def test_each_study_of_a_released_folder_gets_a_report_of_its_own_scores(tmp_path):
    results = study.load(HERE / "finished")
    index = study.report(results, tmp_path, plots=False)
    assert all(
        (tmp_path / link).is_file() for link in re.findall(r'href="(\w+/.*?)"', text_of(index))
    )
    [cell] = records_of(tmp_path / "population/psp_noroot.csv")
    thinned = [row["thinned_psp_noroot"] for run, row in results.rows.items() if run.mu == 100]
    assert (cell["entry"], float(cell["best"])) == ("mu=100", max(thinned))


def test_the_methods_state_each_setting_once(tmp_path):
    algorithms = [
        "NIMMO(T=50%)",
        "Small=NIMMO(mu=10)",
        "IBEA=IBEA(kappa=0.1)",
        "pymoo:MOEAD(n_neighbors=5)",
    ]
    text = text_of(study.report(study.run(algorithms, "MMF1", out=tmp_path, **TINY), plots=False))
    assert (
        "We compared NIMMO(T=50%) [tanabe2019nimmo], Small (NIMMO with mu = 10) [tanabe2019nimmo], "
        "IBEA (kappa = 0.1) [zitzler2004ibea] and pymoo:MOEAD(n_neighbors=5). "
    ) in text


def test_a_wrong_reference_is_named(results, tmp_path):
    with pytest.raises(ValueError, match="reference: unknown column 'gredy'; did you mean greedy"):
        study.report(results, tmp_path, reference="gredy")


def test_every_algorithm_and_suite_has_its_reference():
    keys = [citations.OF_ALGORITHM[name] for name in nimmo_ref.ALGORITHMS]
    keys += [citations.OF_SUITE[name] for name in problems.SUITES]
    assert [
        key for key in keys if f"{{{key}," not in citations.bibtex_of(citations.cite(key))
    ] == []


@NEEDS_LATEX
def test_the_tables_the_methods_and_the_references_compile_as_one_paper(page, tmp_path):
    floats = [
        table
        for name in ("igd", "ranks", "effort")
        for table in re.findall(
            r"^\\begin\{table\*\}.*?^\\end\{table\*\}",
            page.with_name(f"{name}.tex").read_text(encoding="utf-8"),
            re.S | re.M,
        )
    ]
    body = [page.with_name("methods.tex").read_text(encoding="utf-8"), *floats]
    start = r"\documentclass[twocolumn]{article}\usepackage{graphicx}\begin{document}\sloppy"
    end = r"\bibliographystyle{plain}\bibliography{references}\end{document}"
    (tmp_path / "paper.tex").write_text("\n".join([start, *body, end]), encoding="utf-8")
    shutil.copy(page.with_name("references.bib"), tmp_path)
    assert (len(floats), "Overfull" in compile_latex(tmp_path / "paper.tex")) == (3, False)
    assert all(
        r"$+$, $-$ and $\approx$" in table and r"$+$/$-$/$\approx$" in table for table in floats[:1]
    )
    status, out, _ = process("bibtex", "paper", cwd=tmp_path)
    assert (status, "Warning" in out) == (0, False)
