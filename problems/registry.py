"""The one registry of built-in problems.

To add problems, write a file in ``problems/families`` and add its name to ``FAMILIES``. Names,
listing, compilation and the common tests follow from that. The file defines:

``PROBLEMS``
    A dictionary from each name to a function, without arguments, that makes the ``Benchmark``.
``OTHER_FORMS`` (optional)
    The same for problems that are not listed, such as those with corrected reference sets.
``of_any_size(name)`` (optional)
    Makes a problem whose name contains its size, or returns None for any other name.
"""

from collections.abc import Callable, Iterable, Mapping
from importlib import import_module

from problems.benchmark import CORRECTED, Benchmark
from problems.names import resolve, simplify

FAMILIES = (
    "two_on_one",
    "omni_test",
    "sym_part",
    "mmf",
    "mmf1_forms",
    "mmf_valleys",
    "mmf_spheres",
    "polygon",
    "idmp",
    "idmp_e",
    "mmmop",
)

Makers = Mapping[str, Callable[[], Benchmark]]


def merged(tables: Iterable[Makers]) -> Makers:
    """Join tables of problems, and refuse two names that differ only in case or punctuation."""
    makers, spellings = {}, dict[str, str]()
    for table in tables:
        for name, make in table.items():
            if (key := simplify(name)) in spellings:
                raise ValueError(f"the problem names {spellings[key]} and {name} are too alike")
            makers[name], spellings[key] = make, name
    return makers


_MODULES = [import_module(f"{__package__}.families.{family}") for family in FAMILIES]
_LISTED = [module.PROBLEMS for module in _MODULES]
_MAKERS = merged(_LISTED + [getattr(module, "OTHER_FORMS", {}) for module in _MODULES])
_SPELLINGS = {simplify(name): name for name in _MAKERS}

NAMES_BY_FAMILY = dict(zip(FAMILIES, map(tuple, _LISTED), strict=True))

NAMES: tuple[str, ...] = tuple(name for table in _LISTED for name in table)
"""The names of the built-in problems, family by family."""

OTHER_NAMES: tuple[str, ...] = tuple(name for name in _MAKERS if name not in NAMES)
"""The names of their other forms: corrected, exact or additive."""


def get(name: str) -> Benchmark:
    """Return a built-in problem.

    Parameters
    ----------
    name
        One of ``NAMES``; case and punctuation do not matter. There are also ``M-Polygon`` and
        ``M-RPolygon`` for any M >= 3, and ``Omni-test-Dn`` for n variables. If the official
        reference sets of a problem have a known fault, its name with the ending ``-corrected``
        gives the same function with corrected sets. ``Two-On-One-exact`` has the true Pareto set
        instead of the authors' approximation.

    Returns
    -------
    Benchmark
        A :class:`Problem` with reference sets.

    Examples
    --------
    >>> get("7 rpolygon").name, get("omni-test-d6").n_var
    ('7-RPolygon', 6)
    >>> get("SYMPRAT2")
    Traceback (most recent call last):
    ValueError: unknown problem 'SYMPRAT2'; did you mean SYM-PART2?
    """
    if isinstance(name, str):
        key = simplify(name)
        if key in _SPELLINGS:
            return _MAKERS[_SPELLINGS[key]]()
        for module in _MODULES:
            problem: Benchmark | None = getattr(module, "of_any_size", lambda _: None)(name)
            if problem is not None:
                return problem
        if plain := _SPELLINGS.get(key.removesuffix(simplify(CORRECTED))):
            raise ValueError(f"{plain} has no corrected form; use {plain} itself")
    return _MAKERS[resolve(name, _MAKERS, "problem")]()
