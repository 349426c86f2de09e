"""Discrepancies 1 and 2: the printed indicators are not quite those that the text defines."""

import math

import numpy as np

import golden
import metrics
import problems
from golden.printed_tables import share_of_mu
from nimmo_ref.core.population_size import default_mu
from nimmo_ref.core.settings import PAPER_RUNS
from nimmo_ref.optimize.run import minimize
from nimmo_ref.paper.cells import agreement, cells_beside_printed
from nimmo_ref.paper.discrepancies.evidence import Evidence, TwoReadings, which_reading_fits
from nimmo_ref.paper.plans import COLUMNS
from nimmo_ref.paper.studies import load


def psp_has_no_root(printed: golden.Table | None = None) -> Evidence:
    """Compare Table 3, or another table in its place, with PSP with and without the root."""
    printed, stored = printed or golden.printed("comparison", "PSP"), load()
    with_root, without_root = (
        stored.scores_of_columns("comparison", COLUMNS | {"PSP": column})
        for column in ("psp", "psp_noroot")
    )
    rows, notes = [], []
    for form, scores in ("the equation", with_root), ("without the root", without_root):
        # Omni-test has five variables, so the root matters most there.
        sample, mean = (
            scores.sample("PSP", "Omni-test", "NIMMO"),
            printed.mean("Omni-test", "NIMMO"),
        )
        error = sample.std(ddof=1) * math.sqrt(1 / len(sample) + 1 / PAPER_RUNS)
        count = agreement(cells_beside_printed(scores, printed))
        ratio, errors = f"{sample.mean() / mean:.3f}", f"{(sample.mean() - mean) / error:.1f}"
        rows.append([form, ratio, errors, f"{count.agreeing} of {count.cells}"])
        notes.append(f"{form.capitalize()}: {count}")
    verdict, explanation = which_reading_fits(
        [
            TwoReadings(
                printed.text(problem, entry),
                suspected=without_root.sample("PSP", problem, entry),
                other=with_root.sample("PSP", problem, entry),
            )
            for problem in printed.problems
            for entry in printed.entries
        ]
    )
    header = [
        "PSP",
        "NIMMO on Omni-test, ours / printed",
        "standard errors",
        "agreeing cells of Table 3",
    ]
    return Evidence(verdict, header, rows, " ".join([explanation, *notes]))


def igd_uses_images(printed: golden.Table | None = None) -> Evidence:
    """Score runs on Two-On-One, at all 11 values of T, against both kinds of reference front."""
    printed = printed or golden.printed("neighbourhood", "IGD")
    problem = problems.get("Two-On-One")
    fronts = problem.pareto_front(even=False), problem.pareto_front(even=True)
    rows, cells = [], []
    for entry in sorted(printed.entries, key=share_of_mu):
        T = round(share_of_mu(entry) * default_mu(problem.n_obj))
        sets = [minimize(problem, T=T, seed=seed).nondominated().F for seed in range(PAPER_RUNS)]
        samples = [[metrics.igd(F, front) for F in sets] for front in fronts]
        cells.append(TwoReadings(printed.text(problem.name, entry), *samples))
        ratios = np.mean(samples, axis=1) / printed.mean(problem.name, entry)
        rows.append([entry, *(f"{ratio:.3f}" for ratio in ratios)])
    verdict, explanation = which_reading_fits(cells)
    header = ["Two-On-One", "images of the Pareto set", "even in objective space"]
    note = f"Each number is our mean IGD divided by the printed one. {explanation}"
    return Evidence(verdict, header, rows, note)
