"""The checks of ``epsilon``, ``fitness`` and ``select``."""

from collections.abc import Callable
from typing import Any

import numpy as np
from hypothesis import strategies as st

from nimmo_ref import fitness as literal
from nimmo_ref.conformance.checks.counterexamples import Case, close, search, shown, tables
from nimmo_ref.conformance.checks.scenarios import uneven_box
from nimmo_ref.conformance.checks.subject import Subject
from nimmo_ref.conformance.outcomes import Broken, Mismatch, Passed
from nimmo_ref.conformance.replay import selection as readings
from nimmo_ref.conformance.transport.protocol import as_call
from nimmo_ref.core.arrays import Array
from nimmo_ref.optimize.selection import select

KAPPAS = st.sampled_from([literal.KAPPA, 0.1, 0.5, 0.02])
REALISTIC_CASES = 300  # a misreading must explain all of them before it is named


def check_epsilon(subject: Subject) -> Passed:
    misreadings: dict[str, Callable[[Array], float]] = {
        "its arguments are swapped": lambda gaps: (-gaps).max(),
        "it is clipped at 0": lambda gaps: max(gaps.max(), 0),
        "it is unsigned": lambda gaps: abs(gaps.max()),
        "it is the largest unsigned difference": lambda gaps: np.abs(gaps).max(),
        "it takes the minimum over the objectives": lambda gaps: gaps.min(),
    }

    def theirs(a: Array, b: Array) -> Array:
        return subject.implementation.call("epsilon", a, b)

    def examine(a: Array, b: Array) -> None:
        actual, expected = theirs(a, b), literal.epsilon(a.tolist(), b.tolist())
        if not close(actual, expected):
            seen = [
                (x - y, theirs(x, y)) for x, y in subject.generator("epsilon").random((12, 2, 2))
            ]
            names = [
                name
                for name, f in misreadings.items()
                if all(close(v, f(gaps)) for gaps, v in seen)
            ]
            raise _differs("epsilon", (a, b), expected, actual, names)

    pairs = st.integers(1, 15).flatmap(lambda M: tables(2, M)).map(lambda pair: tuple(pair / 100))
    return search(subject, pairs.filter(lambda pair: len(pair[0]) > 1), examine, 100)


def _differs(function: str, case: Case, expected: Any, actual: Any, names: list[str]) -> Mismatch:
    return Mismatch(
        f"{function} gives another value than the paper",
        expected=shown(expected),
        actual=shown(actual),
        diagnosis="; or ".join(names),
        reproduce=as_call(function, case),
    )


@st.composite
def _objectives(draw: st.DrawFn, n: int) -> Array:
    """Anywhere, or near a front, where selection is a close call. The columns differ in size."""
    n_obj = draw(st.sampled_from([2, 3, 5, 15] if n < 8 else [2, 3]))
    F = draw(tables(n, n_obj))
    if draw(st.booleans()):
        F[:, -1] = F[:, -1] // 20 - F[:, :-1].sum(axis=1)
    F *= np.resize(draw(st.sampled_from([(1,), (1, 1000), (0.01, 1)])), n_obj)
    return F


_FITNESS_CASES = st.tuples(st.integers(2, 10).flatmap(_objectives), KAPPAS)


def _fitness(subject: Subject, F: Array, kappa: float) -> Array:
    try:
        return subject.implementation.call("fitness", F, kappa)
    except Broken as broken:
        raise _blame_constant_objective(broken, F) from None


def _blame_constant_objective(broken: Broken, F: Array) -> Broken:
    if (np.ptp(F, axis=0) == 0).any() and ("NaN" in broken.what or "ZeroDivision" in broken.what):
        broken.details["diagnosis"] = (
            "a constant objective should scale to 0, and I_max = 0 makes all tie"
        )
    return broken


def check_fitness(subject: Subject) -> Passed:
    def examine(F: Array, kappa: float) -> None:
        actual, expected = _fitness(subject, F, kappa), literal.epsilon_fitness(F.tolist(), kappa)
        varies = np.ptp(F, axis=0) > 0
        if not varies.any():  # the equation divides by 0; any tie will do
            agrees = close(actual, actual[0])
        else:
            without_constants = literal.epsilon_fitness(F[:, varies].tolist(), kappa)
            agrees = close(actual, expected, 1e-6) or close(actual, without_constants, 1e-6)
        if not agrees:
            cases = [
                (F, kappa)
                for F in subject.generator("fitness").random((2, 5, 2)) * (1, 3)
                for kappa in (0.05, 0.1)
            ]
            seen = [(case, _fitness(subject, *case)) for case in cases]
            names = [
                r.name
                for r in readings.OF_FITNESS
                if all(close(v, readings.fitness(*c, r), 1e-6) for c, v in seen)
            ]
            explains = not all(close(v, readings.fitness(*c), 1e-6) for c, v in seen)
            raise _differs("fitness", (F, kappa), expected, actual, names if explains else [])

    return search(subject, _FITNESS_CASES, examine)


