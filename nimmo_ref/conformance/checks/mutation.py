"""The tests of polynomial mutation, from children and the values that they started from."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from nimmo_ref.conformance.checks import variation_faults as faults
from nimmo_ref.conformance.checks.model_comparison import ModelComparison
from nimmo_ref.conformance.checks.statistics import Test, same_distribution, same_mean, same_share
from nimmo_ref.conformance.checks.subject import Subject
from nimmo_ref.conformance.checks.variation_model import Variation
from nimmo_ref.conformance.replay.log import UNCHANGED
from nimmo_ref.core.arrays import Array, Mask

# With this many of our children for each of theirs, a test has nearly the power of one against the
# exact distribution: its standard error is 3% larger.
OURS_PER_CHILD = 16


@dataclass(frozen=True, eq=False)
class Mutants:
    """Children in the unit box, and each value's step away from the one that it started from."""

    children: Array
    steps: Array

    @cached_property
    def changed(self) -> Mask:
        return np.abs(self.steps) > UNCHANGED


class Sample(NamedTuple):
    """The implementation's mutants, and a way to make so many times more with a model."""

    theirs: Mutants
    simulate: Callable[[Variation, int, Generator], Mutants]


def of_points(points: Array, mutants: Array) -> Sample:
    """Return the sample of known points and their mutants."""

    def simulate(model: Variation, times: int, rng: Generator) -> Mutants:
        many = np.tile(points, (times, 1))
        children = model.children_of(many, many, rng)
        return Mutants(children, children - many)

    return Sample(Mutants(mutants, mutants - points), simulate)


def of_pair(pair: Array, children: Array) -> Sample:
    """Return the sample of the children of two members. A step counts from the nearer value."""

    def measured(children: Array) -> Mutants:
        first, second = children - pair[:, None]
        return Mutants(children, np.where(np.abs(first) < np.abs(second), first, second))

    def simulate(model: Variation, times: int, rng: Generator) -> Mutants:
        return measured(model.children(pair, times * len(children), rng))

    return Sample(measured(children), simulate)


def on_bound(values: Array) -> Mask:
    """Return which values of the unit box lie on one of its bounds."""
    return (values <= UNCHANGED) | (values >= 1 - UNCHANGED)


def compare_mutation(
    subject: Subject, samples: Sequence[Sample], models: Sequence[Variation], parents: str
) -> ModelComparison:
    """Return the comparison of the samples with the legal forms of mutation and its faults.

    ``models`` are the legal ones to try, and ``parents`` completes "children of ...".
    """

    @lru_cache(maxsize=2)
    def pairs(model: Variation, rough: bool) -> list[tuple[Mutants, Mutants]]:
        rng, times = subject.generator("our mutants"), 1 if rough else OURS_PER_CHILD
        return [(sample.theirs, sample.simulate(model, times, rng)) for sample in samples]

    def tests(model: Variation, rough: bool) -> list[Test]:
        both = pairs(model, rough)
        return _overall_tests(both) + [test for pair in both for test in _tests(*pair)]

    def further_tests(model: Variation) -> list[Test]:
        return [test for pair in pairs(model, False) for test in _further_tests(*pair)]

    evidence = f"{sum(len(sample.theirs.children) for sample in samples):,} children of {parents}"
    other_form, numbers = faults.UNBOUNDED_MUTATION, faults.MUTATION_NUMBERS
    return ModelComparison(
        tests, further_tests, evidence, models, other_form, faults.OF_MUTATION, numbers
    )


def _overall_tests(pairs: list[tuple[Mutants, Mutants]]) -> list[Test]:
    sides = list(zip(*pairs, strict=True))
    changed = [np.concatenate([m.changed.ravel() for m in side]) for side in sides]
    steps = [np.concatenate([m.steps[m.changed] for m in side]) for side in sides]
    clipped = [np.concatenate([on_bound(m.children[m.changed]) for m in side]) for side in sides]
    return [
        same_share(faults.MUTATION_RATE, *changed),
        same_mean(faults.STEP_LENGTH, *map(np.abs, steps)),
        same_share("the share of mutations that go up", *(step > 0 for step in steps)),
        same_share("the share of mutations that end on a bound", *clipped),
    ]


def _agree_in_direction(mutants: Mutants, changed: Mask) -> Mask:
    """Say, for each child with several mutations, whether its first two go the same way."""
    several = changed.sum(axis=1) > 1
    first_two = changed[several] & (changed[several].cumsum(axis=1) <= 2)
    first, second = (mutants.steps[several][first_two] > 0).reshape(-1, 2).T
    return np.asarray(first == second)


def _tests(theirs: Mutants, ours: Mutants) -> list[Test]:
    their, our, n_var = theirs.changed, ours.changed, theirs.steps.shape[1]
    where = f"with D = {n_var}"
    return [
        same_share(f"{faults.MUTATION_RATE} {where}", their, our),
        same_share(
            f"the share of children without a mutation {where}",
            ~their.any(axis=1),
            ~our.any(axis=1),
        ),
        same_distribution(
            f"the distribution of the steps {where}",
            np.abs(theirs.steps[their]),
            np.abs(ours.steps[our]),
        ),
        same_share(
            f"how often two mutations of a child go the same way {where}",
            _agree_in_direction(theirs, their),
            _agree_in_direction(ours, our),
        ),
        *(
            same_share(f"the mutation rate of variable {j + 1} {where}", their[:, j], our[:, j])
            for j in range(n_var)
        ),
    ]


def _further_tests(theirs: Mutants, ours: Mutants) -> list[Test]:
    their, our = theirs.changed, ours.changed
    lengths = np.abs(theirs.steps[their]), np.abs(ours.steps[our])
    extremes = np.quantile(lengths[1] if our.any() else 0, [0.01, 0.9, 0.99])
    return [
        *(
            same_share("mutations in a child", their.sum(axis=1) == k, our.sum(axis=1) == k)
            for k in (1, 2, 3)
        ),
        *(same_share("extreme steps", *(length > q for length in lengths)) for q in extremes),
        *(
            same_distribution("steps", theirs.steps[their[:, j], j], ours.steps[our[:, j], j])
            for j in range(their.shape[1])
        ),
    ]
