"""``nimmo tables``."""

from pathlib import Path
from typing import Annotated

import typer

from nimmo_ref.cli.options import AsJson, Format, InFormat, ResultsFolder


def tables(
    numbers: Annotated[
        list[str] | None,
        typer.Argument(
            help="The paper's tables 1 to 7 and S.1 to S.9; by default all of them. `agreement` "
            "counts the cells that agree, `misses` says which differ systematically, and "
            "`published` compares our runs with the means in later papers."
        ),
    ] = None,
    results: ResultsFolder = None,
    form: InFormat = Format.terminal,
    out: Annotated[
        Path | None,
        typer.Option(
            metavar="DIR", help="Save the tables in this folder, as CSV, Markdown and LaTeX."
        ),
    ] = None,
    as_json: AsJson = False,
    large: Annotated[
        bool,
        typer.Option("--large", help="Use our large study, with 155 runs for each cell, not 31."),
    ] = False,
) -> None:
    """Show the paper's tables, with our numbers beside the printed ones. Nothing is run."""
    from nimmo_ref.cli.terminal import remark, show
    from nimmo_ref.core.json_output import to_json
    from nimmo_ref.paper.large_study import LargeStudy
    from nimmo_ref.paper.misses import misses_table
    from nimmo_ref.paper.studies import load
    from nimmo_ref.paper.tables import agreement_table, tables_of
    from nimmo_ref.report.formats import save_tables
    from nimmo_ref.report.table import ReportTable
    from problems.names import resolve

    if large and results is not None:
        raise ValueError("--large and --results both choose the runs; give only one of them")
    chosen = tables_of(LargeStudy() if large else load(results))
    if not chosen:
        raise ValueError(
            f"{results} holds none of the paper's studies; `nimmo reproduce` makes such a folder"
        )
    known = {
        table.name.removeprefix("Table "): table for table in [*chosen, agreement_table(chosen)]
    }

    def find(number: str) -> list[ReportTable]:
        name = resolve(number, [*known, "Misses", "Published"], "table")
        if name in known:
            return [known[name]]
        if results is not None:
            raise ValueError(
                f"the table `{name.lower()}` is about our own runs; leave out --results"
            )
        if name == "Misses":
            return [misses_table(load(), LargeStudy())]
        from nimmo_ref.paper.published import published_tables

        return published_tables()

    if numbers:
        chosen = [table for number in numbers for table in find(number)]
    if out:
        save_tables(chosen, out)
        remark(f"The tables are in {out}")
    elif as_json:
        print(to_json([record for table in chosen for record in table.records]))
    else:
        show(chosen, form)
