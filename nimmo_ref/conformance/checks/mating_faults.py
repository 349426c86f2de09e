"""The known ways to draw the parents wrongly, as they show in the scenario ``FROZEN``."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numpy.random import Generator

from nimmo_ref.conformance.checks.scenarios import FROZEN
from nimmo_ref.conformance.checks.variation_faults import Change, Number
from nimmo_ref.conformance.checks.variation_model import Parents, uniform_parents
from nimmo_ref.conformance.outcomes import Cause
from nimmo_ref.core.arrays import Array, Indices

Weights = Callable[[Array], Any]  # from the population to a weight for each member, or each pair

RULE = "The paper draws two different members uniformly, afresh for each child."
NEIGHBOUR_RANK = "the mean rank of one parent among the other's neighbours (1 is the nearest)"


def fitness_ranks(P: Array) -> Indices:
    """Return each member's rank, 0 for the best. A smaller first variable dominates there."""
    return np.asarray(P[:, 0].argsort().argsort())


def distance_ranks(P: Array) -> Indices:
    """Return, in each member's row, the rank of every member by distance. Its own is 0."""
    return np.asarray(np.linalg.norm(P[:, None] - P, axis=2).argsort(axis=1).argsort(axis=1))


def _equal(P: Array) -> Array:
    return np.ones(len(P))


def _tournament(size: int, P: Array) -> Array:
    """The contestants are drawn with replacement."""
    as_bad = len(P) - fitness_ranks(P)
    return np.asarray(as_bad**size - (as_bad - 1.0) ** size)


def _tournament_of_different(P: Array) -> Array:
    return (len(P) - 1 - fitness_ranks(P)).astype(float)


def _reversed(weights: Weights, P: Array) -> Any:
    return weights(-P)


_TOURNAMENTS: list[Weights] = [partial(_tournament, 2), _tournament_of_different]
_OF_BOTH_PARENTS: list[tuple[str, Weights]] = [
    *(("chooses the parents by binary tournament", weights) for weights in _TOURNAMENTS),
    ("chooses the parents by a tournament of three", partial(_tournament, 3)),
    ("chooses the parents by a tournament of four", partial(_tournament, 4)),
    *(
        ("chooses the parents by a tournament that the less fit member wins", partial(_reversed, w))
        for w in _TOURNAMENTS
    ),
    ("draws the parents from the better half", lambda P: 1.0 * (2 * fitness_ranks(P) < len(P))),
    ("draws the parents from the first T rows", lambda P: 1.0 * (np.arange(len(P)) < FROZEN.T)),
    ("never draws the first row of the population", lambda P: np.r_[0, _equal(P[1:])]),
    ("never draws the last row of the population", lambda P: np.r_[_equal(P[1:]), 0]),
    (
        "draws the first and the last row half as often, as round(rand * (mu - 1)) does",
        lambda P: np.r_[0.5, _equal(P[2:]), 0.5],
    ),
    (
        "draws the first row more often and the last less, as max(1, round(rand * mu)) does",
        lambda P: np.r_[1.5, _equal(P[2:]), 0.5],
    ),
]


def _by_weights(pairs: Weights, *, different: bool = True) -> Parents:
    def parents(P: Array, n: int, rng: Generator) -> tuple[Indices, Indices]:
        weights = pairs(P) * (1 - different * np.eye(len(P)))
        drawn = rng.choice(weights.size, size=n, p=weights.ravel() / weights.sum())
        return drawn // len(P), drawn % len(P)

    return parents


def _independent(first: Weights, second: Weights, *, different: bool = True) -> Parents:
    return _by_weights(lambda P: np.outer(first(P), second(P)), different=different)


def _among_nearest(count: int) -> Parents:
    return _by_weights(lambda P: 1.0 * (distance_ranks(P) <= count))


def _next_row(P: Array) -> Array:
    return np.roll(np.eye(len(P)), 1, axis=1)


def _in_turn(P: Array, n: int, rng: Generator) -> tuple[Indices, Indices]:
    a = np.arange(n) % len(P)
    return a, (a + rng.integers(1, len(P), size=n)) % len(P)


