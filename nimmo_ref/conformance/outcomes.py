"""How a check can end, and how its findings are worded.

A finding has labelled details. A ``diagnosis`` is a cause that was confirmed: the implementation's
own output fits it under the same tests that it failed. Any other cause is labelled ``guess``.
"""

import textwrap
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

Status = Literal["passed", "failed", "warning", "undecided", "skipped"]
Details = dict[str, str]

ORDER_OF_DETAILS = (
    "expected",
    "actual",
    "measured",
    "diagnosis",
    "rule",
    "guess",
    "step",
    "reproduce",
)


class Cause(NamedTuple):
    """A possible fault. ``yours`` completes "Your code ...", and ``rule`` is a whole sentence."""

    yours: str
    rule: str


def confirmed(causes: Sequence[Cause], evidence: str) -> Details:
    """Word the causes that fit the implementation's output.

    Parameters
    ----------
    causes
        The causes that fit. Several are alternatives that the output cannot tell apart.
    evidence
        Completes "Confirmed: ...".

    Returns
    -------
    dict
        The details ``diagnosis`` and ``rule``, or nothing if no cause is given.
    """
    if not causes:
        return {}
    alternatives = "; or it ".join(dict.fromkeys(cause.yours for cause in causes))
    return {
        "diagnosis": f"Your code {alternatives}.\nConfirmed: {evidence}.",
        "rule": " ".join(dict.fromkeys(cause.rule for cause in causes)),
    }


class Mismatch(Exception):
    """The implementation does something other than the paper says.

    Parameters
    ----------
    what
        What was observed, in one line.
    p_value
        Given by a statistical check, whose alarm must recur in a fresh sample before it counts.
    investigate
        Looks for the cause and returns more details. It may take seconds and call the
        implementation again, so it runs only once the failure is certain.
    **details
        Texts under the labels of ``ORDER_OF_DETAILS``.
    """

    def __init__(
        self,
        what: str,
        /,
        p_value: float | None = None,
        investigate: Callable[[], Details] | None = None,
        **details: str,
    ) -> None:
        super().__init__(what)
        self.what, self.p_value, self.details = what, p_value, details
        self._investigate = investigate

    def findings(self) -> Details:
        """Return the details in their order, with what the investigation adds."""
        if self._investigate:
            with suppress(Mismatch):  # it broke in a further call; the first finding stands
                self.details |= self._investigate()
            self._investigate = None
        return {label: text for label in ORDER_OF_DETAILS if (text := self.details.get(label))}


class Broken(Mismatch):
    """A function gave no usable answer, so its other checks would only say the same."""


class Undecided(Exception):
    """The check can say nothing either way. The suite then tries other inputs."""


class Untestable(Undecided):
    """The check can say nothing either way, and other inputs would not help."""


@dataclass(frozen=True)
class Passed:
    """What a check returns. ``note`` names a legal choice that differs from the reference's."""

    message: str
    p_value: float | None = None
    note: str = ""


@dataclass(frozen=True)
class Verdict:
    """The outcome of one check.

    Attributes
    ----------
    check
        The name of the check.
    status
        ``passed``, ``failed``, ``warning``, ``undecided`` or ``skipped``.
    message
        What was observed, in one line.
    details
        Further texts by their labels, such as ``expected``, ``actual`` and ``diagnosis``.
    p_value
        The smallest p-value of a statistical check, multiplied by the number of its tests.
    """

    check: str
    status: Status
    message: str
    details: Mapping[str, str] = field(default_factory=dict)
    p_value: float | None = None

    def explanation(self) -> str:
        """Return the message, followed by the labelled details."""
        lines = (
            f"{name + ':':11}{textwrap.indent(text, ' ' * 11).lstrip()}"
            for name, text in self.details.items()
        )
        return "\n".join([self.message, *lines])
