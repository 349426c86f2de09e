"""A plot of each algorithm's ranks on the problems, in which a user's own stand out."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

import golden
from nimmo_ref.core.plot_style import BLUE, GREY, VERMILION, styled
from nimmo_ref.report.plots import label_of
from nimmo_ref.report.score_tables import where_known

MOST_PANELS_IN_A_ROW = 3


def save_rank_plot(
    path: Path, scores: golden.Scores, metrics: Sequence[str], own: Sequence[str]
) -> None:
    """Draw each entry's ranks on the problems, and their average. ``own`` entries stand out."""
    n, n_columns = len(scores.entries), min(len(metrics), MOST_PANELS_IN_A_ROW)
    n_rows = -(-len(metrics) // n_columns)
    with styled():
        figure = Figure(figsize=(3.6 * n_columns + 0.6, 0.4 + n_rows * (0.9 + 0.27 * n)))
        for number, metric in enumerate(metrics, start=1):
            axes = figure.add_subplot(n_rows, n_columns, number)
            table = (where_known(scores, metric) or scores).table(metric)
            order = table.by_average_rank()
            for place, entry in enumerate(order):
                ranks, counts = np.unique(
                    table.ranks[:, table.entries.index(entry)], return_counts=True
                )
                areas = 160 * counts / max(len(table.problems), 4)
                axes.scatter(ranks, np.full(len(ranks), place), s=areas, color=GREY, linewidths=0)
                colour, marker = (VERMILION, "D") if entry in own else (BLUE, "o")
                axes.plot(table.average_rank(entry), place, marker, color=colour, ms=5)
            axes.set_yticks(range(n), map(label_of, order))
            axes.set(
                title=metric,
                xlabel="rank (1 is best)",
                xticks=range(1, n + 1, 1 + n // 13),
                xlim=(0.4, n + 0.6),
                ylim=(n - 0.4, -0.6),
            )
            for label, entry in zip(axes.get_yticklabels(), order, strict=True):
                label.set_fontweight("bold" if entry in own else "normal")
        keys = {
            "average, yours": (VERMILION, "D"),
            "average": (BLUE, "o"),
            "problems with that rank": (GREY, "o"),
        }
        handles = [
            Line2D([], [], color=colour, marker=marker, ls="") for colour, marker in keys.values()
        ]
        figure.legend(handles, list(keys), loc="outside lower center", ncols=3, columnspacing=1)
        figure.savefig(path)
