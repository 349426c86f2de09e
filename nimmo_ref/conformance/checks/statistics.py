"""The tests of the statistical checks, and the false-alarm rate that they share."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, SupportsFloat

import numpy as np
from scipy import special

from nimmo_ref.conformance.outcomes import Details, Mismatch, Passed
from nimmo_ref.core.arrays import Array, Mask

FALSE_ALARM_RATE = 0.001  # of a whole validation, at most
# There are eight statistical checks. The rest is left for the tests that are only asymptotic.
LEVEL = FALSE_ALARM_RATE / 10
RECURRING_LEVEL = 0.05  # an alarm counts only if a fresh sample reaches this too
FITTING_LEVEL = 0.001  # a cause is rejected below this, so the true one is missed once in 1,000

Events = Mask | np.bool_  # NumPy's annotations allow either for a reduction


class Test(NamedTuple):
    """A measured quantity, what it should be, and the two-sided p-value of the difference."""

    what: str
    expected: float
    actual: float
    p: float


def corrected_p(tests: Sequence[Test]) -> float:
    """Return the smallest p-value, with Bonferroni's correction. NaN counts as 0."""
    return min(1.0, len(tests) * float(np.nan_to_num([test.p for test in tests]).min()))


def judge(
    tests: Sequence[Test],
    evidence: str,
    investigate: Callable[[], Details] | None = None,
    reproduce: str = "",
) -> Passed:
    """Pass, or raise ``Mismatch`` for the most significant test.

    Parameters
    ----------
    tests
        The tests of one check, which share ``LEVEL``.
    evidence
        The sample, such as "3,000 calls".
    investigate, reproduce
        Handed to the ``Mismatch``.
    """
    p_value = corrected_p(tests)
    if p_value >= LEVEL:
        return Passed(f"{len(tests)} tests on {evidence}", p_value)
    worst = min(tests, key=lambda test: np.nan_to_num(test.p))
    chance = f"p = {worst.p:.1g}" if worst.p > 1e-99 else "p < 1e-99"
    raise Mismatch(
        f"{worst.what} is wrong ({chance}, from {evidence})",
        p_value,
        investigate,
        expected=f"{worst.expected:.4g}",
        actual=f"{worst.actual:.4g}",
        reproduce=reproduce,
    )


def _two_sided(below: SupportsFloat, above: SupportsFloat) -> float:
    return min(1.0, 2 * min(float(below), float(above)))


def binomial(what: str, events: Events, chance: float) -> Test:
    """Test that independent events happen with this chance. The test is exact."""
    k, n = int(events.sum()), events.size
    p = _two_sided(special.bdtr(k, n, chance), special.bdtrc(k - 1, n, chance))
    return Test(what, chance, k / n if n else chance, p)


def uniform(what: str, values: Array) -> Test:
    """Test that independent values are uniform in [0, 1], by Smirnov's two exact tails."""
    n = len(values)
    lead = np.sort(values.clip(0, 1)) - np.arange(n) / n
    distance = float(max(lead.max(), 1 / n - lead.min()))
    tail = special.smirnov(n, distance)
    return Test(f"{what} (Kolmogorov distance)", 0, distance, _two_sided(tail, tail))


def same_share(what: str, theirs: Events, ours: Events) -> Test:
    """Test that an event is as frequent in two independent samples, by Fisher's exact test."""
    k, n, total = int(theirs.sum()), theirs.size, int(theirs.sum() + ours.sum())
    if not (n and ours.size):
        return Test(what, 0, 0, 1)
    # The counts farther than this from the mean have a chance below 1e-99 together (Hoeffding).
    mean, reach = total * n // (n + ours.size), int(11 * np.sqrt(min(n, total))) + 1
    counts = np.arange(max(0, total - ours.size, mean - reach), min(n, total, mean + reach) + 1)
    sizes = (counts, n - counts, total - counts, ours.size - total + counts)
    chances: Array = special.softmax(-special.gammaln(np.array(sizes) + 1.0).sum(axis=0))
    p = _two_sided(chances[counts <= k].sum(), chances[counts >= k].sum())
    return Test(what, float(ours.mean()), k / n, p)


def same_distribution(what: str, theirs: Array, ours: Array) -> Test:
    """Test that two large samples are alike, by the asymptotic Kolmogorov-Smirnov test."""
    if not (len(theirs) and len(ours)):
        return Test(what, 0, 0, 1)
    # Rounding keeps values that differ in their last bits, such as those on a bound, together.
    theirs, ours, n, m = np.sort(theirs.round(9)), np.sort(ours.round(9)), len(theirs), len(ours)
    distance = max(
        float(
            np.abs(
                theirs.searchsorted(theirs, side) / n - ours.searchsorted(theirs, side) / m
            ).max()
        )
        for side in ("left", "right")
    )
    p = float(special.kolmogorov(distance * np.sqrt(n * m / (n + m))))
    return Test(f"{what} (Kolmogorov distance)", 0, distance, p)


def same_mean(what: str, theirs: Array, ours: Array) -> Test:
    """Test that two large samples of bounded values have the same mean. The test is asymptotic."""
    if not (len(theirs) and len(ours)):
        return Test(what, 0, 0, 1)
    error = np.concatenate([theirs, ours]).std() * np.sqrt(1 / len(theirs) + 1 / len(ours))
    return _z_test(what, theirs, ours, error)


def same_mean_paired(what: str, theirs: Array, ours: Array) -> Test:
    """Test that each pair is exchangeable, given all earlier pairs. The test is asymptotic."""
    return _z_test(what, theirs, ours, np.sqrt(np.square(theirs - ours).sum()) / len(ours))


def _z_test(what: str, theirs: Array, ours: Array, error: float) -> Test:
    z = abs(theirs.mean() - ours.mean()) / error if error > 0 else 0.0
    return Test(what, float(ours.mean()), float(theirs.mean()), 2 * float(special.ndtr(-z)))
