"""Checks of other people's implementations of NIMMO. docs/validate.md is the guide.

``validate`` returns a report, and ``parametrize_with_checks`` makes a test of each check.
"""

from typing import TYPE_CHECKING

from nimmo_ref.core.lazy import lazy_names

if TYPE_CHECKING:
    from nimmo_ref.conformance._pytest_glue import parametrize_with_checks
    from nimmo_ref.conformance._suite import Report, validate

__all__ = ["Report", "parametrize_with_checks", "validate"]

__getattr__ = lazy_names(
    __name__, {"Report": "_suite", "parametrize_with_checks": "_pytest_glue", "validate": "_suite"}
)
