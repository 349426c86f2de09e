"""Discrepancies 4 and 6: printed numbers that do not follow from other printed numbers."""

import itertools
from collections.abc import Callable, Sequence

import numpy as np

import golden
from golden.agreement import rounding_error
from golden.printed_tables import TABLE_NUMBERS, Point, figure2_points
from nimmo_ref.fitness import epsilon_fitness
from nimmo_ref.paper.discrepancies.evidence import Evidence, Verdict

SUSPECTED_TABLES = ("4(c)", "5(a)", "5(b)", "5(c)", "6(a)", "6(b)", "6(c)")
PANELS = {"IGD": "a", "IGDX": "b", "PSP": "c"}

# How far a point measured from Figure 2 may be from where it is drawn: 1% of an axis. The points
# reproduce the fitness in panel (b) to within 0.015, which an error of this size would not allow.
MEASURING_ERROR = 0.1


def ranks_average_25_instances(
    printed: Callable[[str, str], golden.Table] = golden.printed,
) -> Evidence:
    """Check which numbers of problems could give the printed average ranks."""
    rows, fits_23, fits_25 = [], {}, {}
    for study, numbers in TABLE_NUMBERS.items():
        for metric, panel in PANELS.items():
            table, name = printed(study, metric), f"{numbers.of_ranks}({panel})"
            # Tied entries share their ranks, so an average over 23 may be a multiple of 1/46.
            fits_23[name], fits_25[name] = _are_multiples(table, 46), _are_multiples(table, 25)
            units = [f"1/{n}" for n in (23, 25) if _are_multiples(table, n)]
            gap = np.abs(table.average_ranks - table.ranks.mean(axis=0)).max()
            rows.append([name, " or ".join(units) or "neither", f"{gap:.2f}"])
    verdict: Verdict = "undecided"
    if all(fits_25[name] and not fits_23[name] for name in SUSPECTED_TABLES):
        verdict = "confirmed"
    elif any(not fits_25[name] for name in SUSPECTED_TABLES):
        verdict = "refuted"
    header = [
        "Table",
        "every entry is a multiple of",
        "largest gap from the mean of the printed ranks",
    ]
    note = "An average rank over 23 problems is a multiple of 1/23, or of 1/46 if there are ties."
    return Evidence(verdict, header, rows, note)


def _are_multiples(table: golden.Table, n: int) -> bool:
    """Say whether every average rank is a multiple of 1/n, rounded to two decimals."""
    nearest = np.round(table.average_ranks * n) / n
    return bool(np.abs(nearest - table.average_ranks).max() <= rounding_error("0.00"))


def figure_2c_is_not_the_equation(points: Sequence[Point] | None = None) -> Evidence:
    """Apply equation (2) to the points of Figure 2(c), allowing for the error of measuring them."""
    shown = [point for point in points or figure2_points() if point.nimmo is not None]
    F, printed = np.array([point.f for point in shown]), [point.nimmo or 0.0 for point in shown]
    errors = itertools.product((-MEASURING_ERROR, 0, MEASURING_ERROR), repeat=F.size)
    possible = np.array([epsilon_fitness((F + np.reshape(e, F.shape)).tolist()) for e in errors])
    ours = epsilon_fitness(F.tolist())

    rows, unreachable = [], []
    for point, own, theirs, values in zip(shown, ours, printed, possible.T, strict=True):
        slack = rounding_error(np.format_float_positional(theirs))
        if not values.min() - slack <= theirs <= values.max() + slack:
            unreachable.append(point.label)
        span = f"{values.min():.2g} to {values.max():.2g}"
        rows.append([point.label, f"{own:.2g}", f"{theirs:g}", span])
    order = "the same" if np.array_equal(np.argsort(ours), np.argsort(printed)) else "another"
    note = (
        "The points were measured from the figure, so the last column moves each coordinate by up "
        f"to {MEASURING_ERROR}. Printed values outside that range: "
        f"{', '.join(unreachable) or 'none'}. The order of the values is {order}."
    )
    header = ["Point", "equation (2)", "printed", "within the measuring error"]
    return Evidence("confirmed" if unreachable else "refuted", header, rows, note)
