"""Small studies made of given numbers."""

import numpy as np

import golden


def scores_of(values, problems=("15-Polygon",), entries=("A", "B"), **columns):
    """Return scores with the same values for all three indicators, and any other columns."""
    columns = dict.fromkeys(golden.METRICS, values) | columns
    return golden.Scores(
        problems, entries, {name: np.array(v, dtype=float) for name, v in columns.items()}
    )


PARTS = {part.label: part for claim in golden.CLAIMS for part in claim.parts}
CLAIM_OF = {part.label: claim for claim in golden.CLAIMS for part in claim.parts}
