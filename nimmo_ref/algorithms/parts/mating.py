"""Tournaments and the breeding of a generation."""

from collections.abc import Iterator

import numpy as np
from numpy.random import Generator

from nimmo_ref.algorithms.parts.fronts import dominates
from nimmo_ref.core.arrays import Array, Indices
from nimmo_ref.fast.compiler import compiled, kernel
from nimmo_ref.fast.variation import mutate, sbx
from nimmo_ref.variation import ETA


@kernel
def tournament(a: int, b: int, F: Array, crowding: Array, rng: Generator) -> int:
    """Decide by dominance, then by the larger crowding value, then by a coin."""
    if dominates(F[a], F[b]):
        return a
    if dominates(F[b], F[a]):
        return b
    if crowding[a] != crowding[b]:
        return a if crowding[a] > crowding[b] else b
    return a if rng.random() < 0.5 else b


@compiled
def breed_pairs(X: Array, parents: Indices, xl: Array, xu: Array, rng: Generator) -> Array:
    """Return two children of each two consecutive parents."""
    children = np.empty((len(parents), X.shape[1]))
    for k in range(0, len(parents), 2):
        sbx(X[parents[k]], X[parents[k + 1]], xl, xu, rng, children[k], children[k + 1])
        mutate(children[k], xl, xu, rng)
        mutate(children[k + 1], xl, xu, rng)
    return children


def generation_sizes(mu: int, max_evals: int) -> Iterator[int]:
    """Yield the number of children of each generation: mu, or what is left of the budget."""
    for spent in range(mu, max_evals, mu):
        yield min(mu, max_evals - spent)


@compiled
def breed_pairs_unbounded(parents: Array, xl: Array, xu: Array, rng: Generator) -> Array:
    """Breed consecutive parents by PlatEMO's SBX, which ignores the bounds and then clips."""
    children = np.empty((len(parents) + 1, len(xl)))
    for k in range(0, len(parents), 2):
        for j in range(len(xl)):
            a, b = parents[k, j], parents[(k + 1) % len(parents), j]
            children[k, j], children[k + 1, j] = a, b
            if rng.random() < 0.5:
                r = rng.random()
                beta = (2 * r if r <= 0.5 else 1 / (2 - 2 * r)) ** (1 / (ETA + 1))
                reach = beta * (a - b) / 2 if rng.random() < 0.5 else beta * (b - a) / 2
                children[k, j] = min(max((a + b) / 2 + reach, xl[j]), xu[j])
                children[k + 1, j] = min(max((a + b) / 2 - reach, xl[j]), xu[j])
        mutate(children[k], xl, xu, rng)
        mutate(children[k + 1], xl, xu, rng)
    return children[: len(parents)]
