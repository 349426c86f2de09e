"""The known ways to get selection wrong. To add one, add an entry to one of these lists."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from itertools import permutations
from typing import Any, NamedTuple

import numpy as np

from nimmo_ref.conformance.outcomes import Cause
from nimmo_ref.conformance.replay import borrowed
from nimmo_ref.conformance.replay.borrowed import dominance, only
from nimmo_ref.conformance.replay.selection import (
    PAPER,
    Rule,
    Step,
    differences,
    squared_distances,
    terms_of_others,
    usable_widths,
)
from nimmo_ref.core.arrays import Array, Indices


class Misreading(NamedTuple):
    """A cause, and the parts of the paper's ``Rule`` that it replaces."""

    cause: Cause
    changes: Mapping[str, Any]

    @property
    def rule(self) -> Rule:
        return replace(PAPER, **self.changes)

    def together_with(self, other: "Misreading") -> "Misreading":
        """Return the misreading of somebody who makes both mistakes."""
        yours, rule = f"{self.cause.yours}, and it {other.cause.yours}", self.cause.rule
        return Misreading(
            Cause(yours, f"{rule} {other.cause.rule}"), {**self.changes, **other.changes}
        )


class Family(NamedTuple):
    """Misreadings that differ in a number, which lies between two powers of ten."""

    member: Callable[[float], Misreading]
    lowest_power: int
    highest_power: int


def _replacing(part: str, rule: str, wrong: Mapping[str, Any]) -> list[Misreading]:
    return [Misreading(Cause(yours, rule), {part: value}) for yours, value in wrong.items()]


def _offsets(step: Step) -> Array:
    return np.asarray((step.X[:-1] - step.X[-1]) / step.widths)


def _divided_by(widths: Callable[[Step], Array]) -> Callable[[Step], Array]:
    return lambda step: squared_distances(step._replace(widths=usable_widths(widths(step))))


def _among_objectives(widths: Callable[[Array], Array]) -> Callable[[Step], Array]:
    return lambda step: _divided_by(lambda s: widths(s.F))(step._replace(X=step.F))


def _without_nearest(step: Step) -> Array:
    squares = squared_distances(step)
    squares[squares.argmin()] = 2 * squares.max()
    return squares


def _in_unit_box(step: Step) -> Array:
    return np.asarray((step.X - step.xl) / step.widths)


def _above_least(values: Array) -> Array:
    """Return values in the same order that are not negative, as distances must be."""
    return np.asarray(values - values.min())


def _without_row(step: Step, which: int) -> Array:
    squares = squared_distances(step)
    squares[which] = 2 * squares.max()
    return squares


NEIGHBOURS = (
    "The paper takes the T members nearest to the child, by Euclidean distance, with each "
    "variable divided by the width of its bounds."
)
SIZE = "In the paper, R has T neighbours and the child, which makes T + 1 members."

