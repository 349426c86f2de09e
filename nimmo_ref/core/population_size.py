"""The default population size for each number of objectives."""

from nimmo_ref.core.weights import PAPER_LAYERS, lattice_size, sensible_layers

USUAL_MU = 200


def default_mu(n_obj: int, *, uses_weights: bool = False) -> int:
    """Return the paper's mu. For other M it is 200, or the size of the lattice nearest to that."""
    if n_obj in PAPER_LAYERS:
        return lattice_size(n_obj, PAPER_LAYERS[n_obj])
    if not uses_weights:
        return USUAL_MU
    sizes = [lattice_size(n_obj, layers) for layers in sensible_layers(n_obj, USUAL_MU)]
    return min(sizes, key=lambda n: abs(n - USUAL_MU))
