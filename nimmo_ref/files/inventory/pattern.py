"""The user's own description of a layout, such as ``{algorithm}/{problem}_{run}.mat``."""

import re
from typing import NamedTuple

from nimmo_ref.files.problem_names import UNKNOWN_ENDING, in_suite, name_patterns

PIECE = re.compile(r"(\{[^{}]*\}|\*\*/|\*)")
WILDCARDS = {"**/": "(?:.*/)?", "*": "[^/]*?"}


class Match(NamedTuple):
    """What a pattern says about one file. A part that the pattern lacks is None.

    ``role`` is "x" or "f" for one file of a pair, and ``rest`` is the path without that word.
    """

    algorithm: str | None
    problem: str | None
    run: str | None
    role: str | None
    rest: str


class Pattern:
    """Matches paths below the folder, written with ``/``, without regard to letter case."""

    def __init__(self, text: str, suite: str) -> None:
        self._pieces = [p for p in PIECE.split(text.replace("\\", "/").removeprefix("./")) if p]
        for piece in self._pieces:
            is_known = re.fullmatch(r"\{(algorithm|problem|run|[^|]+\|[^|]+)\}", piece)
            if set(piece) & set("{}") and not is_known:
                raise ValueError(
                    f"--pattern knows {{algorithm}}, {{problem}}, {{run}}, a pair of words such as "
                    f"{{PS|PF}}, * and **/; not {piece!r}"
                )
        longest_first = sorted(name_patterns(), key=lambda pair: -len(pair[0]))
        if "{problem}{run}" in text:  # then MMF121 is run 21 of MMF1, if the suite has no MMF12
            longest_first.sort(key=lambda pair: in_suite(pair[0], suite) is None)
        self._names = longest_first
        self._regexes = [self._compiled(run) for run in (r"\d+", "[^/]+?")]

    def _compiled(self, run: str) -> re.Pattern[str]:
        names = "|".join(pattern.pattern for _, pattern in self._names)
        text = ""
        for k, piece in enumerate(self._pieces):
            if piece == "{problem}":
                ends = "" if self._pieces[k + 1 : k + 2] == ["{run}"] else r"(?!(?<=\d)\d)"
                text += f"(?P<problem_{k}>{names}){ends}(?!(?-i:{UNKNOWN_ENDING.pattern}))"
            elif piece in ("{algorithm}", "{run}"):
                text += f"(?P<{piece[1:-1]}_{k}>{run if piece == '{run}' else '[^/]+?'})"
            elif piece.startswith("{"):
                x, f = map(re.escape, piece[1:-1].split("|"))
                text += f"(?:(?P<x_{k}>{x})|(?P<f_{k}>{f}))"
            else:
                text += WILDCARDS.get(piece) or re.escape(piece)
        return re.compile(text, re.I)

    def match(self, path: str) -> Match | None:
        """Return what the pattern says about a path, or None if the path does not fit it."""
        found = next(filter(None, (regex.fullmatch(path) for regex in self._regexes)), None)
        if not found:
            return None
        texts: dict[str, dict[str, None]] = {}
        rest = path
        for group, text in reversed(found.groupdict().items()):
            if text is not None:
                kind = group.partition("_")[0]
                texts[kind] = {text: None} | texts.get(kind, {})
                if kind in "xf":
                    rest = rest[: found.start(group)] + rest[found.end(group) :]
        spelt = next(iter(texts.get("problem", [""])))
        return Match(
            "/".join(texts.get("algorithm", [])) or None,
            next((name for name, pattern in self._names if pattern.fullmatch(spelt)), None),
            "-".join(texts.get("run", [])) or None,
            next((role for role in "xf" if role in texts), None),
            rest.casefold(),
        )
