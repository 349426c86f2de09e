"""Telling the distinct designs of a population apart.

The members are clustered by single linkage in variable space, that is, along their minimum
spanning tree, shortest link first. Distance alone cannot tell a gap between two designs from a
gap in the sampling of one design. The objectives can: two designs cover the same part of the
front, while two pieces of one design cover different parts.

The three thresholds below were chosen on NIMMO's runs on the paper's problems. docs/running.md
gives the accuracy on those and on the other built-in problems.
"""

import numpy as np
from scipy.sparse.csgraph import minimum_spanning_tree
from scipy.spatial import KDTree
from scipy.spatial.distance import cdist

import metrics
from nimmo_ref.core.arrays import Array, Indices

# Distances between members, with each variable scaled to [0, 1].
ALWAYS_JOINED = 0.02
NEVER_JOINED = 0.2
SHARE_OF_USUAL_STEP = 0.1
MOST_CLUSTERED = 2000  # the tree needs all pairs of members


def group_labels(X: Array, F: Array, xl: Array, xu: Array) -> Indices:
    """Return each member's group, from 0. Larger groups come first.

    Only non-dominated members form groups. The others join the group of the nearest of those.
    """
    points = _scaled(X, xl, xu)
    best = np.flatnonzero(metrics.is_nondominated(F))
    best = best[metrics.select_subset(X[best], MOST_CLUSTERED, xl, xu)]
    objectives = _scaled(F[best], F[best].min(axis=0), F[best].max(axis=0))
    labels = _cluster(points[best], objectives)[KDTree(points[best]).query(points)[1]]
    _, numbered, sizes = np.unique(labels, return_inverse=True, return_counts=True)
    return np.asarray(np.argsort(np.argsort(-sizes, kind="stable"))[numbered])


def _cluster(points: Array, objectives: Array) -> Indices:
    labels = np.arange(len(points))
    tree = minimum_spanning_tree(cdist(points, points) + 1).tocoo()  # to scipy, 0 means no link
    lengths = tree.data - 1
    steps = np.linalg.norm(objectives[tree.row] - objectives[tree.col], axis=1)
    slope = np.median(steps[lengths > 0] / lengths[lengths > 0]) if lengths.any() else 0.0
    for length, step, a, b in sorted(zip(lengths, steps, tree.row, tree.col, strict=True)):
        first, second = labels == labels[a], labels == labels[b]
        # Two pieces of one design differ in objectives at least about as much as their ends do,
        # and as much as a link of this length usually brings.
        expected = max(0.99 * step, SHARE_OF_USUAL_STEP * slope * length)
        if length <= ALWAYS_JOINED or (
            length < NEVER_JOINED and _separation(objectives[first], objectives[second]) >= expected
        ):
            labels[second] = labels[a]
    return labels


def _separation(first: Array, second: Array) -> float:
    """Return the median distance from a point of the smaller part to the other part."""
    smaller, larger = sorted((first, second), key=len)
    return float(np.median(cdist(smaller, larger).min(axis=1)))


def _scaled(values: Array, low: Array, high: Array) -> Array:
    return np.asarray((values - low) / np.where(high > low, high - low, 1))
