"""How the suite turns what the checks find into verdicts."""

import json

import pytest

from nimmo_ref.conformance.checks.registry import BY_NAME, Check
from nimmo_ref.conformance.outcomes import Mismatch, Passed, Undecided, Untestable
from nimmo_ref.conformance.pytest_items import Enforcer
from nimmo_ref.conformance.suite import Suite, run_suite
from tests.conformance.local import Local
from tests.support import nimmo

EPSILON = {"epsilon": lambda a, b: max(a - b)}
ALARM = Mismatch("it looks odd", p_value=1e-6)


def scripted(monkeypatch, *outcomes, name="epsilon", needs=()):
    """Replace a check by one with these outcomes. Return the seeds that it will have been given."""
    seeds = []

    def run(subject):
        seeds.append(subject.seed)
        if isinstance(outcome := outcomes[len(seeds) - 1], Exception):
            raise outcome
        return outcome

    monkeypatch.setitem(BY_NAME, name, Check(name, "epsilon", run, needs=needs))
    return seeds


@pytest.mark.parametrize(
    ("outcomes", "outcome"),
    [
        ([Undecided("ties"), Passed("fine")], "passed"),
        ([Undecided("ties"), Undecided("ties"), Mismatch("wrong")], "failed"),
        ([Undecided("ties")] * 3, "undecided"),
        ([Untestable("hidden")], "undecided"),
        ([ALARM, Passed("fine", p_value=0.5)], "passed"),
        ([ALARM, Passed("barely", p_value=0.01)], "failed"),
        ([ALARM, ALARM], "failed"),
        ([ALARM, Undecided("ties")], "failed"),
    ],
)
def test_doubts_and_alarms_are_settled_on_other_inputs(monkeypatch, outcomes, outcome):
    seeds = scripted(monkeypatch, *outcomes)
    report = run_suite(Suite(Local(EPSILON)))
    assert (report.outcome, report.passed) == (outcome, outcome == "passed")
    assert len(set(seeds)) == len(outcomes)


def test_an_undecided_check_makes_the_command_exit_with_2(monkeypatch, tmp_path):
    scripted(monkeypatch, *[Undecided("too many ties")] * 6)
    (file := tmp_path / "impl.py").write_text("def epsilon(a, b):\n    return 0\n")
    status, out, _ = nimmo("validate", file)
    assert (status, out.splitlines()[-1].split(":")[0]) == (2, "UNDECIDED")
    status, out, _ = nimmo("validate", file, "--json")
    assert (status, json.loads(out)["passed"]) == (2, False)


def test_an_undecided_check_is_no_pass_in_pytest(monkeypatch):
    scripted(monkeypatch, Untestable("hidden"))
    enforcer = Enforcer(Suite(Local(EPSILON)))
    with pytest.raises(pytest.fail.Exception, match="UNDECIDED"):
        enforcer.enforce("epsilon")
    assert enforcer.has_no_verdict()


@pytest.mark.parametrize(("expected", "status"), [((), "skipped"), (("epsilon",), "failed")])
def test_only_an_unexpected_failure_spares_the_checks_that_rest_on_it(
    monkeypatch, expected, status
):
    scripted(monkeypatch, Mismatch("known"))
    scripted(monkeypatch, Mismatch("another"), name="igd", needs=("epsilon",))
    assert Suite(Local(EPSILON), expected_failures=expected).verdict("igd").status == status


def test_a_selected_test_fails_if_a_check_that_it_rests_on_does(monkeypatch):
    scripted(monkeypatch, Mismatch("the real cause"))
    scripted(monkeypatch, name="igd", needs=("epsilon",))
    with pytest.raises(pytest.fail.Exception, match="the real cause"):
        Enforcer(Suite(Local(EPSILON))).enforce("igd")
