"""What a study consists of: algorithms, problems and seeds, and what is measured in each run."""

import hashlib
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import Any, ClassVar, NamedTuple

from nimmo_ref.algorithms.defaults import resolve_settings
from nimmo_ref.algorithms.registry import REGISTRY
from nimmo_ref.core.population_size import default_mu
from nimmo_ref.core.scoring import INDICATORS
from nimmo_ref.core.settings import checked_int
from nimmo_ref.study.own_code.sources import Source

SCORES = ("igd", "igdx", "cr", "psp", "psp_noroot")
"""The indicators that every run gets, if its problem has the reference sets for them."""

COUNTS = ("n_evals", "n_scored", "subsets")
CHECKPOINT = "checkpoint"
AT_CHECKPOINTS = ("n_evals", "igd", "igdx")
AFTER_THINNING = ("igd", "igdx", "psp_noroot")

LONGEST_FILE_NAME = 50  # Windows limits a whole path to 260 characters
MAX_RUNS = 10_000
MAX_SEED = 2**52  # seeds pass through arrays of doubles


class RunKey(NamedTuple):
    """What identifies a run, and its row in runs.csv. T is None without a neighbourhood."""

    algorithm: str
    problem: str
    mu: int
    T: int | None
    seed: int

    def __str__(self) -> str:
        T = "" if self.T is None else f", T = {self.T}"
        return f"{self.algorithm} on {self.problem} (mu = {self.mu}{T}, seed {self.seed})"


@dataclass(frozen=True)
class Entry:
    """An algorithm with its settings: one column of the tables.

    It is either ``builtin``, the name of one of ours, or has the ``source`` of a user's code.
    A setting of None leaves the choice to the problem's protocol or the algorithm's default.
    """

    name: str
    builtin: str | None = None
    source: Source | None = None
    mu: int | None = None
    T: int | None = None
    T_percent: int | None = None  # T as a share of mu, rounded down
    kappa: float | None = None
    options: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Instance:
    """A problem with its budget and population size: one row of the tables.

    A built-in problem has no ``source``. With a ``mu`` of None, each algorithm takes its default.
    """

    name: str
    n_var: int
    n_obj: int
    max_evals: int
    mu: int | None = None
    source: Source | None = None