OF_NEIGHBOURHOOD = [
    *_replacing(
        "distances",
        NEIGHBOURS,
        {
            "measures unscaled distances, without dividing by the width of the bounds": _divided_by(
                lambda step: np.ones_like(step.widths)
            ),
            "scales the distances by the range of the population": _divided_by(
                lambda step: np.ptp(step.X[:-1], axis=0)
            ),
            "scales the distances by the range of the population and the child": _divided_by(
                lambda step: np.ptp(step.X, axis=0)
            ),
            "scales the distances by the standard deviation of the population": _divided_by(
                lambda step: step.X[:-1].std(axis=0)
            ),
            "divides the squared differences by the width, not by its square": _divided_by(
                lambda step: np.sqrt(step.widths)
            ),
            "divides the differences by the square of the width": _divided_by(
                lambda step: step.widths**2
            ),
            "divides the differences by the upper bound, not by the width": _divided_by(
                lambda step: np.abs(step.xl + step.widths)
            ),
            "scales the members to the box, but not the child": lambda step: np.square(
                _in_unit_box(step)[:-1] - step.X[-1]
            ).sum(axis=1),
            "scales the child to the box, but not the members": lambda step: np.square(
                step.X[:-1] - _in_unit_box(step)[-1]
            ).sum(axis=1),
            "sums the signed differences, member minus child, without squares": lambda step: (
                _above_least(_offsets(step).sum(axis=1))
            ),
            "sums the signed differences, child minus member, without squares": lambda step: (
                _above_least(-_offsets(step).sum(axis=1))
            ),
            "multiplies the differences by the width": _divided_by(lambda step: 1 / step.widths),
            "measures Manhattan distances": lambda step: np.abs(_offsets(step)).sum(axis=1) ** 2,
            "measures Chebyshev distances, by the largest difference": lambda step: np.square(
                _offsets(step)
            ).max(axis=1),
            "sums the differences before it squares them": lambda step: (
                _offsets(step).sum(axis=1) ** 2
            ),
            "leaves the first variable out of the distance": lambda step: np.square(
                _offsets(step)[:, 1:]
            ).sum(axis=1),
            "leaves the last variable out of the distance": lambda step: np.square(
                _offsets(step)[:, :-1]
            ).sum(axis=1),
            "measures the distance in the first variable alone": lambda step: (
                _offsets(step)[:, 0] ** 2
            ),
            "chooses the neighbours in objective space": _among_objectives(
                lambda F: np.ones(F.shape[1])
            ),
            "chooses the neighbours in objective space, scaled over the population and the child": (
                _among_objectives(lambda F: np.ptp(F, axis=0))
            ),
            "chooses the neighbours in objective space, scaled over the population": (
                _among_objectives(lambda F: np.ptp(F[:-1], axis=0))
            ),
            "chooses the T farthest members": lambda step: _above_least(-squared_distances(step)),
            "skips the nearest member, as if it were the child itself": _without_nearest,
            "takes the first T rows of the population, whatever their distances": lambda step: (
                np.arange(len(step.X) - 1.0)
            ),
            "never takes the first row of the population as a neighbour": lambda step: _without_row(
                step, 0
            ),
            "never takes the last row of the population as a neighbour": lambda step: _without_row(
                step, -1
            ),
        },
    ),
    *_replacing(
        "size",
        SIZE,
        {
            "takes T - 1 neighbours, as if the child were counted in T": lambda T, mu: T - 1,
            "takes T + 1 neighbours": lambda T, mu: T + 1,
            "takes the whole population as R, as IBEA does": lambda T, mu: mu,
            "takes not T neighbours, but a number that equals 0.1 mu here": lambda T, mu: mu // 10,
        },
    ),
]


def with_neighbours(count: int) -> Misreading:
    """Return the misreading that takes so many neighbours, whatever T is."""
    return Misreading(Cause(f"takes {count} neighbours here", SIZE), {"size": lambda T, mu: count})


def _seen(step: Step) -> Array:
    assert step.history is not None
    return step.history


SCALING = "The paper divides each objective by its maximum minus its minimum over R."
INDICATOR = "In the paper, I(y, x) is the largest of f_i(y) - f_i(x) over all objectives i."
FITNESS = (
    "In the paper, F(x) sums exp(-I(y, x) / (kappa I_max)) over the other members y of R, and "
    "I_max is the largest |I| of all pairs."
)
LARGE_START = 1e20  # stands for any number that a search for a minimum starts from

