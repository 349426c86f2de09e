"""The keys by which runs are grouped: one for the algorithm, and one for the run."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable
from itertools import groupby

from nimmo_ref.files.inventory.numbering import Numbered
from nimmo_ref.files.inventory.tokens import BLANK, Kind, Token, without_problems

Key = tuple[str, ...]


def grouped(runs: Iterable[Numbered], key: Callable[[Numbered], Key]) -> dict[Key, list[Numbered]]:
    """Return the runs that have each key, in their order."""
    groups = defaultdict(list)
    for run in runs:
        groups[key(run)].append(run)
    return groups


def _parts(run: Numbered, *, in_full: bool = False) -> dict[int, list[Token]]:
    """Return the tokens that tell the algorithm, by the name in which they stand."""
    telling = (token for token in run.tokens if in_full or token.kind != Kind.PLAIN)
    return {part: list(tokens) for part, tokens in groupby(telling, lambda token: token.part)}


def given_names(run: Numbered) -> list[str]:
    """Return the algorithm's name from the user's pattern and from the file's content."""
    one = run.sighting
    return list(
        filter(None, [one.source.match and one.source.match.algorithm, one.population.algorithm])
    )


def algorithm_key(run: Numbered, *, in_full: bool = False) -> Key:
    """Return what tells a run's algorithm. With ``in_full``, common words count too.

    A name counts once, even if both the folder and the file have it.
    """
    texts = [
        "".join(token.text.lower() for token in part)
        for part in _parts(run, in_full=in_full).values()
    ]
    given = [re.sub(r"[\s_/-]", "", name.casefold()) for name in given_names(run)]
    return tuple(dict.fromkeys([*texts, *given]))


def run_key(run: Numbered) -> Key:
    """Return what tells a run from the others of its algorithm."""
    one = run.sighting
    is_own_run = (
        one.source.match and not one.source.match.run
    )  # a pattern without {run} makes each file a run
    return one.problem, run.run or "", str(one.source.files[0]) if is_own_run else ""


def spelt_parts(run: Numbered, *, in_full: bool = False) -> dict[int, str]:
    """Return the telling piece of each name, as the user spelt it."""
    one, pieces = run.sighting, {}
    for part, tokens in _parts(run, in_full=in_full).items():
        name = one.names[part]
        removed = [t for t in one.tokens if t.part == part and t not in run.tokens]
        text = without_problems(name)
        if part < one.file_part and text == name and not removed:
            pieces[part] = name
            continue
        for token in removed:
            text = text[: token.start] + BLANK * (token.end - token.start) + text[token.end :]
        pieces[part] = re.sub(rf"[\W_]*{BLANK}[\W_]*", "_", text[tokens[0].start : tokens[-1].end])
    return pieces
