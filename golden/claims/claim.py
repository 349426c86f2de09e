"""A claim of the paper, and the single statements that it consists of."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache, partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from golden.claims.conditions import Condition, ReachSubsets
from golden.printed_tables import printed
from golden.resampling import Resamples
from golden.scores import Scores, Table

Tables = Callable[[str], Table]  # gives the table of an indicator

RESAMPLES = 500


class Finding(NamedTuple):
    """Whether a claim is true of some results, and the numbers that decide it, as text."""

    holds: bool
    numbers: str


@dataclass(frozen=True)
class Part:
    """A single statement of the paper.

    Attributes
    ----------
    label
        The number of its claim, with a letter if the claim has several parts, such as ``"3b"``.
    section
        The section of the paper that makes the statement.
    text
        The statement, in our words.
    condition
        The test of it.
    """

    label: str
    section: str
    text: str
    condition: Condition

    def on_tables(self, tables: Tables) -> Finding | None:
        """Test the statement on tables of means. Return None if it needs the runs themselves."""
        if isinstance(self.condition, ReachSubsets):
            return None
        table = tables(self.condition.metric)
        numbers = f"{table.metric}: {self.condition.numbers(table)}"
        return Finding(bool(self.condition.holds(table)), numbers)

    def on(self, scores: Scores) -> Finding:
        """Test the statement on the runs of its study."""
        if isinstance(self.condition, ReachSubsets):
            return Finding(bool(self.condition.holds(scores)), self.condition.numbers(scores))
        return _joined([self.on_tables(scores.table)])

    def on_resamples(self, resamples: Resamples) -> NDArray[np.bool_]:
        """Say for each resample whether the statement is true of it."""
        if isinstance(self.condition, ReachSubsets):
            return np.asarray(self.condition.holds(resamples))
        return np.asarray(self.condition.holds(resamples.table(self.condition.metric)))


@dataclass(frozen=True)
class Claim:
    """One or more related statements about one study. It is true if all of them are.

    Attributes
    ----------
    number
        Our number for the claim.
    study
        The study that it is about.
    text
        The claim, in our words.
    of_tables, of_runs
        Its test. A claim that can be tested on tables of means has ``of_tables``, which takes a
        function from an indicator's name to its table. Any other has ``of_runs``.
    parts
        Its single statements.
    """

    number: int
    study: str
    text: str
    of_tables: Callable[[Tables], Finding] | None = None
    of_runs: Callable[[Scores], Finding] | None = None
    parts: tuple[Part, ...] = ()

    def on_printed(self) -> Finding | None:
        """Test the claim on the printed tables.

        Returns
        -------
        Finding or None
            None if the paper shows the evidence only in a figure.
        """
        return self.of_tables(partial(printed, self.study)) if self.of_tables else None

    def on(self, scores: Scores) -> Finding:
        """Test the claim on the runs of a study.

        Parameters
        ----------
        scores
            The runs of the whole study that the claim is about.

        Returns
        -------
        Finding
            What these runs show. Other runs may show otherwise.
        """
        if self.of_tables:
            return self.of_tables(scores.table)
        assert self.of_runs is not None
        return self.of_runs(scores)

    def share_of_resamples(self, scores: Scores, resamples: int = RESAMPLES) -> float:
        """Return how often the claim is true when each cell's runs are drawn with replacement.

        This works for cells with any runs. ``nimmo claims`` draws whole seeds instead, which is
        much faster, so its share can differ by a few percentage points.

        Parameters
        ----------
        scores
            The runs of the whole study that the claim is about.
        resamples
            How many times to draw.

        Returns
        -------
        float
            A share from 0 to 1.
        """
        rng = np.random.Generator(np.random.PCG64(self.number))
        return sum(self.on(scores.resampled(rng)).holds for _ in range(resamples)) / resamples


def claim_of(number: int, study: str, text: str, *parts: Part) -> Claim:
    """Return the claim that all of these statements are true."""

    def of_tables(tables: Tables) -> Finding:
        made_once = cache(tables)
        return _joined(part.on_tables(made_once) for part in parts)

    def of_runs(scores: Scores) -> Finding:
        return _joined(part.on(scores) for part in parts)

    if any(isinstance(part.condition, ReachSubsets) for part in parts):
        return Claim(number, study, text, of_runs=of_runs, parts=parts)
    return Claim(number, study, text, of_tables=of_tables, parts=parts)


def _joined(findings: Iterable[Finding | None]) -> Finding:
    known = [finding for finding in findings if finding is not None]
    return Finding(all(f.holds for f in known), "; ".join(f.numbers for f in known))
