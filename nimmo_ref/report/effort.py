"""What each algorithm was given: the evaluations that it used, and the size of its scored set."""

import statistics
from collections.abc import Mapping

import numpy as np

import golden
from nimmo_ref.core.wording import counted
from nimmo_ref.report.table import Cell, ReportTable

EVALUATIONS, SET_SIZE = "n_evals", "n_scored"

# By what share a mean may differ from the budget, or from the median set size of all algorithms.
TOLERATED = {EVALUATIONS: 0.01, SET_SIZE: 0.1}
HEADINGS = {
    (EVALUATIONS, True): "More evaluations than the budget",
    (EVALUATIONS, False): "Fewer evaluations than the budget",
    (SET_SIZE, True): "A larger scored set than the median of all algorithms",
    (SET_SIZE, False): "A smaller scored set than the median of all algorithms",
}


def effort_table(scores: golden.Scores) -> ReportTable:
    """Return the mean evaluations and the mean size of the scored set, for every cell."""
    rows, records = [], []
    for problem in scores.problems:
        rows.append([Cell(problem)])
        for entry in scores.entries:
            record: dict[str, object] = {"table": "Effort", "metric": "effort"}
            record |= {"problem": problem, "entry": entry}
            texts = []
            for column in (EVALUATIONS, SET_SIZE):
                sample = scores.sample(column, problem, entry)
                texts.append(f"{sample.mean():.0f}" if len(sample) else "?")
                for name, summary in (("mean", np.mean), ("min", np.min), ("max", np.max)):
                    record[f"{column}_{name}"] = float(summary(sample)) if len(sample) else None
            rows[-1].append(Cell(" / ".join(texts)))
            records.append(record)
    note = "Both are means over the runs."
    if any("?" in cell.text for row in rows for cell in row[1:]):
        note += " A ? means that the result files do not say."
    title = "Evaluations used / size of the scored set"
    return ReportTable(
        "Effort", title, ["Problem", *scores.entries], rows, records, note, floating=True
    )


def unequal_effort(scores: golden.Scores, budgets: Mapping[str, int]) -> list[str]:
    """Return a warning for each way in which evaluations or set sizes are unequal."""
    warnings = []
    for (column, is_above), heading in HEADINGS.items():
        found: dict[str, list[tuple[float, str]]] = {entry: [] for entry in scores.entries}
        for problem in scores.problems:
            means = {e: float(scores.sample(column, problem, e).mean()) for e in scores.entries}
            fair = (
                budgets[problem] if column == EVALUATIONS else statistics.median_low(means.values())
            )
            for entry, mean in means.items():
                if (gap := (mean - fair if is_above else fair - mean) / fair) > TOLERATED[column]:
                    found[entry].append((gap, f"{problem}: {mean:,.0f} against {fair:,.0f}"))
        cases = [
            f"{entry} on {counted(len(places), 'problem')} (most on {max(places)[1]})"
            for entry, places in found.items()
            if places
        ]
        warnings += [f"{heading}: {'; '.join(cases)}."] if cases else []
    return warnings
