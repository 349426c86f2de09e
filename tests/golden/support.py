"""What several tests of the stored results use."""

from functools import cache

import numpy as np
import pytest

import golden
from golden.printed_tables import TABLE_NUMBERS
from nimmo_ref import study
from nimmo_ref.study.provenance import arithmetic


@cache
def stored_runs():
    return study.load()


def scores_of(values, problems=("15-Polygon",), entries=("A", "B"), **columns):
    """Return scores with the same values for all three indicators, and any other columns."""
    columns = dict.fromkeys(golden.METRICS, values) | columns
    return golden.Scores(
        problems, entries, {name: np.array(v, dtype=float) for name, v in columns.items()}
    )


PARTS = {part.label: part for claim in golden.CLAIMS for part in claim.parts}
CLAIM_OF = {part.label: claim for claim in golden.CLAIMS for part in claim.parts}
ENTRIES = [(name, entry) for name in TABLE_NUMBERS for entry in golden.printed(name, "IGD").entries]


def rerun(manifest, name, entry, problem, seed, folder):
    """Make one run of a stored study again."""
    libraries = ["libm", "lapack"] if entry == "NSGA-III" else ["libm"]
    if any(manifest["platform"]["arithmetic"][key] != arithmetic()[key] for key in libraries):
        pytest.skip("whole runs repeat only where exp, pow, sin and cos have the same last bits")
    grid = {"problems": [problem], "entries": [entry], "runs": 1, "seed": int(seed)}
    options = manifest["settings"]["options"]
    results = study.reproduce(name, **grid, options=options, out=folder, jobs=1)
    assert results.manifest["reference_sets"][problem] == manifest["reference_sets"][problem]
    return results
