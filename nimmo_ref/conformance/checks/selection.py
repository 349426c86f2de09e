"""The checks that replay the selection of a run."""

from collections.abc import Sequence
from dataclasses import replace

from nimmo_ref.conformance.checks import scenarios
from nimmo_ref.conformance.checks.scenarios import Scenario
from nimmo_ref.conformance.checks.subject import Run, Subject
from nimmo_ref.conformance.outcomes import Details, Mismatch, Passed
from nimmo_ref.conformance.replay.diagnosis import Detective, Fit, describe
from nimmo_ref.conformance.replay.verdict import NO_KNOWN_MISREADING, check_replay
from nimmo_ref.conformance.replay.wrong_step import (
    WrongStep,
    first_contradiction,
    observed_wrong_step,
)

LATE = 1000  # steps
# A fault that turns few steps of one run may turn many in these.
MAGNIFYING = (*scenarios.SMALL_OBJECTIVES, scenarios.LARGE_OBJECTIVES, scenarios.MANY_VARIABLES)


def replayed(subject: Subject, scenario: Scenario) -> list[int]:
    """Return the row that each step of the scenario's run discarded, or raise ``Mismatch``."""
    run = subject.sound_run(scenario)
    try:
        return subject.once(
            ("replay", scenario), lambda: check_replay(run.log, lambda: _investigate(subject, run))
        )
    except Mismatch as mismatch:
        mismatch.details["reproduce"] = run.call
        raise


def check_selection(runs: Sequence[Scenario], subject: Subject) -> Passed:
    """Lines 6-13, applied to the evaluated points, give the final population."""
    steps, last = sum(len(replayed(subject, scenario)) for scenario in runs), runs[-1]
    sizes = f"D = {len(last.xl)}, M = {last.n_obj}, mu = {last.mu}, T = {last.T}"
    return Passed(f"all {steps:,} steps replay exactly ({sizes})")


def _investigate(subject: Subject, run: Run) -> Details:
    """Look for a misreading in this run, then in its later part, and then in other runs."""
    detective = Detective(run.log)
    # A run that starts right has no ordinary misreading, and trying each would take long.
    fits = [] if detective.right_steps > LATE else detective.fits()
    in_whole_run = describe(fits, f"all {detective.n_steps:,} steps")
    if "diagnosis" in in_whole_run:
        return in_whole_run
    wrong_step, is_observed = _wrong_step(subject, run)
    if wrong_step and is_observed and detective.right_steps > 2 * run.log.mu and not fits:
        rest = Detective(run.log, wrong_step.before)
        steps = f"the {rest.n_steps:,} steps after evaluation {wrong_step.before.child:,}"
        if "diagnosis" in (late := describe(rest.fits(), steps)):
            return late | {"measured": "Up to there, the run replays by the paper's rule."}
    is_subtle = bool(fits) or detective.right_steps > 2 * run.log.mu
    if elsewhere := _in_other_runs(
        subject, run, MAGNIFYING if is_subtle else [scenarios.MANY_VARIABLES]
    ):
        return elsewhere
    details = in_whole_run or {"measured": NO_KNOWN_MISREADING}
    return details | ({"step": wrong_step.text} if wrong_step else {})


def _wrong_step(subject: Subject, run: Run) -> tuple[WrongStep | None, bool]:
    """Return a wrong step, and whether it was observed by stopping the run there."""
    inferred = first_contradiction(run.log)
    hint = inferred.before.child + 1 if inferred else len(run.log.X)
    try:
        observed = observed_wrong_step(
            run.log,
            lambda n: subject.run_with_seed(replace(run.scenario, max_evals=n), run.seed).log,
            hint,
        )
    except Mismatch:  # it cannot cope with that budget, which is not the question here
        observed = None
    return observed or inferred, observed is not None


def _in_other_runs(subject: Subject, run: Run, others: Sequence[Scenario]) -> Details:
    """Return a diagnosis that another run confirms, and that this run does not refute."""

    def is_not_refuted(fit: Fit) -> bool:
        outcome = Detective(run.log).attempt(fit.misreading.rule)
        return outcome.discarded is not None or not outcome.is_exhaustive

    for scenario in others:
        if scenario is run.scenario:
            continue
        try:
            detective = Detective(subject.sound_run(scenario).log)
            fits = detective.fits() if detective.right_steps < detective.n_steps else []
        except Mismatch:
            continue
        if sure := [fit for fit in fits if fit.is_confirmed and is_not_refuted(fit)]:
            steps = f"all {detective.n_steps:,} steps of another run, on '{scenario.name}',"
            return describe(sure, steps)
    return {}
