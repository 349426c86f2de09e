"""The README's picture: ``python -m figures.overview FILE`` draws NIMMO beside NSGA-II."""

import argparse
from pathlib import Path

from matplotlib.figure import Figure

import nimmo_ref
import problems
from nimmo_ref.core.exits import exit_on_bad_input
from nimmo_ref.core.plot_style import BLUE, GREY, VERMILION, styled
from nimmo_ref.core.population_plot import draw_points
from nimmo_ref.core.scoring import reference_of, score
from nimmo_ref.core.settings import PAPER_RUNS
from nimmo_ref.study import load

PROBLEM = "SYM-PART2"


def draw() -> Figure:
    """Draw each algorithm's run with the median IGDX among the stored runs, in both spaces."""
    problem, reference, stored = (
        problems.get(PROBLEM),
        reference_of(PROBLEM),
        load().scores("comparison"),
    )
    figure = Figure(figsize=(7.4, 5.6))
    rows = figure.subplots(2, 2, width_ratios=(1.3, 1))
    for (left, right), algorithm, colour in zip(
        rows, ("NIMMO", "NSGA-II"), (BLUE, VERMILION), strict=True
    ):
        seed = int(stored.of_median_run("seed", PROBLEM, algorithm))
        best = nimmo_ref.minimize(problem, algorithm, seed=seed).nondominated()
        for axes, symbol, known, found in (
            (left, "x", problem.pareto_set(), best.X),
            (right, "f", problem.pareto_front(), best.F),
        ):
            axes.plot(*known.T, ".", ms=9, color=GREY, rasterized=True)
            draw_points(axes, found, symbol, colour, "o")
        reached = score(best.X, best.F, reference)["subsets"]
        left.set_title(f"Variables: {algorithm} finds {reached} of the {problem.n_subsets} designs")
        right.set_title(f"Objectives: {algorithm}'s front")
    figure.suptitle(f"The median of {PAPER_RUNS} runs on {PROBLEM}. The true optima are grey.")
    return figure


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m figures.overview", description=__doc__)
    parser.add_argument("file", type=Path, help="the .png, .pdf or .svg file to write")
    path = parser.parse_args().file
    with exit_on_bad_input(), styled():
        draw().savefig(path, dpi=130)


if __name__ == "__main__":
    main()
