"""The checks of ``crossover`` and ``mutate``, where an implementation offers them singly."""

import numpy as np

from nimmo_ref.conformance.checks import mutation
from nimmo_ref.conformance.checks import variation_faults as faults
from nimmo_ref.conformance.checks.counterexamples import shown
from nimmo_ref.conformance.checks.crossover import (
    Offspring,
    crossover_tests,
    further_crossover_tests,
)
from nimmo_ref.conformance.checks.model_comparison import ModelComparison
from nimmo_ref.conformance.checks.scenarios import FROZEN, uneven_box
from nimmo_ref.conformance.checks.subject import Subject
from nimmo_ref.conformance.checks.variation import REFERENCE, Simulator
from nimmo_ref.conformance.checks.variation_model import Variation, uniform_parents
from nimmo_ref.conformance.outcomes import Mismatch, Passed
from nimmo_ref.conformance.replay.log import UNCHANGED
from nimmo_ref.conformance.transport.protocol import as_call
from nimmo_ref.core.arrays import Array

CALLS = 3000
CALLS_REPEATED = 20


def _children(subject: Subject, function: str, *parents: Array) -> Array:
    """Call an operator on points of the unit box, moved into an uneven one, and scale back."""
    n, n_var = parents[0].shape
    xl, xu = uneven_box(n_var)
    rows = zip(*(xl + Z * (xu - xl) for Z in parents), strict=True)
    seeds = subject.seeds(f"{function} {n_var}", n)
    cases = [(*points, xl, xu, seed) for points, seed in zip(rows, seeds, strict=True)]
    children = np.array([subject.implementation.call(function, *case) for case in cases])
    for case, child in zip(cases[:CALLS_REPEATED], children, strict=False):
        if not np.array_equal(again := subject.implementation.call(function, *case), child):
            raise Mismatch(
                f"{function} gives another child for the same seed",
                expected=shown(child),
                actual=shown(again),
                reproduce=as_call(function, case),
            )
    scaled = (children - xl) / (xu - xl)
    if (outside := np.abs(scaled - 0.5) > 0.5 + UNCHANGED).any():
        row, j = np.argwhere(outside)[0]
        raise Mismatch(
            f"{function} leaves the bounds in variable {j + 1}",
            expected=f"within [{xl[j]}, {xu[j]}]",
            actual=shown(children[row, j]),
            reproduce=as_call(function, cases[row]),
        )
    return np.asarray(scaled)


def check_crossover(subject: Subject) -> Passed:
    """The function ``crossover`` is SBX, in a legal form, and its seed fixes the child."""
    rng = subject.generator("crossover parents")
    P = rng.random((FROZEN.mu, len(FROZEN.xl)))
    a, b = uniform_parents(P, CALLS, rng)
    theirs = Offspring(P, _children(subject, "crossover", P[a], P[b]))
    ours = Simulator(subject, theirs)
    return ModelComparison(
        lambda model, rough: crossover_tests(theirs, ours(model, rough)),
        lambda model: further_crossover_tests(theirs, ours(model)),
        f"{CALLS:,} calls",
        [Variation(rate=0)],
        faults.UNBOUNDED_SBX,
        faults.OF_CROSSOVER,
        [faults.CROSSOVER_NUMBERS],
    ).verdict(strict=subject.strict)


def check_mutate(subject: Subject) -> Passed:
    """The function ``mutate`` is polynomial mutation, in a legal form, and its seed fixes it."""
    samples = []
    for n_var in (2, 12):
        points = subject.generator(f"mutate {n_var} points").random((CALLS, n_var))
        samples.append(mutation.of_points(points, _children(subject, "mutate", points)))
    comparison = mutation.compare_mutation(subject, samples, [REFERENCE], "given points")
    return comparison.verdict(strict=subject.strict)
