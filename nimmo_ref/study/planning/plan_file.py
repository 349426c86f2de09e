"""Reading a study's plan from a TOML file."""

import codecs
import tomllib
from pathlib import Path
from typing import Any

from nimmo_ref.core.user_code import split_target
from nimmo_ref.study.planning import notation
from nimmo_ref.study.planning.keys import check_keys, checked_text, naming

KEYS = (
    *("algorithms", "problems", "suite", "runs", "seed", "mu", "max_evals", "checkpoints"),
    *("nondominated", "indicators", "keep_populations", "jobs", "scheduler", "out"),
    *("reference", "holm"),
)


def read_plan_file(path: Path) -> dict[str, Any]:
    """Return the arguments of ``run`` and ``report`` in a file. Paths are relative to it."""
    with naming(str(path)):
        try:
            arguments = tomllib.loads(_text_of(path))
        except UnicodeDecodeError:
            raise ValueError("a plan must be saved as UTF-8 text") from None
        except tomllib.TOMLDecodeError as error:
            raise ValueError(f"this is not valid TOML: {error}") from None
        check_keys(arguments, KEYS)
        if "out" in arguments:
            arguments["out"] = path.parent / checked_text(arguments["out"], "out")
    for key in arguments.keys() & {"algorithms", "problems"}:
        items = arguments[key]
        arguments[key] = _located(
            notation.split_list(items) if isinstance(items, str) else items, path.parent
        )
    return arguments


def _text_of(path: Path) -> str:
    """Windows programs may begin a file with a byte-order mark, and PowerShell writes UTF-16."""
    is_wide = path.read_bytes().startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    return path.read_text(encoding="utf-16" if is_wide else "utf-8-sig")


def _located(item: Any, folder: Path) -> Any:
    """Put the plan's folder before each Python file that is named."""
    if isinstance(item, list):
        return [_located(part, folder) for part in item]
    if isinstance(item, dict):
        return {k: v if k in ("name", "options") else _located(v, folder) for k, v in item.items()}
    if not isinstance(item, str):
        return item
    name, rest = notation.split_name(item)
    where, _ = split_target(rest.rpartition("(")[0].strip() if rest.endswith(")") else rest)
    if not where.endswith(".py"):
        return item
    return f"{f'{name}=' if name else ''}{folder / where}{rest.removeprefix(where)}"
