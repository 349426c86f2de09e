"""``nimmo reproduce``."""

from pathlib import Path
from typing import Annotated

import typer

from nimmo_ref.cli.options import (
    AllMembers,
    AsJson,
    Format,
    InFormat,
    OwnOptions,
    parse_options,
    split_names,
)
from nimmo_ref.core.exits import FAILED, INTERRUPTED


def reproduce(
    study: Annotated[
        str, typer.Argument(help="nimmo, comparison, neighbourhood, population, fitness or all.")
    ] = "nimmo",
    problems: Annotated[
        str | None, typer.Option(metavar="A,B", help="Only these problems.")
    ] = None,
    entries: Annotated[str | None, typer.Option(metavar="A,B", help="Only these columns.")] = None,
    runs: Annotated[int, typer.Option(help="Runs for each cell.")] = 31,
    seed: Annotated[int, typer.Option(help="The first seed.")] = 0,
    option: OwnOptions = None,
    all_members: AllMembers = False,
    jobs: Annotated[
        int | None, typer.Option(help="Processes. By default, one for each core.")
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on a Dask cluster.")
    ] = None,
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="The study folder, if not under nimmo-results."),
    ] = None,
    form: InFormat = Format.terminal,
    as_json: AsJson = False,
) -> None:
    """Rerun a study of the paper, and compare each mean with the printed one.

    The same command goes on with an interrupted study.
    """
    from nimmo_ref.cli.terminal import progress_bar, remark, show
    from nimmo_ref.core.json_output import to_json
    from nimmo_ref.paper.claims import claims_table
    from nimmo_ref.paper.tables import agreement_table, tables_of
    from nimmo_ref.report.score_tables import save_tables
    from nimmo_ref.study.plan import plan_study
    from nimmo_ref.study.runner import RunsFailed, default_folder, fill

    grid = split_names(problems), split_names(entries), runs, seed
    plan = plan_study(study, *grid, parse_options(option), not all_members)
    folder = out or default_folder(plan)
    try:
        with progress_bar(plan.study) as progress:
            results = fill(folder, plan, jobs, scheduler, progress)
    except RunsFailed as error:
        remark(f"error: {error}")
        raise typer.Exit(FAILED) from None
    except (KeyboardInterrupt, OSError) as error:
        if (folder / "runs.csv").is_file():
            remark(
                f"Stopped. The finished runs are in {folder}; the same command goes on from there."
            )
        raise (error if isinstance(error, OSError) else typer.Exit(INTERRUPTED)) from None

    tables = tables_of(results)
    agreement, claims = agreement_table(tables), claims_table(results)
    sheets = [*tables, *(sheet for sheet in (claims, agreement) if sheet.rows)]
    save_tables(sheets, folder / "tables")
    if as_json:
        cells = [record for sheet in tables for record in sheet.records]
        summary = {"agreement": agreement.records, "claims": claims.records}
        print(to_json({"folder": str(folder), "tables": cells, **summary}))
    else:
        show(tables if form is Format.csv else sheets, form)
    remark(f"The runs and the tables are in {folder}")
