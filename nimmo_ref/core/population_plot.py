"""Pictures of populations in variable space and objective space."""

import io
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

import metrics
from nimmo_ref.core.arrays import Array, Indices
from nimmo_ref.core.plot_style import COLOURS, GREY, MARKERS, as_text, face_the_front, styled
from nimmo_ref.core.scoring import Reference
from nimmo_ref.core.wording import counted

MOST_LINES = 1000
MOST_GROUPS_IN_LEGEND = 16
SPACES = {"X": "Variable space", "F": "Objective space"}


class Series(NamedTuple):
    """Points that share a colour and a marker. X or F is None if it is not known."""

    label: str
    X: Array | None
    F: Array | None
    colour: str
    marker: str


class _Figure(Figure):
    """A figure that a notebook shows even if pyplot has never been used."""

    def _repr_png_(self) -> bytes:
        picture = io.BytesIO()
        self.savefig(picture, format="png", dpi=100)
        return picture.getvalue()


def save_runs(
    path: Path,
    title: str,
    sets: Mapping[str, tuple[Array | None, Array | None]],
    reference: Reference,
) -> None:
    """Draw each run in a colour of its own. A run is X and F, and either may be None."""
    if len(sets) > len(COLOURS):
        sides = ([A for A in side if A is not None] for side in zip(*sets.values(), strict=True))
        X, F = (np.vstack(side) if side else None for side in sides)
        sets = {f"all {len(sets)} runs": (X, F)}
    series = [
        Series(label, *pair, colour, marker)
        for (label, pair), colour, marker in zip(sets.items(), COLOURS, MARKERS, strict=False)
    ]
    with styled():
        draw_both_spaces(series, reference, title).savefig(path)


def draw_groups(X: Array, F: Array, groups: Indices, reference: Reference, title: str) -> Figure:
    """Draw each group with its own colour and marker, and the dominated members as crosses."""
    is_best, n_groups = metrics.is_nondominated(F), int(groups.max()) + 1
    series = (
        [] if is_best.all() else [Series("dominated", X[~is_best], F[~is_best], "#777777", "x")]
    )
    for group in range(n_groups):
        members, (turn, place) = is_best & (groups == group), divmod(group, len(COLOURS))
        label = f"group {group}" if n_groups <= MOST_GROUPS_IN_LEGEND else ""
        marker = MARKERS[(place + turn) % len(MARKERS)]
        series.append(Series(label, X[members], F[members], COLOURS[place], marker))
    heading = f"{title}: " if title else ""
    with styled():
        return draw_both_spaces(series, reference, heading + counted(n_groups, "group"))


def draw_both_spaces(series: Sequence[Series], reference: Reference, title: str) -> Figure:
    """Draw variable space beside objective space, leaving out a space that no series has."""
    spaces = [space for space in SPACES if any(getattr(s, space) is not None for s in series)]
    background = Series("reference set", reference.X, reference.F, GREY, ".")
    if any(getattr(background, space) is not None for space in spaces):
        series = [background, *series]
    figure = _Figure(figsize=(4.5 * len(spaces), 4.7))
    for place, space in enumerate(spaces, start=1):
        drawn = [(getattr(s, space), s) for s in series if getattr(s, space) is not None]
        width = drawn[-1][0].shape[1]
        axes = figure.add_subplot(1, len(spaces), place, projection="3d" if width == 3 else None)
        axes.set_title(SPACES[space])
        for points, style in drawn:
            draw_points(axes, points, space.lower(), style.colour, style.marker)
    if named := [s for s in series if s.label]:
        figure.legend(
            [Line2D([], [], color=s.colour, marker=s.marker, ls="") for s in named],
            [as_text(s.label) for s in named],
            loc="outside lower center",
            ncols=min(
                len(named), (3 if max(len(s.label) for s in named) < 15 else 2) * len(spaces)
            ),
        )
    figure.suptitle(as_text(title))
    return figure


def draw_points(axes: Any, points: Array, symbol: str, colour: str, marker: str) -> None:
    """Draw points of two or three coordinates as dots, and others in parallel coordinates."""
    draw = _scatter if points.shape[1] in (2, 3) else _parallel_coordinates
    draw(axes, points, symbol, colour, marker)


def _scatter(axes: Any, points: Array, symbol: str, colour: str, marker: str) -> None:
    size, edge = (3, 0.5) if marker == "x" else (4, 0)
    axes.plot(
        *points.T, ls="", marker=marker, ms=size, mew=edge, color=colour, rasterized=colour == GREY
    )
    axes.set(
        **{f"{axis}label": f"${symbol}_{k + 1}$" for k, axis in enumerate("xyz"[: points.shape[1]])}
    )
    if points.shape[1] == 3:
        face_the_front(axes)


def _parallel_coordinates(axes: Any, points: Array, symbol: str, colour: str, marker: str) -> None:
    """A line for each point, or for an even sample of them."""
    if not len(points):
        return
    shown, positions = points[:: -(-len(points) // MOST_LINES)], np.arange(1, points.shape[1] + 1)
    if len(positions) == 1:
        axes.plot(np.ones(len(shown)), shown, ls="", marker=marker, ms=4, mew=0.5, color=colour)
    else:
        lines = [np.column_stack([positions, point]) for point in shown]
        axes.add_collection(LineCollection(lines, colors=colour, linewidths=0.5, alpha=0.5))
    axes.autoscale()
    axes.xaxis.set_major_locator(MaxNLocator(15, integer=True, min_n_ticks=1))
    axes.set(xlabel="$i$", ylabel=f"${symbol}_i$")
