"""Sorting the runs of a folder into algorithms, and naming these.

What is left of a path without its problem, its run's number and its common words is the algorithm.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby
from pathlib import Path

from nimmo_ref.files.inventory import screening
from nimmo_ref.files.inventory.entries import Entry
from nimmo_ref.files.inventory.numbering import Numbered
from nimmo_ref.files.inventory.tokens import BLANK, Kind, Token, without_problems
from nimmo_ref.files.problem_names import SIZES, certain_mention
from nimmo_ref.files.words import looks_like_algorithm

Key = tuple[str, ...]
ORDINAL = re.compile(r"[a-z]|first|second|third|fourth|fifth|one|two|three|four|five", re.I)


@dataclass
class Column:
    """The runs of one algorithm. With ``in_full``, common words are part of its name."""

    runs: list[Numbered]
    in_full: bool = False


@dataclass
class Sorting:
    """The entries of the runs, scored or left out, and what the user should check."""

    entries: list[Entry] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)


def sort_into_algorithms(runs: Sequence[Numbered], folder: Path) -> Sorting:
    """Return an entry for each run. Raise ``ValueError`` where two readings remain."""
    sorting = Sorting()
    runs = _with_freely_named_runs(_without_reference_sets(runs, sorting), sorting)
    columns: list[Column] = []
    for alike in _grouped(runs, _key).values():
        kept = _without_repeats(_without_unnumbered(alike, sorting), sorting)
        if not _clash(kept):
            columns.append(Column(kept))
            continue
        for part in _grouped(kept, lambda run: _key(run, in_full=True)).values():
            if clash := _clash(part):
                first, second = (run.sighting.population.source for run in clash)
                raise ValueError(
                    f"{first} and {second} seem to be the same run, but differ. Say which files "
                    "to read with --pattern, as in '{algorithm}/{problem}_{run}.csv'"
                )
            columns.append(Column(part, in_full=True))
    for column, name in zip(columns, _headings(columns, folder), strict=True):
        sorting.entries += [
            Entry(
                run.sighting.source.files,
                name,
                run.sighting.problem,
                run.run,
                run.sighting.population,
            )
            for run in column.runs
        ]
    return sorting


def _grouped(runs: Iterable[Numbered], key: Callable[[Numbered], Key]) -> dict[Key, list[Numbered]]:
    groups = defaultdict(list)
    for run in runs:
        groups[key(run)].append(run)
    return groups


def _parts(run: Numbered, *, in_full: bool = False) -> dict[int, list[Token]]:
    """Return the tokens that tell the algorithm, by the name in which they stand."""
    telling = (token for token in run.tokens if in_full or token.kind != Kind.PLAIN)
    return {part: list(tokens) for part, tokens in groupby(telling, lambda token: token.part)}


def _given(run: Numbered) -> list[str]:
    """Return the algorithm's name from the user's pattern and from the file's content."""
    one = run.sighting
    return list(
        filter(None, [one.source.match and one.source.match.algorithm, one.population.algorithm])
    )


def _key(run: Numbered, *, in_full: bool = False) -> Key:
    """A name counts once, even if both the folder and the file have it."""
    texts = [
        "".join(token.text.lower() for token in part)
        for part in _parts(run, in_full=in_full).values()
    ]
    given = [re.sub(r"[\s_/-]", "", name.casefold()) for name in _given(run)]
    return tuple(dict.fromkeys([*texts, *given]))


def _without_reference_sets(runs: Sequence[Numbered], sorting: Sorting) -> list[Numbered]:
    """A set without a run's number may be a reference set, or a table, under any name."""
    have_numbers = {run.sighting.problem for run in runs if run.run}
    have_variables = {r.sighting.problem for r in runs if r.sighting.population.X is not None}
    kept = []
    for run in runs:
        one, doubt = run.sighting, None
        if not run.run and screening.is_reference_set(one.population, one.problem):
            sorting.entries.append(one.left_out(screening.REFERENCE_SET))
            continue
        if not (run.run or one.source.match or one.source.suspicion):
            is_odd = one.problem in have_numbers
            is_lone_front = one.population.X is None and one.problem in have_variables
            if is_odd and screening.is_on_a_grid(one.population):
                doubt = "evenly spaced points, as a reference set has"
            elif is_lone_front and (is_odd or not _key(run)):
                doubt = "only objectives, as a reference front has"
            elif is_odd and not one.is_plainly_a_population:
                doubt = "nothing to show that it is a population"
        if doubt:
            reason = f"it has no run number, and {doubt}; --pattern can include it"
            sorting.entries.append(one.left_out(reason, is_fault=True))
        else:
            kept.append(run)
    return kept


