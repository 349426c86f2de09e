"""Errors in a plan that name the key which is wrong."""

import difflib
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from nimmo_ref.study.planning.notation import split_list


@contextmanager
def naming(key: str) -> Iterator[None]:
    """Put the key before the message of any ``ValueError``."""
    try:
        yield
    except ValueError as error:
        raise ValueError(f"{key}: {error}") from error.__cause__


def check_keys(table: Mapping[str, Any], known: Collection[str]) -> None:
    """Raise ``ValueError`` for a key that is not known, and suggest the nearest."""
    for key in table:
        if key not in known:
            nearest = difflib.get_close_matches(str(key), known, n=1)
            hint = f"did you mean {nearest[0]}?" if nearest else f"the keys are {', '.join(known)}"
            raise ValueError(f"unknown key {key!r}; {hint}")


def checked_flag(value: object, key: str) -> bool:
    """Return a value that must be true or false."""
    if not isinstance(value, bool):
        raise ValueError(f"{key} must be true or false, not {value!r}")
    return value


def checked_text(value: object, key: str) -> str:
    """Return a value that must be a text, on one line and not empty."""
    if not isinstance(value, str) or not value.strip():
        raise ValueError(f"{key} must be a text that is not empty, not {value!r}")
    return "".join(c if c.isprintable() else " " for c in value).strip()


def listed(items: Any, key: str) -> list[Any]:
    """Return the items of a list, or of a text with commas, or a single item as a list."""
    if isinstance(items, str):
        items = split_list(items)
    found = list(items) if isinstance(items, Iterable) else [items]
    if not found:
        raise ValueError(f"the list of {key} is empty")
    return found


def named_tables(items: Any, key: str, kind: str) -> list[dict[str, Any]]:
    """Return a table for each algorithm or problem, with the thing itself under ``kind``.

    ``items`` is a list of things or of such tables, or it maps names to either.
    """

    def table(item: Any) -> dict[str, Any]:
        return dict(item) if isinstance(item, Mapping) else {kind: item}

    if not isinstance(items, Mapping):
        return [table(item) for item in listed(items, key)]
    if kind in items:
        return [table(items)]
    return [{"name": name} | table(item) for name, item in listed(items.items(), key)]
