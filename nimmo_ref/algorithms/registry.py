"""The registry of algorithms. To add one, write its module and add one line to ``_ALL``."""

import importlib
import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from nimmo_ref.core.arrays import Array
from problems.names import resolve

Options = Mapping[str, bool | int | float]


@dataclass(frozen=True)
class Algorithm:
    """An algorithm: either Algorithm 1 with a fitness ``scheme``, or a ``module`` of this package.

    IBEA has both. Its module runs only when it is given an option.
    """

    name: str
    summary: str
    scheme: str | None = None
    module: str | None = None
    uses_weights: bool = False  # its default mu is the size of a weight lattice
    multiple: int = 1  # its mu is rounded up to a multiple of this
    unscaled: bool = False  # it squares distances without scaling them first

    def load(self) -> Callable[..., tuple[Array, Array]]:
        """Import the algorithm's module, and return its function ``run``."""
        module = importlib.import_module(f"{__package__}.{self.module}")
        run: Callable[..., tuple[Array, Array]] = module.run
        return run


_ALL = (
    Algorithm("NIMMO", "Algorithm 1 with the additive epsilon indicator", scheme="epsilon"),
    Algorithm("TriMOEA-TA&R", "two archives, whose members are recombined", module="trimoea"),
    Algorithm("MO_Ring_PSO_SCD", "a particle swarm on a ring", module="mo_ring_pso_scd"),
    Algorithm("Omni-optimizer", "crowding in both spaces", module="omni_optimizer", multiple=4),
    Algorithm("IBEA", "steady-state IBEA: Algorithm 1 with T = mu", "epsilon", module="ibea"),
    Algorithm("NSGA-II", "Pareto fronts and crowding distance", module="nsga2", multiple=2),
    Algorithm("MOEA/D", "Tchebycheff subproblems", module="moead", uses_weights=True),
    Algorithm("NSGA-III", "Pareto fronts and reference lines", module="nsga3", uses_weights=True),
    Algorithm("MOEA/DD", "dominance and PBI subregions", module="moeadd", uses_weights=True),
    Algorithm("NIMMO-HD", "Algorithm 1 with the hypervolume difference", scheme="hd"),
    Algorithm("NIMMO-R2", "Algorithm 1 with the binary R2 indicator", scheme="r2"),
    Algorithm("NIMMO-SRA", "Algorithm 1 with stochastic ranking", scheme="sra"),
    Algorithm(
        "DN-NSGA-II", "NSGA-II with niches in variable space", module="dn_nsga2", unscaled=True
    ),
    Algorithm(
        "MOEA/D-AD",
        "many members to a subproblem",
        module="moead_ad",
        uses_weights=True,
        unscaled=True,
    ),
    Algorithm(
        "CPDEA", "density with a penalty for poor convergence", module="cpdea", unscaled=True
    ),
    Algorithm(
        "MMEA-WI", "an indicator weighted in variable space", module="mmea_wi", unscaled=True
    ),
    Algorithm("HREA", "an archive of global and local fronts", module="hrea", unscaled=True),
)
REGISTRY = {algorithm.name: algorithm for algorithm in _ALL}

ALGORITHMS: tuple[str, ...] = tuple(REGISTRY)
"""The names that ``minimize`` takes."""

PAPER_ALGORITHMS = (
    "NIMMO",
    "TriMOEA-TA&R",
    "MO_Ring_PSO_SCD",
    "Omni-optimizer",
    "IBEA",
    "NSGA-II",
    "MOEA/D",
    "NSGA-III",
    "MOEA/DD",
)
"""The nine columns of the paper's Tables 1-3."""

FITNESS_VARIANTS = ("NIMMO-HD", "NIMMO-R2", "NIMMO-SRA")
"""NIMMO with the three other fitness schemes of the paper's Table 7."""

LATER_ALGORITHMS = ("DN-NSGA-II", "MOEA/D-AD", "CPDEA", "MMEA-WI", "HREA")
"""The algorithms that the paper does not have, and that today's studies compare with."""


def find(name: str) -> Algorithm:
    """Return an algorithm. Case and punctuation do not matter."""
    return REGISTRY[resolve(name, REGISTRY, "algorithm")]


def checked_options(algorithm: Algorithm, options: Options) -> Options:
    """Check options against the keyword-only parameters of the algorithm's ``run``."""
    if not options:
        return {}
    parameters = inspect.signature(algorithm.load()).parameters.values() if algorithm.module else []
    kinds = {p.name: type(p.default) for p in parameters if p.kind is p.KEYWORD_ONLY}
    for name, value in options.items():
        if name not in kinds:
            known = ", ".join(kinds) or "none"
            raise ValueError(f"{algorithm.name} has no option {name!r}; its options: {known}")
        if type(value) is not kinds[name] and (kinds[name], type(value)) != (float, int):
            kind = kinds[name].__name__
            raise ValueError(f"the option {name} must be of type {kind}, not {value!r}")
    return {name: kinds[name](value) for name, value in options.items()}
