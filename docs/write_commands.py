"""Write the page of commands from their own help: ``python docs/write_commands.py``."""

import inspect
from pathlib import Path
from typing import Any

import typer

from nimmo_ref.cli.app import app

INTRODUCTION = """\
# Commands

This page holds the same text as `nimmo COMMAND --help`. `python -m nimmo_ref` is the same as
`nimmo`. Results go to standard output, and progress and remarks go to standard error.

| Exit status | Meaning |
|--:|---|
| 0 | All is well |
| 1 | A check or a run has failed |
| 2 | The input or the usage was wrong, or no verdict could be reached |
| 130 | Ctrl-C has stopped the command |

The paper's figures have [commands of their own](reproduce.md), such as `python -m figures.fig2`.
"""


def page() -> str:
    """Return the whole page as Markdown."""
    commands = vars(typer.main.get_command(app))["commands"]
    return "\n".join([INTRODUCTION, *(_section(*item) for item in commands.items())])


def _section(name: str, command: Any) -> str:
    heading = f"## nimmo {name}\n\n{inspect.cleandoc(command.help)}\n\n"
    rows = "".join(map(_row, command.params))
    return f"{heading}| Argument | Meaning | Default |\n|---|---|---|\n{rows}"


def _row(parameter: Any) -> str:
    if parameter.param_type_name == "argument":
        usage = parameter.metavar or parameter.name.upper()
    else:
        value = "" if parameter.is_flag else f" {parameter.metavar or 'VALUE'}"
        usage = ", ".join(parameter.opts + parameter.secondary_opts) + value
    is_unset = parameter.default is None or parameter.default is False
    default = "" if is_unset else f"`{parameter.default}`"
    meaning = (parameter.help or "").replace("|", "\\|").replace("*", "\\*")
    return f"| `{usage}` | {meaning} | {default} |\n"


if __name__ == "__main__":
    Path(__file__).with_name("commands.md").write_text(page(), encoding="utf-8")
