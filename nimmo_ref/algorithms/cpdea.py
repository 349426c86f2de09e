"""CPDEA (Liu, Ishibuchi, Yen, Nojima and Masuyama, 2020), as in its authors' program.

Each step makes one child and deletes the member in the densest place, where being dominated by
close members counts as density. The result is a double-nearest archive.

It starts with mu + 1 points. The member chosen for deletion keeps its column until the next child
takes it, because mating uses the densities from before the deletion.
"""

from collections.abc import Iterator
from functools import partial

import numpy as np
from numpy.random import Generator

from nimmo_ref.algorithms.parts.double_nearest import (
    SIZE,
    Archive,
    fill_mates,
    list_most_isolated,
    make_archive,
    members_of,
    update_archive,
)
from nimmo_ref.algorithms.parts.mating import breed_pairs_unbounded
from nimmo_ref.algorithms.parts.penalised_density import (
    Population,
    isolation,
    least_isolated,
    make_population,
    replace_member,
)
from nimmo_ref.core.arrays import Array
from nimmo_ref.fast.compiler import compiled, kernel
from nimmo_ref.fast.evaluation import Evaluator, Formula, evaluate_or_wait
from nimmo_ref.fast.variation import copy_into, draw, uniform_points

N_NEAREST = 3


def run(evaluate: Evaluator, mu: int, max_evals: int, rng: Generator) -> tuple[Array, Array]:
    """Run CPDEA, and return X and F of its archive."""
    xl, xu = evaluate.xl, evaluate.xu
    X = uniform_points(mu + 1, xl, xu, rng)
    F = evaluate(X)
    archive, population = make_archive(X, F, mu, N_NEAREST), make_population(X, F, xu - xl)
    evaluate.record(*members_of(archive))
    child_X, child_F = X[:1].copy(), F[:1].copy()
    loop = evolve(population, archive, child_X, child_F, evaluate.formula, xl, xu, max_evals, rng)
    evaluate.drive(loop, max(max_evals - mu - 1, 0), child_X, child_F, partial(members_of, archive))
    return members_of(archive)


@compiled
def evolve(
    population: Population,
    archive: Archive,
    child_X: Array,
    child_F: Array,
    formula: Formula,
    xl: Array,
    xu: Array,
    max_evals: int,
    rng: Generator,
) -> Iterator[int]:
    points, n = population.bounds.points, population.n
    parents, mates = np.empty((2, len(xl))), np.empty((len(xl), len(xl)))
    squares = np.empty(points.shape[1] + len(archive.isolation))
    for step in range(max_evals - n):
        deleted = least_isolated(population)
        is_late = 2 * (n + step) > max_evals
        if is_late and archive.counts[SIZE] > N_NEAREST and rng.random() < 0.5:
            first = archive.listed[draw(list_most_isolated(archive), rng)]
            copy_into(parents[0], archive.in_x.points[:, first])
            hidden, points[0, deleted] = points[0, deleted], np.nan  # it is nobody's mate
            n_mates = fill_mates(archive, first, points, squares, mates)
            points[0, deleted] = hidden
            copy_into(parents[1], mates[draw(n_mates, rng)])
        else:
            for row in range(2):
                copy_into(parents[row], points[:, tournament(population, deleted, rng)])
        copy_into(child_X[0], breed_pairs_unbounded(parents, xl, xu, rng)[0])
        if evaluate_or_wait(formula, child_X[0], child_F[0], step):
            yield step
        replace_member(deleted, child_X[0], child_F[0], population)
        update_archive(archive, child_X, child_F)


@kernel
def tournament(population: Population, deleted: int, rng: Generator) -> int:
    """Return the more isolated of two survivors. A tie goes to the first drawn."""
    mu = population.n - 1
    a, b = draw(mu, rng), draw(mu, rng)
    a, b = a + (a >= deleted), b + (b >= deleted)
    return a if isolation(a, population) >= isolation(b, population) else b
