"""Running the checks on one implementation."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import replace
from typing import Any

from nimmo_ref.conformance.checks.interface import NothingToCheck
from nimmo_ref.conformance.checks.registry import BY_NAME, CHECKS, Check
from nimmo_ref.conformance.checks.statistics import FALSE_ALARM_RATE, RECURRING_LEVEL
from nimmo_ref.conformance.checks.subject import Subject
from nimmo_ref.conformance.outcomes import (
    Broken,
    Mismatch,
    Passed,
    Undecided,
    Untestable,
    Verdict,
)
from nimmo_ref.conformance.report import Report
from nimmo_ref.conformance.transport import command_line
from nimmo_ref.conformance.transport.implementation import Implementation
from nimmo_ref.core.settings import checked_int
from problems.names import resolve

TIMEOUT = 60.0
RETRIES = 2  # with other inputs, before a check is called undecided
EVALUATIONS_PER_UPDATE = 500


class Suite:
    """Gives each check's verdict on demand, and works it out only once.

    Parameters
    ----------
    implementation
        What to check.
    seed, thorough, strict
        As for ``validate``.
    expected_failures
        Checks whose failure is known. It does not keep the checks that rest on them from running.

    Attributes
    ----------
    names
        The checks of a whole validation, in their order.
    blocked_by
        For a check that was skipped because of a failure, the check that failed.
    on_activity
        Called with the name of the running check when it starts, and now and then while it runs.
    """

    def __init__(
        self,
        implementation: Implementation,
        seed: int = 0,
        thorough: bool = False,
        *,
        strict: bool = False,
        expected_failures: Collection[str] = (),
    ) -> None:
        self.implementation = implementation
        self.subject = Subject(implementation, checked_int(seed, "seed", 0), strict, self._count)
        self.thorough, self.expected_failures = thorough, expected_failures
        self.names = [check.name for check in CHECKS if thorough or not check.thorough]
        self.verdicts: dict[str, Verdict] = {}
        self.blocked_by: dict[str, str] = {}
        self.evaluations = 0
        self.nothing_to_check = False
        self.on_activity: Callable[[str], None] = lambda name: None
        self._running = ""
        self._broken: dict[str | None, str] = {}  # for a function, the check in which it broke

    def verdict(self, name: str) -> Verdict:
        """Return the verdict of a check. The checks that it rests on are run first."""
        if name not in self.verdicts:
            check = BY_NAME[name]
            reason = self._reason_to_skip(check)
            self.verdicts[name] = Verdict(name, "skipped", reason) if reason else self.run(check)
        return self.verdicts[name]

    def close(self) -> None:
        """End the implementation's process."""
        self.implementation.close()

    def settings(self) -> dict[str, Any]:
        """Return what a report says about how it was made."""
        return {
            "target": self.implementation.label,
            "sha256": self.implementation.launcher.sha256,
            "seed": self.subject.seed,
            "thorough": self.thorough,
            "strict": self.subject.strict,
            "timeout": self.implementation.timeout,
            "false_alarm_rate": FALSE_ALARM_RATE,
        }

    def is_offered(self, name: str) -> bool:
        """Say whether the implementation has the function that a check needs."""
        function = BY_NAME[name].function
        return function is None or function in self.implementation.functions

    def run(self, check: Check) -> Verdict:
        """Run one check, whatever has become of those that it rests on."""
        self._running = check.name
        self.on_activity(check.name)
        try:
            passed = self._decide(check)
        except Undecided as undecided:
            if check.advisory:
                return Verdict(check.name, "warning", f"undecided: {undecided}")
            return Verdict(check.name, "undecided", str(undecided))
        except Mismatch as mismatch:
            return self._failure(check, mismatch)
        details = {"note": passed.note} if passed.note else {}
        return Verdict(check.name, "passed", passed.message, details, passed.p_value)

    def _count(self) -> None:
        self.evaluations += 1
        if self.evaluations % EVALUATIONS_PER_UPDATE == 0:
            self.on_activity(self._running)

    def _decide(self, check: Check) -> Passed:
        """Try other inputs for as long as the check is undecided."""
        subject = self.subject
        for _ in range(RETRIES):
            try:
                return self._without_false_alarm(check, subject)
            except Untestable:
                raise
            except Undecided:
                subject = subject.with_other_inputs()
        return self._without_false_alarm(check, subject)

    @staticmethod
    def _without_false_alarm(check: Check, subject: Subject) -> Passed:
        """A fault shows again in a fresh sample, and bad luck seldom does."""
        try:
            return check.run(subject)
        except Mismatch as first:
            if first.p_value is None:
                raise
            alarm = first
        try:
            again = check.run(subject.with_other_inputs())
        except Mismatch as second:
            raise (second if second.p_value is None else alarm) from None
        except Undecided:
            raise alarm from None
        if again.p_value is None or again.p_value < RECURRING_LEVEL:
            raise alarm
        remark = f"an alarm in a first sample did not recur: {alarm.what}"
        return replace(again, message=f"{again.message}; {remark}")

    def _failure(self, check: Check, mismatch: Mismatch) -> Verdict:
        self.nothing_to_check |= isinstance(mismatch, NothingToCheck)
        if isinstance(mismatch, Broken) and not check.advisory:
            self._broken[check.function] = check.name
        details = mismatch.findings() | {"paper": check.paper, "rerun": self._rerun(check)}
        return Verdict(
            check.name,
            "warning" if check.advisory else "failed",
            mismatch.what,
            {label: text for label, text in details.items() if text},
            mismatch.p_value,
        )

    def _reason_to_skip(self, check: Check) -> str:
        if check.name == "interface":
            return ""
        if self.verdict("interface").status == "failed":
            self.blocked_by[check.name] = "interface"
            return "interface failed"
        if not self.is_offered(check.name):
            return f"{check.function} is not offered"
        causes = [
            need if self.verdict(need).status == "failed" else self.blocked_by.get(need)
            for need in check.needs
        ]
        for cause in (*causes, self._broken.get(check.function)):
            if cause and cause not in self.expected_failures:
                self.blocked_by[check.name] = cause
                return f"{cause} failed"
        return ""

    def _rerun(self, check: Check) -> str:
        if not (target := self.implementation.launcher.arguments):
            return ""
        flags = ["--check", check.name, "--seed", str(self.subject.seed)]
        flags += ["--strict"] * self.subject.strict
        return command_line.join(["nimmo", "validate", *target, *flags])


