"""A plot of an indicator against the number of evaluations, with a panel for each problem."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import EngFormatter, LogLocator, MaxNLocator, NullFormatter

from nimmo_ref.core.plot_style import COLOURS, MARKERS
from nimmo_ref.report.plots import PAGE_WIDTH, label_of

MOST_COLUMNS = 4
LINES = ("-", "--", ":", "-.")


class Point(NamedTuple):
    """The runs of one algorithm at one checkpoint: their median and their quartiles."""

    checkpoint: int
    runs: int
    mean_evals: float
    median: float
    lower_quartile: float
    upper_quartile: float


Curves = Mapping[str, Mapping[str, Sequence[Point]]]  # by problem and entry


def draw_convergence(metric: str, curves: Curves, entries: Sequence[str]) -> Figure:
    """Draw each entry's median, and a band between its quartiles if there are few entries."""
    n_columns = min(len(curves), MOST_COLUMNS)
    n_rows, width = -(-len(curves) // n_columns), min(PAGE_WIDTH, 1.2 + 2.6 * n_columns)
    per_line = max(2, int(width / 1.7))
    legend_height = 0.2 * -(-len(entries) // per_line)
    figure = Figure(figsize=(width, 0.3 + legend_height + n_rows * (1.4 if n_rows > 2 else 2.2)))
    looks = {entry: _look(k) for k, entry in enumerate(entries)}
    for place, (problem, by_entry) in enumerate(curves.items(), start=1):
        axes = figure.add_subplot(n_rows, n_columns, place)
        for entry, points in by_entry.items():
            x, look = [point.mean_evals for point in points], looks[entry]
            axes.plot(x, [point.median for point in points], markevery=-(-len(x) // 10), **look)
            if len(entries) <= len(COLOURS):
                low, high = [p.lower_quartile for p in points], [p.upper_quartile for p in points]
                axes.fill_between(x, low, high, color=look["color"], alpha=0.15, lw=0)
        if all(point.lower_quartile > 0 for points in by_entry.values() for point in points):
            _logarithmic(axes)
        axes.set_xlim(left=0)
        axes.xaxis.set_major_locator(MaxNLocator(3, steps=[1, 2, 2.5, 5, 10]))
        axes.xaxis.set_major_formatter(EngFormatter(sep=""))
        axes.tick_params(labelsize=7)
        axes.set_title(label_of(problem), size=8, pad=3)
        axes.set_xlabel("Evaluations" if place > len(curves) - n_columns else "", size=8)
        axes.set_ylabel(metric if (place - 1) % n_columns == 0 else "", size=8)
    handles = [Line2D([], [], **look) for look in looks.values()]
    figure.legend(
        handles,
        list(map(label_of, entries)),
        loc="outside upper center",
        ncols=per_line,
        fontsize=8,
    )
    return figure


def _look(k: int) -> dict[str, Any]:
    """Markers and dashes differ too, so that the lines can be told apart in grey."""
    cycle, place = divmod(k, len(COLOURS))
    marker, dashes = MARKERS[(place + cycle) % len(MARKERS)], LINES[cycle % len(LINES)]
    return {"color": COLOURS[place], "marker": marker, "ls": dashes, "lw": 1, "ms": 2.5}


def _logarithmic(axes: Any) -> None:
    """Use a logarithmic axis, unless the values are too close together for it to help."""
    low, high = axes.dataLim.intervaly
    if high < 4 * low:
        axes.yaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
        return
    axes.set_yscale("log")
    axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if high < 60 * low else (1,)))
    axes.yaxis.set_major_formatter("{x:g}")
    axes.yaxis.set_minor_formatter(NullFormatter())
