"""The headings of the algorithms' columns."""

from dataclasses import dataclass
from pathlib import Path

from nimmo_ref.files.inventory.keys import given_names, spelt_parts
from nimmo_ref.files.inventory.numbering import Numbered
from nimmo_ref.files.problem_names import SIZES


@dataclass
class Column:
    """The runs of one algorithm. With ``in_full``, common words are part of its name."""

    runs: list[Numbered]
    in_full: bool = False


def headings(columns: list[Column], folder: Path) -> list[str]:
    """Return the shortest kind of name that tells all the columns apart."""
    firsts = [column.runs[0] for column in columns]
    own = folder.resolve().name or str(folder)
    if len(firsts) == 1:
        return [_only_heading(firsts[0]) or own]
    pieces = [spelt_parts(run, in_full=c.in_full) for run, c in zip(firsts, columns, strict=True)]
    every = [
        list(dict.fromkeys([*p.values(), *given_names(run)]))
        for run, p in zip(firsts, pieces, strict=True)
    ]
    shared = set.intersection(*map(set, every)) if every else set()
    folders = [
        [text for part, text in p.items() if part < run.sighting.file_part]
        for run, p in zip(firsts, pieces, strict=True)
    ]
    options = (
        ["/".join(given_names(run)) for run in firsts],
        ["".join(texts[-1:]) for texts in folders],
        ["/".join(text for text in texts if text not in shared) for texts in every],
        ["/".join(texts) or own for texts in every],
    )
    for names in options:
        if all(names) and len({name.casefold() for name in names}) == len(names):
            return names
    return [f"{name} ({k})" for k, name in enumerate(options[-1], start=1)]


def _only_heading(run: Numbered) -> str | None:
    """A single algorithm is named by the pattern, by PlatEMO, or by the folder that it is in."""
    one = run.sighting
    if one.source.match:
        return one.source.match.algorithm
    if SIZES.search(one.names[one.file_part]) and (prefix := spelt_parts(run).get(one.file_part)):
        return prefix
    for in_full in (
        False,
        len(one.source.files) == 1,
    ):  # a pair may lie in folders such as PS and PF
        if names := [
            t for part, t in spelt_parts(run, in_full=in_full).items() if part < one.file_part
        ]:
            return names[-1]
    return None
