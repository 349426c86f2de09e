"""The check of an implementation's own copies of the test problems."""

import numpy as np

import problems
from nimmo_ref.conformance.checks.counterexamples import shown
from nimmo_ref.conformance.checks.subject import Subject
from nimmo_ref.conformance.outcomes import Broken, Mismatch, Passed
from nimmo_ref.conformance.transport.implementation import Declined
from nimmo_ref.conformance.transport.protocol import as_call
from nimmo_ref.core.arrays import Array
from problems.variants import variants_of

POINTS_PER_PROBLEM = 150
NO_PROBLEMS = ("No-Such-Problem", "MMF99")  # an implementation must decline these names


def check_problems(subject: Subject) -> Passed:
    """Each built-in problem that the implementation knows gives our objectives."""
    names, notes = list(problems.PAPER), []
    if _declines_unknown_names(subject):
        names += [name for name in problems.NAMES if name not in names]
    else:
        notes.append(
            "Only the paper's problems were asked for, because your code does not decline the "
            f"names {' and '.join(NO_PROBLEMS)}. Return None for a problem that you lack."
        )
    faults, known, refusals = {}, [], []
    for problem in map(problems.get, names):
        shares = subject.generator(problem.name).random((POINTS_PER_PROBLEM, problem.n_var))
        X, answers = problem.xl + shares * (problem.xu - problem.xl), []
        try:
            for x in X:
                answers.append(subject.implementation.call("evaluate", problem.name, x))
        except Declined as declined:
            # A program that was written for the paper's problems may call any other an error.
            if answers or (problem.name in problems.PAPER and not declined.is_unknown):
                raise
            refusals.append(declined)
            continue
        known.append(problem.name)
        if fault := _compare(problem, X, answers):
            faults[problem.name] = fault
        else:
            notes += _differences_at_centre(subject, problem, X[0])
    if not known:
        first, *_ = refusals
        raise Broken(f"evaluate knows none of our problems: {first.what}", **first.findings())  # type: ignore[arg-type]
    if faults:
        first_fault, *_ = faults.values()
        named = filter(None, (fault.details["diagnosis"] for fault in faults.values()))
        mismatch = Mismatch(f"evaluate differs on {', '.join(faults)}")
        mismatch.details = first_fault.details | {"diagnosis": "\n".join(named)}
        raise mismatch
    message = f"{len(known)} of {len(problems.NAMES)} problems, at {POINTS_PER_PROBLEM} points each"
    return Passed(message + _which(known), note="\n".join(notes))


def _which(known: list[str]) -> str:
    """Say which problems were checked, in the fewest names."""
    unknown = [name for name in problems.NAMES if name not in known]
    if not unknown:
        return ""
    if set(known) == set(problems.PAPER):
        return ": those of the paper"
    if len(known) < len(unknown):
        return f": {', '.join(known)}"
    return f"; it does not know {', '.join(unknown)}"


def _declines_unknown_names(subject: Subject) -> bool:
    for name in NO_PROBLEMS:
        try:
            subject.implementation.call("evaluate", name, np.array([1.0, 1.0]))
        except Declined:
            continue
        except Broken:
            pass
        return False
    return True


def _agree(answer: Array, f: Array) -> bool:
    return answer.shape == f.shape and bool((np.abs(answer - f) <= 1e-9 + 1e-7 * np.abs(f)).all())


def _compare(problem: problems.Problem, X: Array, answers: list[Array]) -> Mismatch | None:
    F = problem.evaluate(X)
    row = next((k for k, f in enumerate(F) if not _agree(answers[k], f)), None)
    if row is None:
        return None
    slips = [
        f"Your {problem.name} is {variant.name} at all {len(X)} points: {variant.difference}."
        for variant in variants_of(problem)
        if all(map(_agree, answers, variant.evaluate(X)))
    ]
    return Mismatch(
        problem.name,
        expected=shown(F[row]),
        actual=shown(answers[row]),
        diagnosis="\n".join(slips),
        reproduce=as_call("evaluate", (problem.name, X[row])),
    )


def _differences_at_centre(subject: Subject, problem: problems.Problem, x: Array) -> list[str]:
    """Some variants differ only on a line through the centre of the box, which no run ever hits."""
    on_lines = np.where(np.eye(len(x)), (problem.xl + problem.xu) / 2, x)
    notes = []
    for variant in variants_of(problem):
        pairs = zip(on_lines, problem.evaluate(on_lines), variant.evaluate(on_lines), strict=True)
        if any(
            not _agree(theirs, ours)
            and _agree(subject.implementation.call("evaluate", problem.name, point), theirs)
            for point, ours, theirs in pairs
        ):
            notes.append(f"Your {problem.name} is {variant.name}: {variant.difference}.")
    return notes
