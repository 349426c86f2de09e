"""Pictures of populations in variable space and objective space."""

from collections.abc import Mapping
from itertools import cycle
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from nimmo_ref.core.arrays import Array
from nimmo_ref.core.plot_style import COLOURS, GREY, MARKERS, as_text, face_the_front, styled
from nimmo_ref.core.scoring import Reference

MOST_LINES = 1000


def save_runs(
    path: Path,
    title: str,
    sets: Mapping[str, tuple[Array | None, Array | None]],
    reference: Reference,
) -> None:
    """Draw solution space beside objective space. Each set is X and F, and either may be None."""
    if len(sets) > len(COLOURS):
        sides = ([A for A in side if A is not None] for side in zip(*sets.values(), strict=True))
        X, F = (np.vstack(side) if side else None for side in sides)
        sets = {f"all {len(sets)} runs": (X, F)}
    spaces = [
        (symbol, heading, known, [pair[side] for pair in sets.values()])
        for side, (symbol, heading, known) in enumerate(
            [("x", "Solution space", reference.X), ("f", "Objective space", reference.F)]
        )
        if any(pair[side] is not None for pair in sets.values())
    ]
    with styled():
        figure = Figure(figsize=(4.5 * len(spaces), 4.5))
        for place, (symbol, heading, known, parts) in enumerate(spaces, start=1):
            width = next(part.shape[1] for part in parts if part is not None)
            axes = figure.add_subplot(
                1, len(spaces), place, projection="3d" if width == 3 else None
            )
            axes.set_title(heading)
            draw = _scatter if width in (2, 3) else _parallel_coordinates
            if known is not None:
                draw(axes, known, symbol, GREY, ".")
            for part, colour, marker in zip(parts, cycle(COLOURS), cycle(MARKERS)):
                if part is not None:
                    draw(axes, part, symbol, colour, marker)
        keys = list(zip(sets, cycle(COLOURS), cycle(MARKERS)))
        if any(known is not None for _, _, known, _ in spaces):
            keys.append(("reference set", GREY, "o"))
        handles = [Line2D([], [], color=colour, marker=marker, ls="") for _, colour, marker in keys]
        labels = [as_text(key[0]) for key in keys]
        figure.legend(
            handles, labels, loc="outside lower center", ncols=min(len(keys), 2 * len(spaces))
        )
        figure.suptitle(as_text(title))
        figure.savefig(path)


def _scatter(axes: Any, points: Array, symbol: str, colour: str, marker: str) -> None:
    axes.plot(
        *points.T, ls="", marker=marker, ms=2.5, mew=0, color=colour, rasterized=colour == GREY
    )
    axes.set(
        **{f"{axis}label": f"${symbol}_{k + 1}$" for k, axis in enumerate("xyz"[: points.shape[1]])}
    )
    if points.shape[1] == 3:
        face_the_front(axes)


def _parallel_coordinates(axes: Any, points: Array, symbol: str, colour: str, marker: str) -> None:
    """A line for each point, or for an even sample of them."""
    shown, positions = points[:: -(-len(points) // MOST_LINES)], np.arange(1, points.shape[1] + 1)
    if len(positions) == 1:
        axes.plot(np.ones(len(shown)), shown, ls="", marker=marker, ms=2.5, mew=0, color=colour)
    else:
        lines = [np.column_stack([positions, point]) for point in shown]
        axes.add_collection(LineCollection(lines, colors=colour, linewidths=0.5, alpha=0.5))
    axes.autoscale()
    axes.xaxis.set_major_locator(MaxNLocator(15, integer=True, min_n_ticks=1))
    axes.set(xlabel="$i$", ylabel=f"${symbol}_i$")