def _from_shuffles(P: Array, n: int, rng: Generator) -> tuple[Indices, Indices]:
    rows = rng.random((2 * n // len(P) + 1, len(P))).argsort(axis=1).ravel()
    return rows[0 : 2 * n : 2], rows[1 : 2 * n : 2]


def _twice_each(P: Array, n: int, rng: Generator) -> tuple[Indices, Indices]:
    a, b = uniform_parents(P, n, rng)
    return np.column_stack([a, b]).ravel()[:n], np.column_stack([b, a]).ravel()[:n]


def _with_roles_swapped(parents: Parents, chance: float) -> Parents:
    """The kept child may be the one that inherits from the second parent."""

    def swapped(P: Array, n: int, rng: Generator) -> tuple[Indices, Indices]:
        (a, b), swap = parents(P, n, rng), rng.random(n) < chance
        return np.where(swap, b, a), np.where(swap, a, b)

    return swapped


def _change(yours: str, parents: Parents) -> Change:
    return Change(Cause(yours, RULE), {"parents": parents})


_WITH_UNEQUAL_ROLES: list[tuple[str, Parents]] = [
    *(("chooses one parent by binary tournament", _independent(w, _equal)) for w in _TOURNAMENTS),
    (
        "always takes the best member as one parent",
        _independent(lambda P: 1.0 * (fitness_ranks(P) == 0), _equal),
    ),
    ("mates a member with its nearest neighbour", _among_nearest(1)),
    ("restricts mating to a member's T nearest neighbours", _among_nearest(FROZEN.T)),
    ("restricts mating to the nearer half of the population", _among_nearest(FROZEN.mu // 2)),
    *(
        (f"restricts mating to the {count} nearest members here", _among_nearest(count))
        for count in range(2, FROZEN.mu // 2)
        if count != FROZEN.T
    ),
    ("mates a member with the one in the next row", _by_weights(_next_row)),
    (
        "takes the next row when it draws the same member twice, which favours that row",
        _by_weights(lambda P: 1 + _next_row(P)),
    ),
    (
        "sorts the two rows, so that the child always inherits from the same one of them",
        _by_weights(lambda P: np.triu(np.ones((len(P), len(P))))),
    ),
    ("takes the members in turn as one parent", _in_turn),
]

OF_MATING = [
    *(_change(yours, _independent(weights, weights)) for yours, weights in _OF_BOTH_PARENTS),
    *(
        _change(yours, _with_roles_swapped(parents, chance))
        for yours, parents in _WITH_UNEQUAL_ROLES
        for chance in (0, 0.5, 1)
    ),
    _change("takes the parents from a shuffled list, so that each mates in turn", _from_shuffles),
    _change("uses both children of each pair, one after the other", _twice_each),
]


def _sometimes(yours: str, biased: Parents, test: str) -> Number:
    """Return the estimate of how often the parents are drawn in a biased way, and not uniformly."""

    def change(chance: float) -> Change:
        def parents(P: Array, n: int, rng: Generator) -> tuple[Indices, Indices]:
            a, b = np.where(rng.random(n) < chance, biased(P, n, rng), uniform_parents(P, n, rng))
            return a, b

        return _change(f"{yours} with a probability of about {chance:g}", parents)

    return Number(change, 0.05, 1, test)


# The lists are alternatives.
MATING_NUMBERS = [
    [
        _sometimes(
            "mates within the T nearest neighbours, as MOEA/D does,",
            _with_roles_swapped(_among_nearest(FROZEN.T), chance),
            NEIGHBOUR_RANK,
        )
    ]
    for chance in (0, 0.5, 1)
]

# A member that mates with itself has a child that is not recombined, so `crossover` sees these.
OF_SELF_MATING = [
    _change("lets a member mate with itself", _independent(_equal, _equal, different=False)),
    *(
        _change(
            f"{yours}, and lets a member mate with itself",
            _independent(weights, weights, different=False),
        )
        for yours, weights in _OF_BOTH_PARENTS
    ),
]
