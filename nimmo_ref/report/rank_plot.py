"""The picture of a comparison."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

import golden
from nimmo_ref.core.plot_style import BLUE, GREY, VERMILION, as_text, styled

LONGEST_NAME = 28


def save_rank_plot(
    path: Path, scores: golden.Scores, metrics: Sequence[str], own: Sequence[str]
) -> None:
    """Draw each entry's ranks on the problems, and their average. ``own`` entries stand out."""
    n = len(scores.entries)
    with styled():
        figure = Figure(figsize=(3.6 * len(metrics) + 0.6, 1.3 + 0.27 * n))
        for axes, metric in zip(
            figure.subplots(1, len(metrics), squeeze=False)[0], metrics, strict=True
        ):
            table = scores.table(metric)
            order = table.by_average_rank()
            for place, entry in enumerate(order):
                ranks, counts = np.unique(
                    table.ranks[:, table.entries.index(entry)], return_counts=True
                )
                areas = 160 * counts / max(len(table.problems), 4)
                axes.scatter(ranks, np.full(len(ranks), place), s=areas, color=GREY, linewidths=0)
                colour, marker = (VERMILION, "D") if entry in own else (BLUE, "o")
                axes.plot(table.average_rank(entry), place, marker, color=colour, ms=5)
            short = [e if len(e) <= LONGEST_NAME else f"{e[: LONGEST_NAME - 1]}…" for e in order]
            axes.set_yticks(range(n), map(as_text, short))
            axes.set(
                title=metric,
                xlabel="rank (1 is best)",
                xticks=range(1, n + 1),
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
