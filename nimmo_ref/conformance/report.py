"""The result of a validation."""

import platform
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any

import nimmo_ref
from nimmo_ref.conformance.checks.registry import SUITE_VERSION
from nimmo_ref.conformance.outcomes import Verdict


@dataclass(frozen=True)
class Report:
    """A verdict for each check, with the settings that would give the same verdicts again.

    Attributes
    ----------
    settings
        The target, its SHA-256 if it is a file, and the arguments of ``validate``.
    verdicts
        One for each check, with the attributes ``check``, ``status``, ``message``, ``details`` and
        ``p_value``. The status is passed, failed, warning, undecided or skipped.
    evaluations
        The number of points that the implementation evaluated.
    """

    settings: Mapping[str, Any]
    verdicts: Sequence[Verdict]
    evaluations: int

    @property
    def outcome(self) -> str:
        """``failed`` if a check failed, else ``undecided`` if one is undecided, else ``passed``."""
        statuses = {verdict.status for verdict in self.verdicts}
        return next((status for status in ("failed", "undecided") if status in statuses), "passed")

    @property
    def passed(self) -> bool:
        """Whether no check failed, and none is undecided."""
        return self.outcome == "passed"

    def summary(self) -> str:
        """Return the outcome and the counts of the verdicts, in one line."""
        counts = Counter(verdict.status for verdict in self.verdicts)
        tally = ", ".join(f"{n} {status}" for status, n in sorted(counts.items()))
        noted = [verdict.check for verdict in self.verdicts if "note" in verdict.details]
        notes = f"; see the note on {' and '.join(noted)}" if noted else ""
        return f"{self.outcome.upper()}: {tally}; {self.evaluations:,} evaluations{notes}"

    def as_dict(self) -> dict[str, Any]:
        """Return the document that ``nimmo validate --json`` prints."""
        return {
            "suite_version": SUITE_VERSION,
            "version": nimmo_ref.__version__,
            "python": platform.python_version(),
            "settings": dict(self.settings),
            "passed": self.passed,
            "outcome": self.outcome,
            "evaluations": self.evaluations,
            "checks": [asdict(verdict) for verdict in self.verdicts],
        }
