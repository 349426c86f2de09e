"""Reading one file, or one pair of files, of a folder."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from nimmo_ref.core.scoring import reference_of
from nimmo_ref.files.checking import checked_population
from nimmo_ref.files.containers.choice import chosen_runs
from nimmo_ref.files.containers.tree import Contents
from nimmo_ref.files.inventory import screening
from nimmo_ref.files.inventory.entries import Entry
from nimmo_ref.files.inventory.pattern import Match
from nimmo_ref.files.inventory.tokens import Token, tokens_of
from nimmo_ref.files.pairs import names_of
from nimmo_ref.files.problem_names import Mention, by_problem, in_suite, mentions_in
from nimmo_ref.files.reading import clues_of, is_proven, open_file, pair_runs
from nimmo_ref.files.roles import with_roles
from nimmo_ref.files.types import Found, Hints, NotARunError, Population
from nimmo_ref.files.words import role_in_path

NO_PROBLEM = "it names no problem that we know"


@dataclass(frozen=True, eq=False)
class Sighting:
    """A run that was read, before its algorithm and its number are known.

    Attributes
    ----------
    files, problem, population
        As in ``Entry``.
    names
        The folders, the file's name, and the names inside the file that lead to the run.
    n_folders
        How many of these names are folders.
    tokens
        The words and numbers of the names, apart from those that a pattern has explained.
    match
        What the user's pattern says about the file.
    suspicion
        What the file is named as, if that is not a run.
    """

    files: tuple[Path, ...]
    problem: str
    population: Population
    names: tuple[str, ...]
    n_folders: int
    tokens: tuple[Token, ...]
    match: Match | None
    suspicion: str | None

    def left_out(self, reason: str, *, is_fault: bool = False) -> Entry:
        """Return the entry of a run that is not scored after all."""
        return Entry(self.files, None, self.problem, self.population.label, None, reason, is_fault)


@dataclass(frozen=True)
class _Reading:
    """One way to read the problem. ``part`` is the index of the name that spells it, or -1."""

    mention: Mention
    part: int = -1


class Reader:
    """Reads the files of a folder. ``spelt`` collects the problems, as the files name them."""

    def __init__(
        self, folder: Path, hints: Hints, suite: str, wanted: Collection[str] | None
    ) -> None:
        self.folder, self.hints, self.suite, self.wanted = folder, hints, suite, wanted
        self.spelt: set[str] = set()

    def read(self, files: tuple[Path, ...], match: Match | None) -> list[Sighting | Entry]:
        """Return the runs in a file or a pair of files, and entries for what is left out."""
        names = names_of(files[0], self.folder)
        readings = self._readings(names, match)
        if readings and not any(self._is_wanted(reading.mention) for reading in readings):
            return [self._not_wanted(files, readings[0].mention)]
        try:
            groups = [by_problem(open_file(file, self.hints)) for file in files]
        except (ValueError, OSError) as error:
            return [self._failure(files, error, readings, match)]
        inner = [name for name in groups[0] if name]
        # One problem inside a file counts only if its path names none: it may be a loop's leftover.
        if not inner or (readings and len(inner) == 1 and not self._is_in_root(readings, match)):
            whole = [_together(list(group.values())) for group in groups]
            return self._read_best(files, whole, readings, match)
        found: list[Sighting | Entry] = []
        for name in inner:
            opened = [group[name] for group in groups if name in group]
            found += self._read_best(files, opened, [_Reading(Mention(name, 0, 0))], match)
        return found

    def _readings(self, names: Sequence[str], match: Match | None) -> list[_Reading]:
        """The innermost name with a problem counts, and last of all the folder's own name."""
        if match and match.problem:
            return [_Reading(Mention(match.problem, 0, 0))]
        parts = [*reversed(list(enumerate(names))), (-1, self.folder.resolve().name)]
        options = [[_Reading(m, k) for m in mentions_in(name)] for k, name in parts]
        certain = (some for some in options if some and not some[0].mention.needs_proof)
        return next(certain, None) or next(filter(None, options), [])

    def _is_in_root(self, readings: list[_Reading], match: Match | None) -> bool:
        return readings[0].part == -1 and not (match and match.problem)

    def _is_wanted(self, mention: Mention) -> bool:
        ours = in_suite(mention.problem, self.suite)
        return ours is not None and (self.wanted is None or ours in self.wanted)

    def _not_wanted(self, files: tuple[Path, ...], mention: Mention) -> Entry:
        if mention.needs_proof:
            return Entry(files, left_out=NO_PROBLEM)
        self.spelt.add(mention.problem)
        if ours := in_suite(mention.problem, self.suite):
            return Entry(files, problem=ours, left_out="its problem was not asked for")
        whose = "the paper" if self.suite == "paper" else self.suite
        return Entry(files, problem=mention.problem, left_out=f"its problem is not in {whose}")

    def _suspicion(self, files: tuple[Path, ...], match: Match | None) -> str | None:
        if match:
            return screening.suspicion([match.run]) if match.run else None
        return screening.suspicion(names_of(files[0], self.folder))

    def _failure(
        self,
        files: tuple[Path, ...],
        error: Exception,
        readings: list[_Reading],
        match: Match | None,
    ) -> Entry:
        message = str(error)
        for file in files:
            message = message.replace(str(file), file.name if len(files) > 1 else "it")
        message = message.removeprefix("it, ").removeprefix("it: ")
        if isinstance(error, NotARunError):
            return Entry(files, left_out=message)
        if suspicion := self._suspicion(files, match):
            return Entry(files, left_out=suspicion)
        if not readings or readings[0].mention.needs_proof:
            return Entry(files, left_out=NO_PROBLEM if not match else message, is_fault=bool(match))
        if not self._is_wanted(readings[0].mention):
            return self._not_wanted(files, readings[0].mention)
        name = readings[0].mention.problem
        self.spelt.add("Omni-test-CEC" if "Omni-test-CEC" in message else name)
        return Entry(files, problem=in_suite(name, self.suite), left_out=message, is_fault=True)

    def _read_best(
        self,
        files: tuple[Path, ...],
        opened: list[Contents],
        readings: list[_Reading],
        match: Match | None,
    ) -> list[Sighting | Entry]:
        """Take the first reading that the stored objectives prove, or else the most likely one."""
        if not readings:
            return [Entry(files, left_out=NO_PROBLEM)]
        for reading in readings if len(readings) > 1 or readings[0].mention.needs_proof else ():
            if self._is_wanted(reading.mention):
                with suppress(ValueError):
                    return list(self._runs(files, opened, reading, match, with_proof=True))
        if readings[0].mention.needs_proof or not self._is_wanted(readings[0].mention):
            return [self._not_wanted(files, readings[0].mention)]
        try:
            return list(self._runs(files, opened, readings[0], match, with_proof=False))
        except ValueError as error:
            return [self._failure(files, error, readings, match)]

    def _runs(
        self,
        files: tuple[Path, ...],
        opened: list[Contents],
        reading: _Reading,
        match: Match | None,
        *,
        with_proof: bool,
    ) -> Iterator[Sighting | Entry]:
        name = in_suite(reading.mention.problem, self.suite)
        assert name is not None
        reference = reference_of(name)
        assert reference.problem is not None
        found = pair_runs(opened[0], opened[1], reference, self.hints) if opened[1:] else None
        if opened[1:] and found is None:
            for contents in opened:
                yield from self._read_best((contents.path,), [contents], [reading], match)
            return
        clues = clues_of(files[0], self.hints)
        if role := match.role if match else None:
            clues = replace(clues, named=role, is_certain=True)
        elif not clues.named and (told := role_in_path(*names_of(files[0], self.folder)[-2:-1])):
            clues = clues if told.is_weak else replace(clues, named=told.symbol)
        suspicion = self._suspicion(files, match)
        for one in found or chosen_runs(opened[0], reference, self.hints.sheet):
            try:
                for run in with_roles(one, reference, clues):
                    needs_proof = with_proof or (suspicion and (found or not one.X))
                    if needs_proof and not is_proven(run, reference.problem):
                        raise ValueError("evaluating its variables does not give its objectives")
                    population = checked_population(run, str(files[0]), reference.problem)
                    yield self._sighting(files, run, population, reading, match, suspicion)
            except ValueError as error:
                if with_proof:
                    raise
                yield replace(self._failure(files, error, [reading], match), run=one.label)

    def _sighting(
        self,
        files: tuple[Path, ...],
        run: Found,
        population: Population,
        reading: _Reading,
        match: Match | None,
        suspicion: str | None,
    ) -> Sighting | Entry:
        problem = in_suite(reading.mention.problem, self.suite)
        assert problem is not None
        if not self.hints.sheet and (reason := screening.reason_by_name(run.place)):
            return Entry(files, problem=problem, run=run.label, left_out=reason)
        self.spelt.add(reading.mention.problem)
        path = names_of(files[0], self.folder)
        # The name of a lone array or sheet tells nothing apart, unless it lies in a struct.
        names = (*path, *(run.place if run.label else run.place[:-1]))
        chosen = (reading.part, reading.mention) if reading.part >= 0 else None
        tokens = [t for t in tokens_of(names, chosen) if not match or t.part >= len(path)]
        return Sighting(
            files, problem, population, names, len(path) - 1, tuple(tokens), match, suspicion
        )


def _together(groups: list[Contents]) -> Contents:
    return replace(groups[0], leaves=[leaf for group in groups for leaf in group.leaves])
