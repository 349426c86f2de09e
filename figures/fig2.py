"""Figure 2: IBEA and NIMMO discard different members of the same population."""

from collections.abc import Iterable

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle

from figures._command import Plate
from golden.printed_tables import figure2_points
from nimmo_ref.algorithm1 import normalized_euclidean_distance
from nimmo_ref.core.arrays import Array
from nimmo_ref.core.plot_style import BLUE, GREEN, GREY, VERMILION
from nimmo_ref.fitness import epsilon_fitness

T = 3
XL, XU = (0.0, 0.0), (10.0, 10.0)
POINTS = figure2_points()
[CHILD] = [point for point in POINTS if point.label == "L"]
MEMBERS = [point for point in POINTS if point is not CHILD]


def fitness_among(T: int) -> dict[str, float]:
    """Compute the fitness among the child and the members nearest to it.

    Parameters
    ----------
    T
        How many members take part. With all 11, this is IBEA's fitness.

    Returns
    -------
    dict
        The fitness of each of these points, by its label. Smaller is better.
    """
    nearest = sorted(
        MEMBERS, key=lambda point: normalized_euclidean_distance(point.x, CHILD.x, XL, XU)
    )
    objectives = {point.label: point.f for point in [*nearest[:T], CHILD]}
    return dict(zip(objectives, epsilon_fitness(list(objectives.values())), strict=True))


def draw() -> Figure:
    """Draw Figure 2 of Tanabe and Ishibuchi (2019).

    Returns
    -------
    matplotlib.figure.Figure
        The figure, not yet saved.
    """
    figure = Figure(figsize=(10, 3.9))
    space, of_ibea, of_nimmo = figure.subplots(1, 3)
    everyone, near = fitness_among(len(MEMBERS)), fitness_among(T)
    X = {point.label: np.array(point.x) for point in POINTS}
    F = {point.label: np.array(point.f) for point in POINTS}

    _plot(space, X, near)
    for label, x in X.items():
        space.annotate(label, (x[0], x[1]), (0, 6), textcoords="offset points", ha="center")
    radius = max(float(np.linalg.norm(X[label] - CHILD.x)) for label in near) + 0.3
    space.add_patch(Circle(CHILD.x, radius, fill=False, ls="--", lw=0.8, color="grey"))
    space.set(
        title="(a) Solution space",
        xlabel="$x_1$",
        ylabel="$x_2$",
        xlim=(0, 10),
        ylim=(0, 10),
        aspect="equal",
    )

    of_nimmo.plot(
        *np.array([f for label, f in F.items() if label not in near]).T, "o", ms=4, color=GREY
    )
    for axes, fitness, name in (
        (of_ibea, everyone, "(b) IBEA"),
        (of_nimmo, near, f"(c) NIMMO, $T = {T}$,"),
    ):
        worst = max(fitness, key=fitness.__getitem__)
        _plot(axes, {label: F[label] for label in fitness}, near)
        axes.plot(*F[worst], "o", ms=12, mfc="none", mec="black", label="discarded")
        for label, value in fitness.items():
            text = f"{label} {value:.3f}" if axes is of_ibea else f"{label} {value:.2g}"
            # H and L, and I and J, would collide: one label of each pair goes below.
            offset, side = ((-7, -9), "right") if label in "HI" else ((8, 3), "left")
            axes.annotate(
                text, tuple(F[label]), offset, textcoords="offset points", ha=side, fontsize=8
            )
        axes.set(title=f"{name} discards {worst}", xlabel="$f_1$", ylabel="$f_2$", aspect="equal")
        axes.set(
            xlim=(-0.7, 12.7), ylim=(-0.7, 12.7), xticks=range(0, 11, 2), yticks=range(0, 11, 2)
        )
    figure.legend(*of_ibea.get_legend_handles_labels(), loc="outside lower center", ncols=4)
    return figure


def _plot(axes: Axes, points: dict[str, Array], near: Iterable[str]) -> None:
    """Draw the child, its neighbours and the other members, each kind with its own marker."""
    kinds = [
        ("other members", "o", BLUE, set(points) - set(near)),
        ("the child's neighbours", "s", GREEN, set(near) - {CHILD.label}),
        ("the child", "^", VERMILION, {CHILD.label}),
    ]
    for name, marker, colour, labels in kinds:
        if labels:
            axes.plot(
                *np.array([points[label] for label in sorted(labels)]).T,
                marker,
                ms=5,
                color=colour,
                label=name,
            )


PLATE = Plate(
    2,
    "The same twelve points under IBEA and NIMMO. Each number is a fitness by equation (2).",
    draw,
)

if __name__ == "__main__":
    PLATE.main()
