"""Tests of mating and SBX, from a fixed population and its children in the unit box.

A child's parents are inferred. The inference is sometimes wrong, and mutation blurs it, but it is
applied alike to the implementation's children and to children made by the literal operators. So
its errors cost some power, and never cause a false alarm.
"""

from dataclasses import dataclass

import numpy as np

from nimmo_ref.conformance.checks.mutation import UNCHANGED, on_bound
from nimmo_ref.conformance.checks.statistics import Test, binomial, same_mean, same_share
from nimmo_ref.core.arrays import Array, Indices, Mask
from nimmo_ref.variation import ETA

FEWEST_RECOMBINED = 5  # of 30 variables; fewer new values than this are mutation's work


@dataclass(frozen=True)
class Brood:
    """Children, each with the parent ``a`` that it inherits values from and the other, ``b``."""

    P: Array
    children: Array
    a: Indices
    b: Indices
    new: Mask  # the values that are not a's


def infer_parents(P: Array, children: Array) -> Brood:
    inherited = np.array([(np.abs(children - member) <= UNCHANGED).sum(axis=1) for member in P])
    a = inherited.argmax(axis=0)
    of_a = P[a]
    new = np.abs(children - of_a) > UNCHANGED

    def fit(member: Array) -> Array:
        """About the log-likelihood under SBX, with a floor for the mutated values."""
        density = np.exp(-(ETA + 1) * np.abs(_log_spread(children, of_a, member))) / (
            np.abs(of_a - member) + 1e-3
        )
        return np.asarray((np.log(0.01 + density) * new).sum(axis=1))

    fits = np.array([fit(member) for member in P])
    fits[a, np.arange(len(a))] = -np.inf
    return Brood(P, children, a, fits.argmax(axis=0), new)


def _log_spread(children: Array, a: Array, b: Array) -> Array:
    """Return log(beta): 0 at either parent, negative between them."""
    return np.asarray(np.log((np.abs(2 * children - a - b) + 1e-300) / (np.abs(a - b) + 1e-300)))


def _traits(brood: Brood) -> dict[str, Array]:
    """Return, for each trait, one number for each child."""
    u, a, b, new = brood.children, brood.P[brood.a], brood.P[brood.b], brood.new
    spread, is_lower = _log_spread(u, a, b), 2 * u < a + b
    size, near_b = np.minimum(np.abs(spread), 0.25), np.abs(u - b) < np.abs(u - a)
    near_low, near_high = (
        gap < 0.1 * np.abs(a - b) for gap in (np.minimum(a, b), 1 - np.maximum(a, b))
    )

    def mean(values: Array | Mask) -> Array:
        return np.asarray((values * new).sum(axis=1) / np.maximum(new.sum(axis=1), 1))

    return {
        "new": new.mean(axis=1),
        "near b": mean(near_b),
        "lower": mean(is_lower),
        "size": mean(size),
        "outside": mean(spread > 0),
        "far": mean(size > 0.1),
        "beside own bound": mean(np.where(is_lower, near_low, near_high) * np.sign(spread)),
        "beside other bound": mean(np.where(is_lower, near_high, near_low) * np.sign(spread)),
        "one r": mean(np.abs(size - mean(size)[:, None])),
        "one coin": np.abs(mean(near_b) - 0.5),
    }


