"""Names, looked up without regard to case and punctuation."""

import re
from collections.abc import Iterable


def simplify(name: str) -> str:
    """Drop case and punctuation, but never join two numbers: 1.5 is not 15."""
    return re.sub(r"(?<!\d)[\W_]+|[\W_]+(?![\W_]*\d)", "", name.casefold())


def resolve(name: str, known: Iterable[str], kind: str) -> str:
    """Return the known spelling of ``name``, or raise an error that suggests the nearest."""
    if not isinstance(name, str):
        raise ValueError(f"the {kind} must be given by name, not as {name!r}")
    spellings = {simplify(spelling): spelling for spelling in known}
    if simplify(name) in spellings:
        return spellings[simplify(name)]
    import difflib  # only an error needs it

    if nearest := difflib.get_close_matches(simplify(name), spellings, n=1):
        raise ValueError(f"unknown {kind} {name!r}; did you mean {spellings[nearest[0]]}?")
    raise ValueError(f"unknown {kind} {name!r}; choose from {', '.join(spellings.values())}")


def size_in_name(digits: str, what: str, name: str, least: int, most: int) -> int:
    """Return the number that a name contains, such as the 7 of 7-Polygon, if it is in range."""
    if not least <= int(digits) <= most:
        raise ValueError(f"{name}: the number of {what} must be at least {least}, at most {most}")
    return int(digits)
