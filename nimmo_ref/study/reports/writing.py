"""``report``: the tables, plots and HTML page of a study folder."""

import os
from pathlib import Path

import problems
from nimmo_ref.core.atomic_files import replace_file
from nimmo_ref.core.wording import counted
from nimmo_ref.report import page
from nimmo_ref.report.formats import save_tables
from nimmo_ref.study.reports.methods import save_methods
from nimmo_ref.study.reports.provenance_page import provenance_html
from nimmo_ref.study.reports.summary import Summary
from nimmo_ref.study.results import Results

FOLDER, PAGE = "report", "report.html"


def report(
    results: Results,
    out: str | os.PathLike[str] | None = None,
    *,
    study: str | None = None,
    reference: str | None = None,
    holm: bool = False,
    plots: bool = True,
    jobs: int | None = 1,
) -> Path:
    """Write what a paper needs: tables, plots, a methods paragraph, BibTeX, and one HTML page.

    Parameters
    ----------
    results
        What ``run``, ``reproduce`` or ``load`` returned. The study need not be finished.
    out
        The folder to write to. By default, ``report`` inside the study folder.
    study
        Which of ``results.studies``. By default all; several each get a folder of their own.
    reference
        The algorithm with which the others are compared. By default, the first.
    holm
        Correct the rank-sum tests on each problem for their number, by Holm's method.
    plots
        Whether to draw the plots, which takes much longer than the rest.
    jobs
        The number of processes that draw the median runs, and make them again if their
        populations were not kept. None means one for each core.

    Returns
    -------
    pathlib.Path
        The HTML page. Tables are beside it as CSV, Markdown and LaTeX, and plots as PDF and PNG.

    References
    ----------
    Demšar (2006), for the Friedman test and the critical-difference diagram.
    """
    if not isinstance(results, Results):
        raise ValueError(
            "report takes the results of a study; for a folder, give study.load(folder)"
        )
    return save_reports(summaries_of(results, study, reference, holm), out, plots=plots, jobs=jobs)


def summaries_of(
    results: Results, study: str | None, reference: str | None, holm: bool
) -> list[Summary]:
    """Return the summary of one study, or of each study in the folder."""
    studies = results.studies if study is None else [results.checked_study(study)]
    if reference is not None and len(studies) > 1:
        raise ValueError(
            f"a reference column belongs to one study; name one of {', '.join(studies)}"
        )
    return [Summary(results, name, reference, holm) for name in studies]


def save_reports(
    summaries: list[Summary], out: str | os.PathLike[str] | None, *, plots: bool, jobs: int | None
) -> Path:
    """Write the report of each summary. Several get a page that links to them."""
    folder = summaries[0].results.folder / FOLDER if out is None else Path(out)
    if len(summaries) == 1:
        return _save_report(summaries[0], folder, plots, jobs)
    for summary in summaries:
        _save_report(summary, folder / summary.study, plots, jobs)
    links = page.links({summary.study: f"{summary.study}/{PAGE}" for summary in summaries})
    replace_file(folder / PAGE, page.page("The reports of this folder", "", {"Studies": links}))
    return folder / PAGE


def _save_report(summary: Summary, folder: Path, plots: bool, jobs: int | None) -> Path:
    results, analysis, study = summary.results, summary.analysis, summary.study
    save_tables(summary.tables, folder)
    sections = {
        "Warnings": page.bullets(summary.warnings),
        "Ranks": page.tables(analysis.rank_tables),
        "Indicators": page.tables(analysis.indicator_tables),
        "Evaluations and set sizes": page.tables([summary.effort]),
    }
    if plots:
        from nimmo_ref.study.reports.convergence import save_convergence
        from nimmo_ref.study.reports.median_runs import save_median_runs

        sections["Ranks"] += analysis.save_diagrams(folder)
        sections["Convergence"] = save_convergence(folder, results, study)
        sections["Median runs"] = save_median_runs(folder, results, study, analysis.scores, jobs)
    sections["Provenance"] = provenance_html(results)
    sections["Methods and references"] = save_methods(folder, results, summary.entries, analysis)
    scores, suite = analysis.scores, results.plan.suite
    title = (
        f"{counted(len(scores.entries), 'algorithm')} on {counted(len(scores.problems), 'problem')}"
    )
    if suite and set(scores.problems) <= set(problems.suite(suite).problems):
        title += f" of {problems.suite(suite).title}"
    lead = "Each table is also beside this page as CSV, Markdown and LaTeX, and each plot as PDF."
    replace_file(folder / PAGE, page.page(title, lead, sections))
    return folder / PAGE
