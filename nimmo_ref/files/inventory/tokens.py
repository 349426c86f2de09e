"""Splitting the path of a run into words and numbers, and saying what each could be."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, auto

from nimmo_ref.files import words
from nimmo_ref.files.problem_names import SIZES, Mention, certain_mention

BLANK = "\0"  # stands where a problem's name was, so that the positions stay the same
SUITE_NAME = re.compile(
    r"(?<![a-z])(cec[\W_]*(20)?(19|20)(?!\d)|(cec|idmp([\W_]e)?|mmf|mmmop|r?polygon|sym[\W_]?part)s?(?![a-z]))",
    re.I,
)
STAMP = re.compile(
    r"(?<!\d)20\d\d[-_.]?[01]\d[-_.]?[0-3]\d([-_.T ]?\d\d([-_.:h]?\d\d){1,2})?(?!\d)"  # a date
    r"|\d\d-[A-Z][a-z]{2}-20\d\d([ _]\d\d[-_.:]\d\d[-_.:]\d\d)?"  # MATLAB's datestr
    r"|(?<![^\W_])(?=\d*[a-f])(?=[a-f]*\d)[\da-f]{6,}(-[\da-f]{4,})*(?![^\W_])"  # a hash
)
SIZE_WORDS = frozenset({"n", "np", "d", "m", "mu", "dim", "popsize", "size", "maxfe", "maxfes"})
NUMBERED_ALGORITHM = re.compile(
    r".*(nsga|spea|gde|pesa|alg|algo|algorithm|method|variant|version|config|setting)|v|ver"
)
_SIDE_WORDS = words.INDICATOR_WORDS | words.LOG_WORDS | words.HISTORY_WORDS


class Kind(Enum):
    """What a token could be."""

    WORD = auto()  # part of an algorithm's name
    PLAIN = auto()  # a common word, such as "results"
    RUN = auto()  # run3, seed_42
    TIME = auto()  # gen100
    SIZE = auto()  # N200
    STAMP = auto()  # a date, a hash or a measured value
    BARE = auto()  # a number that stands alone
    GLUED = auto()  # a number at the end of an unknown word


NUMBER_KINDS = frozenset(Kind) - {Kind.WORD, Kind.PLAIN}


@dataclass(frozen=True)
class Token:
    """A word or a number. ``part`` is the index of its name in the path.

    The text from ``start`` to ``end`` includes a word that only labels a number, as in ``run3``.
    """

    kind: Kind
    text: str
    part: int
    start: int
    end: int
    follows_problem: bool = False


def without_problems(name: str, chosen: Mention | None = None) -> str:
    """Blank the problem, PlatEMO's sizes and the suite out of a name."""
    while mention := chosen or certain_mention(name):
        blank = BLANK * (mention.end - mention.start)
        name, chosen = name[: mention.start] + blank + name[mention.end :], None
    for pattern in (SIZES, SUITE_NAME):
        name = pattern.sub(lambda match: BLANK * len(match[0]), name)
    return name


def tokens_of(names: Sequence[str], chosen: Mapping[int | str, Mention]) -> list[Token]:
    """Return the tokens of a path. ``chosen`` has the problem's reading, by its name's index."""
    mentions = [chosen.get(k) or certain_mention(name) for k, name in enumerate(names)]
    problem_at = next(((k, m.start) for k, m in enumerate(mentions) if m), (-1, 0))
    return [
        Token(kind, text, k, start, end, (k, start) > problem_at)
        for k, name in enumerate(names)
        for kind, text, start, end in _pieces(
            without_problems(name, mentions[k]), k >= problem_at[0]
        )
    ]


def _pieces(name: str, may_be_log: bool) -> Iterator[tuple[Kind, str, int, int]]:
    """With ``may_be_log``, words such as "IGD" and "log" are no part of an algorithm's name."""
    if label := re.fullmatch(r"run (\S+)", name):  # as a table's run column gives it
        yield Kind.RUN, _plain_number(label[1].casefold()), 0, len(name)
        return
    pieces = [(Kind.STAMP, match[0], *match.span()) for match in STAMP.finditer(name)]
    said = words.words_in(STAMP.sub(lambda match: BLANK * len(match[0]), name))
    for before, word in zip((None, *said), said, strict=False):
        gap = name[before.end : word.start] if before else BLANK
        label_word = before.text if before and BLANK not in gap else ""
        if before and not gap and name[before.start : before.end] in ("r", "s"):
            label_word = "run"  # r3 and s42, but not the R2 of R2-EMOA
        kind = _kind(word.text, label_word, is_glued=not gap, may_be_log=may_be_log)
        start, end = word.start, word.end
        if before and kind in (Kind.RUN, Kind.TIME, Kind.SIZE):
            pieces.pop()
            start = before.start
        if name[end : end + 1] in ("+", "*", "'") and kind not in (Kind.RUN, Kind.BARE):
            end += 1  # IBEA+ is not IBEA
        pieces.append((kind, _plain_number(word.text) + name[word.end : end], start, end))
    yield from sorted(pieces, key=lambda piece: piece[2])


def _kind(word: str, label: str, *, is_glued: bool, may_be_log: bool) -> Kind:
    """``label`` is the word just before this one, if there is any."""
    if not words.is_numeral(word):
        if label in words.RUN_WORDS and len(word) == 1 and not words.role_in(word):
            return Kind.RUN  # run_a
        is_plain = word in words.PLAIN_WORDS or word in words.RUN_WORDS
        return Kind.PLAIN if is_plain or (may_be_log and word in _SIDE_WORDS) else Kind.WORD
    if label in words.RUN_WORDS:
        return Kind.RUN
    if label in words.TIME_WORDS:
        return Kind.TIME
    if "." in word:
        return Kind.STAMP if label in words.INDICATOR_WORDS | words.LOG_WORDS else Kind.WORD
    if not is_glued or label in words.PLAIN_WORDS or label in words.INDICATOR_WORDS:
        return Kind.BARE
    if label in SIZE_WORDS:
        return Kind.SIZE
    return Kind.WORD if NUMBERED_ALGORITHM.fullmatch(label) else Kind.GLUED


def _plain_number(text: str) -> str:
    return (text.lstrip("0") or "0") if text.isdecimal() else text
