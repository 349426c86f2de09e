"""The ``nimmo`` command. Each subcommand parses, calls and prints.

They import what they call only when they run, so that ``nimmo --help`` answers at once.
"""

import sys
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
from nimmo_ref.core.exits import exit_on_bad_input

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
app.command()(run.run)
app.command("list")(listing.listing)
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

    Exit status: 0 fine, 1 a check failed, 2 bad input or usage.
    """


def main() -> None:
    """Run the command line."""
    for stream in (sys.stdout, sys.stderr):  # a user's names must not break a narrow code page
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    with exit_on_bad_input():
        app(prog_name="nimmo")
