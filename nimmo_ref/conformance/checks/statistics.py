"""The tests of the statistical checks, and the false-alarm rate that they share."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import stats

from nimmo_ref.conformance.outcomes import Mismatch, Passed
from nimmo_ref.core.arrays import Array, Mask

FALSE_ALARM_RATE = 0.001  # of a whole validation, at most
# There are eight statistical checks. The rest is left for the tests that are only asymptotic.
LEVEL = FALSE_ALARM_RATE / 10
CONFIRMING_LEVEL = 0.05  # an alarm counts only if a fresh sample reaches this too

Events = Mask | np.bool_  # NumPy's annotations allow either for a reduction


class Test(NamedTuple):
    what: str
    expected: float
    actual: float
    p: float
    diagnosis: str = ""


def judge(tests: Sequence[Test], evidence: str, reproduce: str = "") -> Passed:
    """Fail on the first test that is significant after Bonferroni's correction."""
    p_value = min(1.0, len(tests) * min(test.p for test in tests))
    for test in tests:
        if not test.p * len(tests) >= LEVEL:
            raise Mismatch(
                f"{test.what} is off (p = {test.p:.1g}, from {evidence})",
                expected=f"{test.expected:.4g}",
                actual=f"{test.actual:.4g}",
                diagnosis=test.diagnosis,
                reproduce=reproduce,
                p_value=p_value,
            )
    return Passed(f"{len(tests)} tests on {evidence}", p_value)


def _two_sided(below: float, above: float) -> float:
    return min(1.0, 2 * float(min(below, above)))


def binomial(what: str, events: Events, chance: float, diagnosis: str = "") -> Test:
    """Independent events happen with this chance. Exact."""
    k, n = int(events.sum()), events.size
    p = _two_sided(stats.binom.cdf(k, n, chance), stats.binom.sf(k - 1, n, chance))
    return Test(what, chance, k / n if n else chance, p, diagnosis)


def uniform(what: str, values: Array, diagnosis: str = "") -> Test:
    """Independent values are uniform in [0, 1]: Kolmogorov's test. Exact."""
    test = stats.kstest(values, "uniform")
    return Test(
        f"{what} (Kolmogorov distance)", 0, float(test.statistic), float(test.pvalue), diagnosis
    )


def exponential_mean(what: str, values: Array, diagnosis: str = "") -> Test:
    """Independent exponential values have the mean 1. Exact."""
    total, n = values.sum(), len(values)
    return Test(
        what,
        1,
        total / n,
        _two_sided(stats.gamma.cdf(total, n), stats.gamma.sf(total, n)),
        diagnosis,
    )


def same_share(what: str, theirs: Events, ours: Events, diagnosis: str = "") -> Test:
    """An event is as frequent in two independent samples: Fisher's test. Exact."""
    k = int(theirs.sum())
    urn = (theirs.size + ours.size, int(theirs.sum() + ours.sum()), theirs.size)
    p = _two_sided(stats.hypergeom.cdf(k, *urn), stats.hypergeom.sf(k - 1, *urn))
    return Test(what, float(ours.mean()), float(theirs.mean()), p, diagnosis)


def same_mean(what: str, theirs: Array, ours: Array, diagnosis: str = "") -> Test:
    """Two independent samples of thousands of bounded values have the same mean. Asymptotic."""
    error = np.concatenate([theirs, ours]).std() * np.sqrt(1 / len(theirs) + 1 / len(ours))
    return _z_test(what, theirs, ours, error, diagnosis)


def same_mean_paired(what: str, theirs: Array, ours: Array, diagnosis: str = "") -> Test:
    """Each pair is exchangeable, given all earlier pairs. Asymptotic."""
    return _z_test(
        what, theirs, ours, np.sqrt(np.square(theirs - ours).sum()) / len(ours), diagnosis
    )


def _z_test(what: str, theirs: Array, ours: Array, error: float, diagnosis: str) -> Test:
    z = abs(theirs.mean() - ours.mean()) / error if error > 0 else 0.0
    return Test(
        what, float(ours.mean()), float(theirs.mean()), 2 * float(stats.norm.sf(z)), diagnosis
    )
