"""Weight vectors as directions in objective space."""

import math

import numpy as np
from scipy.spatial.distance import cdist

from nimmo_ref.core.arrays import Array, Indices
from nimmo_ref.fast.compiler import compiled, kernel

NEIGHBOURHOOD_SIZE = 20


def neighbourhoods(weights: Array) -> Indices:
    """Return each weight's nearest weights, itself first."""
    nearest = (
        np.argsort(cdist([weight], weights)[0], kind="stable")[:NEIGHBOURHOOD_SIZE].copy()
        for weight in weights
    )
    return np.array(list(nearest))


def unit_columns(weights: Array) -> Array:
    """Return the weights at unit length, one in each column, so that projections vectorise."""
    return np.ascontiguousarray(weights.T / np.sqrt(np.square(weights).sum(axis=1)))


@kernel
def nearest_direction(f: Array, units: Array, projections: Array) -> int:
    """Return the line nearest to f >= 0, in angle and in distance: that of the longest shadow."""
    for line in range(len(projections)):
        projections[line] = 0.0
    for i in range(len(f)):
        value = f[i]
        for line in range(len(projections)):
            projections[line] += value * units[i, line]
    nearest, longest = 0, projections[0]
    for line in range(len(projections)):
        if projections[line] > longest:
            nearest, longest = line, projections[line]
    return nearest


@kernel
def along_and_across(f: Array, units: Array, line: int) -> tuple[float, float]:
    """Return d1 and d2: the length of f's projection on a line, and f's distance from it."""
    along = across = 0.0
    for i in range(len(f)):
        along += f[i] * units[i, line]
    for i in range(len(f)):
        offset = f[i] - along * units[i, line]
        across += offset * offset
    return along, math.sqrt(across)


@compiled
def associate(F: Array, units: Array) -> tuple[Indices, Array, Array]:
    """Return each row's nearest line, with its d1 and d2."""
    lines, along, across = np.empty(len(F), np.intp), np.empty(len(F)), np.empty(len(F))
    projections = np.empty(units.shape[1])
    for row in range(len(F)):
        lines[row] = nearest_direction(F[row], units, projections)
        along[row], across[row] = along_and_across(F[row], units, lines[row])
    return lines, along, across
