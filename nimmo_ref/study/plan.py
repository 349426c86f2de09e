"""Which runs each study consists of."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

import problems
from nimmo_ref.algorithms.defaults import resolve_settings
from nimmo_ref.algorithms.registry import (
    FITNESS_VARIANTS,
    PAPER_ALGORITHMS,
    REGISTRY,
    Options,
    checked_options,
)
from nimmo_ref.core.population_size import default_mu
from nimmo_ref.core.settings import PAPER_MAX_EVALS, PAPER_RUNS, checked_int
from problems.names import resolve

STUDIES = {
    "nimmo": "NIMMO alone: the first column of Tables 1-3",
    "comparison": "nine algorithms: Tables 1-4, Figures 4 and 7",
    "neighbourhood": "11 values of T: Tables 5 and S.1-S.3, Figure 8",
    "population": "10 values of mu, thinned to 100: Tables 6 and S.4-S.6",
    "fitness": "four fitness schemes: Tables 7 and S.7-S.9",
    "all": "all five, each shared run made once",
}
"""The names that ``reproduce`` takes, and what each gives."""

OWN = "own"  # the study of a user's optimiser
THINNED_TO = 100
POPULATION_SIZES = range(100, 1001, 100)
MAX_RUNS = 10_000
MAX_SEED = 2**52  # seeds pass through arrays of doubles


class Run(NamedTuple):
    """What a row of runs.csv is the result of. T is None where there is no neighbourhood."""

    algorithm: str
    problem: str
    mu: int
    T: int | None
    seed: int

    @property
    def is_thinned(self) -> bool:
        """Whether the study of population sizes has such a run, and so needs more scores of it."""
        return self.algorithm == "NIMMO" and self.mu in POPULATION_SIZES and self.mu // 10 == self.T

    def __str__(self) -> str:
        T = "" if self.T is None else f", T = {self.T}"
        return f"{self.algorithm} on {self.problem} (mu = {self.mu}{T}, seed {self.seed})"


class Entry(NamedTuple):
    """A column of a table. None means the paper's default."""

    name: str
    algorithm: str
    mu: int | None = None
    percent: int | None = None  # T as a share of mu, rounded down


# In the order of the printed tables, whose first column is the baseline of the marks.
ENTRIES = {
    "nimmo": [Entry("NIMMO", "NIMMO")],
    "comparison": [Entry(name, name) for name in PAPER_ALGORITHMS],
    "neighbourhood": [
        *(Entry(f"T={n / 100:g}mu", "NIMMO", percent=n) for n in (10, 5, *range(20, 100, 10))),
        Entry("T=1mu", "IBEA"),  # one algorithm under two names, so its runs are made once
    ],
    "population": [Entry(f"mu={mu}", "NIMMO", mu=mu) for mu in POPULATION_SIZES],
    "fitness": [Entry("NIMMO-eps", "NIMMO"), *(Entry(name, name) for name in FITNESS_VARIANTS)],
}


@dataclass(frozen=True)
class Plan:
    """Everything that decides which rows a folder gets: the ``settings`` of its manifest."""

    study: str
    problems: Sequence[str]
    entries: Sequence[str]
    runs: int
    seed: int
    options: Options = field(default_factory=dict)
    nondominated: bool = True
    max_evals: int = PAPER_MAX_EVALS

    def studies(self) -> list[str]:
        named = list(ENTRIES) if self.study == "all" else [self.study]
        return [study for study in named if self.entries_of(study)]

    def entries_of(self, study: str) -> list[Entry]:
        if study == OWN:
            return [Entry(name, name) for name in self.entries]
        return [entry for entry in ENTRIES[study] if entry.name in self.entries]

    def runs_of(self, entry: Entry, problem: str) -> list[Run]:
        mu, T = _sizes(entry, problem)
        return [Run(entry.algorithm, problem, mu, T, self.seed + k) for k in range(self.runs)]

    def all_runs(self) -> list[Run]:
        """Return each run once, in the order of the rows of a finished folder."""
        entries = [entry for study in self.studies() for entry in self.entries_of(study)]
        runs = (run for p in self.problems for entry in entries for run in self.runs_of(entry, p))
        return list(dict.fromkeys(runs))


def plan_study(
    study: str = "nimmo",
    problem_names: Iterable[str] | None = None,
    entries: Iterable[str] | None = None,
    runs: int = PAPER_RUNS,
    seed: int = 0,
    options: Options | None = None,
    nondominated: bool = True,
) -> Plan:
    """Check a request and spell it one way, so that equal requests give equal plans."""
    study = resolve(study, STUDIES, "study")
    studies = list(ENTRIES) if study == "all" else [study]
    known = {entry.name: entry for name in studies for entry in ENTRIES[name]}
    asked = (
        known
        if entries is None
        else [resolve(e, known, "entry") for e in _names(entries, "entries")]
    )
    chosen = [name for name in known if name in asked]
    if options:
        if len(chosen) != 1:
            raise ValueError("options belong to one algorithm: name it as the only entry")
        options = checked_options(REGISTRY[known[chosen[0]].algorithm], options)
    grid = checked_problems(problem_names), chosen, *checked_seeds(runs, seed)
    return Plan(study, *grid, dict(options or {}), nondominated)


def checked_problems(names: Iterable[str] | None) -> list[str]:
    """Return the names as we spell them: the paper's in its order, then any others."""
    if names is None:
        return list(problems.PAPER)
    spelt = {problems.get(name).name for name in _names(names, "problems")}
    return [name for name in problems.PAPER if name in spelt] + sorted(spelt - {*problems.PAPER})


def checked_seeds(runs: int, seed: int) -> tuple[int, int]:
    return checked_int(runs, "runs", 1, MAX_RUNS), checked_int(seed, "seed", 0, MAX_SEED)


def _names(names: Iterable[str], kind: str) -> list[str]:
    listed = [names] if isinstance(names, str) else list(names)
    if not listed:
        raise ValueError(f"the list of {kind} is empty")
    return listed


@cache
def _sizes(entry: Entry, name: str) -> tuple[int, int | None]:
    problem = problems.get(name)
    mu = default_mu(problem.n_obj)
    if entry.algorithm not in REGISTRY:
        return mu, None
    T = None if entry.percent is None else max(1, mu * entry.percent // 100)
    settings = resolve_settings(
        REGISTRY[entry.algorithm], problem.n_var, problem.n_obj, mu=entry.mu, T=T
    )
    return settings.mu, settings.T
