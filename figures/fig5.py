"""Figure 5: the Pareto set of MMF2."""

from matplotlib.figure import Figure

import problems
from figures._command import Plate
from nimmo_ref.core.plot_style import COLOURS, MARKERS


def draw() -> Figure:
    """Draw Figure 5 of Tanabe and Ishibuchi (2019).

    Returns
    -------
    matplotlib.figure.Figure
        The figure, not yet saved.
    """
    problem, figure = problems.get("MMF2"), Figure(figsize=(3.6, 3.4))
    axes, X, labels = figure.subplots(), problem.pareto_set(), problem.subset_labels()
    for k in range(labels.max() + 1):
        axes.plot(
            *X[labels == k].T, MARKERS[k], ms=2.5, mew=0, color=COLOURS[k], label=f"subset {k + 1}"
        )
    axes.set(title=f"The Pareto set of MMF2 ({len(X)} points)", xlabel="$x_1$", ylabel="$x_2$")
    axes.legend(loc="lower right", markerscale=2.5, reverse=True)
    return figure


PLATE = Plate(5, "The reference set of MMF2: two equivalent subsets.", draw)

if __name__ == "__main__":
    PLATE.main()
