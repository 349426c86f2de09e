"""All eight figures, and one self-contained HTML report."""

from pathlib import Path

from figures import fig1, fig2, fig3, fig4, fig5, fig6, fig7, fig8
from figures._agreement_map import agreement_map
from figures._command import parse, results_for
from nimmo_ref.cli.terminal import remark
from nimmo_ref.core.atomic_files import replace_file
from nimmo_ref.core.exits import exit_on_bad_input
from nimmo_ref.paper.claims import claims_table
from nimmo_ref.paper.tables import agreement_table, tables_of
from nimmo_ref.report import page as report
from nimmo_ref.report.table import as_html
from nimmo_ref.study import Results

PLATES = [module.PLATE for module in (fig1, fig2, fig3, fig4, fig5, fig6, fig7, fig8)]


def write_report(results: Results, folder: Path) -> Path:
    """What the results do not suffice for is left out, and the report says so."""
    pictures = []
    for plate in PLATES:
        try:
            path = plate.save(folder, results)
        except ValueError as error:
            remark(lacking := f"Figure {plate.number} is left out: {error}.")
            pictures.append(report.paragraph(lacking))
        else:
            pictures.append(report.picture(path, f"Figure {plate.number}. {plate.caption}"))
    tables, claims = tables_of(results), claims_table(results)
    agreement = agreement_table(tables)
    no_claims = report.paragraph(
        "A claim is judged only on a whole study, and these results hold none."
    )
    sections = {
        "Claims": as_html(claims) if claims.rows else no_claims,
        "Agreement with the printed means": agreement_map(tables)
        + report.tables([agreement], folded=True),
        "Tables": report.tables(tables, folded=True),
        "Figures": "".join(pictures),
        "Provenance": report.provenance(results),
    }
    lead = f"{agreement.note} {claims.note.partition('. ')[0] + '.' if claims.rows else ''}"
    replace_file(
        folder / "report.html",
        report.page("NIMMO (Tanabe and Ishibuchi, 2019), reproduced", lead, sections),
    )
    return folder / "report.html"


def main() -> None:
    arguments = parse("figures", __doc__)
    with exit_on_bad_input():
        print(write_report(results_for(arguments, "all", None), arguments.out))


if __name__ == "__main__":
    main()
