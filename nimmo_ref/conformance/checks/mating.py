"""The tests of how the parents are drawn."""

import numpy as np
from numpy.random import Generator

from nimmo_ref.conformance.checks.crossover import Offspring
from nimmo_ref.conformance.checks.mating_faults import NEIGHBOUR_RANK, distance_ranks, fitness_ranks
from nimmo_ref.conformance.checks.statistics import Test, binomial, same_mean, same_share
from nimmo_ref.core.arrays import Array, Indices

FEWEST_INHERITED = 3  # a child that has so many of a member's values is surely its child


def mating_tests(theirs: Offspring, ours: Offspring) -> list[Test]:
    """Return the tests that compare the parents of two sets of children of one population."""
    both, mu = (theirs, ours), len(theirs.P)
    quality, nearness = fitness_ranks(theirs.P) + 1, distance_ranks(theirs.P).astype(float)
    tests = [
        same_mean(
            "the parents' mean rank in fitness (1 is the best)",
            *(np.mean([quality[x.a], quality[x.b]], axis=0) for x in both),
        ),
        same_mean(
            NEIGHBOUR_RANK,
            *(nearness[x.a, x.b] for x in both),
        ),
    ]
    for k in range(mu):
        tests += [
            same_share(f"how often row {k + 1} is the first parent", *(x.a == k for x in both)),
            same_share(f"how often row {k + 1} is the second parent", *(x.b == k for x in both)),
            same_share(
                f"how often the second parent is {k} rows after the first",
                *((x.b - x.a) % mu == k for x in both),
            ),
            same_share(
                f"how often the first parent is {k} rows after that of the child before",
                *(np.diff(x.a) % mu == k for x in both),
            ),
        ]
    return tests


def further_mating_tests(theirs: Offspring, ours: Offspring) -> list[Test]:
    """Return the tests that a cause must pass besides."""
    both, quality, nearness = (theirs, ours), fitness_ranks(theirs.P), distance_ranks(theirs.P)
    return [
        same_share("a is fitter", *(quality[x.a] < quality[x.b] for x in both)),
        same_share("a comes first", *(x.a < x.b for x in both)),
        same_share("a was the last b", *(x.a[1:] == x.b[:-1] for x in both)),
        same_share("b was the last b", *(x.b[1:] == x.b[:-1] for x in both)),
        *(
            same_share("neighbour", *(nearness[x.a, x.b] == k for x in both))
            for k in range(1, len(theirs.P))
        ),
    ]


def first_parent_tests(theirs: Offspring) -> list[Test]:
    """Return exact tests of the parent from which values are inherited, whatever the crossover."""
    is_sure = (~theirs.new).sum(axis=1) >= FEWEST_INHERITED
    a, mu = theirs.a[is_sure], len(theirs.P)
    return [
        binomial(
            "how often the first parent is in the fitter half",
            fitness_ranks(theirs.P)[a] < mu // 2,
            mu // 2 / mu,
        ),
        *(
            binomial(f"how often row {k + 1} is the first parent", a == k, 1 / mu)
            for k in range(mu)
        ),
    ]


def parents_like(theirs: Offspring, P: Array, n: int, rng: Generator) -> tuple[Indices, Indices]:
    """Draw from the pairs of the recombined children. A fault in mating then spares crossover."""
    drawn = rng.choice(np.flatnonzero(theirs.is_recombined), size=n)
    return theirs.a[drawn], theirs.b[drawn]
