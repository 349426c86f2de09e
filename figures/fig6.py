"""Figure 6: the Pareto front of 3-Polygon."""

from matplotlib.figure import Figure

import problems
from figures._command import Plate


def draw() -> Figure:
    figure, F = Figure(figsize=(4.2, 3.9)), problems.get("3-Polygon").pareto_front()
    axes = figure.add_subplot(projection="3d")
    axes.scatter(
        *F.T, c=F[:, 2], cmap="cividis", s=2, linewidths=0, depthshade=False, rasterized=True
    )
    axes.view_init(elev=22, azim=35)
    for axis in (axes.xaxis, axes.yaxis, axes.zaxis):
        axis.set_ticks([0, 0.04, 0.08])
        axis.set_rotate_label(False)
        axis.labelpad = 6
    axes.set_box_aspect((1, 1, 1), zoom=0.85)
    axes.set(title="The Pareto front of 3-Polygon", xlabel="$f_1$", ylabel="$f_2$", zlabel="$f_3$")
    return figure


PLATE = Plate(6, "The front of 3-Polygon, an inverted triangle, shaded by height.", draw)

if __name__ == "__main__":
    PLATE.main()
