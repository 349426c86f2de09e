"""The checks of ``crossover`` and ``mutate``, where an implementation offers them singly."""

import numpy as np

from nimmo_ref import variation
from nimmo_ref.conformance.checks.counterexamples import shown
from nimmo_ref.conformance.checks.crossover import crossover_tests, infer_parents
from nimmo_ref.conformance.checks.mutation import UNCHANGED, mutation_tests
from nimmo_ref.conformance.checks.scenarios import FROZEN_MU, uneven_box
from nimmo_ref.conformance.checks.statistics import judge
from nimmo_ref.conformance.checks.subject import Subject
from nimmo_ref.conformance.outcomes import Mismatch, Passed
from nimmo_ref.conformance.transport.protocol import as_call
from nimmo_ref.core.arrays import Array

CALLS = 3000


def _offspring(subject: Subject, function: str, parents: list[tuple[Array, ...]]) -> Array:
    """Call an operator on points of the unit box, moved into an uneven one, and scale back."""
    xl, xu = uneven_box(len(parents[0][0]))
    seeds = subject.seeds(f"{function} {len(xl)}", len(parents))
    cases = [
        (*(xl + z * (xu - xl) for z in Z), xl, xu, seed)
        for Z, seed in zip(parents, seeds, strict=True)
    ]
    children = np.array([subject.implementation.call(function, *case) for case in cases])
    for case, child in list(zip(cases, children, strict=True))[:20]:
        if not np.array_equal(again := subject.implementation.call(function, *case), child):
            what = f"{function} is not repeatable by seed"
            raise Mismatch(
                what, expected=shown(child), actual=shown(again), reproduce=as_call(function, case)
            )
    scaled = (children - xl) / (xu - xl)
    if (outside := np.abs(scaled - 0.5) > 0.5 + UNCHANGED).any():
        row, j = np.argwhere(outside)[0]
        raise Mismatch(
            f"{function} leaves the bounds in variable {j}",
            expected=f"within [{xl[j]}, {xu[j]}]",
            actual=shown(children[row, j]),
            reproduce=as_call(function, cases[row]),
        )
    return np.asarray(scaled)


def check_crossover(subject: Subject) -> Passed:
    rng = subject.generator("crossover parents")
    P = rng.random((FROZEN_MU, 30))
    pairs = [tuple(P[rng.random(len(P)).argsort()[:2]]) for _ in range(3 * CALLS)]
    box = [0.0] * P.shape[1], [1.0] * P.shape[1]
    ours = np.array(
        [variation.sbx(a.tolist(), b.tolist(), *box, rng.random)[0] for a, b in pairs[CALLS:]]
    )
    theirs = _offspring(subject, "crossover", pairs[:CALLS])
    return judge(
        crossover_tests(infer_parents(P, theirs), infer_parents(P, ours)), f"{CALLS:,} calls"
    )


def check_mutate(subject: Subject) -> Passed:
    tests = []
    for n_var in (2, 12):
        before = subject.generator(f"mutate {n_var} points").random((CALLS, n_var))
        tests += mutation_tests(before, _offspring(subject, "mutate", [(z,) for z in before]))
    return judge(tests, f"{2 * CALLS:,} calls")
