"""TriMOEA-TA&R (Liu, Yen and Gong, 2019), as in Liu's program for the PlatEMO of 2018.

It evaluates outside its budget, before the search and after it, and finishes its last generation.
The default of 100 vectors was chosen by comparing with the NIMMO paper's printed means; see
docs/evidence.md, which also says what to know before comparing with this algorithm.
"""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from nimmo_ref.algorithms.parts.directions import associate, unit_columns
from nimmo_ref.algorithms.parts.fronts import pareto_fronts, split_at_overflow
from nimmo_ref.algorithms.parts.mating import breed_pairs_unbounded
from nimmo_ref.algorithms.parts.ordering import shuffled
from nimmo_ref.algorithms.parts.variable_analysis import convergence_variables
from nimmo_ref.core.arrays import Array, Indices, Mask
from nimmo_ref.core.settings import MAX_MU, checked_int
from nimmo_ref.core.weights import lattice, layers_within
from nimmo_ref.fast.compiler import compiled, kernel
from nimmo_ref.fast.evaluation import Evaluator
from nimmo_ref.fast.variation import uniform_points

SIGMA_NICHE = 0.1
ZERO_WEIGHT = 1e-6


class Archive(NamedTuple):
    X: Array
    F: Array
    rank: Indices  # from 0


def run(
    evaluate: Evaluator,
    mu: int,
    max_evals: int,
    rng: Generator,
    *,
    p_con: float = 0.5,
    n_vectors: int = 100,
    epsilon_peak: float = 0.01,
    random_ties: bool = False,
    unit_start: bool = False,
) -> tuple[Array, Array]:
    """Run the algorithm.

    ``p_con`` is the share of parents from the convergence archive, and ``n_vectors`` the most
    reference vectors. A peak's score is within ``epsilon_peak`` of the best. ``random_ties``
    breaks a tournament's tie as today's PlatEMO does. ``unit_start`` draws the first population
    from [0, 1]^D, clipped to the bounds: a fault, which docs/discrepancies.md explains.
    """
    if not epsilon_peak >= 0:
        raise ValueError(f"epsilon_peak must be at least 0, not {epsilon_peak}")
    if not 0 <= p_con <= 1:
        raise ValueError(f"p_con must lie between 0 and 1, not {p_con}")
    xl, xu, n_obj = evaluate.xl, evaluate.xu, evaluate.n_obj
    layers = layers_within(n_obj, checked_int(n_vectors, "n_vectors", 1, MAX_MU))
    units = unit_columns(np.maximum(lattice(n_obj, layers), ZERO_WEIGHT))
    in_C = convergence_variables(evaluate, mu, rng)

    def niche_space(X: Array, variables: Mask) -> Array:
        return np.ascontiguousarray(((X - xl) / np.where(xu > xl, xu - xl, 1))[:, variables])

    X = rng.random((mu, len(xl))).clip(xl, xu) if unit_start else uniform_points(mu, xl, xu, rng)
    ideal = np.full(n_obj, np.inf)
    converging = diverse = Archive(X[:0], np.empty((0, n_obj)), np.empty(0, np.intp))
    for spent in range(0, max_evals, mu):
        if spent:
            n_converging = int(p_con * mu)
            parents = np.vstack(
                [
                    winners(converging, n_converging, rng, random_ties),
                    winners(diverse, mu - n_converging, rng, random_ties),
                ]
            )
            X = breed_pairs_unbounded(parents[shuffled(mu, rng)], xl, xu, rng)
        F = evaluate(X)
        ideal = np.minimum(ideal, F.min(axis=0))

        all_X, all_F = np.vstack([X, converging.X]), np.vstack([F, converging.F])
        kept, rank = keep_converging(niche_space(all_X, in_C), all_F - ideal, mu)
        converging = Archive(all_X[kept], all_F[kept], rank)
        all_X, all_F = np.vstack([X, diverse.X]), np.vstack([F, diverse.F])
        kept, rank = keep_diverse(niche_space(all_X, ~in_C), all_F, ideal, units, mu)
        diverse = Archive(all_X[kept], all_F[kept], rank)
        evaluate.record(diverse.X, diverse.F)  # recombination would cost evaluations

    if not in_C.any():
        return diverse.X, diverse.F
    X = recombine(converging, diverse, in_C, ideal, epsilon_peak)
    return X, evaluate(X)


