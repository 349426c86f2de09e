"""The built-in problems, by name."""

import re
from collections.abc import Callable
from functools import partial

from problems.families.mmf import mmf
from problems.families.omni_test import omni_test
from problems.families.polygon import polygon
from problems.families.sym_part import sym_part
from problems.families.two_on_one import two_on_one
from problems.names import resolve, simplify
from problems.problem import Problem

MAX_N_OBJ = 1000
MAX_N_VAR = 10_000

_PAPER: dict[str, Callable[[], Problem]] = {
    "Two-On-One": two_on_one,
    "Omni-test": omni_test,
    **{f"SYM-PART{number}": partial(sym_part, number) for number in (1, 2, 3)},
    **{f"MMF{number}": partial(mmf, number) for number in range(1, 9)},
    **{
        f"{n_obj}-{family}": partial(polygon, n_obj, rotated=family == "RPolygon")
        for family in ("Polygon", "RPolygon")
        for n_obj in (3, 5, 8, 10, 15)
    },
}
_NAMED: dict[str, Callable[[], Problem]] = {
    **_PAPER,
    "Two-On-One-exact": partial(two_on_one, exact=True),
}

PAPER: tuple[str, ...] = tuple(_PAPER)
"""The paper's 23 instances, spelt and ordered as in its tables."""


def get(name: str) -> Problem:
    """Return a built-in problem. Case and punctuation are forgiven.

    Besides the names in ``PAPER`` there are ``M-Polygon`` and ``M-RPolygon`` for any M >= 3,
    ``Omni-test-Dn`` for n variables, and ``Two-On-One-exact``, whose reference sets come from the
    true Pareto set instead of the authors' approximation.

    >>> get("7 rpolygon").name, get("omni-test-d6").n_var
    ('7-RPolygon', 6)
    >>> get("SYMPRAT2")
    Traceback (most recent call last):
    ValueError: unknown problem 'SYMPRAT2'; did you mean SYM-PART2?
    """
    key = simplify(name) if isinstance(name, str) else ""
    if match := re.fullmatch(r"(\d+)(r?)polygon", key):
        n_obj = _size(match[1], "objectives", name, 3, MAX_N_OBJ)
        return polygon(n_obj, rotated=bool(match[2]))
    if match := re.fullmatch(r"omnitestd?(\d+)", key):
        return omni_test(_size(match[1], "variables", name, 1, MAX_N_VAR))
    return _NAMED[resolve(name, _NAMED, "problem")]()


def _size(digits: str, what: str, name: str, least: int, most: int) -> int:
    if not least <= int(digits) <= most:
        raise ValueError(f"{name}: the number of {what} must be at least {least}, at most {most}")
    return int(digits)
