"""The stored scores of our large study, which repeats all of the paper's studies with 155 seeds.

A whole study folder of that size would be too large to ship. So ``large_results`` holds only the
scores that the verdicts need, with four significant digits. It has a CSV file for each study, with
a row for each indicator, problem and entry, and a column for each seed.
"""

import csv
import io
from functools import cache
from pathlib import Path

import numpy as np

from golden.scores import METRICS, Scores

FOLDER = Path(__file__).with_name("large_results")
PROVENANCE = "provenance.json"  # the manifest of the study folder that the scores came from

LABELS = ("indicator", "problem", "entry")
SIGNIFICANT_DIGITS = 4


def as_csv(scores: Scores, *, subsets: bool) -> str:
    """Return the file of one study, with the number of subsets reached if ``subsets`` is true."""
    [seeds] = np.unique(scores.columns["seed"].reshape(-1, scores.n_runs), axis=0)
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow([*LABELS, *(f"{seed:.0f}" for seed in seeds)])
    for column in [*METRICS, "subsets"] if subsets else METRICS:
        for problem in scores.problems:
            for entry in scores.entries:
                values = scores.sample(column, problem, entry)
                rounded = (f"{value:.{SIGNIFICANT_DIGITS}g}" for value in values)
                writer.writerow([column, problem, entry, *rounded])
    return text.getvalue()


@cache
def large_scores(study: str, folder: Path = FOLDER) -> Scores:
    """Read the file of one study: comparison, neighbourhood, population or fitness."""
    header, *lines = (folder / f"{study}.csv").read_text(encoding="utf-8").splitlines()
    seeds = np.array([name for name in header.split(",") if name not in LABELS], dtype=float)
    *labels, numbers = zip(*(line.split(",", len(LABELS)) for line in lines), strict=True)
    indicators, problems, entries = (tuple(dict.fromkeys(names)) for names in labels)
    shape = len(problems), len(entries), len(seeds)
    values = np.loadtxt(numbers, delimiter=",").reshape(len(indicators), *shape)
    values.flags.writeable = False  # every caller gets these same arrays
    columns = dict(zip(indicators, values, strict=True))
    return Scores(problems, entries, columns | {"seed": np.broadcast_to(seeds, shape)})
