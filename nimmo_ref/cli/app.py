"""The subcommands of ``nimmo``. Each one parses its arguments, calls the library and prints.

Each imports what it calls only when it runs, so that ``nimmo --help`` answers at once.
"""

from typing import Annotated

import typer

import nimmo_ref
from nimmo_ref.cli import (
    claims,
    compare,
    discrepancies,
    listing,
    replay,
    report,
    reproduce,
    run,
    score,
    study,
    tables,
    validate,
)
from nimmo_ref.cli.options import AsJson


def list_names(as_json: AsJson = False) -> None:
    """List the built-in problems, suites, algorithms and the paper's studies."""
    listing.print_lists(as_json=as_json)


app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
app.command()(run.run)
app.command("list")(list_names)
app.command()(study.study)
app.command()(report.report)
app.command()(reproduce.reproduce)
app.command()(tables.tables)
app.command()(claims.claims)
app.command()(discrepancies.discrepancies)
app.command()(validate.validate)
app.command()(replay.replay)
app.command()(score.score)
app.command()(compare.compare)


def _show_version(asked: bool) -> None:
    if asked:
        print(f"nimmo-ref {nimmo_ref.__version__}")
        raise typer.Exit


@app.callback()
def _nimmo(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """A verified baseline for NIMMO and multi-modal multi-objective optimisation.

    The exit status is 0 if all is well, and 1 if a check has failed. It is 2 after bad input, and
    if no verdict could be reached.
    """
