"""Finding the name of a built-in problem inside the name of a file, a folder or a sheet."""

import re
from dataclasses import replace
from functools import cache, lru_cache
from typing import NamedTuple

import problems
from nimmo_ref.files.containers.tree import Contents, Leaf
from nimmo_ref.files.words import PLAIN_WORDS, RUN_WORDS, texts_in
from problems.names import simplify

# As the CEC kits call two of the paper's problems.
PAPER_SPELLINGS = {"SYM-PART-simple": "SYM-PART1", "SYM-PART-rotated": "SYM-PART2"}
SEPARATOR = r"[\W_]*"
# An ending of a problem that we do not have: IDMPM4T1_e is not IDMPM4T1.
UNKNOWN_ENDING = re.compile(r"[_-][ezl](?![A-Za-z])")
# PlatEMO names a family, and then its sizes.
FAMILY = re.compile(rf"(?<![a-z])(r?polygon(?={SEPARATOR}m\d)|mmmop{SEPARATOR}\d(?!\d))", re.I)
SIZES = re.compile(r"(?<![A-Za-z])M(\d+)_D(\d+)(?!\d)")


class Mention(NamedTuple):
    """A problem, and where a name spells it. With ``needs_proof``, only the data can confirm it."""

    problem: str
    start: int
    end: int
    needs_proof: bool = False


@cache
def name_patterns() -> list[tuple[str, re.Pattern[str]]]:
    """Return each problem's name with a pattern that forgives letter case and punctuation."""
    names = {
        *problems.NAMES,
        *(name for s in problems.SUITES for name in problems.suite(s).spellings()),
    }
    names |= {"Two-On-One-exact"}
    return [
        (name, re.compile(SEPARATOR.join(re.findall(r"[A-Za-z]+|\d+", name)), re.I))
        for name in sorted(names)
    ]


@lru_cache(maxsize=4096)
def mentions_in(text: str) -> tuple[Mention, ...]:
    """Return the ways to read a problem in a name, the most likely first.

    The longest name counts first. ``MMF11`` may also be run 1 of MMF1, but only with proof.

    >>> [(m.problem, m.needs_proof) for m in mentions_in("MyEA_MMF11")]
    [('MMF11', False), ('MMF1', True)]
    >>> [mentions_in(name)[0].problem for name in ("MMF1_1", "MMF1_e_1", "MMF1_exp1", "MMF16_l1_2")]
    ['MMF1', 'MMF1_e', 'MMF1', 'MMF16_l1']
    """
    found = []
    for name, pattern in name_patterns():
        for match in pattern.finditer(text):
            before, after = text[: match.start()], text[match.end() :]
            if (name[0].isdigit() and before[-1:].isdigit()) or UNKNOWN_ENDING.match(after):
                continue
            if name[-1].isdigit() or _ends_word(match[0], after):
                splits_number = name[-1].isdigit() and after[:1].isdigit()
                found.append(Mention(name, *match.span(), splits_number))
    found.sort(key=lambda m: (m.needs_proof, m.start - m.end, m.start))
    if not found or found[0].needs_proof:
        return (*_family_members(text), *found)
    first = found[0]
    return first, *(m._replace(needs_proof=True) for m in found[1:] if m.start == first.start)


def _ends_word(name: str, after: str) -> bool:
    """``MMF14_a`` is in ``MMF14_aRun1``, but not in ``MMF14_algA`` or ``MMF14_AGE``."""
    if not after[:1].isalpha() or (name[-1].islower() and after[0].isupper()):
        return True
    following = re.match(r"[^\W\d_]+", after)
    whole = texts_in(name[-1] + after)[0]
    is_known = (
        following and len(following[0]) > 1 and texts_in(following[0])[0] in PLAIN_WORDS | RUN_WORDS
    )
    return bool(is_known) and whole not in PLAIN_WORDS | RUN_WORDS


def _family_members(text: str) -> list[Mention]:
    """Return the problems that a name such as ``Polygon_M3_D2`` or ``MMMOP1_M2_D3`` may be."""
    if not (family := FAMILY.search(text)):
        return []
    key = simplify(family[0])
    names = [n for n in problems.NAMES if re.fullmatch(rf"\d*{key}[a-d]?", simplify(n))]
    if sizes := SIZES.search(text):
        wanted = int(sizes[1]), int(sizes[2])
        names = [n for n in names if ((p := problems.get(n)).n_obj, p.n_var) == wanted]
    return [Mention(name, *family.span(), needs_proof=True) for name in names]


def certain_mention(text: str) -> Mention | None:
    """Return the most likely problem in a name, unless it would need proof."""
    return next((mention for mention in mentions_in(text)[:1] if not mention.needs_proof), None)


def in_suite(name: str, suite: str) -> str | None:
    """Return our name of the problem that a suite means by ``name``, or None if it has none."""
    return _spellings(suite).get(name)


@cache
def _spellings(suite: str) -> dict[str, str]:
    return problems.suite(suite).spellings() | (PAPER_SPELLINGS if suite == "paper" else {})


def problem_of(leaf: Leaf) -> str | None:
    """Return the problem that a file states for a leaf, or names on the way to it."""
    for text in (*reversed(leaf.place), leaf.stated.get("problem", "")):
        if mention := certain_mention(text):
            return mention.problem
    return None


def by_problem(contents: Contents) -> dict[str | None, Contents]:
    """Split a file by the problems that it names. None has the leaves that name no problem."""
    groups: dict[str | None, list[Leaf]] = {}
    for leaf in contents.leaves:
        groups.setdefault(problem_of(leaf), []).append(leaf)
    return {name: replace(contents, leaves=leaves) for name, leaves in groups.items()} or {
        None: contents
    }
