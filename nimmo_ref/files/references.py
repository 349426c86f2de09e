"""The reference sets that runs are scored against: a problem's own, or a user's files."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from nimmo_ref.core.arrays import Array
from nimmo_ref.core.problem_forms import as_problem
from nimmo_ref.core.scoring import Reference, reference_if_known
from nimmo_ref.files.problem_match import evaluate
from nimmo_ref.files.reading import clues_of, find_runs
from nimmo_ref.files.types import Hints
from problems import Problem


def reference_for(
    problem: Problem | str | None, paths: Sequence[Path], columns: str | None, hints: Hints
) -> tuple[Reference, list[str]]:
    """Return the reference sets, and notes on how their files were read.

    Parameters
    ----------
    problem
        The problem, whose sets are used where the files give none.
    paths
        Files with a Pareto set, a front or both. Their repeated and dominated rows are kept.
    columns
        What the unnamed columns of these files hold.
    hints
        The settings for the result files. Those about text hold for these files too.
    """
    if problem is None and not paths:
        raise ValueError(
            "name the problem with --problem, or give its reference set with --reference"
        )
    known = Reference(None, None) if problem is None else reference_if_known(as_problem(problem))
    sets: dict[str, Array] = {}
    notes = []
    for path in paths:
        own = Hints(columns, hints.decimal, hints.encoding, hints.header, split=False)
        usual = clues_of(path, own).named or ("x" if hints.columns == "x" else "f")
        try:
            runs = find_runs(path, known, own, None if known.problem else usual, as_reference=True)
        except ValueError as error:
            raise ValueError(_of_reference(str(error))) from None
        notes += [_of_reference(f"the reference: {note}") for note in runs[0].notes]
        for role, kind in (("X", "Pareto set"), ("F", "front")):
            if blocks := [block.values for run in runs if (block := getattr(run, role))]:
                if role in sets and not np.array_equal(sets[role], np.vstack(blocks)):
                    raise ValueError(
                        f"{path} gives a second {kind}; head the columns x1, x2, ... or f1, f2, ..."
                    )
                sets[role] = np.vstack(blocks)
    if "X" in sets and "F" not in sets and known.problem:
        sets["F"] = evaluate(sets["X"], known.problem)
    labels = None if "X" in sets else known.labels
    reference = Reference(sets.get("X", known.X), sets.get("F", known.F), known.problem, labels)
    if reference.X is None and reference.F is None:
        raise ValueError(
            "this problem has no reference sets; give them with --reference, or as `pareto_set` "
            "and `pareto_front` of the Problem"
        )
    return reference, notes


def _of_reference(message: str) -> str:
    return message.replace("--columns", "--reference-columns")
