"""Tests of polynomial mutation, from points and their mutants in the unit box."""

import numpy as np

from nimmo_ref.conformance.checks import statistics
from nimmo_ref.conformance.checks.statistics import Test
from nimmo_ref.core.arrays import Array, Mask
from nimmo_ref.variation import ETA

UNCHANGED = 1e-12  # of the box's width: what other arithmetic may do to a value that it copies
CHANCE_ON_BOUND = 1e-7  # far above that of a bounded step ending within UNCHANGED of the bound


def on_bound(values: Array) -> Mask:
    return (values <= UNCHANGED) | (values >= 1 - UNCHANGED)


def mutation_tests(before: Array, after: Array) -> list[Test]:
    n_var, changed = before.shape[1], np.abs(after - before) > UNCHANGED
    rate = changed.mean()
    about = f"the rate is about {rate:.3f} = {rate * n_var:.2f}/D for D = {n_var}, not p_m = 1/D"
    if abs(rate * n_var - 0.9) < 0.04:
        about += "; pymoo by default mutates only 90% of the children"
    tests = [
        statistics.binomial("the mutation rate", changed, 1 / n_var, about),
        statistics.binomial(
            "the share of children without a mutation",
            ~changed.any(axis=1),
            (1 - 1 / n_var) ** n_var,
            "each variable should mutate independently of the others",
        ),
        *(
            statistics.binomial(f"the mutation rate of variable {j}", changed[:, j], 1 / n_var)
            for j in range(n_var)
        ),
    ]
    return tests + _step_tests(before, after, changed) if changed.any() else tests


def _step_tests(before: Array, after: Array, changed: Mask) -> list[Test]:
    x, u = before[changed], after[changed].clip(0, 1)
    tail = _tail(x, u, ETA)
    etas = np.arange(0.0, 201)
    likeliest = etas[np.argmin([abs(np.log(_tail(x, u, eta)).mean() + 1) for eta in etas])]
    # Two mutations of one child should go the same way half of the time.
    upwards = [
        (new > old)[which][:2]
        for old, new, which in zip(before, after, changed, strict=True)
        if which.sum() > 1
    ]
    return [
        statistics.binomial(
            "the share of mutations that end on a bound",
            on_bound(u),
            CHANCE_ON_BOUND,
            "this is the unbounded form of polynomial mutation, clipped afterwards",
        ),
        statistics.binomial("the share of mutations that go up", u > x, 0.5),
        statistics.exponential_mean(
            "the size of a mutation, relative to the paper's",
            -np.log(tail),
            f"the steps fit a distribution index eta_m of about {likeliest:.0f}, not {ETA:.0f}",
        ),
        statistics.uniform(
            "the distribution of mutation steps", tail, "this is not bounded polynomial mutation"
        ),
        statistics.binomial(
            "the share of two mutations of one child that go the same way",
            np.array([first == second for first, second in upwards], dtype=bool),
            0.5,
            "each variable needs a random number of its own",
        ),
    ]


def _tail(x: Array, u: Array, eta: float) -> Array:
    """Return the chance of a longer step in the same direction, by inverting the operator."""
    at_bound = np.where(u < x, 1 - x, x) ** (eta + 1)
    chance = ((1 - np.abs(u - x)) ** (eta + 1) - at_bound) / np.maximum(1 - at_bound, 1e-300)
    return np.asarray(chance.clip(1e-300, 1))
