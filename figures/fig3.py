"""Figure 3: IGD and IGDX prefer different sets."""

import numpy as np
from matplotlib.figure import Figure

import metrics
import problems
from figures._command import Plate
from nimmo_ref.core.arrays import Array
from nimmo_ref.core.plot_style import COLOURS, GREY, MARKERS

PROBLEM = problems.get("Two-On-One")


def sets() -> list[Array]:
    """Return A1, twenty points along the whole Pareto set, and A2, twenty along one half."""
    k, pareto_set = np.arange(20), PROBLEM.pareto_set()
    end = pareto_set[pareto_set[:, 0].argmax()]  # of the segment through the origin
    return [np.outer(0.1 * k - 1, end), np.outer(0.05 * k, end)]


def scores(X: Array) -> tuple[float, float]:
    """Return the IGD and the IGDX of a set of solutions, which has one in each row."""
    igd = metrics.igd(PROBLEM.evaluate(X), PROBLEM.pareto_front())
    return igd, metrics.igdx(X, PROBLEM.pareto_set())


def draw() -> Figure:
    """Draw Figure 3 of Tanabe and Ishibuchi (2019).

    Returns
    -------
    matplotlib.figure.Figure
        The figure, not yet saved.
    """
    figure = Figure(figsize=(6.4, 5.6))
    for k, (X, row) in enumerate(zip(sets(), figure.subplots(2, 2), strict=True)):
        spaces = [
            ("objective", "f", "IGD", PROBLEM.evaluate(X), PROBLEM.pareto_front(), "Pareto front"),
            ("solution", "x", "IGDX", X, PROBLEM.pareto_set(), "Pareto set"),
        ]
        for axes, (space, symbol, metric, points, reference, name), value in zip(
            row, spaces, scores(X), strict=True
        ):
            axes.plot(*reference.T, color=GREY, lw=3, label=name)
            axes.plot(*points.T, MARKERS[k], ms=4, color=COLOURS[k], label=f"$A_{k + 1}$")
            axes.set(
                title=f"$A_{k + 1}$ in {space} space: {metric} = {value:.3f}",
                xlabel=f"${symbol}_1$",
                ylabel=f"${symbol}_2$",
            )
            axes.legend(loc="upper right" if symbol == "f" else "upper left")
    return figure


PLATE = Plate(
    3, "Two sets of 20 solutions of Two-On-One: one is better in IGD, the other in IGDX.", draw
)

if __name__ == "__main__":
    PLATE.main()
