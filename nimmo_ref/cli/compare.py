"""``nimmo compare``."""

from pathlib import Path
from typing import Annotated

import typer

from nimmo_ref.cli import options as shared


def compare(
    folder: Annotated[
        Path, typer.Argument(metavar="DIR", help="Your result files, or a study folder.")
    ],
    name: Annotated[str | None, typer.Option(help="The heading of your column.")] = None,
    problems: Annotated[
        str | None, typer.Option(metavar="A,B", help="Only these problems.")
    ] = None,
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Save the tables, the plot and a report there."),
    ] = None,
    plot: Annotated[
        Path | None, typer.Option(help="Draw the ranks into a .png, .pdf or .svg.")
    ] = None,
    form: shared.InFormat = shared.Format.terminal,
    as_json: shared.AsJson = False,
    columns: shared.Columns = None,
    decimal: shared.Decimal = None,
    encoding: shared.Encoding = None,
    header: shared.Header = None,
    split: shared.Split = None,
    sheet: shared.Worksheet = None,
) -> None:
    """Rank your runs against our stored runs of the paper's nine algorithms."""
    from nimmo_ref import study
    from nimmo_ref.cli.terminal import remark, show
    from nimmo_ref.core.json_output import to_json
    from nimmo_ref.files.types import Hints
    from nimmo_ref.files.writing import PICTURES, check_target

    check_target(plot, "--plot", PICTURES)
    hints = Hints(columns, decimal, encoding, header, split, sheet)
    comparison = study.compare(
        folder, name=name, problems=shared.split_names(problems), hints=hints
    )
    sheets = comparison.tables()
    if as_json:
        records = [record for sheet in sheets for record in sheet.records]
        print(
            to_json({"names": comparison.names, "warnings": comparison.warnings, "tables": records})
        )
    else:
        show(sheets, form)
    for warning in comparison.warnings:
        remark(f"warning: {warning}")
    if plot:
        from nimmo_ref.report.rank_plot import save_rank_plot

        save_rank_plot(plot, comparison.scores, comparison.metrics, comparison.names)
    if out:
        remark(f"The report is {comparison.save(out)}")
