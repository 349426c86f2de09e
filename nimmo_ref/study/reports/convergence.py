"""The section of a report that shows IGDX and IGD against the number of evaluations."""

from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path

import numpy as np

from nimmo_ref.core.atomic_files import replace_file
from nimmo_ref.core.scoring import INDICATORS
from nimmo_ref.report import page
from nimmo_ref.report.convergence_plot import Curves, Point, draw_convergence
from nimmo_ref.report.formats import as_csv
from nimmo_ref.report.plots import save_plot
from nimmo_ref.report.table import ReportTable
from nimmo_ref.study.plan import checkpoint_column
from nimmo_ref.study.results import Results

MOST_PANELS = 24  # as many as fit on a page


def save_convergence(folder: Path, results: Results, study: str) -> str:
    """Write convergence.csv and a plot for each indicator, and return the plots as HTML."""
    if not results.plan.checkpoints:
        return page.paragraph(
            "This study has no checkpoints. `nimmo study --checkpoints 20` records some."
        )
    entries = [entry.name for entry in results.plan.entries_of(study)]
    records, parts, silent = [], [], set()
    for key in ("igdx", "igd"):
        label, curves = INDICATORS[key].label, curves_of(results, study, key)
        for problem, by_entry in curves.items():
            longest = max(map(len, by_entry.values()))
            silent |= {e for e in entries if len(by_entry.get(e, [])) <= 1 < longest}
            where = {"metric": label, "problem": problem}
            records += [{**where, "entry": e, **p._asdict()} for e in by_entry for p in by_entry[e]]
        names = list(curves)
        for start in range(0, len(names), MOST_PANELS):
            shown = {name: curves[name] for name in names[start : start + MOST_PANELS]}
            stem = f"convergence_{key}" + (f"_{start // MOST_PANELS + 1}" if start else "")
            png = save_plot(partial(draw_convergence, label, shown, entries), folder, stem)
            caption = f"The median {label} of the runs. A band, where shown, spans the quartiles."
            parts.append(page.picture(png, caption))
    if not records:
        return page.paragraph(
            "No problem has a reference set or front, so there is nothing to plot."
        )
    replace_file(folder / "convergence.csv", as_csv([ReportTable("", "", [], [], records)]))
    notes = [
        f"{entry} has no curve, because it reported no population during its runs. A function "
        "reports one by calling its parameter `callback`."
        for entry in sorted(silent)
    ]
    return "".join([*map(page.paragraph, notes), *parts])


def curves_of(results: Results, study: str, indicator: str) -> Curves:
    """Summarise the runs at each checkpoint, by problem and entry."""
    curves: dict[str, dict[str, list[Point]]] = {}
    for (problem, entry), rows in results.cells(study).items():
        for k, checkpoint in enumerate(results.plan.checkpoints_of(problem)):
            if values := _values(rows, checkpoint_column(k, indicator)):
                evals = float(np.mean(_values(rows, checkpoint_column(k, "n_evals"))))
                point = Point(
                    checkpoint, len(values), evals, *np.percentile(values, [50, 25, 75]).tolist()
                )
                curves.setdefault(problem, {}).setdefault(entry, []).append(point)
    return curves


def _values(rows: Sequence[Mapping[str, float]], column: str) -> list[float]:
    return [row[column] for row in rows if column in row]
