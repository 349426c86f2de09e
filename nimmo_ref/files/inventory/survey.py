"""Taking the inventory of a folder."""

import os
from collections.abc import Collection, Iterator
from pathlib import Path

import problems as built_in
from nimmo_ref.files.columns import parse_layout
from nimmo_ref.files.inventory import screening
from nimmo_ref.files.inventory.algorithms import sort_into_algorithms
from nimmo_ref.files.inventory.entries import Entry, Inventory
from nimmo_ref.files.inventory.listing import files_below, natural_order
from nimmo_ref.files.inventory.numbering import numbered
from nimmo_ref.files.inventory.pattern import Match, Pattern
from nimmo_ref.files.inventory.reader import Reader
from nimmo_ref.files.inventory.sightings import Sighting, Source
from nimmo_ref.files.inventory.suites import clashing_names, suggested_suites
from nimmo_ref.files.pairs import file_pairs, names_of
from nimmo_ref.files.problem_names import certain_mention
from nimmo_ref.files.types import Hints


def take_inventory(
    folder: str | os.PathLike[str],
    *,
    hints: Hints | None = None,
    pattern: str | None = None,
    suite: str | None = None,
    problems: Collection[str] | None = None,
) -> Inventory:
    """Find out which algorithm, problem and run each file of a folder is, and read the runs.

    A file that is no run, or that cannot be used, gets an entry with the reason.

    Parameters
    ----------
    folder
        The folder. All folders below it are searched too.
    hints
        Settings for files that can be read in more than one way.
    pattern
        The layout, such as ``"{algorithm}/{problem}_{run}.mat"``. By default it is detected.
    suite
        The suite whose problems are looked for, with its meanings of their names. The default is
        ``"paper"``.
    problems
        Read only the runs on these problems, named as in the suite's ``problems``.

    Returns
    -------
    Inventory
        An entry for each run, and for everything that was left out.

    Raises
    ------
    ValueError
        If the layout can be read in two ways. The message names the flag that settles it.
    """
    folder, hints, suite = Path(folder), hints or Hints(), built_in.suite(suite or "paper").name
    if hints.columns:
        parse_layout(hints.columns)
    reader = Reader(hints, suite, problems)
    found: list[Sighting | Entry] = []
    for source in _sources(folder, None if pattern is None else Pattern(pattern, suite)):
        found += [source] if isinstance(source, Entry) else reader.read(source)
    if clash := clashing_names(reader.spelt, suite):
        raise ValueError(
            f"{folder} has runs on both {clash[0]} and {clash[1]}, which are one problem in "
            f"{suite}; they are two with --suite cec2020"
        )
    sorting = sort_into_algorithms(numbered([f for f in found if isinstance(f, Sighting)]), folder)
    entries = [*sorting.entries, *(entry for entry in found if isinstance(entry, Entry))]
    entries.sort(key=lambda entry: natural_order(entry.files[0]))
    top = folder.resolve().name
    paths = [f"{top}/{entry.files[0].relative_to(folder)}" for entry in entries if entry.problem]
    suggested = suggested_suites(reader.spelt, suite, paths)
    return Inventory(folder, suite, tuple(entries), suggested, tuple(sorting.doubts))


def _sources(folder: Path, pattern: Pattern | None) -> Iterator[Source | Entry]:
    """Yield each file or pair that may hold runs, and an entry for each of the other files."""
    files = files_below(folder)
    matches = {f: pattern.match(f.relative_to(folder).as_posix()) for f in files} if pattern else {}
    of_jmetal = {file.parent for file in files if _is_jmetal_run(file, folder)}
    candidates = []
    for file in files:
        if reason := _reason(file, folder, matches.get(file), file.parent in of_jmetal):
            yield Entry((file,), left_out=reason)
        else:
            candidates.append(file)
    pairs = _pairs_by_pattern(matches) or file_pairs(candidates, folder)
    partners = set(pairs.values())
    for file in (file for file in candidates if file not in partners):
        both = (file, pairs[file]) if file in pairs else (file,)
        match = next(filter(None, map(matches.get, both)), None)
        if pattern and not match:
            yield Entry(both, left_out="it does not match --pattern")
        elif not pattern and len(both) == 1 and _is_named_as_front(file):
            yield Entry(both, left_out=screening.REFERENCE_SET)
        else:
            yield Source(both, folder, match)


def _is_jmetal_run(file: Path, folder: Path) -> bool:
    folders = (folder.resolve().name, *names_of(file, folder)[:-1])
    return bool(screening.JMETAL_RUN.fullmatch(file.name)) and any(map(certain_mention, folders))


def _is_named_as_front(file: Path) -> bool:
    """jMetal, pymoo and the MOEA Framework keep the true front in a file such as MMF1.pf."""
    mention = certain_mention(file.stem)
    return file.suffix == ".pf" and bool(mention and mention.end - mention.start == len(file.stem))


def _reason(file: Path, folder: Path, match: Match | None, beside_jmetal: bool) -> str | None:
    """Return why a file is no run, if that shows without opening it."""
    if match:
        return screening.reason_by_name([match.run or ""])
    if reason := screening.reason_by_suffix(file) or screening.reason_by_name(
        names_of(file, folder)
    ):
        return reason
    if beside_jmetal and not screening.JMETAL_RUN.fullmatch(file.name):
        return "it lies beside jMetal's VAR and FUN files, but is neither"
    return "it is a copy of another file" if screening.original_of(file) else None


def _pairs_by_pattern(matches: dict[Path, Match | None]) -> dict[Path, Path]:
    x, f = ({m.rest: file for file, m in matches.items() if m and m.role == role} for role in "xf")
    return {x[rest]: f[rest] for rest in x if rest in f}
