"""What the words in the name of a file, a folder, a sheet, an array or a column mean."""

import re
from functools import lru_cache
from typing import NamedTuple


def _set(text: str) -> frozenset[str]:
    return frozenset(text.split())


# A role is "x" for variables or "f" for objectives. A weak word gives its role only beside a
# partner, since `pop` alone may hold anything.
ROLE_WORDS = {
    "x": _set("x xs ps var vars variable variables dec decs decision decisions chrom")
    | _set("pos position positions"),
    "f": _set("f fs fx pf fun obj objs objv objective objectives front fronts fval fvals")
    | _set("fit fitness cost costs"),
}
WEAK_ROLE_WORDS = {
    "x": _set("pop pops population populations set sets sol sols solution solutions individuals"),
    "f": _set("y val vals value values score scores"),
}
# Where several names give one role, these count first.
USUAL_NAMES = _set("""
    x ps var vars variable variables dec decs decision decisionvariable popdec
    f pf fun obj objs objective objectives popobj
""")
# These say nothing about the algorithm.
FILLERS = _set("""
    result results res data output outputs out final last end best median worst all merged combined
    pareto opt optimal archive nd nondominated pspf space save saved file sheet matrix mat csv txt
    problem problems workspace experiment experiments runs on of for st rd th
""")
RUN_WORDS = _set("run seed trial rep repeat repetition replicate replication batch job task")
TIME_WORDS = _set("gen generation iter iteration fe fes nfe eval evals evaluations snapshot")
HISTORY_WORDS = _set("history hist trace gens generations snapshots")
SURE_REFERENCE_WORDS = _set("reference references ref true truth")
REFERENCE_WORDS = SURE_REFERENCE_WORDS | _set("real known theoretical ideal exact")
INITIAL_WORDS = _set("init initial")
INDICATOR_WORDS = _set("""
    igd igdx igdf igdm igdplus gd hv rhv hypervolume psp rpsp cr spread spacing epsilon
    indicator indicators metric metrics perf performance
""")
LOG_WORDS = _set("""
    log logs summary stats statistics time times runtime timing convergence conv curve curves plot
    progress params parameters config settings options readme notes bounds slurm nohup stdout stderr
""")

# Words that tell neither two algorithms nor two runs apart.
PLAIN_WORDS = FILLERS.union(*ROLE_WORDS.values(), *WEAK_ROLE_WORDS.values())
_KNOWN = PLAIN_WORDS.union(
    RUN_WORDS, TIME_WORDS, HISTORY_WORDS, REFERENCE_WORDS, INITIAL_WORDS, INDICATOR_WORDS, LOG_WORDS
)
_LONGEST_COMPOUND = 40
_NAMES_OF_SETS = _set("ps pf front fronts")  # in `front_x`, the other word gives the role


class Word(NamedTuple):
    """A word in lower case, or a number, and its place in a name."""

    text: str
    start: int
    end: int


class Role(NamedTuple):
    """What a name says that a matrix holds: ``symbol`` is "x" or "f"."""

    symbol: str
    is_weak: bool = False


@lru_cache(maxsize=4096)
def words_in(name: str) -> tuple[Word, ...]:
    """Split a name into words and numbers, even where separators are missing.

    >>> [word.text for word in words_in("MyEA_PSdata3")], words_in("MyEArun2")[1].text
    (['myea', 'ps', 'data', '3'], 'run')
    """
    words = []
    for match in re.finditer(r"[^\W\d_]+|\d+(?:\.\d+)?", name):
        text, start = match[0].lower(), match.start()
        if text in INDICATOR_WORDS and _is_hyphenated_name(name, match):
            text = text.upper()  # which is none of the known words
        for piece in _compound(text) or _with_ending_split(match[0]) or (text,):
            words.append(Word(piece, start, start + len(piece)))
            start += len(piece)
    return tuple(words)


def _is_hyphenated_name(name: str, word: re.Match[str]) -> bool:
    """Find the IGD of ``MaOEA-IGD_MMF1``, which belongs to the name of an algorithm."""
    neighbours = (
        re.search(r"([A-Za-z]+)-$", name[: word.start()]),
        re.match(r"-([A-Za-z]+)(?![A-Za-z\d])", name[word.end() :]),
    )
    is_set_apart = "_" in name
    return is_set_apart and any(other and not _compound(other[1].lower()) for other in neighbours)


def _with_ending_split(word: str) -> tuple[str, ...]:
    """Split a known ending off an unknown word, as in MyEArun, MyEAPS and MyEAObj."""
    match = re.fullmatch(r"(.{2,})((?i:run|seed|trial)|PS|PF|Dec|Obj|Var|Fun)", word)
    return (match[1].lower(), match[2].lower()) if match else ()


def texts_in(*names: str) -> list[str]:
    """Return the words and numbers of several names, in their order."""
    return [word.text for name in names for word in words_in(name)]


@lru_cache(maxsize=4096)
def _compound(text: str) -> tuple[str, ...]:
    """Return the known words of which the text is made, or nothing if there are no such words."""
    if text in _KNOWN:
        return (text,)
    for cut in range(len(text) - 1, 0, -1) if len(text) <= _LONGEST_COMPOUND else ():
        if text[:cut] in _KNOWN and (rest := _compound(text[cut:])):
            return (text[:cut], *rest)
    return ()


def role_in(name: str) -> Role | None:
    """Return the role that a name gives, if it gives exactly one.

    >>> role_in("PopObj"), role_in("final_pop"), role_in("PSPF")
    (Role(symbol='f', is_weak=False), Role(symbol='x', is_weak=True), None)
    """
    words = set(texts_in(name))
    for said, table in (
        (words - _NAMES_OF_SETS, ROLE_WORDS),
        (words, ROLE_WORDS),
        (words, WEAK_ROLE_WORDS),
    ):
        if symbols := [symbol for symbol, telling in table.items() if said & telling]:
            return Role(symbols[0], table is WEAK_ROLE_WORDS) if len(symbols) == 1 else None
    return None


def role_in_path(*names: str) -> Role | None:
    """Return the role of the innermost name that gives one. Strong words count first."""
    roles = [role for name in reversed(names) if (role := role_in(name))]
    return min(roles, key=lambda role: role.is_weak, default=None)


def is_numeral(word: str) -> bool:
    """Say whether one of the results of ``words_in`` is a number."""
    return word[0].isdigit()


_ALGORITHM_NAME = re.compile(
    r"(?i:alg|method|baseline|propos|ours|mine|nimmo|nsga|moea|spea|ibea|omni|pso|random|(ea|ga)\b)"
    r"|[A-Z].*[A-Z]"
)


def looks_like_algorithm(name: str) -> bool:
    """Say whether a name is an acronym, or holds a word that names of algorithms often hold."""
    return bool(_ALGORITHM_NAME.search(name))
