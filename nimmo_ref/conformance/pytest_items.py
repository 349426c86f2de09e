"""The checks as pytest tests: in a user's own file, or from the plugin's options."""

import inspect
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, TypeVar

import pytest

from nimmo_ref.conformance.suite import BY_NAME, TIMEOUT, Suite
from nimmo_ref.conformance.transport.implementation import Implementation
from problems.names import resolve

Test = TypeVar("Test", bound=Callable[..., Any])


def enforce(suite: Suite, name: str) -> None:
    """End a test as the check's verdict says."""
    verdict = suite.verdict(name)
    if len(suite.verdicts) == len(suite.names):
        suite.close()
    if verdict.status == "failed":
        pytest.fail(verdict.explanation(), pytrace=False)
    if verdict.status == "skipped":
        pytest.skip(verdict.message)
    if verdict.status == "warning":
        warnings.warn(f"{name}: {verdict.explanation()}", stacklevel=1)


def parametrize_with_checks(
    impl: object = None,
    *,
    command: str | Sequence[str] | None = None,
    expected_failed_checks: Mapping[str, str] | None = None,
    seed: int = 0,
    thorough: bool = False,
    timeout: float = TIMEOUT,
) -> Callable[[Test], Test]:
    """Return a decorator that runs a test once for each check, as scikit-learn's does.

    The test is ``def test(check): check()``, or ``def test(impl, check): check(impl)``.
    ``expected_failed_checks`` maps a check's name to the reason why it fails; if it passes after
    all, the test fails. The other arguments are those of ``validate``.
    """
    suite = Suite(Implementation(impl, command, timeout), seed, thorough)
    reasons = {
        resolve(name, BY_NAME, "check"): why for name, why in (expected_failed_checks or {}).items()
    }
    if "interface" in reasons:
        raise ValueError("interface cannot be expected to fail: then nothing would be checked")

    def parameter(name: str) -> Any:
        def check(given: object = impl) -> None:
            if given is not impl:
                raise ValueError("a check takes only the implementation that it was made for")
            enforce(suite, name)

        marks = [pytest.mark.xfail(reason=reasons[name], strict=True)] if name in reasons else []
        return pytest.param(check, id=name, marks=marks)

    def decorate(test: Test) -> Test:
        test = pytest.mark.parametrize("check", [parameter(name) for name in suite.names])(test)
        for name in {"impl", "implementation"} & set(inspect.signature(test).parameters):
            test = pytest.mark.parametrize(name, [impl], ids=[suite.subject.implementation.label])(
                test
            )
        return test

    return decorate


class CheckItem(pytest.Item):
    def __init__(self, *, suite: Suite, **arguments: Any) -> None:
        super().__init__(**arguments)
        self.suite = suite

    def runtest(self) -> None:
        enforce(self.suite, self.name)

    def repr_failure(self, excinfo: pytest.ExceptionInfo[BaseException], style: Any = None) -> Any:
        if isinstance(excinfo.value, pytest.fail.Exception):
            return str(excinfo.value)
        return super().repr_failure(excinfo, style)

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.path, 0, self.name


def items_of(suite: Suite, session: pytest.Session) -> Iterator[CheckItem]:
    for name in suite.names:
        yield CheckItem.from_parent(session, name=name, nodeid=f"nimmo::{name}", suite=suite)
