"""What the steps of an inventory hand to each other: the files to read, and the runs read."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from nimmo_ref.files.inventory import screening
from nimmo_ref.files.inventory.entries import Entry
from nimmo_ref.files.inventory.pattern import Match
from nimmo_ref.files.inventory.tokens import Kind, Token, tokens_of
from nimmo_ref.files.pairs import names_of
from nimmo_ref.files.types import Population


@dataclass(frozen=True, eq=False)
class Source:
    """A file, or a pair of files, below ``folder``. ``match`` is what a pattern says about it."""

    files: tuple[Path, ...]
    folder: Path
    match: Match | None = None

    @cached_property
    def names(self) -> list[str]:
        """The folders that lead to the first file, and its name."""
        return names_of(self.files[0], self.folder)

    @cached_property
    def is_numbered(self) -> bool:
        """Whether the file's name holds what may be the number of a run."""
        return any(token.kind in (Kind.RUN, Kind.BARE) for token in tokens_of(self.names[-1:], {}))

    @cached_property
    def suspicion(self) -> str | None:
        """What the file is named as, such as a log, if that is not a run."""
        if self.match:
            return screening.suspicion([self.match.run]) if self.match.run else None
        return screening.suspicion(self.names)


@dataclass(frozen=True, eq=False)
class Sighting:
    """A run that was read, before its algorithm and its number are known.

    Attributes
    ----------
    source, problem, population
        Where it is, what it is a run on, and what was read.
    names
        The folders, the file's name, and the names inside the file that lead to the run.
    tokens
        The words and numbers of these names, apart from those that a pattern has explained.
    is_plainly_a_population
        Whether the file names its variables, or evaluating them gives its objectives.
    """

    source: Source
    problem: str
    population: Population
    names: tuple[str, ...]
    tokens: tuple[Token, ...]
    is_plainly_a_population: bool

    @property
    def file_part(self) -> int:
        """The index of the file's own name in ``names``."""
        return len(self.source.names) - 1

    def left_out(self, reason: str, *, is_fault: bool = False) -> Entry:
        """Return the entry of a run that is not scored after all."""
        files, label = self.source.files, self.population.label
        return Entry(files, None, self.problem, label, left_out=reason, is_fault=is_fault)
