"""The grid of Figures 4 and 7: each algorithm's non-dominated solutions in its median run."""

import math

import numpy as np
from matplotlib.figure import Figure

import metrics
import problems
from nimmo_ref.core.plot_style import BLUE, GREY
from nimmo_ref.paper.median_runs import read_populations
from nimmo_ref.study import Results


def draw_median_runs(
    results: Results, name: str, xlim: tuple[float, float], ylim: tuple[float, float]
) -> Figure:
    """Draw a panel for each algorithm on the problem ``name``, within the given limits."""
    sets = {
        algorithm: X
        for (problem, algorithm), (_, X) in read_populations(results.folder).items()
        if problem == name
    }
    if not sets:
        raise ValueError(
            f"{results.folder} has no median runs on {name}; "
            f"`nimmo reproduce comparison --problems {name}` makes them, and so does --recompute"
        )
    reference, n_columns = problems.get(name).pareto_set(), min(3, len(sets))
    n_rows = math.ceil(len(sets) / n_columns)
    figure = Figure(figsize=(2.3 * n_columns + 0.3, 2.3 * n_rows + 0.8))
    for place, (algorithm, X) in enumerate(sets.items(), start=1):
        axes = figure.add_subplot(n_rows, n_columns, place)
        axes.plot(*reference.T, "o", ms=2, mew=0, color=GREY, rasterized=True, label="Pareto set")
        shown = X[((xlim[0], ylim[0]) <= X).all(axis=1) & ((xlim[1], ylim[1]) >= X).all(axis=1)]
        axes.plot(
            *shown.T,
            "o",
            ms=2.2,
            mew=0,
            color=BLUE,
            clip_on=False,
            zorder=3,
            label="non-dominated solutions",
        )
        title = f"{algorithm}\nIGDX = {metrics.igdx(X, reference):.4f}"
        axes.set(title=title, xlabel="$x_1$", ylabel="$x_2$", xlim=xlim, ylim=ylim, box_aspect=1)
        axes.set(xticks=np.linspace(*xlim, 3), yticks=np.linspace(*ylim, 3))
        axes.spines[["top", "right"]].set_visible(True)
        axes.label_outer()
    figure.legend(
        *axes.get_legend_handles_labels(),
        loc="outside lower center",
        ncols=min(2, n_columns),
        markerscale=2.5,
    )
    return figure