# These need no more than the objectives of R, so the function `fitness` can have them too.
OF_FITNESS = [
    *_replacing(
        "ranges",
        SCALING,
        {
            "does not scale the objectives, or uses one range for all": lambda span, F, step: (
                np.ones_like(span)
            ),
            "divides each objective by its maximum": lambda span, F, step: F.max(axis=0),
            "divides each objective by its largest absolute value": lambda span, F, step: np.abs(
                F
            ).max(axis=0),
            "divides each objective by its standard deviation": lambda span, F, step: F.std(axis=0),
            "divides each objective by its Euclidean norm": lambda span, F, step: np.linalg.norm(
                F, axis=0
            ),
            "starts the search for each maximum at 0, which is wrong for negative objectives": (
                lambda span, F, step: F.max(axis=0).clip(min=0) - F.min(axis=0)
            ),
            "starts the search for each minimum at 0": lambda span, F, step: (
                F.max(axis=0) - F.min(axis=0).clip(max=0)
            ),
            "starts the search for each minimum at a large number, not at infinity": (
                lambda span, F, step: F.max(axis=0) - F.min(axis=0).clip(max=LARGE_START)
            ),
            "scales the objectives over the non-dominated members of R": lambda span, F, step: (
                np.ptp(F[~dominance(F).any(axis=0)], axis=0)
            ),
            "takes an objective for constant if its maximum is relatively close to its minimum": (
                lambda span, F, step: np.where(span > 1e-5 * np.abs(F[0]), span, np.inf)
            ),
        },
    ),
    Misreading(
        Cause("scales neither the objectives nor the indicator", f"{SCALING} {FITNESS}"),
        {"ranges": lambda span, F, step: np.ones_like(span), "i_max": lambda indicator: 1.0},
    ),
    *_replacing(
        "indicator",
        INDICATOR,
        {
            "has the indicator's arguments swapped, or sums along the wrong axis": lambda S: (
                differences(-S).max(axis=0)
            ),
            "has the indicator clipped at 0": lambda S: differences(S).max(axis=0).clip(min=0),
            "takes the largest unsigned difference as the indicator": lambda S: np.abs(
                differences(S)
            ).max(axis=0),
            "takes the absolute value of the indicator": lambda S: np.abs(
                differences(S).max(axis=0)
            ),
            "takes the minimum over the objectives in the indicator": lambda S: differences(S).min(
                axis=0
            ),
            "takes the sum over the objectives in the indicator": lambda S: differences(S).sum(
                axis=0
            ),
            "leaves the first objective out of the indicator": lambda S: differences(S)[1:].max(
                axis=0, initial=-1
            ),
            "leaves the last objective out of the indicator": lambda S: differences(S)[:-1].max(
                axis=0, initial=-1
            ),
            "uses only the first two objectives in the indicator": lambda S: differences(S)[:2].max(
                axis=0
            ),
            "uses only the first three objectives in the indicator": lambda S: differences(S)[
                :3
            ].max(axis=0),
            "uses the hypervolume difference as the indicator": borrowed.hypervolume_difference,
        },
    ),
    *_replacing(
        "i_max",
        FITNESS,
        {
            "takes I_max for each x (per column), as PlatEMO's IBEA does": lambda I_: usable_widths(
                np.abs(I_).max(axis=0)
            ),
            "takes I_max for each y (per row)": lambda I_: usable_widths(
                np.abs(I_).max(axis=1, keepdims=True)
            ),
        },
    ),
    *_replacing(
        "total",
        FITNESS,
        {
            "has the sign of the exponent reversed": lambda E: terms_of_others(-E).sum(axis=0),
            "takes the largest term in place of the sum": lambda E: terms_of_others(E).max(axis=0),
            "sums the indicator without the exponential": lambda E: E.sum(axis=0),
            "leaves the child's term out of the other members' sums": lambda E: terms_of_others(E)[
                :-1
            ].sum(axis=0),
            "has the sign of the fitness reversed, so that the best member is discarded": (
                lambda E: -terms_of_others(E).sum(axis=0)
            ),
        },
    ),
]

# These change the values of `fitness`, but not which of them is the largest.
OF_VALUES_ALONE = _replacing(
    "total",
    FITNESS,
    {
        "includes the term of a member with itself in the sum": lambda E: (
            terms_of_others(E).sum(axis=0) + 1
        ),
        "takes the mean of the terms in place of their sum": lambda E: (
            terms_of_others(E).sum(axis=0) / (len(E) - 1)
        ),
    },
)

OF_SCALING_SET = _replacing(
    "ranges",
    SCALING,
    {
        "scales the objectives over the whole population and the child": lambda span, F, step: (
            np.ptp(step.F, axis=0)
        ),
        "scales the objectives over the whole population, without the child": (
            lambda span, F, step: np.ptp(step.F[:-1], axis=0)
        ),
        "scales the objectives over the neighbours, without the child": lambda span, F, step: (
            np.ptp(F[:-1], axis=0)
        ),
    },
)


def _but_largest(fitness: Array, *_: object) -> Array:
    return only(np.arange(len(fitness)) != fitness.argmax(), fitness)


def _but_extremes(fitness: Array, R: Indices, step: Step, _: Rule) -> Array:
    F = step.F[R]
    return only(~np.isin(np.arange(len(R)), F.argmin(axis=0)), fitness)


def _over_population(_: Array, R: Indices, step: Step, rule: Rule) -> Array:
    return rule.fitness(step.F, step)[R]


def _worst_without_child(_: Array, R: Indices, step: Step, rule: Rule) -> Array:
    return np.append(rule.fitness(step.F[R[:-1]], step), -np.inf)


