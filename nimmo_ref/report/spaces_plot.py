"""A plot of several algorithms' solutions on one problem, in both spaces, side by side."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from nimmo_ref.core.arrays import Array
from nimmo_ref.core.plot_style import BLUE, GREY
from nimmo_ref.core.population_plot import draw_points
from nimmo_ref.core.result import Result
from nimmo_ref.report.plots import PAGE_WIDTH, label_of

MOST_COLUMNS = 4
MOST_REFERENCE_POINTS = 2500


def draw_spaces(
    problem: str,
    sets: Mapping[str, tuple[Result, str]],
    pareto_set: Array | None,
    pareto_front: Array | None,
) -> Figure:
    """Draw each algorithm's solutions above their objectives, with the reference sets in grey.

    ``sets`` has the solutions of each algorithm and a line of text for its heading. All the
    panels of one space have the same axes.
    """
    n_bands = -(-len(sets) // MOST_COLUMNS)
    n_columns = -(-len(sets) // n_bands)
    side = min(2.4, PAGE_WIDTH / n_columns)
    figure = Figure(figsize=(side * n_columns, 0.3 + n_bands * (0.3 + 1.9 * side)))
    for row, (symbol, known) in enumerate((("x", pareto_set), ("f", pareto_front))):
        parts = [result.X if symbol == "x" else result.F for result, _ in sets.values()]
        everything = np.vstack(parts if known is None else [*parts, known])
        width = everything.shape[1]
        for k, (name, points) in enumerate(zip(sets, parts, strict=True)):
            band, column = divmod(k, n_columns)
            place = (2 * band + row) * n_columns + column + 1
            axes = figure.add_subplot(
                2 * n_bands, n_columns, place, projection="3d" if width == 3 else None
            )
            if known is not None:
                draw_points(
                    axes, known[:: -(-len(known) // MOST_REFERENCE_POINTS)], symbol, GREY, "o"
                )
            draw_points(axes, points, symbol, BLUE, "o")
            _frame(axes, everything)
            if symbol == "x":
                axes.set_title(f"{label_of(name)}\n{sets[name][1]}", size=8)
    figure.suptitle(label_of(problem))
    return figure


def _frame(axes: Any, points: Array) -> None:
    """Show all these points, whichever of them the panel has."""
    width = points.shape[1]
    ranges = dict(zip("xyz", points.T, strict=False)) if width in (2, 3) else {"y": points.ravel()}
    for name, values in ranges.items():
        margin = 0.04 * np.ptp(values) or 0.5
        axes.set(**{f"{name}lim": (values.min() - margin, values.max() + margin)})
        axis = getattr(axes, f"{name}axis")
        axis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10]))
        axis.labelpad = -4 if width == 3 else 1
    axes.tick_params(labelsize=7, pad=-2 if width == 3 else 2)
    for line in axes.lines:
        line.set_markersize(1.8)
