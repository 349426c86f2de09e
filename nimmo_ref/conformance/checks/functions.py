"""The checks of the functions ``epsilon``, ``fitness`` and ``select``."""

from collections.abc import Callable, Iterable
from functools import cache
from typing import Any

import numpy as np

from nimmo_ref import algorithm1
from nimmo_ref import fitness as literal
from nimmo_ref.conformance.checks.counterexamples import Case, Draws, close, search, shown
from nimmo_ref.conformance.checks.scenarios import uneven_box
from nimmo_ref.conformance.checks.subject import Subject
from nimmo_ref.conformance.outcomes import Broken, Cause, Details, Mismatch, Passed, confirmed
from nimmo_ref.conformance.replay import misreadings
from nimmo_ref.conformance.replay.diagnosis import STEPS_THAT_CONFIRM, maximise, precision
from nimmo_ref.conformance.replay.log import arithmetic_error
from nimmo_ref.conformance.replay.misreadings import Misreading
from nimmo_ref.conformance.replay.selection import PAPER, Rule, Step, TooManyTies, usable_widths
from nimmo_ref.conformance.transport.protocol import as_call
from nimmo_ref.core.arrays import Array

KAPPAS = (literal.KAPPA, 0.1, 0.5, 0.02)
REALISTIC_CASES = 300  # a misreading must explain all of them before it is named
SCALES = (1, 1, 1, 1e-5, 1e-8, 1e-11)  # of the objectives; the small ones reveal guards

WRONG_EPSILONS: dict[str, Callable[[Array], float]] = {
    "has the arguments swapped": lambda gaps: (-gaps).max(),
    "has the indicator clipped at 0": lambda gaps: max(gaps.max(), 0),
    "takes the absolute value of the indicator": lambda gaps: abs(gaps.max()),
    "takes the largest unsigned difference": lambda gaps: np.abs(gaps).max(),
    "takes the minimum over the objectives": lambda gaps: gaps.min(),
    "takes the sum over the objectives": lambda gaps: gaps.sum(),
}


def check_epsilon(subject: Subject) -> Passed:
    """The function ``epsilon`` gives the value of equation (3)."""

    def theirs(a: Array, b: Array) -> Array:
        return subject.implementation.call("epsilon", a, b)

    def investigate() -> Details:
        rng = subject.generator("epsilon")
        seen = [(a - b, theirs(a, b)) for M in (2, 5) for a, b in rng.random((20, 2, M))]
        rule = "epsilon(a, b) is the largest of a_i - b_i over all objectives i."
        causes = [
            Cause(yours, rule)
            for yours, wrong in WRONG_EPSILONS.items()
            if all(close(value, wrong(gaps)) for gaps, value in seen)
        ]
        return confirmed(causes, f"this gives your values on {len(seen)} other inputs")

    def examine(a: Array, b: Array) -> None:
        actual, expected = theirs(a, b), literal.epsilon(a.tolist(), b.tolist())
        if not close(actual, expected):
            raise _differs("epsilon", (a, b), expected, actual, investigate)

    def recipe(draws: Draws) -> Case:
        return tuple(draws.table(2, draws.one_of(range(2, 16))) / 100)

    return search(subject, recipe, examine, 100)


def _differs(
    function: str, case: Case, expected: Any, actual: Any, investigate: Callable[[], Details]
) -> Mismatch:
    return Mismatch(
        f"{function} gives another value than the paper",
        investigate=investigate,
        expected=shown(expected),
        actual=shown(actual),
        reproduce=as_call(function, case),
    )


def _objectives(draws: Draws, n: int) -> Array:
    """Draw objectives of unlike sizes: anywhere, or near a front, where close calls are common."""
    n_obj = draws.one_of([2, 3, 5, 15] if n < 8 else [2, 3])
    F = draws.table(n, n_obj)
    if draws.one_of([False, True]):
        F[:, -1] = F[:, -1] // 20 - F[:, :-1].sum(axis=1)
    F *= np.resize(draws.one_of([(1.0,), (1.0, 1000.0), (0.01, 1.0)]), n_obj)
    return F


def _fitness_case(draws: Draws) -> Case:
    return _objectives(draws, draws.one_of(range(2, 11))), draws.one_of(KAPPAS)


