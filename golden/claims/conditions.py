"""The kinds of statement that the paper makes, each as a condition on a study's results.

A tie is never a win: "best" means better than every other entry.

``holds`` works alike on one set of results, where it gives one answer, and on ``Resamples``, where
it gives an answer for each resample. ``numbers`` shows a reader what decided the answer.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from golden.resampling import ResampledTable, Resamples
from golden.scores import Array, Scores, Table

AnyTable = Table | ResampledTable
Answers = np.bool_ | NDArray[np.bool_]
Group = Callable[[Sequence[str]], Sequence[str]]  # picks some of a table's problems

WORST = "worst"


def polygons(problems: Sequence[str]) -> list[str]:
    """Pick the Polygon and RPolygon problems, which have 3 to 15 objectives."""
    return [problem for problem in problems if problem.endswith("Polygon")]


def two_objective(problems: Sequence[str]) -> list[str]:
    """Pick the problems with two objectives."""
    return [problem for problem in problems if problem not in polygons(problems)]


def mmf(problems: Sequence[str]) -> list[str]:
    """Pick the MMF problems."""
    return [problem for problem in problems if problem.startswith("MMF")]


def named(*names: str) -> Group:
    """Return the group of exactly these problems."""
    return lambda _problems: names


@dataclass(frozen=True)
class HasPlace:
    """By average rank, the entry is alone in this place. The average is over ``among``, or all."""

    metric: str
    entry: str
    place: int = 1
    among: Group | None = None

    def holds(self, table: AnyTable) -> Answers:
        """Say whether the condition is true."""
        ranks = self._average_ranks(table)
        own, others = ranks.pop(self.entry), np.array(list(ranks.values()))
        ahead, tied = (others < own).sum(axis=0), (others == own).any(axis=0)
        return np.asarray((ahead == self.place - 1) & ~tied)

    def numbers(self, table: Table) -> str:
        """List the best average ranks, down to the entry and to the place after the claimed."""
        ranks = {entry: float(rank) for entry, rank in self._average_ranks(table).items()}
        order = sorted(ranks, key=ranks.__getitem__)
        shown = order[: max(self.place, order.index(self.entry)) + 1]
        return ", ".join(f"{entry} {ranks[entry]:.2f}" for entry in shown)

    def _average_ranks(self, table: AnyTable) -> dict[str, float | Array]:
        if self.among is None:
            return {entry: table.average_rank(entry) for entry in table.entries}
        problems = _pick(self.among, table)
        return {
            entry: np.array([table.rank(problem, entry) for problem in problems]).mean(axis=0)
            for entry in table.entries
        }


@dataclass(frozen=True)
class Precede:
    """Each of the leaders has a better average rank than each of the others."""

    metric: str
    leaders: Sequence[str]
    others: Sequence[str]

    def holds(self, table: AnyTable) -> Answers:
        """Say whether the condition is true."""
        ahead, behind = (
            np.array([table.average_rank(entry) for entry in group])
            for group in (self.leaders, self.others)
        )
        return np.asarray(ahead.max(axis=0) < behind.min(axis=0))

    def numbers(self, table: Table) -> str:
        """Give the average ranks of the worst leader and of the best of the others."""
        closest = (
            max(self.leaders, key=table.average_rank),
            min(self.others, key=table.average_rank),
        )
        return ", ".join(f"{entry} {table.average_rank(entry):.2f}" for entry in closest)


@dataclass(frozen=True)
class HasRank:
    """The entry has this rank on every problem of a group, or on at least ``least`` of them."""

    metric: str
    entry: str
    on: Group
    rank: int | str = 1  # or WORST
    least: int | None = None

    def holds(self, table: AnyTable) -> Answers:
        """Say whether the condition is true."""
        return _enough(self._passed(table).values(), self.least)

    def numbers(self, table: Table) -> str:
        """Count the problems. For a single problem, give the means that decide."""
        passed = self._passed(table)
        if len(passed) > 1:
            return _count(f"{self.entry} has rank {self._rank(table)}", passed)
        [problem] = passed
        order = sorted(table.entries, key=lambda entry: table.rank(problem, entry))
        if self.rank == WORST:
            order.reverse()
        return _means(table, problem, order[: max(2, order.index(self.entry) + 1)])

    def _rank(self, table: AnyTable) -> int:
        return len(table.entries) if self.rank == WORST else int(self.rank)

    def _passed(self, table: AnyTable) -> dict[str, Answers]:
        return {
            problem: np.asarray(table.rank(problem, self.entry) == self._rank(table))
            for problem in _pick(self.on, table)
        }


@dataclass(frozen=True)
class Beats:
    """The entry has a better mean than the other on more than half of a group of problems."""

    metric: str
    entry: str
    other: str
    on: Group

    def holds(self, table: AnyTable) -> Answers:
        """Say whether the condition is true."""
        passed = self._passed(table)
        return _enough(passed.values(), len(passed) // 2 + 1)

    def numbers(self, table: Table) -> str:
        """Count the problems. For a single problem, give the two means."""
        passed = self._passed(table)
        if len(passed) > 1:
            return _count(f"{self.entry} is better", passed)
        [problem] = passed
        return _means(table, problem, [self.entry, self.other])

    def _passed(self, table: AnyTable) -> dict[str, Answers]:
        return {
            problem: np.asarray(table.rank(problem, self.entry) < table.rank(problem, self.other))
            for problem in _pick(self.on, table)
        }


@dataclass(frozen=True)
class SignificantlyWorse:
    """The entry is significantly worse than the first column on every problem of a group."""

    metric: str
    entry: str
    on: Group

    def holds(self, table: AnyTable) -> Answers:
        """Say whether the condition is true."""
        return _enough(self._passed(table).values())

    def numbers(self, table: Table) -> str:
        """Count the problems."""
        return _count(f"{self.entry} is significantly worse", self._passed(table))

    def _passed(self, table: AnyTable) -> dict[str, Answers]:
        return {
            problem: np.asarray(table.mark(problem, self.entry) == "-")
            for problem in _pick(self.on, table)
        }


@dataclass(frozen=True)
class ReachSubsets:
    """Whether the median run of each chosen entry reaches all equivalent subsets of a problem.

    With ``reach=False``, the condition is that none of them does. The paper shows this only in a
    figure, so the condition needs runs, where the others need only a table.
    """

    problem: str
    n_subsets: int
    is_chosen: Callable[[str], bool]
    reach: bool = True

    def holds(self, runs: Scores | Resamples) -> Answers:
        """Say whether the condition is true."""
        reached = np.array(list(self._reached(runs).values()))
        return _enough((reached == self.n_subsets) == self.reach)

    def numbers(self, runs: Scores) -> str:
        """Say how many subsets each chosen entry reaches."""
        counts = (f"{entry} {count:g}" for entry, count in self._reached(runs).items())
        return f"subsets reached: {', '.join(counts)}"

    def _reached(self, runs: Scores | Resamples) -> dict[str, float | Array]:
        entries = [entry for entry in runs.entries if self.is_chosen(entry)]
        if not entries:
            raise ValueError("the runs have none of the algorithms that the statement is about")
        return {entry: runs.of_median_run("subsets", self.problem, entry) for entry in entries}


TableCondition = HasPlace | Precede | HasRank | Beats | SignificantlyWorse
Condition = TableCondition | ReachSubsets


def _pick(group: Group, table: AnyTable) -> Sequence[str]:
    problems = group(table.problems)
    if not problems or not set(problems) <= set(table.problems):
        raise ValueError("the table lacks the problems that the statement is about")
    return problems


def _enough(passed: Iterable[Answers], least: int | None = None) -> Answers:
    """Say whether at least ``least`` of the answers are true, by default all."""
    answers = np.array(list(passed))
    return np.asarray(answers.sum(axis=0) >= (least or len(answers)))


def _count(what: str, passed: dict[str, Answers]) -> str:
    failed = [problem for problem, answer in passed.items() if not answer]
    n_passed = len(passed) - len(failed)
    exceptions = f" (not {', '.join(failed)})" if failed and n_passed else ""
    return f"{what} on {n_passed} of {len(passed)}{exceptions}"


def _means(table: Table, problem: str, entries: Iterable[str]) -> str:
    return ", ".join(f"{entry} {table.text(problem, entry)}" for entry in entries)
