"""The loop of Algorithm 1. X and F have mu + 1 rows, and the last is the child."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from nimmo_ref._arrays import Array, Indices
from nimmo_ref.fast.compiler import compiled, kernel
from nimmo_ref.fast.evaluation import Evaluator, Formula, evaluate_or_wait
from nimmo_ref.fast.exact import normalize
from nimmo_ref.fast.neighbours import list_nearest, measure_distances, sort_by_distance
from nimmo_ref.fast.schemes import Tables, make_tables, worst_by_hd, worst_by_r2, worst_by_sra
from nimmo_ref.fast.screening import worst_member
from nimmo_ref.fast.variation import copy_into, draw_two, make_child
from nimmo_ref.fast.whole_population import Ledger, make_ledger, worst_of_all
from nimmo_ref.fast.workspace import Workspace, make_workspace

SCHEMES = ("epsilon", "hd", "r2", "sra")
EPSILON, HD, R2, SRA = range(len(SCHEMES))


class Population(NamedTuple):
    X: Array
    F: Array
    xl: Array
    xu: Array
    columns: Array  # X without the child, transposed, so that distances vectorise
    d: Array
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
    weights: Array,
) -> tuple[Array, Array]:
    """Return the final population. Only the R2 scheme has use for weights."""
    X, F = evaluate.start(mu, rng)  # line 1
    P = make_population(X, F, evaluate.xl, evaluate.xu, T)
    work = make_workspace(T + 1, evaluate.n_obj, kappa)
    ledger = make_ledger(T + 1, evaluate.n_obj)
    tables = make_tables(work, weights, pairs=scheme in ("hd", "r2"))
    steps = max_evals - mu
    loop = evolve(P, evaluate.formula, SCHEMES.index(scheme), work, ledger, tables, steps, rng)
    evaluate.drive(loop, steps, X[mu], F[mu])
    return X[:mu], F[:mu]


def select(X: Array, F: Array, xl: Array, xu: Array, T: int, kappa: float) -> int:
    """Lines 6-13 alone, with the epsilon scheme: return the discarded row."""
    X, F, xl, xu = (np.array(values, dtype=float, order="C") for values in (X, F, xl, xu))
    return _select(make_population(X, F, xl, xu, T), make_workspace(T + 1, F.shape[1], kappa))


def make_population(X: Array, F: Array, xl: Array, xu: Array, T: int) -> Population:
    return Population(X, F, xl, xu, X[:-1].T.copy(), np.zeros(len(X) - 1), np.arange(T + 1))


@compiled
def evolve(
    P: Population,
    formula: Formula,
    scheme: int,
    work: Workspace,
    ledger: Ledger,
    tables: Tables,
    steps: int,
    rng: Generator,
) -> Iterator[int]:
    for t in range(steps):  # line 2
        if breed(P, formula, t, rng):  # lines 3-5
            yield t
        survive(P, scheme, work, ledger, tables, rng)  # lines 6-13


@kernel
def breed(P: Population, formula: Formula, t: int, rng: Generator) -> bool:
    mu = len(P.d)
    a, b = draw_two(mu, rng)
    make_child(P.X[a], P.X[b], P.xl, P.xu, rng, P.X[mu])
    return evaluate_or_wait(formula, P.X[mu], P.F[mu], t)


@kernel
def survive(
    P: Population, scheme: int, work: Workspace, ledger: Ledger, tables: Tables, rng: Generator
) -> None:
    mu = len(P.d)
    gather(P, work, scheme == SRA)
    if scheme == EPSILON:
        worst = worst_of_all(work, ledger) if work.n > mu else worst_member(work)
    elif scheme == HD:
        worst = worst_by_hd(work, tables)
    elif scheme == R2:
        worst = worst_by_r2(work, tables)
    else:
        worst = worst_by_sra(work, tables, rng)
    row = P.R[worst]
    if row != mu:
        copy_into(P.F[row], P.F[mu])
        for j in range(len(P.xl)):
            P.X[row, j] = P.columns[j, row] = P.X[mu, j]


@kernel
def gather(P: Population, work: Workspace, by_distance: bool) -> None:
    """Lines 6-10. R keeps the population's order, which breaks ties, unless ``by_distance``."""
    mu, T = len(P.d), work.n - 1
    if mu > T or by_distance:
        measure_distances(P.columns, P.X[mu], P.xl, P.xu, P.d)
        list_nearest(P.d, T, P.R)
        P.R[T] = mu
    if by_distance:
        sort_by_distance(P.R, T, P.d)
    normalize(P.F, P.R, work)


@compiled
def _select(P: Population, work: Workspace) -> int:
    gather(P, work, False)
    return int(P.R[worst_member(work)])