def _unless_child_dominates_worst(fitness: Array, R: Indices, step: Step) -> bool:
    return not dominance(step.F[R])[-1, fitness.argmax()]


DISCARD = "The paper discards the member of R with the largest fitness, which may be the child."

_WORST_BY_DOMINANCE: dict[str, Callable[[Array], Any]] = {
    "that are dominated": lambda F: dominance(F).any(axis=0),
    "that most others dominate": lambda F: dominance(F).sum(axis=0),
    "in the worst front": borrowed.last_front,
}

OF_DECISION = [
    *_replacing(
        "decide",
        DISCARD,
        {
            f"discards the first of the members of R {which}, and uses the fitness only if none "
            "is dominated": borrowed.by_dominance(badness)
            for which, badness in _WORST_BY_DOMINANCE.items()
        },
    ),
    *_replacing(
        "decide",
        DISCARD,
        {
            "never discards the child": lambda fitness, R, *_: only(R[-1] != R, fitness),
            "replaces the worst neighbour by a fitness that leaves the child out": (
                _worst_without_child
            ),
            "never lets a child into the population that it returns": borrowed.child_goes_if(
                lambda *_: True
            ),
            "always replaces the nearest neighbour, as when all fitness values are equal": (
                lambda _, R, step, rule: np.append(-squared_distances(step)[R[:-1]], -np.inf)
            ),
            "discards the second worst member": _but_largest,
            "protects the best member in each objective": _but_extremes,
            "computes the fitness over the whole population, and then looks at R": _over_population,
            "discards only from the worst front of R, as SMS-EMOA does": (
                lambda fitness, R, step, _: only(borrowed.last_front(step.F[R]), fitness)
            ),
            "computes the fitness within the worst front of R, as SMS-EMOA does": (
                borrowed.in_last_front(lambda F, step, rule: rule.fitness(F, step))
            ),
            "discards a dominated member of R whenever there is one": (
                lambda fitness, R, step, _: only(dominance(step.F[R]).any(axis=0), fitness)
            ),
            "discards the member that most others dominate, as a variant of SMS-EMOA does": (
                lambda fitness, R, step, _: only(
                    (count := dominance(step.F[R]).sum(axis=0)) == count.max(), fitness
                )
            ),
            "discards by front and crowding distance, as NSGA-II does": borrowed.in_last_front(
                lambda F, *_: -borrowed.crowding(F)
            ),
            "discards the largest sum of the scaled objectives": lambda _, R, step, rule: (
                borrowed.unit_scaled(step.F[R]).sum(axis=1)
            ),
            "discards the child whenever a neighbour dominates it": borrowed.child_goes_if(
                lambda _, R, step: dominance(step.F[R])[:, -1].any()
            ),
            "discards the child whenever a member of the population dominates it": (
                borrowed.child_goes_if(
                    lambda _, R, step: (
                        (step.F[-1] >= step.F).all(axis=1) & (step.F[-1] > step.F).any(axis=1)
                    ).any()
                )
            ),
            "keeps the child only if it dominates the worst member": borrowed.child_goes_if(
                _unless_child_dominates_worst
            ),
            "discards a child that is a copy of a member, as pymoo does by default": (
                borrowed.child_goes_if(
                    lambda _, R, step: (step.X[:-1] == step.X[-1]).all(axis=1).any()
                )
            ),
            "lets the child compete with its nearest neighbour alone": borrowed.against_one_rival(
                lambda _, R, step: int(squared_distances(step)[R[:-1]].argmin())
            ),
        },
    ),
    *(
        Misreading(
            Cause("discards by front and hypervolume contribution, as SMS-EMOA does", DISCARD),
            {"decide": borrowed.smallest_contribution(reference)},
        )
        for reference in (1.1, 2.0, 11.0)
    ),
]

