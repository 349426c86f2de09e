"""Reading one file, or one pair of files, of a folder, and finding out its problem."""

from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from nimmo_ref.core.scoring import reference_of
from nimmo_ref.files.checking import checked_population
from nimmo_ref.files.containers.choice import chosen_runs
from nimmo_ref.files.containers.tree import Contents
from nimmo_ref.files.inventory import screening
from nimmo_ref.files.inventory.entries import Entry
from nimmo_ref.files.inventory.sightings import Sighting, Source
from nimmo_ref.files.inventory.tokens import Token, tokens_of
from nimmo_ref.files.problem_match import CEC_OMNI_TEST
from nimmo_ref.files.problem_names import Mention, by_problem, in_suite, mentions_in
from nimmo_ref.files.reading import clues_of, is_proven, open_file, pair_runs
from nimmo_ref.files.roles import Clues, with_roles
from nimmo_ref.files.types import Found, Hints, NotARunError
from nimmo_ref.files.words import role_in_path

NO_PROBLEM = "it names no problem that we know"


class _Reading(NamedTuple):
    """One way to read the problem, and where it is spelt.

    ``where`` is the index of a name in the path, or "pattern", "top" for the name of the whole
    folder, or "inside" for the file's content.
    """

    mention: Mention
    where: int | str


