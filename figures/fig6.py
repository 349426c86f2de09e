"""Figure 6: the Pareto front of 3-Polygon."""

from matplotlib.figure import Figure

import problems
from figures._command import Plate
from nimmo_ref.core.plot_style import face_the_front


def draw() -> Figure:
    """Draw Figure 6 of Tanabe and Ishibuchi (2019).

    Returns
    -------
    matplotlib.figure.Figure
        The figure, not yet saved.
    """
    figure, F = Figure(figsize=(4.2, 3.9)), problems.get("3-Polygon").pareto_front()
    axes = figure.add_subplot(projection="3d")
    axes.scatter(
        *F.T, c=F[:, 2], cmap="cividis", s=2, linewidths=0, depthshade=False, rasterized=True
    )
    face_the_front(axes)
    axes.set(title="The Pareto front of 3-Polygon", xlabel="$f_1$", ylabel="$f_2$", zlabel="$f_3$")
    return figure


PLATE = Plate(6, "The front of 3-Polygon, an inverted triangle, shaded by height.", draw)

if __name__ == "__main__":
    PLATE.main()