_WRONG_ROWS: dict[str, Callable[[Indices, int], int]] = {
    "replaces the nearest neighbour, unless the child is the worst": lambda R, k: int(
        R[k if k == len(R) - 1 else 0]
    ),
    "discards the child when the farthest neighbour is the worst": lambda R, k: int(
        R[-1 if k == len(R) - 2 else k]
    ),
    "counts the child as both the first and the last of R, an index that is off by one": (
        lambda R, k: int(R[(k + 1) % len(R)])
    ),
    "uses the place of the worst member within R as its row in the population": lambda R, k: int(
        R[-1] if k == len(R) - 1 else k
    ),
    "uses the place of the worst member within R as its row, even for the child": lambda R, k: k,
    "discards the next nearer member of R, an index that is off by one": lambda R, k: int(
        R[k if k == len(R) - 1 else max(k - 1, 0)]
    ),
    "discards the member before the worst in R, an index that is off by one": lambda R, k: int(
        R[k - 1]
    ),
    "discards the member after the worst in R, an index that is off by one": lambda R, k: int(
        R[min(k + 1, len(R) - 1)]
    ),
    "discards the row before that of the worst member, an index that is off by one": lambda R, k: (
        int(R[k] if k == len(R) - 1 else (R[k] - 1) % R[-1])
    ),
    "discards the row after that of the worst member, an index that is off by one": lambda R, k: (
        int(R[k] if k == len(R) - 1 else (R[k] + 1) % R[-1])
    ),
}
OF_INDICES = [
    Misreading(Cause(yours, DISCARD), {"row": row, "appends": appends})
    for yours, row in _WRONG_ROWS.items()
    for appends in (False, True)
]


UP_TO_DATE = "A child that survives brings its own variables and objectives into the population."

_SETS: dict[str, Callable[[Array, Step], Array]] = {
    "R": lambda F, step: F,
    "the population": lambda F, step: step.F,
    "the whole run": lambda F, step: _seen(step),
}


def _between(low: str, high: str) -> Callable[[Array, Array, Step], Array]:
    return lambda span, F, step: _SETS[high](F, step).max(axis=0) - _SETS[low](F, step).min(axis=0)


# These show only in a run, because they depend on earlier steps.
OF_RUNS = [
    *_replacing(
        "stored",
        UP_TO_DATE,
        {
            "keeps the old objectives when a child replaces a member (a stale array)": "old F",
            "measures distances to the positions of the first population (a stale array)": "old X",
        },
    ),
    Misreading(
        Cause("stores the objectives in single precision", "The checks need double precision."),
        {"stored": "single F"},
    ),
    *_replacing(
        "ranges",
        SCALING,
        {
            "scales the objectives over all points evaluated so far": lambda span, F, step: np.ptp(
                _seen(step), axis=0
            ),
            "scales the objectives over the first population (a stale range)": (
                lambda span, F, step: np.ptp(_seen(step)[: len(step.F) - 1], axis=0)
            ),
            **{
                f"scales from the ideal point of {low} to the maximum of {high}": _between(
                    low, high
                )
                for low, high in permutations(_SETS, 2)
            },
        },
    ),
    Misreading(
        Cause("takes the neighbours of a parent, as MOEA/D does", NEIGHBOURS),
        {"neighbourhoods": borrowed.around_parent},
    ),
]

OF_ONE_STEP = [*OF_NEIGHBOURHOOD, *OF_SCALING_SET, *OF_FITNESS, *OF_DECISION, *OF_INDICES]


def pairs() -> list[Misreading]:
    """Return each misreading of the neighbourhood, together with each of the fitness."""
    return [
        first.together_with(second)
        for first in OF_NEIGHBOURHOOD
        for second in (*OF_SCALING_SET, *OF_FITNESS)
    ]


def _with_kappa(kappa: float) -> Misreading:
    rule = "kappa is 0.05, unless it is an argument of the function, and it divides the indicator."
    return Misreading(Cause(f"uses kappa = {kappa:g}", rule), {"kappa": kappa})


def _guard(yours: str, ranges: Callable[[Array, float], Array]) -> Family:
    rule = f"{SCALING} Only a range of exactly 0 needs a special case."

    def member(guard: float) -> Misreading:
        cause = Cause(f"has a guard against division by zero: it {yours.format(guard)}", rule)
        return Misreading(cause, {"ranges": lambda span, F, step: ranges(span, guard)})

    return Family(member, -14, 0)


KAPPAS = Family(_with_kappa, -3, 2)
GUARDS = [
    _guard("divides by (max - min + {:g})", np.add),
    _guard("divides by at least {:g}", np.maximum),
    _guard(
        "takes a range below {:g} for a constant objective",
        lambda span, guard: np.where(span < guard, np.inf, span),
    ),
    _guard(
        "does not scale an objective whose range is below {:g}",
        lambda span, guard: np.where(span < guard, 1, span),
    ),
]
