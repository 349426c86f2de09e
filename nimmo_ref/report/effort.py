"""What each algorithm was given: the evaluations that it used, and the size of its scored set."""

import statistics

import numpy as np

import golden
from nimmo_ref.report.table import Cell, ReportTable

EVALUATIONS, SET_SIZE = "n_evals", "n_scored"

# A mean is unequal if it differs by more than this share from the median of all algorithms.
TOLERATED = {EVALUATIONS: 0.01, SET_SIZE: 0.1}
WORDS = {
    EVALUATIONS: ("used more evaluations", "used fewer evaluations"),
    SET_SIZE: ("has a larger scored set", "has a smaller scored set"),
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


def unequal_effort(scores: golden.Scores) -> list[str]:
    """Return a warning for each algorithm whose evaluations or set sizes differ from the rest."""
    warnings = []
    for column, (more, fewer) in WORDS.items():
        places: dict[tuple[str, str], list[tuple[float, str]]] = {}
        for problem in scores.problems:
            samples = {entry: scores.sample(column, problem, entry) for entry in scores.entries}
            means = {
                entry: float(sample.mean()) for entry, sample in samples.items() if len(sample)
            }
            usual = statistics.median_low(means.values()) if means else 0
            for entry, mean in means.items():
                if (gap := abs(mean - usual) / max(usual, 1)) > TOLERATED[column]:
                    detail = f"{problem}: {mean:,.0f} against {usual:,.0f}"
                    places.setdefault((entry, more if mean > usual else fewer), []).append(
                        (gap, detail)
                    )
        warnings += [
            f"{entry} {words} than is usual in this comparison, on {len(found)} of "
            f"{len(scores.problems)} problems (most on {max(found)[1]})."
            for (entry, words), found in places.items()
        ]
    return warnings
