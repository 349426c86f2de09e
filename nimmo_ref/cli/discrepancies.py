"""``nimmo discrepancies``."""

from typing import Annotated

import typer

from nimmo_ref.cli.options import Format, InFormat


def discrepancies(
    numbers: Annotated[
        list[int] | None,
        typer.Argument(min=1, max=8, help="Which to test, 1 to 8. By default, all."),
    ] = None,
    form: InFormat = Format.terminal,
) -> None:
    """Test the eight places where we suspect that the paper's text and its numbers differ.

    Each is confirmed, refuted or undecided. Numbers 2, 5 and 8 make runs of their own, which takes
    about a minute in all.
    """
    from nimmo_ref.cli.terminal import show
    from nimmo_ref.paper.discrepancies import DISCREPANCIES, discrepancy_table

    show([discrepancy_table(number) for number in numbers or DISCREPANCIES], form)
