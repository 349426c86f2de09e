"""One self-contained HTML page with the verdicts, the tables and the eight figures."""

from dataclasses import replace
from pathlib import Path

import golden
from figures import fig1, fig2, fig3, fig4, fig5, fig6, fig7, fig8
from figures._agreement_map import agreement_map
from figures._command import Plate, parse, results_for
from nimmo_ref.cli.terminal import remark
from nimmo_ref.core.atomic_files import replace_file
from nimmo_ref.core.exits import exit_on_bad_input
from nimmo_ref.paper.claims import ClaimsReport
from nimmo_ref.paper.large_study import LargeStudy
from nimmo_ref.paper.misses import misses_table
from nimmo_ref.paper.tables import agreement_table, tables_of
from nimmo_ref.report import page as html
from nimmo_ref.study import Results
from nimmo_ref.study.reports.provenance_page import provenance_html

PLATES = [module.PLATE for module in (fig1, fig2, fig3, fig4, fig5, fig6, fig7, fig8)]

TITLE = "NIMMO (Tanabe and Ishibuchi, 2019): our runs beside the paper"


def write_report(results: Results, folder: Path) -> Path:
    """Draw the figures, and write ``report.html``.

    Parameters
    ----------
    results
        The runs to show. Whatever they do not suffice for is left out, and the report says so.
        With our stored runs, our large study judges the claims and the misses.
    folder
        Where the figures and the report go.

    Returns
    -------
    pathlib.Path
        The path of the report.
    """
    large = LargeStudy() if results.folder == golden.RESULTS else None
    claims, tables = ClaimsReport(results, large), tables_of(results)
    agreement = agreement_table(tables)
    sections = {
        "Claims": _claims(claims),
        "Agreement with the printed means": agreement_map(tables)
        + html.tables([agreement], folded=True),
        "Systematic misses": _misses(results, large) if large else "",
        "Tables": html.tables(tables, folded=True),
        "Figures": "".join(_picture(plate, results, folder) for plate in PLATES),
        "Provenance": provenance_html(results),
    }
    sentences = [
        claims.summary() if claims.statements else "",
        "The tables, the figures and the next count use another 31 runs." if large else "",
        agreement.note,
    ]
    lead = " ".join(filter(None, sentences))
    replace_file(folder / "report.html", html.page(TITLE, lead, sections))
    return folder / "report.html"


def _claims(claims: ClaimsReport) -> str:
    if not claims.statements:
        return html.paragraph("A claim is judged only on a whole study, and these runs hold none.")
    return html.tables([claims.statements_table()])


def _misses(results: Results, large: LargeStudy) -> str:
    table = misses_table(results, large)
    return html.paragraph(table.note) + html.tables([replace(table, note="")], folded=True)


def _picture(plate: Plate, results: Results, folder: Path) -> str:
    try:
        path = plate.save(folder, results)
    except ValueError as error:
        remark(lacking := f"Figure {plate.number} is left out: {error}.")
        return html.paragraph(lacking)
    return html.picture(path, f"Figure {plate.number}. {plate.caption}")


def main() -> None:
    """Run ``python -m figures``."""
    with exit_on_bad_input():
        arguments = parse("figures", "Draw the paper's eight figures, and write an HTML report.")
        print(write_report(results_for(arguments, "all", None), arguments.out))
