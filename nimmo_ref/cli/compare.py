"""``nimmo compare``."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from nimmo_ref.cli import options as shared

if TYPE_CHECKING:
    from nimmo_ref.files.inventory import Inventory


def compare(
    folder: Annotated[
        Path, typer.Argument(metavar="DIR", help="Your result files, or a study folder.")
    ],
    name: Annotated[str | None, typer.Option(help="The heading of your column.")] = None,
    problems: Annotated[
        str | None, typer.Option(metavar="A,B", help="Only these problems.")
    ] = None,
    suite: Annotated[
        str | None,
        typer.Option(
            metavar="NAME",
            help="Compare with our runs on this suite: cec2019, cec2020, idmp, idmp_e or paper. "
            "By default a study folder's suite, or else the paper's nine algorithms.",
        ),
    ] = None,
    pattern: shared.Pattern = None,
    dry_run: shared.DryRun = False,
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Save the tables, the plots and a report there."),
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
    """Rank your runs against our stored runs. None of our algorithms has to run."""
    from nimmo_ref.cli.terminal import remark, show
    from nimmo_ref.core.json_output import to_json
    from nimmo_ref.files.types import Hints
    from nimmo_ref.files.writing import PICTURES, check_target
    from nimmo_ref.paper import comparing

    check_target(plot, "--plot", PICTURES)
    wanted = shared.split_names(problems)
    if comparing.holds_study(folder, pattern):
        if dry_run:
            raise ValueError(f"--dry-run lists result files, but {folder} is a study folder")
        comparison = comparing.compare(folder, name=name, problems=wanted, suite=suite)
    else:
        hints = Hints(columns, decimal, encoding, header, split, sheet)
        inventory = comparing.inventory_of(folder, wanted, hints, suite, pattern)
        if dry_run:
            _show_inventory(inventory, form, as_json=as_json)
            return
        if inventory.runs:
            remark("\n".join(inventory.summary()))
        comparison = comparing.compare_inventory(inventory, suite, name)
    tables = comparison.tables()
    if as_json:
        facts = {
            "names": comparison.names,
            "warnings": comparison.warnings,
            "notes": comparison.notes,
        }
        print(to_json({**facts, "tables": [r for table in tables for r in table.records]}))
    else:
        show(tables, form)
    for note in comparison.notes:
        remark(f"note: {note}")
    for warning in comparison.warnings:
        remark(f"warning: {warning}")
    if plot:
        from nimmo_ref.report.rank_plot import save_rank_plot

        save_rank_plot(plot, comparison.scores, comparison.metrics, comparison.names)
    if out:
        remark(f"The report is {comparison.save(out)}")


def _show_inventory(inventory: "Inventory", form: shared.Format, *, as_json: bool) -> None:
    from nimmo_ref.cli.terminal import remark, show
    from nimmo_ref.core.json_output import to_json
    from nimmo_ref.report.table import Cell, ReportTable

    if as_json:
        print(to_json({"warnings": inventory.warnings(), "files": inventory.records()}))
    else:
        header, rows = inventory.table()
        cells, title = [list(map(Cell, row)) for row in rows], f"The files in {inventory.folder}"
        show(
            [ReportTable("Files", title, header, cells, inventory.records(), labels=len(header))],
            form,
        )
    remark(
        "\n".join([*inventory.summary(), *(f"warning: {text}" for text in inventory.warnings())])
    )