def validate(
    target: object = None,
    *,
    command: str | Sequence[str] | None = None,
    seed: int = 0,
    thorough: bool = False,
    strict: bool = False,
    timeout: float = TIMEOUT,
    checks: Iterable[str] | None = None,
    progress: Callable[[Verdict], None] | None = None,
) -> Report:
    """Check an implementation of NIMMO against Algorithm 1 of Tanabe and Ishibuchi (2019).

    The implementation runs in a process of its own.

    Parameters
    ----------
    target
        ``"file.py"`` or ``"module"``, either with an optional ``":name"``; a MATLAB function in
        ``"file.m"``; or a module, object or dictionary that has the functions.
    command
        Instead of a target, a program that speaks the line protocol. With a ``.m`` file, the
        MATLAB or Octave program that runs it.
    seed
        Fixes the seeds and inputs that the implementation is given.
    thorough
        Also compare the final IGD and IGDX with our stored runs. This takes 45 more runs.
    strict
        Accept only the bounded forms of SBX and polynomial mutation, which the reference uses.
    timeout
        The seconds for which the implementation may be silent.
    checks
        Run only the checks with these names, and those that they rest on.
    progress
        Called with each verdict as soon as it is reached.

    Returns
    -------
    Report
        The verdicts. Its attribute ``passed`` is true only if no check failed or is undecided.

    Raises
    ------
    ValueError
        If the target cannot be found, or offers nothing that the chosen checks can call.
    """
    suite = Suite(Implementation(target, command, timeout), seed, thorough, strict=strict)
    return run_suite(suite, checks, progress)


def run_suite(
    suite: Suite,
    checks: Iterable[str] | None = None,
    progress: Callable[[Verdict], None] | None = None,
) -> Report:
    """Run the suite's checks and close it. The other arguments are those of ``validate``."""
    asked = None if checks is None else [resolve(name, BY_NAME, "check") for name in checks]
    if asked is not None:
        suite.names = _with_needs(["interface", *asked])
    try:
        for name in suite.names:
            verdict = suite.verdict(name)
            if suite.nothing_to_check:
                raise ValueError(verdict.message)
            if progress:
                progress(verdict)
    finally:
        suite.close()
    verdicts = [suite.verdicts[name] for name in suite.names]
    report = Report(suite.settings() | {"checks": asked}, verdicts, suite.evaluations)
    if report.passed and asked and all(suite.verdicts[n].status == "skipped" for n in asked):
        raise ValueError(f"nothing was checked: {verdicts[-1].message}")
    return report


def _with_needs(names: list[str]) -> list[str]:
    wanted = set(names)
    for check in reversed(CHECKS):  # what a check needs is listed before it
        if check.name in wanted:
            wanted.update(check.needs)
    return [name for name in BY_NAME if name in wanted]