@dataclass(frozen=True, kw_only=True)
class Plan:
    """Everything that decides the rows of a study folder.

    ``checkpoints`` is a number of evenly spaced checkpoints, or their numbers of evaluations.
    """

    FORMAT: ClassVar[int] = 2

    entries: tuple[Entry, ...]
    instances: tuple[Instance, ...]
    runs: int
    seed: int
    nondominated: bool
    indicators: tuple[str, ...]
    suite: str | None = None
    checkpoints: int | tuple[int, ...] = 0

    @property
    def name(self) -> str:
        """What the study is called in messages and in the name of its default folder."""
        return self.suite or "study"

    @cached_property
    def problems(self) -> tuple[str, ...]:
        """The names of the problems, in order."""
        return tuple(instance.name for instance in self.instances)

    @property
    def seeds(self) -> range:
        """The seeds with which each algorithm runs on each problem."""
        return range(self.seed, self.seed + self.runs)

    def instance(self, problem: str) -> Instance:
        """Return the problem of that name."""
        return self.instances[self.problems.index(problem)]

    def studies(self) -> list[str]:
        """Return the names of the groups of entries that form tables of their own."""
        return [self.name]

    def entries_of(self, study: str) -> list[Entry]:
        """Return the entries of one such group."""
        return list(self.entries)

    def is_whole(self, study: str) -> bool:
        """Say whether the plan leaves out no entry and no problem of that group."""
        return study in self.studies()

    def label_of(self, entry: Entry) -> str:
        """Return what stands for an entry in the column ``algorithm`` of runs.csv."""
        return entry.name

    def entry_of(self, run: RunKey) -> Entry:
        """Return an entry that makes this run."""
        return next(entry for entry in self.entries if self.label_of(entry) == run.algorithm)

    def runs_of(self, entry: Entry, problem: str) -> list[RunKey]:
        """Return the runs of one entry on one problem, by seed."""
        label, (mu, T) = self.label_of(entry), sizes_of(entry, self.instance(problem))
        return [RunKey(label, problem, mu, T, seed) for seed in self.seeds]

    def all_runs(self) -> list[RunKey]:
        """Return each run once, in the order of the rows of a finished folder."""
        entries = [entry for study in self.studies() for entry in self.entries_of(study)]
        runs = (run for p in self.problems for entry in entries for run in self.runs_of(entry, p))
        return list(dict.fromkeys(runs))

    def thinned_size(self, run: RunKey) -> int | None:
        """Return the size to which the run's set is thinned for further scores, if it is."""
        return None

    def checkpoints_of(self, problem: str) -> list[int]:
        """Return the numbers of evaluations after which a run on that problem is scored."""
        if isinstance(self.checkpoints, tuple):
            return list(self.checkpoints)
        budget, count = self.instance(problem).max_evals, self.checkpoints
        return [budget * k // count for k in range(1, count + 1)]

    @cached_property
    def extra_indicators(self) -> tuple[str, ...]:
        """The indicators that are measured besides ``SCORES``."""
        return tuple(key for key in self.indicators if key not in SCORES)

    @cached_property
    def value_columns(self) -> tuple[str, ...]:
        """The columns of runs.csv after those of the ``RunKey``."""
        count = self.checkpoints if isinstance(self.checkpoints, int) else len(self.checkpoints)
        history = (checkpoint_column(k, name) for k in range(count) for name in AT_CHECKPOINTS)
        return *SCORES, *self.extra_indicators, *COUNTS, *history

    def column_of(self, indicator: str, study: str) -> str:
        """Return the column of runs.csv from which a group's tables take an indicator."""
        return indicator

    def score_columns(self, study: str) -> dict[str, str]:
        """Map the names in ``Results.scores`` to the columns of runs.csv."""
        keys = dict.fromkeys([*self.indicators, *SCORES])
        return {INDICATORS[key].label: key for key in keys} | {c: c for c in (*COUNTS, "seed")}

    def settings(self) -> dict[str, Any]:
        """Return the plan as it is written in manifest.json."""
        return {
            "suite": self.suite,
            "runs": self.runs,
            "seed": self.seed,
            "nondominated": self.nondominated,
            "indicators": list(self.indicators),
            "checkpoints": list(c) if isinstance(c := self.checkpoints, tuple) else c,
            "algorithms": [_written(entry) for entry in self.entries],
            "problems": [_written(instance) for instance in self.instances],
        }

    @staticmethod
    def from_settings(settings: Mapping[str, Any]) -> "Plan":
        """Return the plan in a manifest. It describes a user's code, but cannot run it."""
        checkpoints = settings["checkpoints"]
        return Plan(
            entries=tuple(Entry(**fields) for fields in _read(settings["algorithms"])),
            instances=tuple(Instance(**fields) for fields in _read(settings["problems"])),
            runs=settings["runs"],
            seed=settings["seed"],
            nondominated=settings["nondominated"],
            indicators=tuple(settings["indicators"]),
            suite=settings["suite"],
            checkpoints=checkpoints if isinstance(checkpoints, int) else tuple(checkpoints),
        )


def checked_seeds(runs: int, seed: int) -> tuple[int, int]:
    """Return the number of runs and the first seed, or say what is wrong with them."""
    return checked_int(runs, "runs", 1, MAX_RUNS), checked_int(seed, "seed", 0, MAX_SEED)


def checkpoint_column(index: int, name: str) -> str:
    """Return the column of runs.csv for a value at a checkpoint, the first having index 0."""
    return f"{CHECKPOINT}{index + 1}_{name}"


def file_name(name: str) -> str:
    """Return a form of an algorithm's or a problem's name that any file system accepts."""
    plain = re.sub(r"[^\w+=%-]+", "_", name).strip("_") or "_"
    if len(plain) <= LONGEST_FILE_NAME:
        return plain
    return f"{plain[:LONGEST_FILE_NAME]}-{hashlib.sha256(name.encode()).hexdigest()[:6]}"


def sizes_of(entry: Entry, instance: Instance) -> tuple[int, int | None]:
    """Return the mu and T with which an entry runs on a problem, or say why it cannot run."""
    mu = entry.mu or instance.mu
    if entry.builtin is None:
        return mu or default_mu(instance.n_obj), None
    shape = instance.n_var, instance.n_obj, instance.max_evals
    return _builtin_sizes(entry.builtin, mu, entry.T, entry.T_percent, *shape)


@cache
def _builtin_sizes(
    name: str, mu: int | None, T: int | None, percent: int | None, D: int, M: int, max_evals: int
) -> tuple[int, int | None]:
    if percent is not None:
        T = max(1, _builtin_sizes(name, mu, None, None, D, M, max_evals)[0] * percent // 100)
    settings = resolve_settings(REGISTRY[name], D, M, mu=mu, T=T, max_evals=max_evals)
    return settings.mu, settings.T


def _written(part: Entry | Instance) -> dict[str, Any]:
    fields = vars(part) | {"source": part.source and part.source.description()}
    return {key: value for key, value in fields.items() if value not in (None, {})}


def _read(parts: Iterable[Mapping[str, Any]]) -> list[dict[str, Any]]:
    return [
        {**part, "source": Source(**part["source"]) if "source" in part else None} for part in parts
    ]