def _call(subject: Subject, function: str, F: Array, case: Case) -> Array:
    """Call a function whose objectives are F, and add a hint if it breaks on a constant one."""
    try:
        return subject.implementation.call(function, *case)
    except Broken as broken:
        is_constant = (np.ptp(F, axis=0) == 0).any()
        if is_constant and ("NaN" in broken.what or "ZeroDivision" in broken.what):
            broken.details["rule"] = "A constant objective should scale to 0. If all are, all tie."
            broken.details["guess"] = "Your code may divide by a range, or an I_max, of 0."
        raise


def _fitness(subject: Subject, F: Array, kappa: float) -> Array:
    return _call(subject, "fitness", F, (F, kappa))


def _explain(
    n_cases: int, agrees: Callable[[Rule, int], bool], candidates: Iterable[Misreading], fewest: int
) -> Details:
    """Name the misreadings that give all answers, if at least ``fewest`` of those are wrong."""
    wrong = [k for k in range(n_cases) if not agrees(PAPER, k)]
    if len(wrong) < fewest:
        return {}
    order = list(dict.fromkeys([*wrong, *range(n_cases)]))

    def fits(misreading: Misreading) -> bool:
        rule = misreading.rule
        return all(agrees(rule, k) for k in order)

    def estimate(family: misreadings.Family) -> tuple[Misreading, str] | None:
        # The wrong answers pull the number away from the paper's, and as many right ones hold it.
        sample = order[: 2 * len(wrong)][:: -(-len(wrong) // 30)]

        @cache
        def score(value: float) -> int:
            rule = family.member(value).rule
            return sum(agrees(rule, k) for k in sample)

        value = maximise(score, len(sample), family)
        if value is None or not fits(family.member(value)):
            return None
        return family.member(value), precision(value, lambda other: fits(family.member(other)))

    with np.errstate(all="ignore"):
        found = [(candidate, "") for candidate in candidates if fits(candidate)]
        for families in [misreadings.KAPPAS], misreadings.GUARDS:
            found = found or list(filter(None, map(estimate, families)))
    remark = max((remark for _, remark in found), key=len, default="")
    causes = [misreading.cause for misreading, _ in found]
    return confirmed(causes, f"this gives your answers on {n_cases} other inputs{remark}")


def _explain_fitness(subject: Subject) -> Details:
    rng = subject.generator("fitness")
    steps = [
        Step(F, F, np.ones(M), len(F), kappa)
        for M, kappa in ((2, 0.05), (2, 0.1), (5, 0.05))
        for power in range(-10, 1)
        for F in [(rng.random((6, M)) - 2 * rng.random(M)) * np.resize([1, 30], M) * 10.0**power]
    ]
    answers = [_fitness(subject, step.F, step.kappa) for step in steps]
    return _explain(
        len(steps),
        lambda rule, k: close(answers[k], rule.fitness(steps[k].F, steps[k]), 1e-4),
        [*misreadings.OF_FITNESS, *misreadings.OF_VALUES_ALONE],
        fewest=2,  # unlike a choice, a value does not agree by chance
    )


def check_fitness(subject: Subject) -> Passed:
    """The function ``fitness`` gives the values of equation (2)."""

    def examine(F: Array, kappa: float) -> None:
        actual, expected = _fitness(subject, F, kappa), literal.epsilon_fitness(F.tolist(), kappa)
        varies = np.ptp(F, axis=0) > 0
        if not varies.any():  # the equation divides by 0; any tie will do
            agrees = close(actual, actual[0])
        else:
            agrees = close(actual, expected, 1e-6) or close(
                actual, literal.epsilon_fitness(F[:, varies].tolist(), kappa), 1e-6
            )
        if not agrees:
            raise _differs(
                "fitness", (F, kappa), expected, actual, lambda: _explain_fitness(subject)
            )

    return search(subject, _fitness_case, examine, 200)


def check_fitness_invariance(subject: Subject) -> Passed:
    """Shifting or scaling an objective changes nothing. Powers of two keep the inputs exact."""

    def investigate() -> Details:
        return _explain_fitness(subject) or {
            "guess": "A threshold may hide small ranges, or the precision may be single."
        }

    def examine(F: Array, kappa: float, scale: float, shift: float) -> None:
        F = F.round()
        moved = F.copy()
        moved[:, 0] = (F[:, 0] + shift) * scale
        before, after = _fitness(subject, F, kappa), _fitness(subject, moved[::-1], kappa)[::-1]
        if not close(after, before, 1e-4):
            raise Mismatch(
                "the fitness changes when an objective is shifted and scaled, and the rows are "
                "reversed",
                investigate=investigate,
                expected=shown(before[::-1]),
                actual=shown(after[::-1]),
                reproduce=as_call("fitness", (moved[::-1], kappa)),
            )

    def recipe(draws: Draws) -> Case:
        # At the smallest scale, adding the machine's epsilon to a range stays in the tolerance.
        scales, shifts = [1, 2.0**-14, 2.0**-30, 2.0**40], [0, 2.0**26, -(2.0**26)]
        return *_fitness_case(draws), draws.one_of(scales), draws.one_of(shifts)

    return search(subject, recipe, examine, 60)


def _selection_case(draws: Draws) -> Case:
    mu, n_var = draws.one_of(range(2, 13)), draws.one_of([1, 2, 3])
    xl, xu = draws.one_of([(np.zeros(n_var), np.full(n_var, 100.0)), uneven_box(n_var)])
    X = np.clip(xl + draws.table(mu + 1, n_var) * ((xu - xl) / 100), xl, xu)
    F = _objectives(draws, mu + 1)
    _, first, which = np.unique(X, axis=0, return_index=True, return_inverse=True)
    F = F[first[which.ravel()]]  # f is a function of x
    return X, F, xl, xu, draws.one_of(range(1, mu + 1)), draws.one_of(KAPPAS)


def _realistic_selections(rng: np.random.Generator) -> list[Case]:
    """Return cases like the steps of a run: larger, without ties, and with close calls."""
    xl, xu = uneven_box(3)
    cases: list[Case] = []
    for k in range(REALISTIC_CASES):
        f1, height = rng.random((2, 31))
        F = np.column_stack([f1, 50 * (1 - np.sqrt(f1) + 0.03 * height)]) * rng.choice(SCALES)
        T, kappa = (4, 7, 12, 30)[k % 4], (0.05, 0.05, 0.2)[k % 3]
        cases.append((xl + rng.random((31, 3)) * (xu - xl), F, xl, xu, T, kappa))
    return cases


def _may_discard(rule: Rule, case: Case, row: float) -> bool:
    X, F, xl, xu, T, kappa = case
    step = Step(X, F, usable_widths(xu - xl), T, kappa, F_error=arithmetic_error(F), xl=xl)
    if row not in range(len(X)):
        return False
    return any(k == row or np.array_equal(X[k], X[int(row)]) for k in rule.discards(step))


def _literal_row(X: Array, F: Array, xl: Array, xu: Array, T: int, kappa: float) -> int:
    *P, child = everyone = list(map(algorithm1.Individual, X.tolist(), F.tolist()))
    survivors = algorithm1.select(P, child, xl.tolist(), xu.tolist(), T, kappa)
    return next(row for row, member in enumerate(everyone) if member not in survivors)


def check_select(subject: Subject) -> Passed:
    """The function ``select`` discards a row that lines 6-13 may discard."""
    realistic = _realistic_selections(subject.generator("select"))

    def theirs(case: Case) -> float:
        return float(_call(subject, "select", case[1], case))

    def investigate() -> Details:
        rows = list(map(theirs, realistic))

        def agrees(rule: Rule, k: int, offset: int = 0) -> bool:
            try:
                return _may_discard(rule, realistic[k], rows[k] - offset)
            except (TooManyTies, ValueError):  # a wrong rule may leave no number to compare
                return False

        if all(agrees(PAPER, k, offset=1) for k in range(len(rows))):
            cause = Cause("counts the rows from 1", "select counts the rows from 0.")
            return confirmed([cause], f"this gives your answers on {len(rows)} other inputs")
        return _explain(len(rows), agrees, misreadings.OF_ONE_STEP, STEPS_THAT_CONFIRM)

    def examine(*case: Any) -> None:
        row = theirs(case)
        try:
            is_legal = _may_discard(PAPER, case, row)
        except TooManyTies:  # this case decides nothing; the realistic ones have no ties
            return
        if not is_legal:
            raise Mismatch(
                "select discards another row than the paper",
                investigate=investigate,
                expected=f"row {_literal_row(*case)}",
                actual=f"row {row:g}",
                reproduce=as_call("select", case),
            )

    passed = search(subject, _selection_case, examine, 300)
    for case in realistic:
        examine(*case)
    return Passed(f"{passed.message}, and {len(realistic)} like the steps of a run")
