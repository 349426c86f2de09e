"""``nimmo replay``."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from nimmo_ref.cli import options as shared
from nimmo_ref.core.exits import BAD_INPUT, FAILED


def replay(
    log: Annotated[
        Path,
        typer.Argument(help="Every evaluated point in its order, the first population included."),
    ],
    problem: Annotated[str, typer.Option(help="A built-in problem, or file.py:name.")],
    final: Annotated[
        Path | None,
        typer.Argument(
            help="The final population. Leave it out if LOG is a .mat or .npz with both."
        ),
    ] = None,
    mu: Annotated[
        int | None, typer.Option(help="The population size. By default, the size of FINAL.")
    ] = None,
    T: Annotated[
        int | None, typer.Option("-T", "--T", help="The number of neighbours. By default, 0.1 mu.")
    ] = None,
    kappa: Annotated[float, typer.Option(help="The scale factor of the fitness.")] = 0.05,
    as_json: shared.AsJson = False,
    columns: shared.Columns = None,
    decimal: shared.Decimal = None,
    encoding: shared.Encoding = None,
    header: shared.Header = None,
    sheet: shared.Worksheet = None,
) -> None:
    """Check the selection of one finished run, from its saved points.

    FILE:NAME chooses an array of a .mat or .npz file, or a sheet of a workbook. The exit status is
    0 if the run replays, 1 if it does not, and 2 if that cannot be decided.
    """
    from nimmo_ref.conformance.replay.from_files import replay_files
    from nimmo_ref.core.json_output import to_json
    from nimmo_ref.core.user_code import load_problem, user_errors
    from nimmo_ref.files.types import Hints

    chosen, hints = load_problem(problem), Hints(columns, decimal, encoding, header, False, sheet)
    with user_errors(f"evaluating {chosen.name}"):
        verdict = replay_files(log, final, chosen, mu, T, kappa, hints)
    status = verdict.status
    print(to_json(asdict(verdict)) if as_json else f"{status.upper()}: {verdict.explanation()}")
    if status != "passed":
        raise typer.Exit(FAILED if status == "failed" else BAD_INPUT)
