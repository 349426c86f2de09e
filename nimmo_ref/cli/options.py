"""Options that several subcommands take."""

import json
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer


class Format(StrEnum):
    """The values of ``--format``."""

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
    typer.Option(
        "--option", metavar="NAME=VALUE", help="A setting of the algorithm. May be repeated."
    ),
]
Columns = Annotated[
    str | None,
    typer.Option(
        metavar="LAYOUT",
        help="What unnamed columns hold: x (variables), f (objectives), xf or fx. "
        "A letter may have a count, _ skips columns, and r numbers the runs, as in r,x2,f2,_1.",
    ),
]
Decimal = Annotated[str | None, typer.Option(metavar="MARK", help="The decimal mark: '.' or ','.")]
Encoding = Annotated[str | None, typer.Option(help="The text's encoding, such as cp1251.")]
Header = Annotated[
    bool | None, typer.Option("--header/--no-header", help="Whether the first row is a header.")
]
Split = Annotated[
    bool | None, typer.Option("--split/--no-split", help="Whether empty lines separate the runs.")
]
Worksheet = Annotated[
    str | None,
    typer.Option(
        metavar="NAME",
        help="Which sheets of an .xlsx file, or arrays of a .mat, .npz or JSON file, to read. "
        "Commas separate names, and * stands for any text.",
    ),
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
    """Return the settings that repeated ``--option NAME=VALUE`` flags give."""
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
    """Return the names in a flag's value, which commas separate, or None without the flag."""
    return None if text is None else [name.strip() for name in text.split(",") if name.strip()]
