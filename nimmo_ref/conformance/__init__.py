"""Checks of other people's implementations of NIMMO. docs/validate.md is the guide.

``validate`` returns a report, and ``parametrize_with_checks`` makes a test of each check.
``checks`` holds the questions, ``replay`` repeats the selection of a run, and ``transport`` calls
the implementation. ``suite`` puts them together, and ``plugin`` offers them to pytest.
"""

from typing import TYPE_CHECKING

from nimmo_ref.core.lazy import lazy_names

if TYPE_CHECKING:
    from nimmo_ref.conformance.pytest_items import parametrize_with_checks
    from nimmo_ref.conformance.report import Report
    from nimmo_ref.conformance.suite import validate

__all__ = ["Report", "parametrize_with_checks", "validate"]

__getattr__ = lazy_names(
    __name__, {"Report": "report", "parametrize_with_checks": "pytest_items", "validate": "suite"}
)
