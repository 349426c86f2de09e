"""Running the checks on one implementation."""

import platform
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any

import nimmo_ref
from nimmo_ref.conformance.checks.registry import CHECKS, Check, NothingToCheck
from nimmo_ref.conformance.checks.statistics import CONFIRMING_LEVEL, FALSE_ALARM_RATE
from nimmo_ref.conformance.checks.subject import Subject
from nimmo_ref.conformance.outcomes import Broken, Mismatch, Passed, Undecided, Verdict
from nimmo_ref.conformance.transport.implementation import Implementation
from nimmo_ref.core.settings import checked_int
from problems.names import resolve

SUITE_VERSION = 1  # raised whenever a check is added or changes what it accepts
TIMEOUT = 60.0
BY_NAME = {check.name: check for check in CHECKS}


@dataclass(frozen=True)
class Report:
    """A verdict for each check, with the settings that would give the same again."""

    settings: Mapping[str, Any]
    verdicts: Sequence[Verdict]
    evaluations: int

    @property
    def passed(self) -> bool:
        """Whether no check failed."""
        return all(verdict.status != "failed" for verdict in self.verdicts)

    def summary(self) -> str:
        counts = Counter(verdict.status for verdict in self.verdicts)
        tally = ", ".join(f"{n} {status}" for status, n in sorted(counts.items()))
        return f"{'PASSED' if self.passed else 'FAILED'}: {tally}; {self.evaluations:,} evaluations"

    def as_dict(self) -> dict[str, Any]:
        """Return the document that ``nimmo validate --json`` prints."""
        return {
            "suite_version": SUITE_VERSION,
            "version": nimmo_ref.__version__,
            "python": platform.python_version(),
            "settings": dict(self.settings),
            "passed": self.passed,
            "evaluations": self.evaluations,
            "checks": [asdict(verdict) for verdict in self.verdicts],
        }


class Suite:
    """Gives each check's verdict on demand, and works it out only once."""

    def __init__(self, implementation: Implementation, seed: int, thorough: bool) -> None:
        self.subject = Subject(implementation, checked_int(seed, "seed", 0))
        self.thorough = thorough
        self.names = [check.name for check in CHECKS if thorough or not check.thorough]
        self.verdicts: dict[str, Verdict] = {}
        self.nothing_to_check = False
        self._blame: dict[str, str] = {}  # a check that failed or was spared: the one that failed
        self._broken: dict[str | None, str] = {}  # a function: the check in which it broke

    def verdict(self, name: str) -> Verdict:
        if name not in self.verdicts:
            self.verdicts[name] = self._judge(BY_NAME[name])
        return self.verdicts[name]

    def close(self) -> None:
        self.subject.implementation.close()

    def settings(self) -> dict[str, Any]:
        implementation = self.subject.implementation
        return {
            "target": implementation.label,
            "sha256": implementation.sha256,
            "seed": self.subject.seed,
            "thorough": self.thorough,
            "timeout": implementation.timeout,
            "false_alarm_rate": FALSE_ALARM_RATE,
        }

    def _judge(self, check: Check) -> Verdict:
        if reason := self._reason_to_skip(check):
            return Verdict(check.name, "skipped", reason)
        try:
            passed = self._run(check)
        except Undecided as undecided:
            return Verdict(check.name, "skipped", f"undecided: {undecided}")
        except Mismatch as mismatch:
            self.nothing_to_check |= isinstance(mismatch, NothingToCheck)
            if not check.advisory:
                self._blame[check.name] = check.name
                if isinstance(mismatch, Broken):
                    self._broken[check.function] = check.name
            details = mismatch.details | {"paper": check.paper, "rerun": self._rerun(check)}
            return Verdict(
                check.name,
                "warning" if check.advisory else "failed",
                mismatch.what,
                {label: text for label, text in details.items() if text},
                mismatch.p_value,
            )
        return Verdict(check.name, "passed", passed.message, p_value=passed.p_value)

    def _run(self, check: Check) -> Passed:
        """A fault shows again in a fresh sample, and bad luck seldom does."""
        try:
            return check.run(self.subject)
        except Mismatch as alarm:
            if alarm.p_value is None:
                raise
            fresh = Subject(self.subject.implementation, self.subject.seed + 2**32)
            try:
                again = check.run(fresh)
            finally:
                self.subject.evaluations += fresh.evaluations
            if again.p_value is None or again.p_value < CONFIRMING_LEVEL:
                raise
            message = f"{again.message}; an alarm in a first sample did not recur: {alarm.what}"
            return Passed(message, again.p_value)

    def _reason_to_skip(self, check: Check) -> str:
        if check.name == "interface":
            return ""
        if self.verdict("interface").status == "failed":
            return "interface failed"
        if check.function and check.function not in self.subject.implementation.functions:
            return f"{check.function} is not offered"
        for need in check.needs:
            self.verdict(need)
        for cause in (*map(self._blame.get, check.needs), self._broken.get(check.function)):
            if cause:
                self._blame[check.name] = cause
                return f"{cause} failed"
        return ""

    def _rerun(self, check: Check) -> str:
        target = self.subject.implementation.as_arguments
        if not target:  # an object has no name on the command line
            return ""
        return f"nimmo validate {target} --check {check.name} --seed {self.subject.seed}"


def validate(
    target: object = None,
    *,
    command: str | Sequence[str] | None = None,
    seed: int = 0,
    thorough: bool = False,
    timeout: float = TIMEOUT,
    checks: Iterable[str] | None = None,
    progress: Callable[[Verdict], None] | None = None,
) -> Report:
    """Check an implementation of NIMMO, in a process of its own.

    Parameters
    ----------
    target
        ``"file.py"``, ``"module"``, either with ``":name"``, or a module, object or dict.
    command
        Instead of a target, a program that speaks the line protocol.
    seed
        Fixes the seeds and inputs that the implementation is given.
    thorough
        Also compare the final IGD and IGDX with our stored runs: 45 more runs.
    timeout
        The seconds for which the implementation may be silent.
    checks
        Run only these, and those that they rest on.
    progress
        Called with each verdict as it is reached.
    """
    return run_suite(
        Suite(Implementation(target, command, timeout), seed, thorough), checks, progress
    )


def run_suite(
    suite: Suite,
    checks: Iterable[str] | None = None,
    progress: Callable[[Verdict], None] | None = None,
) -> Report:
    asked = None if checks is None else [resolve(name, BY_NAME, "check") for name in checks]
    names = suite.names if asked is None else _with_needs(["interface", *asked])
    try:
        for name in names:
            verdict = suite.verdict(name)
            if suite.nothing_to_check:
                raise ValueError(verdict.message)
            if progress:
                progress(verdict)
    finally:
        suite.close()
    report = Report(
        suite.settings() | {"checks": asked},
        [suite.verdicts[n] for n in names],
        suite.subject.evaluations,
    )
    if (
        report.passed
        and not any(v.status != "skipped" and BY_NAME[v.check].function for v in report.verdicts)
        and asked != ["interface"]
    ):
        raise ValueError(f"nothing was checked: {report.verdicts[-1].message}")
    return report


def _with_needs(names: list[str]) -> list[str]:
    wanted = set(names)
    for check in reversed(CHECKS):  # what a check needs is listed before it
        if check.name in wanted:
            wanted.update(check.needs)
    return [name for name in BY_NAME if name in wanted]
