"""`pytest -m slow -s tests/conformance/test_calibration.py` prints the figures for the guide."""

import numpy as np
import pytest
from scipy import stats

from nimmo_ref.conformance.checks.registry import BY_NAME
from nimmo_ref.conformance.checks.subject import Subject
from tests.conformance.correct import plain, vectorised
from tests.conformance.local import Local
from tests.conformance.planted import UNBOUNDED, PlatEMO

STATISTICAL = [
    "initial_population",
    "mutation",
    "crossover",
    "mating",
    "mating_over_time",
    "crossover_alone",
    "mutate_alone",
]
SEEDS = range(100, 112)


def whole(host):
    return {"optimize": host.optimize, **host.parts()}


CORRECT = [plain, whole(PlatEMO()), vectorised, whole(PlatEMO(behind=UNBOUNDED["behind"]))]


@pytest.mark.slow
def test_small_p_values_are_no_more_frequent_than_they_should_be():
    subjects = (Subject(Local(CORRECT[seed % len(CORRECT)]), seed) for seed in SEEDS)
    p = np.array(
        [[BY_NAME[name].run(subject).p_value for name in STATISTICAL] for subject in subjects]
    )
    for level in (0.1, 0.01, 0.001):
        counts = (p <= level).sum(axis=0)
        print(
            f"p <= {level}: {counts.sum()} of {p.size}",
            dict(zip(STATISTICAL, counts.tolist(), strict=True)),
        )
        assert stats.binom.sf(counts.max() - 1, len(p), level) > 0.001
