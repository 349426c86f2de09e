"""The average ranks of fourteen algorithms on each suite, from the stored runs."""

import argparse
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure

import golden
import problems
from nimmo_ref.core.exits import exit_on_bad_input
from nimmo_ref.core.plot_style import BLUE, GREY, VERMILION, as_text, styled
from nimmo_ref.paper.baselines import stored_baseline

SUITES = ("cec2019", "cec2020", "idmp", "idmp_e", "paper")
MARKS = {
    "IGDX": {"marker": "o", "color": BLUE, "label": "IGDX (variable space)"},
    "IGD": {"marker": "s", "color": VERMILION, "mfc": "none", "label": "IGD (objective space)"},
}


def scores_on(suite: str) -> golden.Scores:
    """Return the stored runs of all fourteen algorithms on a suite."""
    return stored_baseline(suite).beside({}, problems.suite(suite).problems)[0]


def draw_suite(axes: Axes, suite: str) -> None:
    """List the algorithms by their rank in IGDX, and mark their ranks in both indicators."""
    scores = scores_on(suite)
    tables = {metric: scores.table(metric) for metric in MARKS}
    order = tables["IGDX"].by_average_rank()
    rows = range(len(order))
    ranks = {metric: [tables[metric].average_rank(entry) for entry in order] for metric in MARKS}
    axes.axhspan(order.index("NIMMO") - 0.5, order.index("NIMMO") + 0.5, color="#FFF0C2", lw=0)
    axes.hlines(rows, ranks["IGDX"], ranks["IGD"], color=GREY, lw=1)
    for metric, style in MARKS.items():
        axes.plot(ranks[metric], rows, ls="", ms=4.5, **style)  # type: ignore[arg-type]
    axes.set_yticks(rows, map(as_text, order))
    axes.get_yticklabels()[order.index("NIMMO")].set_fontweight("bold")
    title = problems.suite(suite).title
    axes.set(
        title=f"{title[0].upper()}{title[1:]}, {len(scores.problems)} problems",
        xlabel="average rank (1 is best)",
        xticks=[1, *range(2, len(order) + 1, 2)],
        xlim=(0.5, len(order) + 0.5),
        ylim=(len(order) - 0.4, -0.6),
    )


def draw() -> Figure:
    """Draw a panel for each suite.

    Returns
    -------
    matplotlib.figure.Figure
        The figure, not yet saved.
    """
    figure = Figure(figsize=(8.0, 9.2))
    *panels, spare = figure.subplots(3, 2).flat
    for axes, suite in zip(panels, SUITES, strict=True):
        draw_suite(axes, suite)
    spare.set_axis_off()
    spare.legend(*axes.get_legend_handles_labels(), loc="center")
    return figure


def main() -> None:
    """Save the figure as rankings.png."""
    with exit_on_bad_input():
        parser = argparse.ArgumentParser(prog="python -m figures.rankings", description=__doc__)
        parser.add_argument(
            "--out",
            type=Path,
            default=Path("nimmo-figures"),
            metavar="DIR",
            help="The folder to write to. By default, %(default)s.",
        )
        path = parser.parse_args().out / "rankings.png"
        with styled():
            figure = draw()
            path.parent.mkdir(parents=True, exist_ok=True)
            figure.savefig(path)
        print(path)


if __name__ == "__main__":
    main()
