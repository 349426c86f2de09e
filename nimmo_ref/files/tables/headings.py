"""What the heading of a column says about its content."""

import re
from collections.abc import Sequence
from enum import Enum, auto
from typing import NamedTuple

from nimmo_ref.files.numbers import Cell
from nimmo_ref.files.words import INDICATOR_WORDS, PLAIN_WORDS, USUAL_NAMES, role_in, texts_in


class Kind(Enum):
    """What a column is for. Only ``DATA`` columns can hold variables or objectives."""

    DATA = auto()
    RUN = auto()
    ALGORITHM = auto()
    PROBLEM = auto()
    TIME = auto()
    INDICATOR = auto()
    BOOKKEEPING = auto()


_ID = "(id|no|num|number|idx|index|name)?"
HEADINGS = {
    Kind.RUN: f"(random)?(run|seed|trial|rep|repeat|repetition|replicat(e|ion)|execution){_ID}"
    f"|(set|exp|experiment|sim|simulation){_ID}",
    Kind.ALGORITHM: f"(alg|algo|algorithm|method|solver|optimi[sz]er|moea|variant|config){_ID}",
    Kind.PROBLEM: f"(test)?(problem|prob|function|func|benchmark|instance){_ID}|fname",
    Kind.TIME: "n?(gen|generation|iter|iteration|fes?|evals?|evaluations)",
    Kind.INDICATOR: f"(mean|std|median|1)?({'|'.join(sorted(INDICATOR_WORDS))})(mean|std|value)?",
    Kind.BOOKKEEPING: r"rank|front(no)?|crowd(ing)?(dis|distance)?|cv|(con|cons|constraints?)\d*",
}
INDEX_HEADING = r"|unnamed0\d?|index|idx|id|row"
DEFAULT = re.compile(r"(Var|V|X|Column|column_)?\d+([._]\d+)?")
MATLAB_DEFAULT = re.compile(r"Var\d+(_\d+)?")
R_DEFAULT = re.compile(r"X\d+(\.\d+)?")


class Symbols(NamedTuple):
    """The columns that a header gives to "x" and to "f", each in the order of their numbers.

    ``fault`` says what is wrong with the numbers. ``may_be_default`` is as in ``Found``.
    """

    columns: dict[str, list[int]]
    fault: str | None = None
    may_be_default: bool = False


def as_text(cell: Cell) -> str:
    """Return a heading as text, even if a sheet stores it as a number."""
    return f"{cell:.17g}" if isinstance(cell, float) else cell


def simple(heading: str) -> str:
    """Return a heading without letter case and punctuation."""
    return re.sub(r"[\W_]", "", heading.casefold())


def kind_of_column(heading: str, column: int = 1) -> Kind:
    """Return what a column is for. Only the first column, number 0, can be an index."""
    name = simple(heading)
    if column == 0 and re.fullmatch(INDEX_HEADING, name):
        return Kind.BOOKKEEPING
    return next((kind for kind, text in HEADINGS.items() if re.fullmatch(text, name)), Kind.DATA)


def symbol_of(heading: Cell) -> tuple[str, int] | None:
    """Return the role and the number of a heading such as ``x1``, ``Obj_2`` or ``f1 (kg)``."""
    bare = re.sub(r"(?<=\d)\s*[(\[].*[)\]]$", "", as_text(heading))
    match = re.fullmatch(r"(\D+)(\d+)\W*", bare)
    if not match or not PLAIN_WORDS.issuperset(texts_in(match[1])):
        return None
    role = role_in(match[1])
    return (role.symbol, int(match[2])) if role and not role.is_weak else None


def names_columns(cells: Sequence[Cell]) -> bool:
    """Say whether some cell is the heading of a variable or of an objective."""
    return any(map(symbol_of, cells))


def is_known_heading(cell: Cell) -> bool:
    """Say whether a cell names a variable or an objective, or is a program's default heading."""
    return bool(symbol_of(cell) or DEFAULT.fullmatch(as_text(cell)))


def symbols_in(headings: Sequence[str], *, is_quoted: bool) -> Symbols:
    """Find the variables and the objectives among the headings.

    MATLAB heads any table Var1, Var2, ..., and R heads any matrix X1, X2, ... and quotes them.
    Such headings count as variables only where the objectives are named too.
    """
    named = {k: found for k, heading in enumerate(headings) if (found := symbol_of(heading))}
    for symbol in "xf":  # x1 and x2 count before best_x1 and best_x2, and f1 before pf1
        own = [k for k in named if named[k][0] == symbol]
        usual = [k for k in own if _prefix(headings[k]) in USUAL_NAMES - {"ps", "pf"}]
        named = {k: found for k, found in named.items() if k in (usual or own) or k not in own}
    by_r = [k for k, heading in enumerate(headings) if R_DEFAULT.fullmatch(heading)]
    default = [k for k in named if MATLAB_DEFAULT.fullmatch(headings[k])]
    if is_quoted or any(k not in named for k in by_r):
        default += [k for k in by_r if k in named]
    others = {symbol for k, (symbol, _) in named.items() if k not in default}
    if others != {"f"} or not _counts([named[k][1] for k in default]):
        named = {k: found for k, found in named.items() if k not in default}
    columns = {}
    for symbol in "xf":
        numbered = sorted((number, k) for k, (role, number) in named.items() if role == symbol)
        if not _counts([number for number, _ in numbered]):
            fault = f"a column of {symbol} is missing or repeated in the header {list(headings)}"
            return Symbols({}, fault)
        if numbered:
            columns[symbol] = [column for _, column in numbered]
    return Symbols(columns, None, bool(named) and set(named) <= set(by_r))


def _prefix(heading: str) -> str:
    return re.split(r"\d", simple(heading), maxsplit=1)[0]


def _counts(numbers: list[int]) -> bool:
    """Say whether the numbers count up from 0 or from 1."""
    return sorted(numbers) in (list(range(len(numbers))), list(range(1, len(numbers) + 1)))