def _with_freely_named_runs(runs: list[Numbered], sorting: Sorting) -> list[Numbered]:
    """In a problem's folder, files such as a.csv and b.csv are runs; A_GA.csv is an algorithm."""

    def without_file(run: Numbered) -> Numbered:
        tokens = tuple(token for token in run.tokens if token.part != run.sighting.file_part)
        return replace(run, tokens=tokens, run=run.sighting.names[run.sighting.file_part])

    result = []
    for group in _grouped(runs, lambda run: _key(without_file(run))).values():
        names = [_spelt(run).get(run.sighting.file_part, "") for run in group]
        numbers = [(run.sighting.problem, run.run) for run in group if run.run]
        is_free = (
            len(set(map(_key, group))) > 1
            and len({(run.sighting.problem, _key(run)) for run in group}) == len(group)
            and len(set(numbers)) == len(numbers)
            and not any(
                certain_mention(run.sighting.names[run.sighting.file_part]) for run in group
            )
            and not any(
                run.sighting.population.label or run.sighting.source.suspicion for run in group
            )
            and not any(map(looks_like_algorithm, names))
        )
        if not is_free:
            result += group
            continue
        shown = " and ".join(
            list(dict.fromkeys(run.sighting.source.files[0].name for run in group))[:2]
        )
        if len(set(names)) < len(names) and not all(map(ORDINAL.fullmatch, names)):
            raise ValueError(
                f"the layout is ambiguous: {shown} may be runs or algorithms. Say which with "
                "--pattern, as in '{problem}/{run}.csv' or '{problem}/{algorithm}.csv'"
            )
        sorting.doubts.append(
            f"Took {shown} for runs of one algorithm. If they are algorithms, say so with "
            "--pattern, as in '{problem}/{algorithm}.csv'."
        )
        result += map(without_file, group)
    return result


def _without_unnumbered(runs: list[Numbered], sorting: Sorting) -> list[Numbered]:
    """Beside numbered runs, a set without a number is most likely the best or the union of them."""
    have_numbers = {run.sighting.problem for run in runs if run.run}
    kept = []
    for run in runs:
        one = run.sighting
        if run.run or one.problem not in have_numbers:
            kept.append(run)
        else:
            reason = "it has no run number, unlike the other files; --pattern can include it"
            sorting.entries.append(
                one.left_out(one.source.suspicion or reason, is_fault=not one.source.suspicion)
            )
    return kept


def _slot(run: Numbered) -> Key:
    one = run.sighting
    is_own_run = (
        one.source.match and not one.source.match.run
    )  # a pattern without {run} makes each file a run
    return one.problem, run.run or "", str(one.source.files[0]) if is_own_run else ""


def _without_repeats(runs: list[Numbered], sorting: Sorting) -> list[Numbered]:
    """Of the files of one run, keep the last generation, and the fullest copy of it."""

    def worth(run: Numbered) -> tuple[object, ...]:
        one, X = run.sighting, run.sighting.population.X
        time = float("inf") if run.time is None else run.time
        is_exact = one.source.files[0].suffix.lower() in (".mat", ".npz", ".npy")
        return not one.source.suspicion, time, 0 if X is None else len(X), is_exact

    dropped = set()
    for alike in _grouped(runs, _slot).values():
        best, *others = sorted(alike, key=worth, reverse=True)
        for run in others:
            one = run.sighting
            if one.source.suspicion and not best.sighting.source.suspicion:
                reason = one.source.suspicion
            elif run.time != best.time:
                reason = "it is an earlier generation of a run"
            elif screening.is_same_run(best.sighting.population, one.population):
                reason = "it repeats a run that another file holds"
            else:
                continue
            dropped.add(run)
            sorting.entries.append(one.left_out(reason))
    return [run for run in runs if run not in dropped]


def _clash(runs: list[Numbered]) -> list[Numbered]:
    """Return two different sets that claim to be the same run, if there are any."""
    return next((alike[:2] for alike in _grouped(runs, _slot).values() if len(alike) > 1), [])


def _spelt(run: Numbered, *, in_full: bool = False) -> dict[int, str]:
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


def _headings(columns: list[Column], folder: Path) -> list[str]:
    """Return the shortest kind of name that tells all the columns apart."""
    firsts = [column.runs[0] for column in columns]
    own = folder.resolve().name or str(folder)
    if len(firsts) == 1:
        return [_only_heading(firsts[0]) or own]
    pieces = [_spelt(run, in_full=c.in_full) for run, c in zip(firsts, columns, strict=True)]
    every = [
        list(dict.fromkeys([*p.values(), *_given(run)]))
        for run, p in zip(firsts, pieces, strict=True)
    ]
    shared = set.intersection(*map(set, every)) if every else set()
    folders = [
        [text for part, text in p.items() if part < run.sighting.file_part]
        for run, p in zip(firsts, pieces, strict=True)
    ]
    options = (
        ["/".join(_given(run)) for run in firsts],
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
    if SIZES.search(one.names[one.file_part]) and (prefix := _spelt(run).get(one.file_part)):
        return prefix
    for in_full in (
        False,
        len(one.source.files) == 1,
    ):  # a pair may lie in folders such as PS and PF
        if names := [t for part, t in _spelt(run, in_full=in_full).items() if part < one.file_part]:
            return names[-1]
    return None
