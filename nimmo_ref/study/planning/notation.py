"""The short way to write an algorithm with its settings, as in ``Small=NIMMO(mu=100, T=5)``."""

import ast
import re
from pathlib import Path
from typing import Any

from nimmo_ref.core.user_code import split_target

WORDS = {"true": True, "false": False, "none": None}


def split_list(text: str) -> list[str]:
    """Split a list at the commas that stand outside any brackets."""
    items, depth = [""], 0
    for character in text:
        depth += (character in "([") - (character in ")]")
        if character == "," and depth <= 0:
            items.append("")
        else:
            items[-1] += character
    return [item.strip() for item in items if item.strip()]


def split_name(text: str) -> tuple[str | None, str]:
    """Return the name before an equals sign, if there is one, and the rest."""
    match = re.fullmatch(r"([^=(]+)=(.+)", text.strip(), re.S)
    if match and Path(split_target(text.partition("(")[0].strip())[0]).is_file():
        match = None  # the equals sign is part of a path
    return (match[1].strip(), match[2].strip()) if match else (None, text.strip())


def split_settings(text: str) -> tuple[str, dict[str, Any]]:
    """Return what stands before the final brackets, and the settings inside them."""
    match = re.fullmatch(r"(.+?)\(([^()]*)\)", text, re.S)
    if not match:
        return text, {}
    settings: dict[str, Any] = {}
    for setting in split_list(match[2]):
        name, equals, value = (part.strip() for part in setting.partition("="))
        if not (equals and name.isidentifier() and value) or name in settings:
            raise ValueError(
                f"cannot read {setting!r}; write each setting once, as in NIMMO(mu=100, T=5)"
            )
        settings[name] = _value(value)
    return match[1].strip(), settings


def with_settings(name: str, settings: dict[str, Any]) -> str:
    """Write an algorithm's name with its settings."""
    texts = (f"{key}={str(v).lower() if isinstance(v, bool) else v}" for key, v in settings.items())
    return f"{name}({', '.join(texts)})" if settings else name


def _value(text: str) -> Any:
    try:
        return WORDS[text.lower()] if text.lower() in WORDS else ast.literal_eval(text)
    except (ValueError, SyntaxError):
        return text
