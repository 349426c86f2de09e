"""MOEA/DD (Li, Deb, Zhang and Kwong, 2015), as in Li's Java program, with PBI.

The arrays over members have mu + 1 rows, and the last is the child being inserted.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from nimmo_ref.algorithms.parts import incremental_fronts as living
from nimmo_ref.algorithms.parts.directions import (
    along_and_across,
    associate,
    nearest_direction,
    neighbourhoods,
    unit_columns,
)
from nimmo_ref.algorithms.parts.ordering import shuffle
from nimmo_ref.core.arrays import Array, Indices
from nimmo_ref.core.weights import weight_vectors
from nimmo_ref.fast.compiler import compiled, kernel
from nimmo_ref.fast.evaluation import Evaluator, Formula, evaluate_or_wait
from nimmo_ref.fast.variation import copy_into, draw, draw_two, mutate, sbx

THETA = 5.0
LOCAL_MATING = 0.9


class State(NamedTuple):
    X: Array
    F: Array
    fronts: living.Fronts
    region: Indices  # of each member
    pbi: Array  # of each member, in its own subregion
    ideal: Array
    units: Array
    neighbours: Indices
    occupants: Indices  # how many each subregion has
    per_region: Array  # scratch
    listed: Indices  # scratch
    shifted: Array  # scratch


def run(
    evaluate: Evaluator, mu: int, max_evals: int, rng: Generator, *, start_by_angle: bool = False
) -> tuple[Array, Array]:
    """``start_by_angle`` puts each initial member into its nearest subregion, as PlatEMO does."""
    X, F = evaluate.start(mu, rng)
    state = make_state(X, F, weight_vectors(evaluate.n_obj, mu), by_angle=start_by_angle)
    loop = evolve(state, evaluate.formula, evaluate.xl, evaluate.xu, max_evals - mu, rng)
    evaluate.drive(loop, max_evals - mu, X, F)
    return X[:mu], F[:mu]


def make_state(X: Array, F: Array, weights: Array, *, by_angle: bool) -> State:
    mu, ideal, units = len(weights), F[:-1].min(axis=0), unit_columns(weights)
    region = associate(F[:-1] - ideal, units)[0] if by_angle else np.arange(mu)
    return State(
        X=X,
        F=F,
        fronts=living.make_fronts(F),
        region=np.append(region, 0),
        pbi=np.zeros(mu + 1),
        ideal=ideal,
        units=units,
        neighbours=neighbourhoods(weights),
        occupants=np.bincount(region, minlength=mu),
        per_region=np.zeros(mu),
        listed=np.zeros(mu + 1, np.intp),
        shifted=np.zeros_like(ideal),
    )


@compiled
def evolve(
    state: State, formula: Formula, xl: Array, xu: Array, steps: int, rng: Generator
) -> Iterator[int]:
    X, F, mu = state.X, state.F, len(state.occupants)
    order, twins, their_F = np.arange(mu), np.empty((2, len(xl))), np.empty((2, F.shape[1]))
    refresh_pbi(state)
    for mating in range((steps + 1) // 2):
        if mating % mu == 0:
            shuffle(order, rng)
        a, b = choose_parents(order[mating % mu], state, rng)
        sbx(X[a], X[b], xl, xu, rng, twins[0], twins[1])
        born = min(2, steps - 2 * mating)
        for k in range(born):
            mutate(twins[k], xl, xu, rng)
            copy_into(X[mu], twins[k])
            if evaluate_or_wait(formula, X[mu], F[mu], 2 * mating + k):
                yield 2 * mating + k
            copy_into(their_F[k], F[mu])
            update_ideal(F[mu], state)
        for k in range(born):
            copy_into(X[mu], twins[k])
            copy_into(F[mu], their_F[k])
            insert_child(state)


@kernel
def choose_parents(weight: int, state: State, rng: Generator) -> tuple[int, int]:
    """Return a random member of each of two occupied subregions, usually near the weight."""
    listed, n = state.listed, 0
    if rng.random() < LOCAL_MATING:
        for region in state.neighbours[weight]:
            listed[n] = region
            n += state.occupants[region] > 0
    if n < 2:
        n = 0
        for region in range(len(state.occupants)):
            listed[n] = region
            n += state.occupants[region] > 0
    if n < 2:
        return draw_two(len(state.occupants), rng)  # all share one subregion
    a, b = draw_two(n, rng)
    return random_occupant(listed[a], state, rng), random_occupant(listed[b], state, rng)


@kernel
def random_occupant(region: int, state: State, rng: Generator) -> int:
    to_pass, member = draw(state.occupants[region], rng), -1
    while to_pass >= 0:
        member += 1
        to_pass -= state.region[member] == region
    return member


@kernel
def update_ideal(f: Array, state: State) -> None:
    moved = False
    for i in range(len(f)):
        moved |= f[i] < state.ideal[i]
        state.ideal[i] = min(state.ideal[i], f[i])
    if moved:
        refresh_pbi(state)


@kernel
def refresh_pbi(state: State) -> None:
    for member in range(len(state.occupants)):
        shift(member, state)
        store_pbi(member, state)


@kernel
def shift(member: int, state: State) -> None:
    for i in range(len(state.ideal)):
        state.shifted[i] = state.F[member, i] - state.ideal[i]


@kernel
def store_pbi(member: int, state: State) -> None:
    along, across = along_and_across(state.shifted, state.units, state.region[member])
    state.pbi[member] = along + THETA * across


@kernel
def insert_child(state: State) -> None:
    child = len(state.occupants)
    shift(child, state)
    state.region[child] = nearest_direction(state.shifted, state.units, state.per_region)
    state.occupants[state.region[child]] += 1
    store_pbi(child, state)
    living.add_child(state.F, state.fronts)

    loser = choose_loser(state)
    state.occupants[state.region[loser]] -= 1
    living.replace_by_child(loser, state.F, state.fronts)
    copy_into(state.X[loser], state.X[child])
    state.region[loser], state.pbi[loser] = state.region[child], state.pbi[child]


@kernel
def choose_loser(state: State) -> int:
    """Take the last front's most crowded subregion, unless all its members are isolated."""
    sums, front, last = state.per_region, state.fronts.number, 0
    for region in range(len(sums)):
        sums[region] = 0.0
    for member in range(len(front)):
        sums[state.region[member]] += state.pbi[member]
        last = max(last, front[member])
    region = most_crowded(last, state)
    if state.occupants[region] == 1:
        region = most_crowded(0, state)

    loser = -1
    for member in range(len(front)):
        if state.region[member] == region and (
            loser < 0 or (front[member], state.pbi[member]) > (front[loser], state.pbi[loser])
        ):
            loser = member
    return loser


@kernel
def most_crowded(from_front: int, state: State) -> int:
    """Among subregions with a member this far back: most members, then the largest PBI sum."""
    best, most, largest = -1, 0, 0.0
    for member in range(len(state.region)):
        region = state.region[member]
        size, total = state.occupants[region], state.per_region[region]
        if state.fronts.number[member] >= from_front and (size, total) > (most, largest):
            best, most, largest = region, size, total
    return best
