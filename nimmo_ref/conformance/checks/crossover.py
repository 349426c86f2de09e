"""The tests of SBX, from a fixed population and its children in the unit box.

A child's parents are inferred. The inference is sometimes wrong, and mutation blurs it, but it is
applied alike to the implementation's children and to a model's. So its errors cost some power, and
never cause a false alarm.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nimmo_ref.conformance.checks import variation_faults as faults
from nimmo_ref.conformance.checks.mutation import on_bound
from nimmo_ref.conformance.checks.statistics import Test, same_distribution, same_mean, same_share
from nimmo_ref.conformance.replay.log import UNCHANGED
from nimmo_ref.core.arrays import Array, Indices, Mask
from nimmo_ref.variation import ETA

Floats = NDArray[np.floating[Any]]  # of any precision; single is enough to infer a parent

OUR_CHILDREN, ROUGH_CHILDREN = 8000, 600
FEWEST_RECOMBINED = 5  # of 30 variables; fewer new values than this are mutation's work
NEAR = 0.02  # of the box: SBX puts most values this near to a parent's


@dataclass(frozen=True, eq=False)
class Offspring:
    """The children of the population P, with their inferred parents."""

    P: Array
    children: Array

    @cached_property
    def a(self) -> Indices:
        """The parent whose values each child has, or failing that, comes nearest to."""

        def matches(tolerance: float, children: Array) -> Array:
            return np.array([(np.abs(children - x) <= tolerance).sum(axis=1) for x in self.P])

        counts = matches(UNCHANGED, self.children)
        inherits_nothing = ~counts.any(axis=0)
        counts[:, inherits_nothing] = matches(NEAR, self.children[inherits_nothing])
        return np.asarray(counts.argmax(axis=0))

    @cached_property
    def new(self) -> Mask:
        """The values that are not those of parent a."""
        return np.abs(self.children - self.P[self.a]) > UNCHANGED

    @cached_property
    def b(self) -> Indices:
        """The other parent: about the likeliest under SBX, with a floor for mutated values."""
        child, variable = np.nonzero(self.new)
        P, u = self.P.astype(np.float32), self.children[self.new].astype(np.float32)
        of_a = P[self.a[child], variable]

        def fit(member: Array) -> Array:
            spread = np.minimum(np.abs(_log_spread(u, of_a, of_b := member[variable])), 2)
            density = np.exp(-(ETA + 1) * spread) / (np.abs(of_a - of_b) + 1e-3)
            return np.bincount(child, np.log(0.01 + density), len(self.a)).astype(float)

        fits = np.array([fit(member) for member in P])
        fits[self.a, np.arange(len(self.a))] = -np.inf
        return np.asarray(fits.argmax(axis=0))

    @cached_property
    def is_recombined(self) -> Mask:
        return np.asarray(self.new.sum(axis=1) >= FEWEST_RECOMBINED)

    @cached_property
    def log_spread(self) -> Array:
        """log(beta) of each value: 0 at either parent, and negative between them."""
        return _log_spread(self.children, self.P[self.a], self.P[self.b])

    def mean_of_new(self, values: Array | Mask) -> Array:
        """Return, for each recombined child, the mean over its new values."""
        sums, counts = (values * self.new).sum(axis=1), self.new.sum(axis=1)
        return np.asarray(sums[self.is_recombined] / counts[self.is_recombined])

    @cached_property
    def traits(self) -> dict[str, Array]:
        """One number for each recombined child, by what it measures."""
        u, a, b, mean = self.children, self.P[self.a], self.P[self.b], self.mean_of_new
        spread, is_lower = self.log_spread, 2 * u < a + b
        size, near_b = np.minimum(np.abs(spread), 0.25), np.abs(u - b) < np.abs(u - a)
        near_low, near_high = (
            gap < 0.1 * np.abs(a - b) for gap in (np.minimum(a, b), 1 - np.maximum(a, b))
        )
        typical_size = np.zeros((len(u), 1))
        typical_size[self.is_recombined, 0] = mean(size)
        return {
            faults.NEW_VALUES: self.new[self.is_recombined].mean(axis=1),
            faults.SPREAD: mean(size),
            "the share of new values on the side of the lower parent": mean(is_lower),
            "the share of new values near the other parent": mean(near_b),
            "the share of new values outside the parents": mean(spread > 0),
            "the share of new values far from both parents": mean(size > 0.1),
            "the outward lean of new values beside a bound": mean(
                np.where(is_lower, near_low, near_high) * np.sign(spread)
            ),
            "the outward lean of new values opposite a bound": mean(
                np.where(is_lower, near_high, near_low) * np.sign(spread)
            ),
            "the variety of spreads within a child": mean(np.abs(size - typical_size)),
            "the preference of a child for one parent's side": np.abs(mean(near_b) - 0.5),
        }

    @cached_property
    def further_traits(self) -> dict[str, Array]:
        """Like ``traits``, but used only to tell causes apart."""
        u, a, b, mean = self.children, self.P[self.a], self.P[self.b], self.mean_of_new
        new, outside = self.new[self.is_recombined], self.log_spread > 0
        is_lower, near_b = 2 * u < a + b, np.abs(u - b) < np.abs(u - a)
        return {
            "a is the larger": mean(a > b),
            "preference for an order": np.abs(mean(a > b) - 0.5),
            "preference for a side": np.abs(mean(is_lower) - 0.5),
            "variety in the share of new values": np.abs(new.mean(axis=1) - 0.5),
            "new values in a row": (new[:, 1:] == new[:, :-1]).mean(axis=1),
            "outside and lower": mean(outside == is_lower),
            "outside and near b": mean(outside == near_b),
            "on the lower bound": mean(u <= UNCHANGED),
            "distance from a": mean(np.abs(u - a)),
            "distance from b": mean(np.abs(u - b)),
            "distance between the parents": mean(np.abs(a - b)),
            "values of b": mean(np.abs(u - b) <= UNCHANGED),
            **{
                f"spread beyond {limit}": mean(np.abs(self.log_spread) > limit)
                for limit in (0.003, 0.02, 0.3, 1)
            },
        }


def _log_spread(children: Floats, a: Floats, b: Floats) -> Array:
    return np.asarray(np.log((np.abs(2 * children - a - b) + 1e-20) / (np.abs(a - b) + 1e-20)))


def crossover_tests(theirs: Offspring, ours: Offspring) -> list[Test]:
    """Return the tests that compare two sets of children of one population."""
    both = theirs, ours
    return [
        same_share(faults.NOT_RECOMBINED, ~theirs.is_recombined, ~ours.is_recombined),
        *(same_mean(what, values, ours.traits[what]) for what, values in theirs.traits.items()),
        same_share(
            "the share of children with values copied from both parents",
            *((x.new & (np.abs(x.children - x.P[x.b]) <= UNCHANGED)).any(axis=1) for x in both),
        ),
        same_share(
            "the share of children with a value on a bound",
            *(on_bound(x.children).any(axis=1) for x in both),
        ),
    ]


def further_crossover_tests(theirs: Offspring, ours: Offspring) -> list[Test]:
    """Return the tests that a cause must pass besides."""
    return [
        *(
            same_mean(k, values, ours.further_traits[k])
            for k, values in theirs.further_traits.items()
        ),
        same_distribution("new values", theirs.new.mean(axis=1), ours.new.mean(axis=1)),
        *(same_share("variable", *pair) for pair in zip(theirs.new.T, ours.new.T, strict=True)),
    ]
