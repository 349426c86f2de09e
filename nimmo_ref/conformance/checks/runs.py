"""The basic checks of ``optimize``: its size, budget, bounds, seed and first population."""

from collections.abc import Callable

import numpy as np

from nimmo_ref.conformance.checks import scenarios
from nimmo_ref.conformance.checks.statistics import (
    FITTING_LEVEL,
    Test,
    binomial,
    corrected_p,
    judge,
    uniform,
)
from nimmo_ref.conformance.checks.subject import Run, Subject
from nimmo_ref.conformance.outcomes import Broken, Cause, Details, Mismatch, Passed, confirmed
from nimmo_ref.core.arrays import Array

BUDGET_RULE = "Every evaluation counts, the first population included, and each step makes one."
# How many evaluations each fault spends, from the budget and mu.
WRONG_BUDGETS: dict[str, Callable[[int, int], int]] = {
    "spends max_evals + mu, as if the first population were not counted": lambda n, mu: n + mu,
    "spends max_evals - mu, as if the first population were not evaluated, or counted twice": (
        lambda n, mu: max(n - mu, 0)
    ),
    "evaluates two points in each step, but counts one": lambda n, mu: 2 * n - mu,
    "rounds the budget down to whole generations of mu": lambda n, mu: n - n % mu,
    "rounds the budget up to whole generations of mu": lambda n, mu: n + -n % mu,
    "rounds the budget up to whole pairs of children": lambda n, mu: n + (n - mu) % 2,
    "runs one step too many": lambda n, mu: n + 1,
    "stops one step early": lambda n, mu: n - 1,
}


def check_size(subject: Subject) -> Passed:
    """The result has mu points. One of any other shape is refused as it arrives."""
    subject.run(scenarios.SHORT)
    return Passed("it returns mu points")


def check_budget(subject: Subject) -> Passed:
    """Exactly ``max_evals`` points are evaluated, even if that leaves room for no child."""

    def investigate() -> Details:
        try:
            runs = [
                subject.run(s) for s in (scenarios.SHORT, scenarios.UNEQUAL_BOX, scenarios.T_IS_MU)
            ]
        except Broken:
            return {}
        causes = [
            Cause(yours, BUDGET_RULE)
            for yours, spent in WRONG_BUDGETS.items()
            if all(len(r.log.X) == spent(r.scenario.max_evals, r.scenario.mu) for r in runs)
        ]
        return confirmed(causes, "this gives the count of three runs with different settings")

    for scenario in (scenarios.SHORT, scenarios.UNEQUAL_BOX, scenarios.NO_CHILD):
        run = subject.run(scenario)
        try:
            run.check_budget()
        except Mismatch as mismatch:
            raise Mismatch(mismatch.what, None, investigate, **mismatch.details) from None
    return Passed("exactly max_evals evaluations, the first population included")


def check_bounds(subject: Subject) -> Passed:
    """No evaluated point lies outside the box."""
    for scenario in (scenarios.SHORT, scenarios.UNEQUAL_BOX, scenarios.MANY_VARIABLES):
        subject.run(scenario).check_bounds()
    return Passed("every evaluated point is inside the box")


def _are_identical(first: Run, second: Run) -> bool:
    return np.array_equal(first.log.X, second.log.X) and np.array_equal(
        first.log.final, second.log.final
    )


def check_repeatability(subject: Subject) -> Passed:
    """The seed fixes the run. On a constant problem all steps tie, which tests the tie-breaks."""
    usual = subject.seeds("repeat", 1)[0] // 2
    for scenario, seed, guess in [
        (
            scenarios.SHORT,
            usual,
            "There may be a second source of randomness, or state that stays between calls.",
        ),
        (
            scenarios.CONSTANT,
            usual,
            "Ties may be broken by a second source of randomness: all steps of this run tie.",
        ),
        (scenarios.SHORT, 0, "The seed 0 may be taken for no seed, since another seed works."),
    ]:
        try:
            first, other, again = (
                subject.run_with_seed(scenario, s) for s in (seed, seed + 1000, seed)
            )
        except Broken as broken:
            if scenario is scenarios.CONSTANT:
                broken.details["rule"] = "An objective that is constant over R should scale to 0."
                broken.details["guess"] = "Your code may divide by a range, or an I_max, of 0."
            raise
        if np.array_equal(first.log.X, other.log.X):
            expected = f"another run for the seed {seed + 1000}"
            raise first.fault("the seed is ignored", expected=expected, actual="the same run")
        if not _are_identical(first, again):
            raise first.fault(
                "the run is not repeatable",
                expected=f"the same run for the seed {seed}",
                actual="another run",
                guess=guess,
            )
    return Passed("the seed fixes the run, and 0 is a seed")


def _uniformity_tests(starts: list[Array]) -> list[Test]:
    values = np.concatenate([start.ravel() for start in starts])
    first, second = np.vstack(
        [start[:, j : j + 2] for start in starts for j in range(0, start.shape[1] - 1, 2)]
    ).T
    return [
        uniform("the distribution of the first population", values),
        binomial(
            "the share of its values in the outer fifth of the box", np.abs(values - 0.5) > 0.4, 0.2
        ),
        binomial(
            "how often two variables of one of its points lie in the same half",
            (first < 0.5) == (second < 0.5),
            0.5,
        ),
    ]


def check_initial_population(subject: Subject) -> Passed:
    """The first population is uniform in the box."""
    runs = map(subject.run, (scenarios.UNEQUAL_BOX, scenarios.MANY_VARIABLES, scenarios.FROZEN))
    starts = [run.scaled[: run.scenario.mu] for run in runs]

    def investigate() -> Details:
        rule = "Each variable of each point is uniform between its bounds, independently."
        if all(np.allclose(start, start[:, :1]) for start in starts):
            cause = Cause("draws one random number for all variables of a point", rule)
            return confirmed([cause], "every point lies on the diagonal of the box")
        low, high = min(map(np.min, starts)), max(map(np.max, starts))
        stretched = [(start - low) / (high - low) for start in starts]
        if corrected_p(_uniformity_tests(stretched)) < FITTING_LEVEL:
            return {"rule": rule}
        part = f"from {low:.0%} to {high:.0%} of each side"
        cause = Cause(f"draws the first population in a part of the box only, {part}", rule)
        return confirmed([cause], "within that part, it passes the same tests")

    n_values = sum(start.size for start in starts)
    return judge(_uniformity_tests(starts), f"{n_values:,} values", investigate)
