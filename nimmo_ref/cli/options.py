"""Options that several subcommands take."""

import json
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer


class Format(StrEnum):
    terminal = "terminal"
    csv = "csv"
    markdown = "markdown"
    latex = "latex"


AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON document.")]
InFormat = Annotated[Format, typer.Option("--format", help="How to print the tables.")]
AllMembers = Annotated[
    bool, typer.Option("--all", help="Score all members, not only the non-dominated ones.")
]
ResultsFolder = Annotated[
    Path | None, typer.Option(metavar="DIR", help="A study folder. By default, our stored results.")
]
OwnOptions = Annotated[
    list[str] | None,
    typer.Option("--option", metavar="NAME=VALUE", help="A rival's own setting. May be repeated."),
]
Columns = Annotated[
    str | None,
    typer.Option(
        metavar="LAYOUT", help="What unnamed columns hold, such as x, f, xf, fx or x2,f2,_1."
    ),
]
Decimal = Annotated[str | None, typer.Option(metavar="MARK", help="The decimal mark: '.' or ','.")]
Encoding = Annotated[str | None, typer.Option(help="The text's encoding, such as cp1251.")]
Header = Annotated[
    bool | None, typer.Option("--header/--no-header", help="Whether the first row is a header.")
]
Split = Annotated[
    bool | None, typer.Option("--split/--no-split", help="Whether empty lines part the runs.")
]
Worksheet = Annotated[
    str | None,
    typer.Option(metavar="NAME", help="Which sheet of an .xlsx, or array of a .mat or .npz."),
]
Pattern = Annotated[
    str | None,
    typer.Option(
        metavar="TEXT",
        help="How your files are named below DIR, as in '{algorithm}/{problem}_{run}.mat'.",
    ),
]
DryRun = Annotated[
    bool,
    typer.Option("--dry-run", help="List what each file is taken for, and score nothing."),
]


def parse_options(texts: list[str] | None) -> dict[str, bool | int | float]:
    options = {}
    for text in texts or []:
        name, _, value = text.partition("=")
        try:
            options[name.strip()] = json.loads(value.lower())
        except ValueError:
            raise ValueError(
                f"--option takes NAME=VALUE with a number, true or false, not {text!r}"
            ) from None
    return options


def split_names(text: str | None) -> list[str] | None:
    return None if text is None else [name.strip() for name in text.split(",") if name.strip()]
