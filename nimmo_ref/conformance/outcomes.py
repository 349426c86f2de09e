"""How a check can end."""

import textwrap
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

Status = Literal["passed", "failed", "warning", "skipped"]


class Mismatch(Exception):
    """The implementation does something other than the paper says."""

    def __init__(
        self,
        what: str,
        *,
        expected: str = "",
        actual: str = "",
        diagnosis: str = "",
        reproduce: str = "",
        p_value: float | None = None,
    ) -> None:
        super().__init__(what)
        self.what, self.p_value = what, p_value
        self.details = {
            "expected": expected,
            "actual": actual,
            "diagnosis": diagnosis,
            "reproduce": reproduce,
        }


class Broken(Mismatch):
    """A function gave no usable answer, so its other checks would only say the same."""


class Undecided(Exception):
    """The check can say nothing either way."""


@dataclass(frozen=True)
class Passed:
    message: str
    p_value: float | None = None


@dataclass(frozen=True)
class Verdict:
    """``p_value`` is a statistical check's smallest, multiplied by the number of its tests."""

    check: str
    status: Status
    message: str
    details: Mapping[str, str] = field(default_factory=dict)
    p_value: float | None = None

    def explanation(self) -> str:
        """Return the message, and a line for each detail."""
        lines = (
            f"{name + ':':11}{textwrap.indent(text, ' ' * 11).lstrip()}"
            for name, text in self.details.items()
        )
        return "\n".join([self.message, *lines])
