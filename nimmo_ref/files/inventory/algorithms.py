"""Sorting the runs of a folder into algorithms.

What is left of a path without its problem, its run's number and its common words is the algorithm.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from nimmo_ref.files.inventory.entries import Entry
from nimmo_ref.files.inventory.keys import (
    algorithm_key,
    grouped,
    run_key,
    spelt_parts,
)
from nimmo_ref.files.inventory.naming import Column, headings
from nimmo_ref.files.inventory.numbering import Numbered
from nimmo_ref.files.inventory.surplus import (
    without_reference_sets,
    without_repeats,
    without_unnumbered,
)
from nimmo_ref.files.problem_names import certain_mention
from nimmo_ref.files.words import looks_like_algorithm

ORDINAL = re.compile(r"[a-z]|first|second|third|fourth|fifth|one|two|three|four|five", re.I)


@dataclass
class Sorting:
    """The entries of the runs, scored or left out, and what the user should check."""

    entries: list[Entry] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)


def sort_into_algorithms(runs: Sequence[Numbered], folder: Path) -> Sorting:
    """Return an entry for each run. Raise ``ValueError`` where two readings remain."""
    sorting = Sorting()
    runs = _with_freely_named_runs(without_reference_sets(runs, sorting.entries), sorting)
    columns: list[Column] = []
    for alike in grouped(runs, algorithm_key).values():
        kept = without_repeats(without_unnumbered(alike, sorting.entries), sorting.entries)
        if not _clash(kept):
            columns.append(Column(kept))
            continue
        for part in grouped(kept, lambda run: algorithm_key(run, in_full=True)).values():
            if clash := _clash(part):
                first, second = (run.sighting.population.source for run in clash)
                raise ValueError(
                    f"{first} and {second} seem to be the same run, but differ. Say which files "
                    "to read with --pattern, as in '{algorithm}/{problem}_{run}.csv'"
                )
            columns.append(Column(part, in_full=True))
    for column, name in zip(columns, headings(columns, folder), strict=True):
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


def _with_freely_named_runs(runs: list[Numbered], sorting: Sorting) -> list[Numbered]:
    """In a problem's folder, files such as a.csv and b.csv are runs; A_GA.csv is an algorithm."""

    def without_file(run: Numbered) -> Numbered:
        tokens = tuple(token for token in run.tokens if token.part != run.sighting.file_part)
        return replace(run, tokens=tokens, run=run.sighting.names[run.sighting.file_part])

    result = []
    for group in grouped(runs, lambda run: algorithm_key(without_file(run))).values():
        names = [spelt_parts(run).get(run.sighting.file_part, "") for run in group]
        numbers = [(run.sighting.problem, run.run) for run in group if run.run]
        is_free = (
            len(set(map(algorithm_key, group))) > 1
            and len({(run.sighting.problem, algorithm_key(run)) for run in group}) == len(group)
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


def _clash(runs: list[Numbered]) -> list[Numbered]:
    """Return two different sets that claim to be the same run, if there are any."""
    return next((alike[:2] for alike in grouped(runs, run_key).values() if len(alike) > 1), [])
