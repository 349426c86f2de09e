"""The checks as pytest tests: in a user's own file, or from the options of the plugin."""

import inspect
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, TypeVar

import pytest

from nimmo_ref.conformance.checks.registry import BY_NAME
from nimmo_ref.conformance.suite import TIMEOUT, Suite
from nimmo_ref.conformance.transport.implementation import Implementation
from problems.names import resolve

Test = TypeVar("Test", bound=Callable[..., Any])


class Enforcer:
    """Ends each test as the verdict of its check says, whichever of the tests are selected."""

    def __init__(self, suite: Suite) -> None:
        self.suite = suite
        self.enforced: list[str] = []
        self._shown: set[str] = set()

    def enforce(self, name: str) -> None:
        """Fail, skip, warn or return."""
        suite, verdict = self.suite, self.suite.verdict(name)
        self.enforced.append(name)
        if len(suite.verdicts) == len(suite.names):
            suite.close()
        cause = suite.blocked_by.get(name)
        if cause and cause not in self._shown:  # its own test was left out, or comes later
            if name not in suite.expected_failures:  # there, pytest would swallow it
                self._shown.add(cause)
            explanation = suite.verdicts[cause].explanation()
            pytest.fail(f"it rests on {cause}, which failed: {explanation}", pytrace=False)
        if verdict.status == "failed":
            self._shown.add(name)
            pytest.fail(verdict.explanation(), pytrace=False)
        if verdict.status == "undecided":
            pytest.fail(f"UNDECIDED: {verdict.explanation()}", pytrace=False)
        if verdict.status == "skipped":
            pytest.skip(verdict.message)
        if verdict.status == "warning":
            warnings.warn(f"{name}: {verdict.explanation()}", stacklevel=1)

    def has_no_verdict(self) -> bool:
        """Say whether the tests that ran hold no failure, and yet do not amount to a pass."""
        statuses = {self.suite.verdicts[name].status for name in self.enforced}
        has_failure = any(verdict.status == "failed" for verdict in self.suite.verdicts.values())
        return not has_failure and ("undecided" in statuses or statuses == {"skipped"})

    def notes(self) -> list[str]:
        """Return the notes on legal choices that differ from the reference's."""
        verdicts = self.suite.verdicts.values()
        return [f"{v.check}: {v.details['note']}" for v in verdicts if "note" in v.details]


def parametrize_with_checks(
    impl: object = None,
    *,
    command: str | Sequence[str] | None = None,
    expected_failed_checks: Mapping[str, str] | None = None,
    seed: int = 0,
    thorough: bool = False,
    strict: bool = False,
    timeout: float = TIMEOUT,
) -> Callable[[Test], Test]:
    """Run a pytest test once for each check, as scikit-learn's function of this name does.

    Parameters
    ----------
    impl
        The implementation: anything that ``validate`` takes as its target.
    expected_failed_checks
        Maps the name of a check to the reason why it fails. If it passes after all, its test
        fails. The checks that rest on it are still run, so that it hides no other fault.
    command, seed, thorough, strict, timeout
        As for ``validate``.

    Returns
    -------
    callable
        A decorator for ``def test(check): check()``, or ``def test(impl, check): check(impl)``.
    """
    reasons = {
        resolve(name, BY_NAME, "check"): why for name, why in (expected_failed_checks or {}).items()
    }
    if "interface" in reasons:
        raise ValueError("interface cannot be expected to fail: then nothing would be checked")
    implementation = Implementation(impl, command, timeout)
    suite = Suite(implementation, seed, thorough, strict=strict, expected_failures=reasons)
    enforcer = Enforcer(suite)

    def parameter(name: str) -> Any:
        def check(given: object = impl) -> None:
            if given is not impl:
                raise ValueError("a check takes only the implementation that it was made for")
            enforcer.enforce(name)

        marks = [pytest.mark.xfail(reason=reasons[name], strict=True)] if name in reasons else []
        return pytest.param(check, id=name, marks=marks)

    def decorate(test: Test) -> Test:
        test = pytest.mark.parametrize("check", [parameter(name) for name in suite.names])(test)
        for name in {"impl", "implementation"} & set(inspect.signature(test).parameters):
            test = pytest.mark.parametrize(name, [impl], ids=[implementation.label])(test)
        return test

    return decorate


class CheckItem(pytest.Item):
    """The test of one check, which the plugin adds to a session."""

    def __init__(self, *, enforcer: Enforcer, **arguments: Any) -> None:
        super().__init__(**arguments)
        self.enforcer = enforcer

    def runtest(self) -> None:
        self.enforcer.enforce(self.name)

    def repr_failure(self, excinfo: pytest.ExceptionInfo[BaseException], style: Any = None) -> Any:
        if isinstance(excinfo.value, pytest.fail.Exception):
            return str(excinfo.value)
        return super().repr_failure(excinfo, style)

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.path, 0, self.name


def items_of(enforcer: Enforcer, session: pytest.Session) -> Iterator[CheckItem]:
    """Yield a test for each check."""
    for name in enforcer.suite.names:
        yield CheckItem.from_parent(session, name=name, nodeid=f"nimmo::{name}", enforcer=enforcer)
