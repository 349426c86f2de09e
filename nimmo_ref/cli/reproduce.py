"""``nimmo reproduce``."""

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
from nimmo_ref.cli.report import Jobs
from nimmo_ref.cli.study import Scheduler, StudyFolder, running


def reproduce(
    study: Annotated[
        str, typer.Argument(help="nimmo, comparison, neighbourhood, population, fitness or all.")
    ] = "nimmo",
    problems: Annotated[
        str | None, typer.Option(metavar="A,B", help="Only these problems.")
    ] = None,
    entries: Annotated[str | None, typer.Option(metavar="A,B", help="Only these columns.")] = None,
    runs: Annotated[int, typer.Option(help="Runs of each column on each problem.")] = 31,
    seed: Annotated[int, typer.Option(help="The first seed.")] = 0,
    option: OwnOptions = None,
    all_members: AllMembers = False,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    out: StudyFolder = None,
    form: InFormat = Format.terminal,
    as_json: AsJson = False,
) -> None:
    """Rerun a study of the paper, and compare each mean with the printed one.

    Run the same command again to resume an interrupted study.
    """
    from nimmo_ref.cli.terminal import remark, show
    from nimmo_ref.core.json_output import to_json
    from nimmo_ref.paper.claims import ClaimsReport
    from nimmo_ref.paper.plans import plan_study
    from nimmo_ref.paper.studies import default_folder, run_plan
    from nimmo_ref.paper.tables import agreement_table, tables_of
    from nimmo_ref.report.formats import save_tables

    grid = split_names(problems), split_names(entries), runs, seed
    plan = plan_study(study, *grid, parse_options(option), not all_members)
    folder = out or default_folder(plan)
    with running(plan.study) as progress:
        results = run_plan(folder, plan, jobs, scheduler, progress)

    tables = tables_of(results)
    agreement, claims = agreement_table(tables), ClaimsReport(results)
    summaries = (claims.statements_table(), claims.claims_table(), agreement)
    save_tables([*tables, *(table for table in summaries if table.rows)], folder / "tables")
    if as_json:
        cells = [record for table in tables for record in table.records]
        summary = {"agreement": agreement.records, "claims": claims.claims_with_parts()}
        print(to_json({"folder": str(folder), "tables": cells, **summary}))
    elif form is Format.csv:
        show(tables, form)
    else:
        statements = claims.statements_table(details=form is not Format.terminal)
        show([*tables, *(table for table in (statements, agreement) if table.rows)], form)
    remark(f"The runs and the tables are in {folder}")
