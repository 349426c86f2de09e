"""Leaving out the sets that were read, but that prove to be no runs beside the others.

Each function returns the runs that it keeps, and adds an entry to ``left_out`` for each other.
"""

from collections.abc import Sequence

from nimmo_ref.files.inventory import screening
from nimmo_ref.files.inventory.entries import Entry
from nimmo_ref.files.inventory.keys import algorithm_key, grouped, run_key
from nimmo_ref.files.inventory.numbering import Numbered


def without_reference_sets(runs: Sequence[Numbered], left_out: list[Entry]) -> list[Numbered]:
    """Drop the sets without a run number that seem to be reference sets or tables."""
    have_numbers = {run.sighting.problem for run in runs if run.run}
    have_variables = {r.sighting.problem for r in runs if r.sighting.population.X is not None}
    kept = []
    for run in runs:
        one, doubt = run.sighting, None
        if not run.run and screening.is_reference_set(one.population, one.problem):
            left_out.append(one.left_out(screening.REFERENCE_SET))
            continue
        if not (run.run or one.source.match or one.source.suspicion):
            is_odd = one.problem in have_numbers
            is_lone_front = one.population.X is None and one.problem in have_variables
            if is_odd and screening.is_on_a_grid(one.population):
                doubt = "evenly spaced points, as a reference set has"
            elif is_lone_front and (is_odd or not algorithm_key(run)):
                doubt = "only objectives, as a reference front has"
            elif is_odd and not one.is_plainly_a_population:
                doubt = "nothing to show that it is a population"
        if doubt:
            reason = f"it has no run number, and {doubt}; --pattern can include it"
            left_out.append(one.left_out(reason, is_fault=True))
        else:
            kept.append(run)
    return kept


def without_unnumbered(runs: list[Numbered], left_out: list[Entry]) -> list[Numbered]:
    """Drop a set without a number beside numbered runs: it is likely their best or their union."""
    have_numbers = {run.sighting.problem for run in runs if run.run}
    kept = []
    for run in runs:
        one = run.sighting
        if run.run or one.problem not in have_numbers:
            kept.append(run)
        else:
            reason = "it has no run number, unlike the other files; --pattern can include it"
            left_out.append(
                one.left_out(one.source.suspicion or reason, is_fault=not one.source.suspicion)
            )
    return kept


def without_repeats(runs: list[Numbered], left_out: list[Entry]) -> list[Numbered]:
    """Of the files of one run, keep the last generation, and the fullest copy of it."""

    def worth(run: Numbered) -> tuple[object, ...]:
        one, X = run.sighting, run.sighting.population.X
        time = float("inf") if run.time is None else run.time
        is_exact = one.source.files[0].suffix.lower() in (".mat", ".npz", ".npy")
        return not one.source.suspicion, time, 0 if X is None else len(X), is_exact

    dropped = set()
    for alike in grouped(runs, run_key).values():
        best, *others = sorted(alike, key=worth, reverse=True)
        for run in others:
            one = run.sighting
            if one.source.suspicion and not best.sighting.source.suspicion:
                reason = one.source.suspicion
            elif run.time != best.time:
                reason = "it is an earlier generation of a run"
            elif screening.is_same_run(best.sighting.population, one.population):
                reason = "it repeats a run that another file holds"
            else:
                continue
            dropped.add(run)
            left_out.append(one.left_out(reason))
    return [run for run in runs if run not in dropped]
