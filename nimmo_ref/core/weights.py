"""Simplex-lattice weight vectors."""

import itertools
import math

import numpy as np

import metrics
from nimmo_ref.core.arrays import Array

Layers = tuple[int, int]  # the divisions of the outer and the inner layer; 0 means no layer

PAPER_LAYERS: dict[int, Layers] = {
    2: (199, 0),
    3: (19, 0),
    5: (6, 0),
    8: (3, 2),
    9: (3, 2),
    10: (3, 1),
    15: (2, 1),
}


def weight_vectors(n_obj: int, n: int) -> Array:
    """Return n weights: a whole lattice if one has that size, or else the next larger, thinned."""
    large_enough = [
        layers for layers in sensible_layers(n_obj, n) if lattice_size(n_obj, layers) >= n
    ]
    layers = min(large_enough, key=lambda layers: lattice_size(n_obj, layers))
    if n_obj in PAPER_LAYERS and n == lattice_size(n_obj, PAPER_LAYERS[n_obj]):
        layers = PAPER_LAYERS[n_obj]
    weights = lattice(n_obj, layers)
    return weights[np.sort(metrics.select_subset(weights, n, np.zeros(n_obj), np.ones(n_obj)))]


def layers_within(n_obj: int, most: int) -> Layers:
    """Return the layers that PlatEMO builds when asked for ``most`` vectors."""
    outer = _divisions_within(n_obj, most) or 1
    room = most - lattice_size(n_obj, (outer, 0))
    return outer, _divisions_within(n_obj, room) if outer < n_obj else 0


def lattice_size(n_obj: int, layers: Layers) -> int:
    return sum(math.comb(divisions + n_obj - 1, n_obj - 1) for divisions in layers if divisions)


def lattice(n_obj: int, layers: Layers) -> Array:
    """Return the outer layer, followed by the inner one shrunk by half about the centre."""
    outer, inner = layers
    if not inner:
        return _layer(n_obj, outer)
    return np.vstack([_layer(n_obj, outer), _layer(n_obj, inner) / 2 + 1 / (2 * n_obj)])


def _layer(n_obj: int, divisions: int) -> Array:
    """Stars and bars: the components are the gaps between n_obj - 1 bars."""
    places = divisions + n_obj - 1
    bars = np.array(
        [(-1, *cut, places) for cut in itertools.combinations(range(places), n_obj - 1)]
    )
    return np.asarray((np.diff(bars, axis=1) - 1) / divisions)


def sensible_layers(n_obj: int, about: int) -> list[Layers]:
    """A layer of fewer divisions than objectives has no interior point, so it gets an inner."""
    return [
        (outer, inner)
        for outer in range(1, _divisions_within(n_obj, about) + 2)
        for inner in (range(1, outer + 1) if outer < n_obj else [0])
    ]


def _divisions_within(n_obj: int, most: int) -> int:
    if n_obj < 2:
        raise ValueError(f"weight vectors need at least 2 objectives, not {n_obj}")
    return next(h for h in itertools.count() if lattice_size(n_obj, (h + 1, 0)) > most)
