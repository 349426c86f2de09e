"""Figure 8: how the neighbourhood size affects IGDX."""

import math

import numpy as np
from matplotlib.figure import Figure
from scipy import stats

import golden
from figures._command import Plate
from golden.printed_tables import share_of_mu as share_of
from nimmo_ref.core.arrays import Array
from nimmo_ref.core.plot_style import BLUE, VERMILION
from nimmo_ref.study import Results

PROBLEMS = ("Two-On-One", "Omni-test", "SYM-PART1", "3-Polygon", "8-Polygon", "15-Polygon")


def half_width(sample: Array) -> float:
    """Return half the width of Student's 95% confidence interval of the mean, or 0 for one run."""
    return (
        float(stats.t.ppf(0.975, len(sample) - 1) * stats.sem(sample)) if len(sample) > 1 else 0.0
    )


def draw(results: Results) -> Figure:
    """Draw Figure 8 of Tanabe and Ishibuchi (2019).

    Parameters
    ----------
    results
        A study folder with runs of the study of T, on one or more of the six problems.

    Returns
    -------
    matplotlib.figure.Figure
        The figure, not yet saved.
    """
    scores, printed = results.scores("neighbourhood"), golden.printed("neighbourhood", "IGDX")
    names = [name for name in PROBLEMS if name in scores.problems]
    entries = sorted(scores.entries, key=share_of)
    if not names:
        raise ValueError(f"{results.folder} has none of the problems {', '.join(PROBLEMS)}")
    shares, n_rows = list(map(share_of, entries)), math.ceil(len(names) / 3)
    figure = Figure(figsize=(8.4, 2.4 * n_rows + 0.4))
    for place, name in enumerate(names, start=1):
        axes = figure.add_subplot(n_rows, 3, place)
        samples = [scores.sample("IGDX", name, e) for e in entries]
        means, errors = (
            np.array(list(map(statistic, samples))) for statistic in (np.mean, half_width)
        )
        axes.plot(shares, means, "o-", ms=3, lw=1.2, color=BLUE, label="our mean")
        axes.fill_between(
            shares,
            means - errors,
            means + errors,
            color=BLUE,
            alpha=0.2,
            lw=0,
            label="its 95% confidence band",
        )
        axes.plot(
            shares,
            [printed.mean(name, e) for e in entries],
            "^--",
            ms=4,
            lw=1,
            color=VERMILION,
            label="printed mean",
        )
        axes.set(title=name, xlabel=r"$T / \mu$", xlim=(0, 1.04))
        if place % 3 == 1:
            axes.set_ylabel("IGDX")
    figure.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=3)
    return figure


PLATE = Plate(
    8, "NIMMO's mean IGDX against the neighbourhood size.", draw, "neighbourhood", PROBLEMS
)

if __name__ == "__main__":
    PLATE.main()
