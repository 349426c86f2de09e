"""``nimmo discrepancies``."""

from typing import Annotated

import typer

from nimmo_ref.cli.options import Format, InFormat


def discrepancies(
    numbers: Annotated[
        list[int] | None, typer.Argument(min=1, max=8, help="1 to 8. By default, all.")
    ] = None,
    form: InFormat = Format.terminal,
) -> None:
    """Show the evidence for the eight places where the paper's text and numbers part.

    Numbers 2, 5 and 8 make runs of their own, which takes half a minute.
    """
    from nimmo_ref.cli.terminal import show
    from nimmo_ref.paper.discrepancies import DISCREPANCIES, discrepancy_table

    show(
        [discrepancy_table(number) for number in numbers or range(1, len(DISCREPANCIES) + 1)], form
    )
