"""The verdict on the selection of a run whose numbers are known in full."""

from collections.abc import Callable

from nimmo_ref.conformance.outcomes import Details, Mismatch, Undecided
from nimmo_ref.conformance.replay.diagnosis import Detective, describe
from nimmo_ref.conformance.replay.log import Log
from nimmo_ref.conformance.replay.quick import quick_replay
from nimmo_ref.conformance.replay.search import replay
from nimmo_ref.conformance.replay.selection import TooManyTies
from nimmo_ref.conformance.replay.wrong_step import first_contradiction

NO_KNOWN_MISREADING = "No known misreading replays the run."


def check_replay(log: Log, investigate: Callable[[], Details] | None = None) -> list[int]:
    """Return the row that each step discarded, or raise ``Mismatch`` or ``Undecided``.

    Parameters
    ----------
    log
        The run.
    investigate
        Looks for the cause of a mismatch. By default, only the log is used for that.
    """
    if (discarded := quick_replay(log)) is not None:
        return discarded
    try:
        outcome = replay(log)
    except TooManyTies:
        raise Undecided("the run has too many ties to follow every legal choice") from None
    if outcome.discarded is not None:
        return outcome.discarded
    raise Mismatch(
        "selection does not replay: no legal sequence of steps ends in the final population",
        investigate=investigate or (lambda: investigate_log(log)),
    )


def investigate_log(log: Log) -> Details:
    """Return the confirmed misreading, or else the first step that the log contradicts."""
    detective = Detective(log)
    details = describe(detective.fits(), f"all {detective.n_steps:,} steps")
    if "diagnosis" in details:
        return details
    wrong_step = first_contradiction(log)
    return (details or {"measured": NO_KNOWN_MISREADING}) | (
        {"step": wrong_step.text} if wrong_step else {}
    )
