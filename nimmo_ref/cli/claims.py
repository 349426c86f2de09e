"""``nimmo claims``."""

from typing import Annotated

import typer

from nimmo_ref.cli.options import AsJson, Format, InFormat, ResultsFolder


def claims(
    results: ResultsFolder = None,
    form: InFormat = Format.terminal,
    as_json: AsJson = False,
    details: Annotated[
        bool,
        typer.Option(
            "--details",
            help="Also show the numbers behind each verdict. In CSV, give a row for each "
            "statement instead of each claim.",
        ),
    ] = False,
) -> None:
    """Say of each statement from the paper whether it holds, fails or is too close to call.

    The statements are our selection. They are judged by our large study, which has 155 runs of each
    algorithm on each problem, or by your own runs if you give --results. Nothing is run.
    """
    from nimmo_ref.cli.terminal import show
    from nimmo_ref.core.json_output import to_json
    from nimmo_ref.paper.claims import ClaimsReport
    from nimmo_ref.paper.large_study import LargeStudy
    from nimmo_ref.paper.studies import load

    report = ClaimsReport(load(results), LargeStudy() if results is None else None)
    if not report.statements:
        raise ValueError(
            f"no claim can be judged from {results}. A claim needs one of the studies comparison, "
            "neighbourhood, population and fitness, finished, with all entries and all 23 problems"
        )
    if as_json:
        print(to_json(report.claims_with_parts()))
    elif form is Format.csv and not details:
        show([report.claims_table()], form)
    else:
        show([report.statements_table(details=details or form is not Format.terminal)], form)
