"""The loop of Algorithm 1. X and F have mu + 1 rows, and the last is the child.

There is one loop for each kind of selection, so that a run compiles only what it uses.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from nimmo_ref.core.arrays import Array, Indices
from nimmo_ref.core.weights import weight_vectors
from nimmo_ref.fast import neighbours, schemes
from nimmo_ref.fast.compiler import compiled, kernel
from nimmo_ref.fast.evaluation import Evaluator, Formula, evaluate_or_wait
from nimmo_ref.fast.exact import normalize
from nimmo_ref.fast.screening import worst_member
from nimmo_ref.fast.variation import copy_into, draw_two, make_child
from nimmo_ref.fast.whole_population import FitnessBounds, make_fitness_bounds, worst_of_all
from nimmo_ref.fast.workspace import Workspace, make_workspace

OTHER_SCHEMES = ("hd", "r2", "sra")
HD, R2, SRA = range(len(OTHER_SCHEMES))


class Population(NamedTuple):
    """The members and the child, their bounds, and the rows R of those that compete."""

    X: Array
    F: Array
    xl: Array
    xu: Array
    positions: neighbours.Positions
    R: Indices


def run(
    evaluate: Evaluator,
    mu: int,
    max_evals: int,
    rng: Generator,
    *,
    T: int,
    kappa: float,
    scheme: str,
) -> tuple[Array, Array]:
    """Return the final population."""
    X, F = evaluate.start(mu, rng)  # line 1
    P = make_population(X, F, evaluate.xl, evaluate.xu, T)
    work, steps = make_workspace(T + 1, evaluate.n_obj, kappa), max_evals - mu
    shared = P, evaluate.formula, work, steps, rng
    if scheme in OTHER_SCHEMES:
        weights = weight_vectors(evaluate.n_obj, mu) if scheme == "r2" else F[:0]
        tables = schemes.make_tables(work, weights)
        loop = evolve_by_scheme(*shared, OTHER_SCHEMES.index(scheme), tables)
    else:
        loop = evolve(*shared) if mu > T else evolve_whole(*shared, make_fitness_bounds(F))
    evaluate.drive(loop, steps, X, F)
    return X[:mu], F[:mu]


def select(X: Array, F: Array, xl: Array, xu: Array, T: int, kappa: float) -> int:
    """Lines 6-13 alone, with the epsilon scheme: return the discarded row."""
    X, F, xl, xu = (np.array(values, dtype=float, order="C") for values in (X, F, xl, xu))
    with np.errstate(over="ignore"):  # these points need not lie in the box
        P = make_population(X, F, xl, xu, T)
    return _select(P, make_workspace(T + 1, F.shape[1], kappa))


def replay(X: Array, F: Array, xl: Array, xu: Array, mu: int, T: int, kappa: float) -> Indices:
    """Take each row after the first mu for a child.

    Return, for each row, the child at whose step it is discarded, or len(X) if it never is.
    """
    P = make_population(X[: mu + 1].copy(), F[: mu + 1].copy(), xl.copy(), xu.copy(), T)
    ends = np.full(len(X), len(X))
    _replay(P, make_workspace(T + 1, F.shape[1], kappa), X, F, np.arange(mu + 1), ends)
    return ends


def make_population(X: Array, F: Array, xl: Array, xu: Array, T: int) -> Population:
    R = np.append(np.arange(T), len(X) - 1)  # line 10: the child is always the last of R
    return Population(X, F, xl, xu, neighbours.make_positions(X[:-1], xl, xu), R)


@compiled
def evolve(
    P: Population, formula: Formula, work: Workspace, steps: int, rng: Generator
) -> Iterator[int]:
    for t in range(steps):  # line 2
        if breed(P, formula, t, rng):  # lines 3-5
            yield t
        find_neighbours(P)  # lines 6-10
        normalize(P.F, P.R, work)  # line 11
        discard(P.R[worst_member(work)], P)  # lines 11-13


@compiled
def evolve_whole(
    P: Population,
    formula: Formula,
    work: Workspace,
    steps: int,
    rng: Generator,
    known: FitnessBounds,
) -> Iterator[int]:
    """With T = mu, R is always the whole population."""
    for t in range(steps):
        if breed(P, formula, t, rng):
            yield t
        discard(worst_of_all(P.F, P.R, work, known), P)


@compiled
def evolve_by_scheme(
    P: Population,
    formula: Formula,
    work: Workspace,
    steps: int,
    rng: Generator,
    scheme: int,
    tables: schemes.Tables,
) -> Iterator[int]:
    for t in range(steps):
        if breed(P, formula, t, rng):
            yield t
        find_neighbours(P)
        if scheme == SRA:
            order_by_distance(P)
        normalize(P.F, P.R, work)
        if scheme == HD:
            worst = schemes.worst_by_hd(work, tables)
        elif scheme == R2:
            worst = schemes.worst_by_r2(work, tables)
        else:
            worst = schemes.worst_by_sra(work, tables, rng)
        discard(P.R[worst], P)


@compiled
def _select(P: Population, work: Workspace) -> int:
    keep_nearest(neighbours.list_all(P.positions.candidates), P)
    normalize(P.F, P.R, work)
    return int(P.R[worst_member(work)])


@compiled
def _replay(
    P: Population, work: Workspace, X: Array, F: Array, rows: Indices, ends: Indices
) -> None:
    for child in range(len(P.X) - 1, len(X)):
        copy_into(P.X[-1], X[child])
        copy_into(P.F[-1], F[child])
        find_neighbours(P)
        normalize(P.F, P.R, work)
        worst = P.R[worst_member(work)]
        discard(worst, P)
        rows[-1] = child
        ends[rows[worst]], rows[worst] = child, child


@kernel
def breed(P: Population, formula: Formula, t: int, rng: Generator) -> bool:
    """Make and evaluate the child. Return whether the loop must yield to Python."""
    mu = len(P.X) - 1
    a, b = draw_two(mu, rng)
    make_child(P.X[a], P.X[b], P.xl, P.xu, rng, P.X[mu])
    return evaluate_or_wait(formula, P.X[mu], P.F[mu], t)


@kernel
def find_neighbours(P: Population) -> None:
    """Fill R with the child's T nearest members, in the population's order, which breaks ties."""
    T = len(P.R) - 1
    keep_nearest(neighbours.list_candidates(P.positions, P.X[-1], P.xl, P.xu, T), P)


@kernel
def keep_nearest(n_candidates: int, P: Population) -> None:
    """Choose R from the candidates. Exact distances are needed only if there are too many."""
    T, candidates, R = len(P.R) - 1, P.positions.candidates, P.R
    if n_candidates == T:
        for place in range(T):
            R[place] = candidates[place]
    else:
        distances = P.positions.distances[:n_candidates]
        for k in range(n_candidates):
            distances[k] = neighbours.distance_to_child(candidates[k], P.X, P.xl, P.xu)
        neighbours.list_nearest(distances, T, R)
        for place in range(T):
            R[place] = candidates[R[place]]


@kernel
def order_by_distance(P: Population) -> None:
    T, distances = len(P.R) - 1, P.positions.distances
    for place in range(T):
        distances[place] = neighbours.distance_to_child(P.R[place], P.X, P.xl, P.xu)
    neighbours.sort_by_distance(P.R, T, distances)


@kernel
def discard(row: int, P: Population) -> None:
    """A surviving child takes the place of the discarded member."""
    if row < len(P.X) - 1:
        copy_into(P.X[row], P.X[-1])
        copy_into(P.F[row], P.F[-1])
        for j in range(len(P.xl)):
            P.positions.columns[j, row] = neighbours.in_unit_box(P.X[row, j], P.xl[j], P.xu[j])
