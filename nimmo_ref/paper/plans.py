"""The paper's five studies as plans for the study runner. They are stored in format 1."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, ClassVar

import problems
from nimmo_ref.algorithms.registry import (
    FITNESS_VARIANTS,
    PAPER_ALGORITHMS,
    REGISTRY,
    Options,
    checked_options,
)
from nimmo_ref.core.settings import PAPER_MAX_EVALS, PAPER_RUNS
from nimmo_ref.paper.study_names import STUDIES
from nimmo_ref.study.own_code.sources import Source
from nimmo_ref.study.plan import (
    AFTER_THINNING,
    COUNTS,
    SCORES,
    Entry,
    Instance,
    Plan,
    RunKey,
    checked_seeds,
)
from nimmo_ref.study.planning.keys import listed
from problems.names import resolve

OWN = "own"  # a user's optimiser under the paper's protocol, as version 0.1.0 stored it
THINNED_TO = 100
POPULATION_SIZES = range(100, 1001, 100)

# The column of runs.csv behind each name in the tables. The paper's PSP has no root.
COLUMNS = {"IGD": "igd", "IGDX": "igdx", "PSP": "psp_noroot", "subsets": "subsets", "seed": "seed"}

# In the order of the printed tables, whose marks compare each column with the first.
ENTRIES = {
    "nimmo": [Entry("NIMMO", "NIMMO")],
    "comparison": [Entry(name, name) for name in PAPER_ALGORITHMS],
    "neighbourhood": [
        *(Entry(f"T={n / 100:g}mu", "NIMMO", T_percent=n) for n in (10, 5, *range(20, 100, 10))),
        Entry("T=1mu", "IBEA"),  # one algorithm under two names, so its runs are made once
    ],
    "population": [Entry(f"mu={mu}", "NIMMO", mu=mu) for mu in POPULATION_SIZES],
    "fitness": [Entry("NIMMO-eps", "NIMMO"), *(Entry(name, name) for name in FITNESS_VARIANTS)],
}


@dataclass(frozen=True, kw_only=True)
class PaperPlan(Plan):
    """One of ``STUDIES``, or a part of it.

    Its rows are named after the algorithm, not the entry, so that studies can share runs.
    """

    FORMAT: ClassVar[int] = 1

    study: str
    options: Options
    max_evals: int

    @property
    def name(self) -> str:
        return self.study

    def studies(self) -> list[str]:
        named = list(ENTRIES) if self.study == "all" else [self.study]
        return [study for study in named if self.entries_of(study)]

    def entries_of(self, study: str) -> list[Entry]:
        if study == OWN:
            return list(self.entries)
        chosen = {entry.name: entry for entry in self.entries}
        return [chosen[entry.name] for entry in ENTRIES[study] if entry.name in chosen]

    def is_whole(self, study: str) -> bool:
        return (
            study in ENTRIES
            and study in self.studies()
            and len(self.entries_of(study)) == len(ENTRIES[study])
            and self.problems == problems.PAPER
        )

    def label_of(self, entry: Entry) -> str:
        return entry.builtin or entry.name

    def thinned_size(self, run: RunKey) -> int | None:
        """Every run that the study of mu could use is thinned, whichever study makes it."""
        is_used = run.algorithm == "NIMMO" and run.mu in POPULATION_SIZES and run.mu // 10 == run.T
        return THINNED_TO if is_used else None

    @cached_property
    def value_columns(self) -> tuple[str, ...]:
        return *SCORES, *COUNTS, *(f"thinned_{name}" for name in AFTER_THINNING)

    def column_of(self, indicator: str, study: str) -> str:
        is_thinned = study == "population" and indicator in AFTER_THINNING
        return f"thinned_{indicator}" if is_thinned else indicator

    def score_columns(self, study: str) -> dict[str, str]:
        return {name: self.column_of(key, study) for name, key in COLUMNS.items()}

    def settings(self) -> dict[str, Any]:
        return {
            "study": self.study,
            "problems": list(self.problems),
            "entries": [entry.name for entry in self.entries],
            "runs": self.runs,
            "seed": self.seed,
            "options": dict(self.options),
            "nondominated": self.nondominated,
            "max_evals": self.max_evals,
        }

    @staticmethod
    def from_settings(settings: Mapping[str, Any]) -> "PaperPlan":
        study, options = settings["study"], settings.get("options", {})
        max_evals = settings.get("max_evals", PAPER_MAX_EVALS)
        if study == OWN:
            entries = [Entry(name, source=Source(name, "")) for name in settings["entries"]]
        else:
            entries = [
                replace(_entries_in(study)[name], options=options) for name in settings["entries"]
            ]
        return PaperPlan(
            entries=tuple(entries),
            instances=tuple(
                Instance(problem.name, problem.n_var, problem.n_obj, max_evals)
                for problem in map(problems.get, settings["problems"])
            ),
            runs=settings["runs"],
            seed=settings["seed"],
            nondominated=settings.get("nondominated", True),
            indicators=AFTER_THINNING,
            suite="paper",
            study=study,
            options=options,
            max_evals=max_evals,
        )


def plan_study(
    study: str = "nimmo",
    problem_names: Iterable[str] | None = None,
    entries: Iterable[str] | None = None,
    runs: int = PAPER_RUNS,
    seed: int = 0,
    options: Options | None = None,
    nondominated: bool = True,
) -> PaperPlan:
    """Check a request and spell it in one way, so that equal requests give equal plans."""
    study = resolve(study, STUDIES, "study")
    known = _entries_in(study)
    asked = (
        known
        if entries is None
        else [resolve(e, known, "entry") for e in listed(entries, "entries")]
    )
    chosen = [name for name in known if name in asked]
    if options:
        if len(chosen) != 1:
            raise ValueError("options belong to one algorithm: name it as the only entry")
        [only] = chosen
        options = checked_options(REGISTRY[str(known[only].builtin)], options)
    runs, seed = checked_seeds(runs, seed)
    return PaperPlan.from_settings(
        {
            "study": study,
            "problems": in_paper_order(problem_names),
            "entries": chosen,
            "runs": runs,
            "seed": seed,
            "options": dict(options or {}),
            "nondominated": nondominated,
        }
    )


def in_paper_order(names: Iterable[str] | None) -> list[str]:
    """Return problems' names as we spell them: the paper's in its order, then any others."""
    if names is None:
        return list(problems.PAPER)
    spelt = {problems.get(name).name for name in listed(names, "problems")}
    return [name for name in problems.PAPER if name in spelt] + sorted(spelt - {*problems.PAPER})


def _entries_in(study: str) -> dict[str, Entry]:
    studies = list(ENTRIES) if study == "all" else [study]
    return {entry.name: entry for name in studies for entry in ENTRIES[name]}
