"""Pictures of the reference sets of all built-in problems, one picture for each family."""

import argparse
import io
import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from PIL import Image

import problems
from nimmo_ref.core.arrays import Array
from nimmo_ref.core.exits import exit_on_bad_input
from nimmo_ref.core.plot_style import BLUE, GREEN, PURPLE, SKY, VERMILION, styled
from problems.registry import NAMES_BY_FAMILY

GLOBAL_COLOURS = np.array([BLUE, GREEN, PURPLE, SKY])  # given to the global subsets in turn
LOCAL_COLOUR = VERMILION
PROBLEMS_IN_A_ROW = 3
MOST_POINTS, MOST_LINES = 6000, 15
SMALL_SHARE = 0.4  # a set that spans less of the box in every variable is drawn enlarged
DOTS_PER_INCH, PALETTE_SIZE = 100, 32


def draw(names: Sequence[str]) -> Figure:
    """Draw each problem's reference set, with its reference front on the right."""
    columns = 2 if len(names) in (2, 4) else min(len(names), PROBLEMS_IN_A_ROW)
    rows = math.ceil(len(names) / columns)
    figure = Figure(figsize=(3.8 * columns, 2 * rows))
    for name, panel in zip(
        names, figure.subfigures(rows, columns, squeeze=False).flat, strict=False
    ):
        problem = problems.get(name)
        panel.suptitle(name, fontweight="bold", fontsize=9)
        _draw_problem(panel, problem)
    return figure


def _draw_problem(panel: Any, problem: problems.Benchmark) -> None:
    X, labels, local = problem.pareto_set(), problem.subset_labels(), problem.is_local()
    shown = np.random.default_rng(0).permutation(len(X))[:MOST_POINTS]
    X, labels, local = X[shown], labels[shown], local[shown]
    colours = np.where(local, LOCAL_COLOUR, GLOBAL_COLOURS[labels % len(GLOBAL_COLOURS)])

    variables = [0, 1, 2] if problem.n_var == problem.n_obj == 3 else _telling_variables(X)
    axes = _scatter(panel, 1, X[:, variables], [f"$x_{j + 1}$" for j in variables], colours)
    xl, xu = problem.xl[variables], problem.xu[variables]
    if (np.ptp(X[:, variables], axis=0) > SMALL_SHARE * (xu - xl)).any():
        for axis, low, high in zip("xyz", xl, xu, strict=False):
            axes.set(**{f"{axis}lim": (low - 0.04 * (high - low), high + 0.04 * (high - low))})
            if len(variables) == 3:
                axes.set(**{f"{axis}ticks": (low, high)})

    front = problem.pareto_front()
    if problem.n_obj > 3:
        axes = panel.add_subplot(1, 2, 2)
        lines = front[np.random.default_rng(0).permutation(len(front))[:MOST_LINES]]
        axes.plot(np.arange(1, problem.n_obj + 1), lines.T, color=BLUE, lw=0.5)
        axes.set(xlabel="objective $i$", ylabel="$f_i$", xticks=[1, problem.n_obj])
        _tidy(axes, axes.yaxis)
        return
    if local.any():
        front, colours = problem.evaluate(X), np.where(local, LOCAL_COLOUR, BLUE)
    else:
        colours = np.full(len(front), BLUE)
    _scatter(panel, 2, front, [f"$f_{i + 1}$" for i in range(problem.n_obj)], colours)


def _telling_variables(X: Array) -> list[int]:
    """Return the first three variables that vary over the set, and at least two variables."""
    varying = np.flatnonzero(np.ptp(X, axis=0) > 0).tolist()
    return list(varying[:3]) if len(varying) >= 2 else [0, 1]


def _scatter(panel: Any, place: int, points: Array, labels: list[str], colours: Any) -> Any:
    in_space = len(labels) == 3
    axes = panel.add_subplot(1, 2, place, projection="3d" if in_space else None)
    options = {"depthshade": False} if in_space else {}
    axes.scatter(*points.T, c=colours, s=2 if in_space else 4, lw=0, antialiased=False, **options)
    axes.set(**{f"{axis}label": label for axis, label in zip("xyz", labels, strict=False)})
    if not in_space:
        _tidy(axes, axes.xaxis, axes.yaxis)
        return axes
    axes.view_init(elev=18, azim=-65 if place == 1 else 20)
    axes.set_box_aspect((1, 1, 1), zoom=0.92)
    axes.grid(False)
    _tidy(axes, axes.xaxis, axes.yaxis, axes.zaxis)
    axes.tick_params(pad=-4)
    for axis, values in zip((axes.xaxis, axes.yaxis, axes.zaxis), points.T, strict=True):
        axis.set_ticks([float(f"{values.max():.2g}")])  # more numbers would run into each other
        axis.labelpad = -13
        axis.set_rotate_label(False)
    axes.set_xticks([0])
    return axes


def _tidy(axes: Any, *numbered: Any) -> None:
    axes.tick_params(labelsize=7, pad=1)
    for axis in numbered:
        axis.set_major_locator(MaxNLocator(3, steps=[1, 2, 5, 10]))
        axis.set_major_formatter("{x:g}")
        axis.labelpad = 1


def save(family: str, folder: Path) -> Path:
    """Write one family's picture as a PNG with few colours, which keeps the file small."""
    full_colour = io.BytesIO()
    with styled():
        draw(NAMES_BY_FAMILY[family]).savefig(full_colour, format="png", dpi=DOTS_PER_INCH)
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / f"{family}.png"
    picture = Image.open(full_colour).convert("RGB")
    picture.quantize(PALETTE_SIZE, Image.Quantize.MAXCOVERAGE).save(path, optimize=True)
    return path


def main() -> None:
    with exit_on_bad_input():
        parser = argparse.ArgumentParser(prog="python -m figures.gallery", description=__doc__)
        parser.add_argument(
            "--out",
            type=Path,
            default=Path("nimmo-figures/gallery"),
            metavar="DIR",
            help="the folder for the pictures (default: %(default)s)",
        )
        parser.add_argument(
            "--family", choices=list(NAMES_BY_FAMILY), help="draw only this family (default: all)"
        )
        arguments = parser.parse_args()
        for family in [arguments.family] if arguments.family else NAMES_BY_FAMILY:
            print(save(family, arguments.out))


if __name__ == "__main__":
    main()