def crossover_tests(theirs: Brood, ours: Brood) -> list[Test]:
    their, our = _traits(theirs), _traits(ours)
    copied = [brood.new.sum(axis=1) < FEWEST_RECOMBINED for brood in (theirs, ours)]
    share, mu = copied[0].mean(), len(theirs.P)
    cause = (
        "a member may mate with itself, but a != b"
        if abs(share * mu - 1) < 0.25
        else (f"the crossover probability is about {1 - share:.2f}, not p_c = 1")
    )
    eta = (ETA + 1) * our["size"].mean() / max(their["size"].mean(), 1e-9) - 1
    from_b = [(np.abs(x.children - x.P[x.b]) <= UNCHANGED).any(axis=1) for x in (theirs, ours)]
    clipped = [on_bound(brood.children).any(axis=1) for brood in (theirs, ours)]

    def alike(trait: str, what: str, diagnosis: str) -> Test:
        return same_mean(what, their[trait], our[trait], diagnosis)

    return [
        same_share("the share of children that are not recombined", copied[0], copied[1], cause),
        alike(
            "new",
            "the share of a child's variables that are new",
            "SBX recombines each variable with probability 0.5, and copies the others from one "
            "parent",
        ),
        same_share(
            "the share of children with values copied from both parents", from_b[0], from_b[1]
        ),
        alike(
            "lower",
            "the share of new values on the lower parent's side",
            "the kept child is biased",
        ),
        alike(
            "near b",
            "the share of new values near the other parent",
            "the kept child is biased: a fair coin should give it either value of each variable",
        ),
        alike(
            "size",
            "SBX's mean |log beta|",
            f"the spread fits a distribution index eta_c of about {eta:.0f}, not {ETA:.0f}",
        ),
        same_share(
            "the share of children with a value on a bound",
            clipped[0],
            clipped[1],
            "SBX ignores the bounds, or uses one child's spread for both, and then clips",
        ),
        alike(
            "beside own bound", "the lean of new values beside a bound", "SBX ignores the bounds"
        ),
        alike(
            "beside other bound",
            "the lean of new values opposite a bound",
            "one spread serves both children",
        ),
        alike("outside", "the share of new values outside the parents", "this is not SBX's spread"),
        alike("far", "the share of new values far from both parents", "this is not SBX's spread"),
        alike(
            "one r",
            "the variety of spreads within a child",
            "each variable needs its own random number",
        ),
        alike(
            "one coin", "the variety of sides within a child", "each variable needs its own coin"
        ),
    ]


def mating_tests(theirs: Brood, ours: Brood, quality: Array) -> list[Test]:
    """``quality`` is each member's fitness, to tell a tournament from other biases.

    The strongest test comes first and so names the cause: any bias also moves the others a little.
    """
    P, mu = theirs.P, len(theirs.P)
    ranks = quality.argsort().argsort() / (mu - 1)
    nearness = np.linalg.norm(P[:, None] - P, axis=2).argsort(axis=1).argsort(axis=1) / (mu - 1)
    unfair = "the parents are not drawn uniformly"
    their_ranks, our_ranks = (ranks[brood.a] + ranks[brood.b] for brood in (theirs, ours))
    is_fitter = their_ranks.mean() < our_ranks.mean()
    preferred = "fitter members, as a tournament does" if is_fitter else "less fit members"
    tests = [
        same_mean(
            "the parents' mean rank in fitness",
            their_ranks,
            our_ranks,
            f"mating prefers {preferred}; NIMMO's is uniform",
        ),
        same_mean(
            "the mean rank of one parent's distance from the other",
            nearness[theirs.a, theirs.b],
            nearness[ours.a, ours.b],
            "mating is restricted by distance; NIMMO's is uniform",
        ),
    ]
    for k in range(mu):
        tests += [
            same_share(
                f"how often member {k} is the first parent", theirs.a == k, ours.a == k, unfair
            ),
            same_share(
                f"how often member {k} is the second parent", theirs.b == k, ours.b == k, unfair
            ),
            same_share(
                f"how often the second parent is {k} places after the first",
                (theirs.b - theirs.a) % mu == k,
                (ours.b - ours.a) % mu == k,
                "the second parent depends on the first",
            ),
            binomial(
                f"how often the first parent is {k} places after the one before",
                np.diff(theirs.a) % mu == k,
                1 / mu,
                "the parents are not drawn afresh for each child",
            ),
        ]
    return sorted(tests, key=lambda test: test.p)
