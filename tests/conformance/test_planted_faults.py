import re

import numpy as np
import pytest

from nimmo_ref.conformance.checks.subject import Subject
from nimmo_ref.conformance.outcomes import Mismatch
from nimmo_ref.conformance.suite import BY_NAME, Suite
from tests.conformance.local import Local, validate_locally, with_status
from tests.conformance.planted import OF_FUNCTIONS, OF_OPTIMIZE, Nimmo, gaps, having

FAULTS = OF_OPTIMIZE | OF_FUNCTIONS


# These take the longest, and are left to the slow test.
LONG = {
    *("three objectives at most", "wrong late in a run", "wrong at T = mu", "an unlisted kappa"),
    *("select fixes kappa", "select over P", "select T - 1", "crossover biased"),
    *("no mutation", "always one mutation", "every variable recombined", "no coin"),
    *("one spread for both", "mating with neighbours", "last member never mates"),
    *("next member if the same", "parents in turn", "stale parents"),
}


@pytest.mark.parametrize("name", [name for name in FAULTS if name not in LONG])
def test_a_planted_fault_is_caught_and_named(name):
    """Its check is run alone, to save time. The slow test below runs all."""
    check, words, implementation = FAULTS[name]
    with pytest.raises(Mismatch) as caught:
        BY_NAME[check].run(Subject(Local(implementation, None, 60), seed=0))
    assert words in " ".join([caught.value.what, *caught.value.details.values()])


@pytest.mark.slow
@pytest.mark.parametrize("fault", FAULTS.values(), ids=FAULTS)
def test_a_whole_validation_with_another_seed_has_that_failure_alone(fault):
    failed = with_status(validate_locally(fault.implementation, seed=1), "failed")
    assert list(failed) == [fault.check], failed
    assert fault.words in failed[fault.check]


@pytest.mark.slow
def test_the_host_of_the_faults_is_correct():
    report = validate_locally({"optimize": Nimmo().optimize, **Nimmo().parts()})
    assert not with_status(report, "failed") | with_status(report, "warning")
    assert report.evaluations <= 10 * 10_000


def test_an_alarm_counts_only_if_it_recurs_in_a_fresh_sample():
    """With seed 1, Python's generator happens to repeat the first parent 5.2 sigma too often."""

    def mating(implementation):
        return Suite(Local(implementation, None, 60), 1, False)._run(BY_NAME["mating"])

    assert "did not recur" in mating(Nimmo()).message
    with pytest.raises(Mismatch):
        mating(OF_OPTIMIZE["parents in turn"].implementation)


def test_a_counterexample_is_small_and_its_call_reproduces_it():
    functions = OF_FUNCTIONS["fitness per column"].implementation
    details = validate_locally(functions, ["fitness"]).verdicts[-1].details
    actual = eval(details["reproduce"], {"np": np, **functions})
    assert len(actual) <= 3
    assert actual == pytest.approx(eval(details["actual"]), rel=1e-6)
    assert re.search(r"equations? \(2\)", details["paper"])


@pytest.mark.parametrize(
    ("check", "words", "functions"),
    [
        (
            "igd_of_nan",
            "passed over",
            {"igd": lambda A, R: gaps(A[~np.isnan(A).any(axis=1)], R).mean()},
        ),
        (
            "names",
            "mutate",
            {"igd": lambda A, R: gaps(A, R).mean(), "mutate": lambda x, xl, xu, rng: x},
        ),
        (
            "fixed_variable",
            "ZeroDivision",
            having(
                first_point=lambda s: [
                    x + 0 / (b - a)
                    for x, a, b in zip(Nimmo.first_point(s), s.xl, s.xu, strict=True)
                ]
            ),
        ),
    ],
)
def test_what_the_paper_leaves_undefined_only_warns(check, words, functions):
    report = validate_locally(functions, [check, "igd"])
    assert report.passed
    assert words in with_status(report, "warning")[check]


@pytest.mark.slow
def test_the_thorough_mode_notices_worse_results():
    """This fault spares every run that the other checks ask for."""

    class Lazy(Nimmo):
        def optimize(self, evaluate, xl, xu, *settings):
            self.eta_m = 2000 if len(xl) == 5 else 20
            self.p_c = 0 if len(xl) == 5 else 1
            return super().optimize(evaluate, xl, xu, *settings)

    assert list(with_status(validate_locally(Lazy(), thorough=True), "failed")) == ["quality"]
