"""A user's runs, ranked against our stored runs of the paper's nine algorithms."""

import os
import tempfile
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

import golden
import metrics
import problems as paper
from golden.scores import larger_is_better
from nimmo_ref.algorithms.registry import ALGORITHMS, PAPER_ALGORITHMS
from nimmo_ref.core.atomic_files import replace_file
from nimmo_ref.core.settings import PAPER_RUNS
from nimmo_ref.files.types import Hints
from nimmo_ref.report.score_tables import means_table, ranks_table, save_tables
from nimmo_ref.report.table import Cell, ReportTable
from nimmo_ref.study import store
from nimmo_ref.study.plan import OWN, Plan, checked_problems, checked_seeds
from nimmo_ref.study.results import COLUMNS, gather, load
from nimmo_ref.study.runner import Progress, fill
from nimmo_ref.study.user_optimizer import Optimizer, check_optimizer
from nimmo_ref.study.user_runs import Runs, runs_of_files, runs_of_study, unfairness


@dataclass(frozen=True, eq=False)
class Comparison:
    """``scores`` has the nine algorithms and then ``names``. ``warnings`` says what is unfair."""

    names: tuple[str, ...]
    scores: golden.Scores
    warnings: tuple[str, ...]

    @property
    def metrics(self) -> list[str]:
        """The indicators that every run has: without variables, only IGD."""
        return [m for m in golden.METRICS if not np.isnan(self.scores.columns[m]).all()]

    def tables(self) -> list[ReportTable]:
        means = [means_table(metric, self.scores, metric, None) for metric in self.metrics]
        means = [
            replace(sheet, title=sheet.title.partition(": ")[2].replace("mean", "Mean"))
            for sheet in means
        ]
        return [
            *means,
            ranks_table("Ranks", self.scores, None, len(PAPER_ALGORITHMS)),
            self._tally(),
        ]

    def _tally(self) -> ReportTable:
        rows, records = [], []
        for name in self.names:
            for rival in (entry for entry in self.scores.entries if entry != name):
                row = [Cell(name), Cell(rival)]
                for metric in self.metrics:
                    pairs = (
                        [self.scores.sample(metric, p, e) for e in (name, rival)]
                        for p in self.scores.problems
                    )
                    marks = Counter(
                        metrics.rank_sum_mark(*pair, maximise=larger_is_better(metric))
                        for pair in pairs
                    )
                    counts = {
                        "better": marks["+"],
                        "not_separable": marks["~"],
                        "worse": marks["-"],
                    }
                    records.append(
                        {
                            "table": "Tally",
                            "metric": metric,
                            "entry": name,
                            "against": rival,
                            **counts,
                        }
                    )
                    row.append(Cell(" / ".join(map(str, counts.values()))))
                rows.append(row)
        note = "By the rank-sum test, p < 0.05."
        title = "Tally: problems on which yours is better / not separable / worse"
        return ReportTable(
            "Tally", title, ["Yours", "Against", *self.metrics], rows, records, note, labels=2
        )

    def save(self, folder: str | os.PathLike[str]) -> Path:
        """Write the tables in three formats, the plot and a report. Return the report's path."""
        from nimmo_ref.report import page as report
        from nimmo_ref.report.rank_plot import save_rank_plot

        path, sheets = Path(folder), self.tables()
        save_tables(sheets, path)
        for suffix in ("png", "pdf"):
            save_rank_plot(path / f"ranks.{suffix}", self.scores, self.metrics, self.names)
        sections = {
            "Warnings": report.bullets(self.warnings),
            "Ranks": report.picture(
                path / "ranks.png", "Each algorithm's rank on each problem, and its average."
            )
            + report.tables(sheets[-2:]),
            "Means": report.tables(sheets[:-2]),
            "Provenance of the nine algorithms' runs": report.provenance(load()),
        }
        title = f"{', '.join(self.names)} against the paper's nine algorithms"
        replace_file(path / "report.html", report.page(title, "", sections))
        return path / "report.html"


def compare(
    source: str | os.PathLike[str] | Optimizer,
    *,
    name: str | None = None,
    problems: Iterable[str] | None = None,
    hints: Hints | None = None,
    runs: int = PAPER_RUNS,
    seed: int = 0,
    out: str | os.PathLike[str] | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> Comparison:
    """Rank your runs against our stored runs of the paper's nine algorithms.

    Parameters
    ----------
    source
        A folder of result files or a study folder; or an optimiser to run: a pymoo algorithm, or
        a function ``optimizer(problem, mu, max_evals, seed)`` that returns its final ``X``.
    name
        The heading of your column.
    problems
        Only these of the paper's problems.
    hints
        What settles ambiguous files.
    runs, seed, out, jobs, scheduler, progress
        For an optimiser, as in ``reproduce``. Without ``out``, its runs are not kept.
    """
    wanted = checked_problems(problems)
    if strangers := [problem for problem in wanted if problem not in paper.PAPER]:
        raise ValueError(
            f"there are no stored runs on {strangers[0]}: it is not one of the paper's problems"
        )
    if name is not None and not name.strip():
        raise ValueError("the name is empty")
    warnings: list[str] = []
    if not isinstance(source, str | os.PathLike):
        check_optimizer(source)
        label = _printable(name or getattr(source, "__name__", type(source).__name__))
        plan = Plan(OWN, wanted, [_distinct(label)], *checked_seeds(runs, seed))
        with tempfile.TemporaryDirectory() as scratch:
            found = runs_of_study(
                fill(Path(out or scratch), plan, jobs, scheduler, progress, source)
            )
    elif (Path(source) / store.MANIFEST).is_file():
        found = runs_of_study(load(source))
    else:
        found = runs_of_files(Path(source), wanted, hints or Hints(), warnings)
    if name and len(found) > 1:
        raise ValueError(f"one name cannot head the columns of {', '.join(found)}")
    columns = {_distinct(_printable(name or label)): found[label] for label in found}
    if len(columns) < len(found):
        raise ValueError(f"these names cannot be told apart: {list(found)}")
    return _beside_the_nine(columns, wanted, warnings)


def _printable(name: str) -> str:
    return "".join(c if c.isprintable() else " " for c in name).strip()


def _distinct(name: str) -> str:
    return f"{name} (yours)" if name in ALGORITHMS else name


def _beside_the_nine(columns: Runs, wanted: Sequence[str], warnings: list[str]) -> Comparison:
    shared = [
        problem for problem in wanted if all(column.get(problem) for column in columns.values())
    ]
    if not shared:
        raise ValueError(f"there is no problem on which each of {', '.join(columns)} has a run")
    if len(shared) < len(paper.PAPER):
        warnings.append(
            f"The ranks rest on {len(shared)} of the paper's {len(paper.PAPER)} problems."
        )
    stored = runs_of_study(load())
    everyone = {name: stored[name] for name in PAPER_ALGORITHMS} | columns
    scores = gather(
        {
            (problem, name): column[problem]
            for problem in shared
            for name, column in everyone.items()
        },
        COLUMNS,
    )
    for name, column in columns.items():
        warnings += [
            f"{name}: {text}"
            for text in unfairness({problem: column[problem] for problem in shared})
        ]
        if not all("igdx" in run for problem in shared for run in column[problem]):
            warnings.append(f"{name}: some runs have no variables, so only IGD is compared.")
            scores.columns["IGDX"][:] = scores.columns["PSP"][:] = np.nan
    return Comparison(tuple(columns), scores, tuple(warnings))
