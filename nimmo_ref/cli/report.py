"""``nimmo report``."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from nimmo_ref.cli.options import AsJson, Format, InFormat

if TYPE_CHECKING:
    from nimmo_ref.study.reports.summary import Summary

Jobs = Annotated[
    int | None, typer.Option(help="The number of processes. By default, one for each core.")
]
ReferenceColumn = Annotated[
    str | None,
    typer.Option(
        metavar="NAME", help="Compare the others with this algorithm. By default, the first."
    ),
]
Holm = Annotated[
    bool, typer.Option("--holm", help="Apply Holm's correction to the tests on each problem.")
]
NoPlots = Annotated[bool, typer.Option("--no-plots", help="Leave the plots out, to save time.")]


def report(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="A study folder, finished or not.")],
    reference: ReferenceColumn = None,
    holm: Holm = False,
    study: Annotated[
        str | None, typer.Option(metavar="NAME", help="Which study, if the folder has several.")
    ] = None,
    no_plots: NoPlots = False,
    jobs: Jobs = None,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Where to write. By default, DIR/report.")
    ] = None,
    form: InFormat = Format.terminal,
    as_json: AsJson = False,
) -> None:
    """Make the tables, plots and HTML report of any study folder."""
    from nimmo_ref.paper.studies import load
    from nimmo_ref.study.reports.writing import summaries_of

    summaries = summaries_of(load(folder), study, reference, holm)
    present(summaries, out, form, as_json=as_json, plots=not no_plots, jobs=jobs)


def present(
    summaries: "list[Summary]",
    out: Path | None,
    form: Format,
    *,
    as_json: bool,
    plots: bool,
    jobs: int | None,
) -> None:
    """Print the tables and the warnings, and write the report."""
    from nimmo_ref.cli.terminal import remark, show
    from nimmo_ref.core.json_output import to_json
    from nimmo_ref.study.reports.writing import save_reports

    warnings = list(dict.fromkeys(text for summary in summaries for text in summary.warnings))
    if as_json:
        records = [{"study": s.study, **r} for s in summaries for t in s.tables for r in t.records]
        print(
            to_json(
                {
                    "folder": str(summaries[0].results.folder),
                    "warnings": warnings,
                    "tables": records,
                }
            )
        )
    else:
        # On a terminal, the warnings say enough about the evaluations and the set sizes.
        shown = [t for s in summaries for t in s.tables if form != "terminal" or t is not s.effort]
        show(shown, form)
    for warning in warnings:
        remark(f"warning: {warning}")
    if plots:
        remark("Drawing the plots. To leave them out, add --no-plots.")
    remark(f"The report is {save_reports(summaries, out, plots=plots, jobs=jobs)}")
