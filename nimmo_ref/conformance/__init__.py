"""Checks of other people's implementations of NIMMO. docs/validate.md is the guide.

``validate`` returns a report, and ``parametrize_with_checks`` makes a test of each check.
"""

from typing import TYPE_CHECKING

from nimmo_ref.core.lazy import lazy_names

if TYPE_CHECKING:
    from nimmo_ref.conformance.pytest_items import parametrize_with_checks
    from nimmo_ref.conformance.suite import Report, validate

__all__ = ["Report", "parametrize_with_checks", "validate"]

__getattr__ = lazy_names(
    __name__, {"Report": "suite", "parametrize_with_checks": "pytest_items", "validate": "suite"}
)
