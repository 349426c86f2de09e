"""Scoring the runs of an inventory."""

from collections.abc import Mapping
from typing import Any

from nimmo_ref.core.scoring import reference_of
from nimmo_ref.files.inventory.entries import Inventory
from nimmo_ref.files.scoring import record_of, wanted_for


def score_inventory(inventory: Inventory) -> dict[str, dict[str, list[Mapping[str, Any]]]]:
    """Score every run of an inventory, as the protocol of its suite asks.

    Parameters
    ----------
    inventory
        What ``take_inventory`` returned. If it has no run, ``ValueError`` says why.

    Returns
    -------
    dict
        For each algorithm and each of its problems, the records of its runs. A record is as in
        ``files.score``, but an indicator that cannot be computed is missing instead of None.
    """
    inventory.require_runs()
    wanted = wanted_for(inventory.suite)
    scores: dict[str, dict[str, list[Mapping[str, Any]]]] = {}
    for entry in inventory.entries:
        if entry.population and entry.algorithm and entry.problem:
            record = record_of(entry.population, reference_of(entry.problem), wanted)
            runs = scores.setdefault(entry.algorithm, {}).setdefault(entry.problem, [])
            runs.append({key: value for key, value in record.items() if value is not None})
    return scores
