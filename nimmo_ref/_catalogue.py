"""The twelve algorithms, by name."""

from dataclasses import dataclass

from problems._names import resolve


@dataclass(frozen=True)
class Algorithm:
    """Either Algorithm 1 with a fitness ``scheme``, or a ``module`` of ``nimmo_ref.rivals``."""

    name: str
    summary: str
    scheme: str | None = None
    module: str | None = None
    uses_weights: bool = False  # its default mu is the size of a weight lattice
    multiple: int = 1  # its mu is rounded up to a multiple of this


_ALL = (
    Algorithm("NIMMO", "Algorithm 1 with the additive epsilon indicator", scheme="epsilon"),
    Algorithm("TriMOEA-TA&R", "two archives, and recombination", module="trimoea"),
    Algorithm("MO_Ring_PSO_SCD", "a particle swarm on a ring", module="mo_ring_pso_scd"),
    Algorithm("Omni-optimizer", "crowding in both spaces", module="omni_optimizer", multiple=4),
    Algorithm("IBEA", "steady-state IBEA: Algorithm 1 with T = mu", scheme="epsilon"),
    Algorithm("NSGA-II", "fronts and crowding", module="nsga2", multiple=2),
    Algorithm("MOEA/D", "Tchebycheff subproblems", module="moead", uses_weights=True),
    Algorithm("NSGA-III", "fronts and reference lines", module="nsga3", uses_weights=True),
    Algorithm("MOEA/DD", "dominance and PBI subregions", module="moeadd", uses_weights=True),
    Algorithm("NIMMO-HD", "Algorithm 1 with the hypervolume difference", scheme="hd"),
    Algorithm("NIMMO-R2", "Algorithm 1 with the binary R2 indicator", scheme="r2"),
    Algorithm("NIMMO-SRA", "Algorithm 1 with stochastic ranking", scheme="sra"),
)
CATALOGUE = {algorithm.name: algorithm for algorithm in _ALL}

ALGORITHMS: tuple[str, ...] = tuple(CATALOGUE)
"""The names that ``minimize`` takes: the nine columns of Tables 1-3, then the three variants."""


def find(name: str) -> Algorithm:
    """Return an algorithm. Case and punctuation are forgiven."""
    return CATALOGUE[resolve(name, CATALOGUE, "algorithm")]
