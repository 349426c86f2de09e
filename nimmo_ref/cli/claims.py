"""``nimmo claims``."""

from nimmo_ref.cli.options import AsJson, Format, InFormat, ResultsFolder


def claims(
    results: ResultsFolder = None, form: InFormat = Format.terminal, as_json: AsJson = False
) -> None:
    """Say which of the paper's 13 ranking trends are reproduced, and how firmly."""
    from nimmo_ref.cli.terminal import show
    from nimmo_ref.core.json_output import to_json
    from nimmo_ref.paper.claims import claims_table
    from nimmo_ref.study.results import load

    sheet = claims_table(load(results))
    if not sheet.rows:
        raise ValueError(
            f"no claim can be judged from {results}: each needs one of the studies comparison, "
            "neighbourhood, population and fitness, finished, with all entries and the 23 problems"
        )
    if as_json:
        print(to_json(sheet.records))
    else:
        show([sheet], form)
