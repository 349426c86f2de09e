"""Checking a run against its problem: the bounds, and the objectives that the file stores."""

from dataclasses import replace

import numpy as np

from nimmo_ref.files import problem_match as evidence
from nimmo_ref.files.types import Block, Found, Population
from problems import Problem

MOST_ROWS_CHECKED = 20_000
UNPAIRED_NOTE = (
    "the rows of the set and the front do not correspond, or the problem differs; each is scored "
    "as it is"
)


def checked_population(found: Found, source: str, problem: Problem | None) -> Population:
    """Return a run whose roles are known. Our objectives replace missing or wrong ones."""
    X, F = found.X, found.F
    run = Population(
        source,
        found.label,
        X.values if X else None,
        F.values if F else None,
        found.paired,
        tuple(found.notes),
        found.stated.get("algorithm"),
    )
    if not (problem and X):
        return run
    evidence.check_bounds(X, F, problem)
    if F is None:
        return replace(run, F=evidence.evaluate(X.values, problem))
    if len(F.values) != len(X.values):
        return run
    some_X, some_F = _rows_to_check(X, F)
    if not (mismatch := evidence.describe_mismatch(some_X, some_F, problem)):
        sampled = f"checked the objectives of {len(some_X.values):,} of the {len(X.values):,} rows"
        return replace(run, paired=True, notes=run.notes + (sampled,) * (some_X is not X))
    if not found.paired and not evidence.variant_that_fits(some_X.values, some_F.values, problem):
        return replace(run, notes=(*run.notes, UNPAIRED_NOTE))
    notes = (*run.notes, f"{mismatch}. Ours are scored")
    return replace(run, F=evidence.evaluate(X.values, problem), paired=True, notes=notes)


def _rows_to_check(X: Block, F: Block) -> tuple[Block, Block]:
    """Of a very large set, take an even sample, and the best row in each objective."""
    if len(X.values) <= MOST_ROWS_CHECKED:
        return X, F
    rows = np.arange(0, len(X.values), -(-len(X.values) // MOST_ROWS_CHECKED))
    rows = np.union1d(rows, F.values.argmin(axis=0))
    return X.rows(rows), F.rows(rows)