@dataclass
class Reader:
    """Reads the files of a folder. ``spelt`` collects the problems, as the files name them."""

    hints: Hints
    suite: str
    wanted: Collection[str] | None
    spelt: set[str] = field(default_factory=set)

    def read(self, source: Source) -> list[Sighting | Entry]:
        """Return the runs in a file or a pair of files, and entries for what is left out."""
        readings = _readings(source)
        is_in_path = bool(readings) and readings[0].where != "top"
        if is_in_path and not any(map(self._ours, readings)):
            return [self._not_wanted(source, readings)]
        try:
            groups = [by_problem(open_file(file, self.hints)) for file in source.files]
        except (ValueError, OSError) as error:
            return [self._failure(source, error, readings)]
        inside = [name for name in groups[0] if name]
        if not inside or (is_in_path and len(inside) == 1):
            return self._read_best(
                source, [_together(group.values()) for group in groups], readings
            )
        found: list[Sighting | Entry] = []
        for name in inside:
            opened = [group[name] for group in groups if name in group]
            found += self._read_best(source, opened, [_Reading(Mention(name, 0, 0), "inside")])
        if rest := groups[0].get(None):
            shown = rest.leaves[0].name or rest.leaves[0].stated.get("problem")
            found.append(
                Entry(source.files, run=shown, left_out="a part of it names no known problem")
            )
        return found

    def _ours(self, reading: _Reading) -> str | None:
        """Return our name of the problem, if its runs are wanted."""
        name = in_suite(reading.mention.problem, self.suite)
        return name if self.wanted is None or name in self.wanted else None

    def _read_best(
        self, source: Source, opened: list[Contents], readings: list[_Reading]
    ) -> list[Sighting | Entry]:
        """Take the first reading that the stored objectives prove, or else the most likely one."""
        is_doubtful = len(readings) > 1 or any(reading.mention.needs_proof for reading in readings)
        for reading in readings if is_doubtful else ():
            if problem := self._ours(reading):
                with suppress(ValueError):
                    return list(self._runs(source, opened, reading, problem, with_proof=True))
        if (
            not readings
            or readings[0].mention.needs_proof
            or not (problem := self._ours(readings[0]))
        ):
            return [self._not_wanted(source, readings)]
        try:
            return list(self._runs(source, opened, readings[0], problem, with_proof=False))
        except ValueError as error:
            return [self._failure(source, error, readings)]

    def _runs(
        self,
        source: Source,
        opened: list[Contents],
        reading: _Reading,
        problem: str,
        *,
        with_proof: bool,
    ) -> Iterator[Sighting | Entry]:
        """With proof, any run that fails is an error. Otherwise only that run is left out."""
        reference = reference_of(problem)
        assert reference.problem is not None
        paired = pair_runs(opened[0], opened[1], reference, self.hints) if opened[1:] else None
        if opened[1:] and not paired:
            for contents in opened:
                yield from self._read_best(
                    replace(source, files=(contents.path,)), [contents], [reading]
                )
            return
        runs = paired or chosen_runs(
            opened[0], reference, self.hints.sheet, one_run=source.is_numbered
        )
        for found in runs:
            try:
                for run in with_roles(found, reference, self._clues(source)):
                    is_named = bool(found.X) and not paired
                    is_sure = (is_named and not with_proof) or is_proven(run, reference.problem)
                    if (with_proof or source.suspicion) and not is_sure:
                        raise ValueError("evaluating its variables does not give its objectives")
                    population = checked_population(run, str(source.files[0]), reference.problem)
                    self.spelt.add(reading.mention.problem)
                    if not self.hints.sheet and (reason := screening.reason_by_name(run.place)):
                        yield Entry(source.files, problem=problem, run=run.label, left_out=reason)
                    else:
                        names, tokens = _names_and_tokens(source, reading, run)
                        yield Sighting(source, problem, population, names, tokens, is_sure)
            except ValueError as error:
                if with_proof:
                    raise
                yield replace(self._failure(source, error, [reading]), run=found.label)

    def _clues(self, source: Source) -> Clues:
        clues = clues_of(source.files[0], self.hints)
        if source.match and source.match.role:
            return replace(clues, named=source.match.role, is_certain=True)
        role = None if clues.named else role_in_path(*source.names[:-1])
        return replace(clues, named=role.symbol) if role and not role.is_weak else clues

    def _not_wanted(self, source: Source, readings: list[_Reading]) -> Entry:
        if not readings or readings[0].mention.needs_proof:
            return Entry(source.files, left_out=NO_PROBLEM)
        self.spelt.add(name := readings[0].mention.problem)
        if ours := in_suite(name, self.suite):
            return Entry(source.files, problem=ours, left_out="its problem was not asked for")
        whose = "the paper" if self.suite == "paper" else self.suite
        return Entry(source.files, problem=name, left_out=f"its problem is not in {whose}")

    def _failure(self, source: Source, error: Exception, readings: list[_Reading]) -> Entry:
        """Only a file that is named as a run on a wanted problem counts as a fault."""
        message = str(error)
        for file in source.files:
            message = message.replace(str(file), file.name if source.files[1:] else "it")
        message = message.removeprefix("it, ").removeprefix("it: ")
        if isinstance(error, NotARunError) or source.suspicion:
            return Entry(source.files, left_out=source.suspicion or message)
        if readings and not readings[0].mention.needs_proof and (ours := self._ours(readings[0])):
            self.spelt.add(
                CEC_OMNI_TEST if CEC_OMNI_TEST in message else readings[0].mention.problem
            )
            return Entry(source.files, problem=ours, left_out=message, is_fault=True)
        if readings or not (source.match or isinstance(error, OSError) or "damaged" in message):
            return self._not_wanted(source, readings)
        return Entry(source.files, left_out=message, is_fault=True)


def _readings(source: Source) -> list[_Reading]:
    """The innermost name with a problem counts, and last of all the name of the whole folder."""
    if source.match and source.match.problem:
        return [_Reading(Mention(source.match.problem, 0, 0), "pattern")]
    names: list[tuple[int | str, str]] = [
        ("top", source.folder.resolve().name),
        *enumerate(source.names),
    ]
    options = [[_Reading(m, where) for m in mentions_in(name)] for where, name in reversed(names)]
    certain = (some for some in options if some and not some[0].mention.needs_proof)
    return next(certain, None) or next(filter(None, options), [])


def _names_and_tokens(
    source: Source, reading: _Reading, run: Found
) -> tuple[tuple[str, ...], tuple[Token, ...]]:
    """The name of a file's only array or sheet tells nothing apart, so it is dropped."""
    is_alone = not run.label and reading.where != "inside"
    names = (*source.names, *(run.place[:-1] if is_alone else run.place))
    tokens = tokens_of(names, {reading.where: reading.mention})
    return names, tuple(t for t in tokens if not source.match or t.part >= len(source.names))


def _together(parts: Collection[Contents]) -> Contents:
    return replace(next(iter(parts)), leaves=[leaf for part in parts for leaf in part.leaves])
