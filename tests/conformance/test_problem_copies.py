import numpy as np
import pytest

import problems
from problems.variants import variants_of
from tests.conformance.local import check_alone

PROBLEMS = {name: problems.get(name) for name in problems.NAMES}
SLIPS = [
    pytest.param(name, variant, id=f"{name}: {variant.name}")
    for name, problem in PROBLEMS.items()
    for variant in variants_of(problem)
    if variant.evaluate != problem.evaluate  # the others differ only in their bounds
]


def offering(functions):
    return {"evaluate": lambda name, x: functions[name](x[None])[0]}


def test_right_copies_of_all_problems_pass():
    verdict = check_alone(offering({k: p.evaluate for k, p in PROBLEMS.items()}), "problems")
    assert (verdict.status, verdict.details) == ("passed", {})
    assert verdict.message.startswith(f"{len(PROBLEMS)} of {len(PROBLEMS)} problems")


@pytest.mark.parametrize(("name", "variant"), SLIPS)
def test_a_known_slip_is_named(name, variant):
    verdict = check_alone(offering({name: variant.evaluate}), "problems")
    on_a_line_only = name == "MMF4"
    assert verdict.status == ("passed" if on_a_line_only else "failed")
    assert variant.difference in verdict.details["note" if on_a_line_only else "diagnosis"]


def test_an_unknown_slip_fails_without_a_cause():
    verdict = check_alone(
        offering({"MMF9": lambda X: PROBLEMS["MMF9"].evaluate(X) + 1e-4}), "problems"
    )
    assert (verdict.status, "diagnosis" in verdict.details) == ("failed", False)


def test_code_that_answers_any_name_is_asked_for_the_papers_problems_alone():
    def evaluate(name, x):
        return PROBLEMS[name].evaluate(x) if name in problems.PAPER else np.zeros(2)

    verdict = check_alone({"evaluate": evaluate}, "problems")
    assert (verdict.status, "Only the paper's" in verdict.details["note"]) == ("passed", True)


def test_knowing_no_problem_is_no_pass():
    assert check_alone({"evaluate": lambda name, x: None}, "problems").status == "failed"