def winners(archive: Archive, n: int, rng: Generator, random_ties: bool) -> Array:
    """Hold binary tournaments on rank. A tie goes to the earlier place in the archive."""
    pairs = (rng.random((2, n)) * len(archive.rank)).astype(np.intp)
    a, b = pairs if random_ties else np.sort(pairs, axis=0)
    return np.asarray(archive.X[np.where(archive.rank[a] <= archive.rank[b], a, b)])


def keep_converging(niche_space: Array, shifted: Array, mu: int) -> tuple[Indices, Indices]:
    """Scan by mean objective, again and again, accepting one member per niche in each scan."""
    order = np.argsort(shifted.mean(axis=1), kind="stable")
    scans = scan_numbers(niche_space[order])
    accepted = np.argsort(scans, kind="stable")[:mu]
    in_old_order = accepted[np.argsort(order[accepted])]
    return order[in_old_order], scans[in_old_order]


@compiled
def scan_numbers(points: Array) -> Indices:
    """Return the first scan in which each point is close to no earlier point of that scan."""
    scans, blocked_for = np.zeros(len(points), np.intp), np.full(len(points) + 1, -1)
    for member in range(len(points)):
        for earlier in range(member):
            if close(points, member, earlier):
                blocked_for[scans[earlier]] = member
        while blocked_for[scans[member]] == member:
            scans[member] += 1
    return scans


@kernel
def close(points: Array, a: int, b: int) -> bool:
    """In no variables at all, any two points are close."""
    farthest = 0.0
    for j in range(points.shape[1]):
        farthest = max(farthest, abs(points[a, j] - points[b, j]))
    return farthest < SIGMA_NICHE


def keep_diverse(
    niche_space: Array, F: Array, ideal: Array, units: Array, mu: int
) -> tuple[Indices, Indices]:
    """Admit whole fronts, and share the remaining room evenly among the last front's clusters."""
    fronts = pareto_fronts(F)
    admitted, waiting = split_at_overflow(fronts, mu)
    clusters, along, across = associate(F[waiting] - ideal, units)
    with np.errstate(all="ignore"):
        tangents = np.nan_to_num(across / along)
    by_angle = np.argsort(tangents, kind="stable")
    waiting, clusters = waiting[by_angle], clusters[by_angle]
    reserve, turn = cluster_order(niche_space[waiting], clusters, units.shape[1])
    # Dropping from the fullest cluster and filling the emptiest both follow this one order.
    chosen = waiting[np.lexsort((turn, reserve))[: mu - len(admitted)]]
    kept = np.sort(np.concatenate([admitted, chosen]))
    return kept, fronts[kept]


@compiled
def cluster_order(points: Array, clusters: Indices, n_clusters: int) -> tuple[Mask, Indices]:
    """For members listed by angle, return who is a reserve, and each one's turn in its cluster.

    A reserve is close to an active member of its cluster, and its turn follows all active ones.
    """
    reserve, turn = np.zeros(len(points), np.bool_), np.zeros(len(points), np.intp)
    placed = np.zeros(n_clusters, np.intp)
    for member in range(len(points)):
        for earlier in range(member):
            if clusters[earlier] == clusters[member] and not reserve[earlier]:
                reserve[member] |= close(points, member, earlier)
    for placing_reserves in (False, True):
        for member in range(len(points)):
            if reserve[member] == placing_reserves:
                turn[member] = placed[clusters[member]]
                placed[clusters[member]] += 1
    return reserve, turn


def recombine(
    converging: Archive, diverse: Archive, in_C: Mask, ideal: Array, epsilon_peak: float
) -> Array:
    """Join each peak's convergence variables with each diverse member's other variables."""
    scores = (converging.F - ideal).mean(axis=1)
    peaks = converging.X[(converging.rank == 0) & (scores - scores.min() <= epsilon_peak)]
    return np.where(in_C, peaks[:, None], diverse.X).reshape(-1, len(in_C))
