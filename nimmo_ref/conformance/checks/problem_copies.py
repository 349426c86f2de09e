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


def check_problems(subject: Subject) -> Passed:
    faults, unknown = {}, []
    for name in problems.PAPER:
        problem = problems.get(name)
        shares = subject.generator(name).random((POINTS_PER_PROBLEM, problem.n_var))
        X = problem.xl + shares * (problem.xu - problem.xl)
        answers = []
        try:
            for x in X:
                answers.append(subject.implementation.call("evaluate", name, x))
        except Declined as declined:
            if not declined.unknown or answers:
                raise
            unknown.append((name, declined))
            continue
        if fault := _compare(problem, X, answers):
            faults[name] = fault
    if len(unknown) == len(problems.PAPER):
        first = unknown[0][1]
        raise Broken(
            f"evaluate knows none of the paper's problems: {first.what}",
            reproduce=first.details["reproduce"],
        )
    if faults:
        named = [
            f"{name}: {fault.details['diagnosis']}"
            for name, fault in faults.items()
            if fault.details["diagnosis"]
        ]
        details = next(iter(faults.values())).details | {"diagnosis": "\n".join(named)}
        raise Mismatch(f"evaluate differs on {', '.join(faults)}", **details)  # type: ignore[arg-type]
    message = f"{len(problems.PAPER) - len(unknown)} problems at {POINTS_PER_PROBLEM} points each"
    if unknown:
        message += f"; skipped as unknown to it: {', '.join(name for name, _ in unknown)}"
    return Passed(message)


def _compare(problem: problems.Problem, X: Array, answers: list[Array]) -> Mismatch | None:
    def first_wrong(F: Array) -> int | None:
        pairs = enumerate(zip(answers, F, strict=True))
        return next(
            (k for k, (a, f) in pairs if a.shape != f.shape or not np.allclose(a, f, 1e-7, 1e-9)),
            None,
        )

    row = first_wrong(problem.evaluate(X))
    if row is None:
        return None
    names = [
        f"it is {v.name}: {v.difference}"
        for v in variants_of(problem)
        if first_wrong(v.evaluate(X)) is None
    ]
    return Mismatch(
        problem.name,
        expected=shown(problem.evaluate(X[row])),
        actual=shown(answers[row]),
        diagnosis="; ".join(names),
        reproduce=as_call("evaluate", (problem.name, X[row])),
    )
