"""Figure 1: different solutions can have nearly the same objective values."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import ConnectionPatch

import problems
from figures._command import Plate
from nimmo_ref.core.plot_style import COLOURS, GREY, MARKERS

X = np.array([[9.9, 10.1], [0.0, 0.0], [-9.9, -9.9]])


def draw() -> Figure:
    """Draw Figure 1 of Tanabe and Ishibuchi (2019).

    Returns
    -------
    matplotlib.figure.Figure
        The figure, not yet saved.
    """
    problem = problems.get("SYM-PART1")
    figure = Figure(figsize=(7, 3.4))
    left, right = figure.subplots(1, 2, gridspec_kw={"wspace": 0.15})
    for axes, reference, symbol in (
        (left, problem.pareto_set(), "x"),
        (right, problem.pareto_front(), "f"),
    ):
        name = "Pareto set" if axes is left else "Pareto front"
        axes.plot(*reference.T, ".", ms=3, color=GREY, rasterized=True)
        axes.plot([], [], color=GREY, lw=3, label=name)
        axes.set(xlabel=f"${symbol}_1$", ylabel=f"${symbol}_2$", aspect="equal")
        axes.legend(loc="upper left" if axes is left else "upper right", borderaxespad=0.1)
    for k, (x, f) in enumerate(zip(X, problem.evaluate(X), strict=True)):
        for axes, point, name, offset in (left, x, "x^%s", (0, 8)), (right, f, "f(x^%s)", (20, 2)):
            axes.plot(*point, MARKERS[k], color=COLOURS[k], ms=6)
            text = f"${name % 'abc'[k]}$"
            axes.annotate(text, point, offset, textcoords="offset points", ha="center")
        arrow = ConnectionPatch(
            x,
            f,
            left.transData,
            right.transData,
            arrowstyle="-|>",
            shrinkA=5,
            shrinkB=5,
            color=COLOURS[k],
            lw=0.9,
        )
        arrow.set_in_layout(False)
        figure.add_artist(arrow)
    left.set(title="Solution space", xlim=(-15, 15), ylim=(-15, 15))
    right.set(title="Objective space", xlim=(-0.1, 2.6), ylim=(-0.1, 2.6))
    right.yaxis.set_label_coords(-0.13, 0.9)  # clear of the arrows
    right.set(xticks=[0, 1, 2], yticks=[0, 2])
    return figure


PLATE = Plate(
    1,
    "Three solutions of SYM-PART1, far apart in solution space and close in objective space.",
    draw,
)

if __name__ == "__main__":
    PLATE.main()