def check_fitness_invariance(subject: Subject) -> Passed:
    """Far more extreme sizes than the values were checked at. Powers of two keep them exact."""

    def examine(case: Case, scale: float, shift: float) -> None:
        F, kappa = case
        F = F.round()
        moved = F.copy()
        moved[:, 0] = (F[:, 0] + shift) * scale
        before, after = _fitness(subject, F, kappa), _fitness(subject, moved[::-1], kappa)[::-1]
        if not close(after, before, 1e-4):
            raise Mismatch(
                "the fitness changes when an objective is shifted and scaled, and the rows "
                "reversed",
                expected=shown(before[::-1]),
                actual=shown(after[::-1]),
                diagnosis=(
                    "a threshold or an added constant hides small ranges, or the precision is "
                    "single"
                ),
                reproduce=as_call("fitness", (moved[::-1], kappa)),
            )

    scales = st.sampled_from([1, 2.0**-14, 2.0**40])
    shifts = st.sampled_from([0, 2.0**26, -(2.0**26)])
    return search(subject, st.tuples(_FITNESS_CASES, scales, shifts), examine, 60)


@st.composite
def _selections(draw: st.DrawFn) -> Case:
    mu, n_var = draw(st.integers(2, 12)), draw(st.integers(1, 3))
    xl, xu = uneven_box(n_var) if draw(st.booleans()) else (np.zeros(n_var), np.full(n_var, 100.0))
    X = np.clip(xl + draw(tables(mu + 1, n_var)) * ((xu - xl) / 100), xl, xu)
    F = draw(_objectives(mu + 1))
    _, first, which = np.unique(X, axis=0, return_index=True, return_inverse=True)
    F = F[first[which.ravel()]]  # f is a function of x
    return X, F, xl, xu, draw(st.integers(1, mu)), draw(KAPPAS)


def _random_selections(rng: np.random.Generator, n: int) -> list[Case]:
    """Cases like the steps of a run: larger, without ties, and close calls."""
    xl, xu = uneven_box(3)
    cases: list[Case] = []
    for k in range(n):
        f1, height = rng.random((2, 31))
        F = np.column_stack([f1, 50 * (1 - np.sqrt(f1) + 0.03 * height)])
        cases.append(
            (
                xl + rng.random((31, 3)) * (xu - xl),
                F,
                xl,
                xu,
                (4, 7, 12, 30)[k % 4],
                (0.05, 0.05, 0.2)[k % 3],
            )
        )
    return cases


def check_select(subject: Subject) -> Passed:
    def theirs(case: Case) -> float:
        try:
            return float(subject.implementation.call("select", *case))
        except Broken as broken:
            raise _blame_constant_objective(broken, case[1]) from None

    def allows(reading: readings.Reading, case: Case, row: float) -> bool:
        X, F, xl, xu, T, kappa = case
        try:
            legal = readings.legal_discards(X, F, xu - xl, T, kappa, reading)
        except readings.TooManyTies:
            legal = list(range(len(X)))
        return row in range(len(X)) and any(np.array_equal(X[k], X[int(row)]) for k in legal)

    def examine(*case: Any) -> None:
        if not allows(readings.PAPER, case, row := theirs(case)):
            raise Mismatch(
                "select discards another row than the paper",
                expected=f"row {select(*case, engine='literal')}",
                actual=f"row {row:g}",
                reproduce=as_call("select", case),
            )

    realistic = _random_selections(subject.generator("select"), REALISTIC_CASES)
    try:
        passed = search(subject, _selections(), examine, 300)
        for case in realistic:
            examine(*case)
    except Broken:
        raise
    except Mismatch as mismatch:
        seen = [(case, theirs(case)) for case in realistic]
        if all(allows(readings.PAPER, case, row - 1) for case, row in seen):
            mismatch.details["diagnosis"] = "rows are counted from 1, but should be from 0"
        elif not all(allows(readings.PAPER, *pair) for pair in seen):
            names = [
                r.name for r in readings.OF_SELECTION if all(allows(r, *pair) for pair in seen)
            ]
            mismatch.details["diagnosis"] = "; or ".join(names)
        raise
    return Passed(f"{passed.message}, and {len(realistic)} like the steps of a run")
