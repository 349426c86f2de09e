"""The critical-difference diagram of Demšar (2006)."""

from collections.abc import Sequence
from typing import Any

from matplotlib.figure import Figure

import golden
from metrics.ranks import critical_difference
from nimmo_ref.core.plot_style import VERMILION
from nimmo_ref.core.wording import counted
from nimmo_ref.report.plots import label_of
from nimmo_ref.report.score_tables import ALPHA

ROW_INCHES = 0.19
BAR_GAP = 0.45  # between two bars, in rows


def groups_within(ranks: Sequence[float], distance: float) -> list[tuple[float, float]]:
    """Return the ends of each largest group of ranks that differ by less than ``distance``."""
    groups: list[tuple[float, float]] = []
    reached = 0
    ordered = sorted(ranks)
    for first, low in enumerate(ordered):
        last = sum(rank - low < distance for rank in ordered) - 1
        if last > max(first, reached):
            groups.append((low, ordered[last]))
            reached = last
    return groups


def draw_critical_difference(
    table: golden.Table, p_value: float, own: Sequence[str] = ()
) -> Figure:
    """Place the entries on an axis of average ranks, and join those that do not differ.

    ``p_value`` is that of the Friedman test. If it finds no difference, one bar joins all.
    """
    order, k = table.by_average_rank(), len(table.entries)
    distance = critical_difference(k, len(table.problems), alpha=ALPHA)
    bars = groups_within(table.average_ranks.tolist(), distance if p_value < ALPHA else k)
    n_left, first_row = (k + 1) // 2, 1 + BAR_GAP * len(bars)
    top, bottom = -3.4, first_row + n_left - 0.3
    figure = Figure(figsize=(6.0, 0.35 + ROW_INCHES * (bottom - top)))
    axes = figure.add_subplot()
    margin = 0.04 * k
    axes.set(xlim=(1 - margin, k + margin), ylim=(bottom, top))
    axes.set_axis_off()
    line: dict[str, Any] = {"color": "black", "lw": 0.8, "clip_on": False}
    axes.plot([1, k], [0, 0], **line)
    for rank in range(1, k + 1):
        axes.plot([rank, rank], [0, -0.3], **line)
        axes.text(rank, -0.45, str(rank), ha="center", va="bottom", size=8)
    shown = min(distance, k - 1)  # with few problems, it is longer than the axis
    axes.plot(
        [1, 1 + shown], [-2, -2], marker="|", markevery=[0, 1] if shown == distance else [0], **line
    )
    label = f"CD = {distance:.2f}" + (", longer than the axis" if shown < distance else "")
    axes.text(1 + shown / 2, -2.2, label, ha="center", va="bottom", size=8)
    for place, entry in enumerate(order):
        is_left, rank_of_entry = place < n_left, table.average_rank(entry)
        row, end = (
            first_row + (place if is_left else k - 1 - place),
            1 - margin if is_left else k + margin,
        )
        axes.plot([rank_of_entry, rank_of_entry, end], [0, row, row], **line)
        text = (
            f"{label_of(entry)} ({rank_of_entry:.2f}) "
            if is_left
            else f" ({rank_of_entry:.2f}) {label_of(entry)}"
        )
        weight = "bold" if entry in own else "normal"
        axes.text(end, row, text, ha="right" if is_left else "left", va="center", weight=weight)
    for number, (low, high) in enumerate(bars):
        height, overhang = 0.55 + BAR_GAP * number, 0.006 * k
        axes.plot(
            [low - overhang, high + overhang], [height] * 2, color=VERMILION, lw=2.6, clip_on=False
        )
    axes.set_title(f"{table.metric}: average rank on {counted(len(table.problems), 'problem')}")
    return figure
