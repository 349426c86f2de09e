"""Each planted fault is caught by the right check, and gets the right name or none."""

import re

import numpy as np
import pytest

from tests.conformance.edited_example import SLIPS
from tests.conformance.local import check_alone, validate_locally, with_status
from tests.conformance.planted import (
    BOX,
    OF_FUNCTIONS,
    OF_OPTIMIZE,
    Nimmo,
    PlatEMO,
    gaps,
    having,
    tournament,
)

FAULTS = OF_OPTIMIZE | OF_FUNCTIONS

# A diagnosis takes seconds, so the default tests plant one fault of each kind.
QUICK = {
    *("scaling over P", "I_max per column, PlatEMO", "kappa 0.055", "guard 1e-6"),
    *("stale objectives", "place in R as row", "result rounded", "NaN for a constant objective"),
    *("initial population uncounted", "no end", "a member lost", "no clipping", "seed ignored"),
    *("seed 0 is none", "unseeded ties", "epsilon swapped"),
    *("fitness per column", "fitness of a constant", "jMetal's IGD", "PlatEMO's MMF6"),
}


@pytest.mark.parametrize(
    "name", [pytest.param(name, marks=[pytest.mark.slow] * (name not in QUICK)) for name in FAULTS]
)
def test_a_planted_fault_is_caught_and_named(name):
    check, words, implementation = FAULTS[name]
    verdict = check_alone(implementation, check)
    assert verdict.status == "failed"
    assert words in verdict.details.get("diagnosis", verdict.explanation())


@pytest.mark.slow
@pytest.mark.parametrize("name", ["guard 1e-6", "tournament, PlatEMO", "stale parents"])
def test_a_whole_validation_with_another_seed_has_that_failure_alone(name):
    check, words, implementation = FAULTS[name]
    failed = with_status(validate_locally(implementation, seed=1), "failed")
    assert list(failed) == [check], failed
    assert words in failed[check]


@pytest.mark.medium
def test_an_unknown_fault_gets_no_cause_but_the_step_that_goes_wrong():
    wrong_steps = {}

    class Odd(Nimmo):
        def discard(self, X, F, *rest):
            right = super().discard(X, F, *rest)
            if self.step % 7 < 6:
                return right
            farthest = int(self.distances(X, F, rest[1] - rest[0]).argmax())
            wrong_steps[len(X) + self.step] = F[right].copy()
            return farthest

    details = check_alone(Odd(), BOX).details
    assert not {"diagnosis", "guess"} & set(details)
    child = int(re.search(r"Stopped after (\d+), it has not", details["step"])[1])
    assert "not in R: it is number 40 by distance" in details["step"]
    R = re.findall(r"^ +\d+  (?:the child|\S+) +(\S+) +(\S+), (\S+)$", details["step"], re.M)
    fitness, objectives = np.array(R, dtype=float)[:, 0], np.array(R, dtype=float)[:, 1:]
    assert len(R) == 10
    assert objectives[0] == pytest.approx(wrong_steps[child])
    assert fitness == pytest.approx(Nimmo().fitness_of(objectives, objectives, 0.05), rel=1e-4)


@pytest.mark.slow
def test_an_unknown_crossover_gets_measurements_and_no_cause():
    def lopsided(self, a, b):
        self.eta_c = self.rng.choice([3, 100])
        return Nimmo.sbx(self, a, b)

    details = check_alone(having(sbx=lopsided), "crossover").details
    assert "diagnosis" not in details
    assert "the variety of spreads" in details["measured"] or "spread of SBX" in details["measured"]


@pytest.mark.slow
@pytest.mark.parametrize(
    "crossover",
    [{"eta_c": 5}, {"side": lambda s, *_: s.rng.choice([-1, 1, 1])}],
    ids=["known", "unknown"],
)
def test_an_expected_failure_of_crossover_hides_no_tournament(crossover):
    faulty = having(parents=tournament, **crossover)
    report = validate_locally(faulty, ["mating"], expected_failures={"crossover"})
    assert list(with_status(report, "failed")) == ["crossover", "mating"]


@pytest.mark.slow
def test_an_expected_failure_of_crossover_makes_no_false_one_of_mating():
    report = validate_locally(
        PlatEMO(eta_c=5), ["mating_over_time"], expected_failures={"crossover"}
    )
    assert {"mating", "mating_over_time"} <= with_status(report, "passed").keys()


def test_a_counterexample_is_small_and_its_call_reproduces_it():
    functions = OF_FUNCTIONS["fitness per column"].implementation
    details = check_alone(functions, "fitness").details
    actual = eval(details["reproduce"], {"np": np, **functions})
    assert len(actual) <= 3
    assert actual == pytest.approx(eval(details["actual"]), rel=1e-6)
    assert re.search(r"equations? \(2\)", details["paper"])


def dividing_by_widths(self):
    bounds = zip(Nimmo.first_point(self), self.xl, self.xu, strict=True)
    return [x + 0 / (high - low) for x, low, high in bounds]


@pytest.mark.parametrize(
    ("check", "words", "functions"),
    [
        (
            "igd_of_nan",
            "gets a score",
            {"igd": lambda A, R: gaps(A[~np.isnan(A).any(axis=1)], R).mean()},
        ),
        ("psp_of_perfect_set", "finite", {"psp": lambda A, R: 1e300}),
        ("names", "mutate", {"igd": lambda A, R: 0, "mutate": lambda x, xl, xu, rng: x}),
        ("fixed_variable", "ZeroDivision", having(first_point=dividing_by_widths)),
    ],
)
def test_what_the_paper_leaves_undefined_only_warns(check, words, functions):
    verdict = check_alone(functions, check)
    assert verdict.status == "warning"
    assert words in verdict.explanation()


@pytest.mark.slow
def test_the_thorough_mode_notices_worse_results():
    """This fault spares every run that the other checks ask for."""

    class Lazy(Nimmo):
        def optimize(self, evaluate, xl, xu, *settings):
            self.eta_m = 2000 if len(xl) == 5 else 20
            self.p_c = 0 if len(xl) == 5 else 1
            return super().optimize(evaluate, xl, xu, *settings)

    assert check_alone(Lazy(), "quality").status == "failed"


@pytest.mark.slow
@pytest.mark.parametrize("slip", SLIPS.values(), ids=SLIPS)
def test_a_slip_in_one_line_of_the_example_is_caught_and_named(slip):
    verdict = check_alone(slip.implementation, slip.check)
    diagnosis = verdict.details.get("diagnosis")
    assert verdict.status == "failed"
    assert re.search(slip.words, diagnosis) if slip.words else diagnosis is None
