"""``nimmo tables``."""

from pathlib import Path
from typing import Annotated

import typer

from nimmo_ref.cli.options import AsJson, Format, InFormat, ResultsFolder


def tables(
    numbers: Annotated[
        list[str] | None, typer.Argument(help="1 to 7, S.1 to S.9, or agreement. By default, all.")
    ] = None,
    results: ResultsFolder = None,
    form: InFormat = Format.terminal,
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Save them there in all three formats instead."),
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Show the paper's tables, ours beside the printed, without running anything."""
    from nimmo_ref.cli.terminal import remark, show
    from nimmo_ref.core.json_output import to_json
    from nimmo_ref.paper.studies import load
    from nimmo_ref.paper.tables import agreement_table, tables_of
    from nimmo_ref.report.formats import save_tables
    from problems.names import resolve

    sheets = tables_of(load(results))
    known = {
        sheet.name.removeprefix("Table "): sheet for sheet in [*sheets, agreement_table(sheets)]
    }
    if numbers:
        sheets = [known[resolve(number, known, "table")] for number in numbers]
    if out:
        save_tables(sheets, out)
        remark(f"The tables are in {out}")
    elif as_json:
        print(to_json([record for sheet in sheets for record in sheet.records]))
    else:
        show(sheets, form)
