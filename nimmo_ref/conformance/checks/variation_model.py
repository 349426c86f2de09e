"""Mating, SBX and polynomial mutation for many children at once, in the unit box.

The statistical checks compare an implementation's children with those of a ``Variation``. Its
defaults are the operators of ``nimmo_ref.variation``, and a test ties the two together. Its other
settings are the other legal forms and the known faults.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.random import Generator

from nimmo_ref.core.arrays import Array, Indices, Mask
from nimmo_ref.variation import ETA

Parents = Callable[[Array, int, Generator], tuple[Indices, Indices]]  # n pairs of rows of P
Coins = Callable[[Array, Array, Generator], Mask]  # one for each value of the two parents


def uniform_parents(P: Array, n: int, rng: Generator) -> tuple[Indices, Indices]:
    """Line 3: draw n pairs of different rows, uniformly."""
    a = rng.integers(len(P), size=n)
    return a, (a + rng.integers(1, len(P), size=n)) % len(P)


def clipped(values: Array, parents: Array, rng: Generator) -> Array:
    """Put the values that left the box on its bounds."""
    return values.clip(0, 1)


@dataclass(frozen=True)
class Variation:
    """A way to make children. The defaults are the reference's.

    Attributes
    ----------
    parents
        Draws the pairs.
    p_c, p_variable, eta_c
        The chance that a pair is crossed, that a variable then is, and the distribution index.
    may_cross
        Which variables can be crossed at all.
    room
        SBX's distance to the bound, from that on the child's side and that on the other side.
        Infinity gives the unbounded form.
    is_upper
        Whether the child gets the upper of SBX's two values.
    crossover_draws
        SBX's random number for each value.
    spread_base
        What SBX raises to 1 / (eta_c + 1), from twice that number (less, near a bound).
    blend
        Replaces SBX by another operator.
    inherited
        The values of the variables that are not crossed.
    crossover_repair, mutation_repair
        What happens to a value outside the box, from it and the value that it came from.
    p_child, rate, fixed_rate, eta_m
        The chance that a child is mutated; the mean number of variables that then are, unless
        ``fixed_rate`` gives their chance; and the distribution index.
    mutating
        Which values mutate, from uniform numbers and the chance.
    mutation_room
        As ``room``, for mutation. A distance of 1 gives the unbounded form.
    mutation_draws
        Mutation's random number for each value.
    step_base
        What unbounded mutation raises to 1 / (eta_m + 1), from that number.
    step
        Changes the polynomial steps, or replaces them, given the values that they start from.
    mutates
        What is mutated: the child, or parents before the crossover.
    """

    parents: Parents = uniform_parents

    p_c: float = 1.0
    p_variable: float = 0.5
    eta_c: float = ETA
    may_cross: Coins | None = None
    room: Callable[[Array, Array], Array | float] = lambda own, other: own
    is_upper: Coins = lambda A, B, rng: rng.random(A.shape) < 0.5
    crossover_draws: Callable[[Array, Generator], Array] = lambda A, rng: rng.random(A.shape)
    spread_base: Callable[[Array], Array] = lambda r: np.where(r <= 1, r, 1 / (2 - r))
    blend: Callable[[Array, Array, Generator], Array] | None = None
    inherited: Callable[[Array, Array, Generator], Array] = lambda A, B, rng: A
    crossover_repair: Callable[[Array, Array, Generator], Array] = clipped

    p_child: float = 1.0
    rate: float = 1.0
    fixed_rate: float | None = None
    eta_m: float = ETA
    mutating: Callable[[Array, float], Mask] = lambda draws, chance: draws < chance
    mutation_room: Callable[[Array, Array], Array | float] = lambda own, other: own
    mutation_draws: Callable[[Array, Generator], Array] = lambda X, rng: rng.random(X.shape)
    step_base: Callable[[Array], Array] = lambda r: 2 * np.minimum(r, 1 - r)
    step: Callable[[Array, Array, Generator], Array] | None = None
    mutation_repair: Callable[[Array, Array, Generator], Array] = clipped
    mutates: Literal["child", "child twice", "a", "b", "one parent", "both parents"] = "child"

    def children(self, P: Array, n: int, rng: Generator) -> Array:
        """Return n children of the population P."""
        a, b = self.parents(P, n, rng)
        return self.children_of(P[a], P[b], rng)

    def children_of(self, A: Array, B: Array, rng: Generator) -> Array:
        """Return a child for each row of the first parents A and the second parents B."""
        if self.mutates in ("child", "child twice"):
            children = self.mutants(self.crossed(A, B, rng), rng)
            return self.mutants(children, rng) if self.mutates == "child twice" else children
        is_a = rng.random((len(A), 1)) < {"a": 1, "b": 0}.get(self.mutates, 0.5)
        both = self.mutates == "both parents"
        A, B = (
            np.where(is_it | both, self.mutants(X, rng), X) for X, is_it in ((A, is_a), (B, ~is_a))
        )
        return self.crossed(A, B, rng)

    def crossed(self, A: Array, B: Array, rng: Generator) -> Array:
        """Line 4: return one child of SBX for each pair of rows."""
        children = self.inherited(A, B, rng).copy()
        if A is B:
            return children
        crossing = (rng.random(A.shape) < self.p_variable) & (rng.random((len(A), 1)) < self.p_c)
        crossing &= A != B
        if self.may_cross:
            crossing &= self.may_cross(A, B, rng)
        a, b = A[crossing], B[crossing]
        if self.blend:
            values = self.blend(A, B, rng)[crossing]
        else:
            is_upper, r = self.is_upper(A, B, rng)[crossing], self.crossover_draws(A, rng)[crossing]
            below, above, gap = np.minimum(a, b), 1 - np.maximum(a, b), np.abs(a - b)
            room = self.room(np.where(is_upper, above, below), np.where(is_upper, below, above))
            r = r * (2 - (1 + 2 * np.maximum(room, 0) / gap) ** -(self.eta_c + 1))
            beta = self.spread_base(r) ** (1 / (self.eta_c + 1))
            values = (a + b + np.where(is_upper, beta, -beta) * gap) / 2
        children[crossing] = self.crossover_repair(values, a, rng)
        return children

    def mutants(self, X: Array, rng: Generator) -> Array:
        """Line 5: return each row after polynomial mutation."""
        chance = self.rate / X.shape[1] if self.fixed_rate is None else self.fixed_rate
        mutating = self.mutating(rng.random(X.shape), chance)
        mutating = mutating & (rng.random((len(X), 1)) < self.p_child)
        x, r = X[mutating], self.mutation_draws(X, rng)[mutating]
        is_up, e = r > 0.5, self.eta_m + 1
        room = self.mutation_room(np.where(is_up, 1 - x, x), np.where(is_up, x, 1 - x))
        tail = self.step_base(r)
        length = 1 - (tail + (1 - tail) * (1 - np.clip(room, 0, 1)) ** e) ** (1 / e)
        steps = np.zeros_like(X)
        steps[mutating] = np.where(is_up, length, -length)
        if self.step:
            steps = self.step(steps, X, rng)
        mutants = X.copy()
        mutants[mutating] = self.mutation_repair(x + steps[mutating], x, rng)
        return mutants
