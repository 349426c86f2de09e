"""The other legal forms of SBX and mutation, and the known ways to get them wrong."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator

from nimmo_ref.conformance.checks.scenarios import uneven_box
from nimmo_ref.conformance.checks.variation_model import Variation
from nimmo_ref.conformance.outcomes import Cause
from nimmo_ref.core.arrays import Array, Mask
from nimmo_ref.variation import ETA


class Change(NamedTuple):
    """A cause, and the settings of a ``Variation`` that it replaces."""

    cause: Cause
    settings: Mapping[str, Any]

    def applied_to(self, variation: Variation) -> Variation:
        return replace(variation, **self.settings)


class Number(NamedTuple):
    """A setting to estimate between two limits, so that the quantity of the named test is right."""

    change: Callable[[float], Change]
    low: float
    high: float
    test: str


def changes(rule: str, wrong: Mapping[str, Mapping[str, Any]]) -> list[Change]:
    """Return a change for each way to break one rule."""
    return [Change(Cause(yours, rule), settings) for yours, settings in wrong.items()]


def _number(yours: str, rule: str, setting: str, low: float, high: float, test: str) -> Number:
    def change(value: float) -> Change:
        return Change(Cause(yours.format(value), rule), {setting: value})

    return Number(change, low, high, test)


STRICT = "The paper allows this form, but --strict requires the bounded one of the reference."
UNBOUNDED_SBX = Change(
    Cause("uses the unbounded form of SBX and then clips, as PlatEMO does", STRICT),
    {"room": lambda own, other: np.inf},
)
UNBOUNDED_MUTATION = Change(
    Cause("uses the unbounded form of polynomial mutation and then clips", STRICT),
    {"mutation_room": lambda own, other: 1.0},
)


def _one_per_child(X: Array, rng: Generator) -> Array:
    return np.broadcast_to(rng.random((len(X), 1)), X.shape)


def _all_but(X: Array, column: int) -> Mask:
    return np.broadcast_to(np.arange(X.shape[1]) != column % X.shape[1], X.shape)


def _repairs(setting: str, unbounded: Change) -> list[Change]:
    def outside(values: Array) -> Mask:
        return (values < 0) | (values > 1)

    repairs: dict[str, Callable[[Array, Array, Generator], Array]] = {
        "reflects it at the bound": lambda new, old, rng: 1 - np.abs(1 - np.abs(new)),
        "wraps it around to the other bound": lambda new, old, rng: new % 1,
        "draws it anew in the whole box": lambda new, old, rng: np.where(
            outside(new), rng.random(new.shape), new
        ),
        "keeps the old value": lambda new, old, rng: np.where(outside(new), old, new),
        "puts it halfway between the old value and the bound": lambda new, old, rng: np.where(
            outside(new), (old + new.clip(0, 1)) / 2, new
        ),
    }
    return changes(
        "Either the operator is bounded, or a value outside the box is clipped to the bound.",
        {
            f"lets a value leave the box and then {yours}": {**unbounded.settings, setting: repair}
            for yours, repair in repairs.items()
        },
    )


Formulas = Mapping[str, Callable[[Array], Array]]


def _wrong_branches(setting: str, middle: float, lower: Formulas, upper: Formulas) -> list[Change]:
    """Return each way to get one or both branches of a formula wrong.

    The first formula of each branch is the right one. The branches meet at ``middle``.
    """
    (right_lower, *_), (right_upper, *_) = lower, upper
    rule = f"The base of the power is {right_lower} for r <= 0.5, and else {right_upper}."

    def base(below: str, above: str) -> Callable[[Array], Array]:
        return lambda r: np.where(r <= middle, lower[below](r), upper[above](r))

    return changes(
        rule,
        {
            f"takes {below} for r <= 0.5, and else {above}, as the base of the power": {
                setting: base(below, above)
            }
            for below in lower
            for above in upper
            if (below, above) != (right_lower, right_upper)
        },
    )


NOT_RECOMBINED = "the share of children that are not recombined"
NEW_VALUES = "the share of new values in a recombined child"
SPREAD = "the mean spread of SBX, |log beta|"

VARIABLES = (
    "SBX recombines each variable with probability 0.5, and copies the rest from one parent."
)
SIDES = "A fair coin for each variable decides which of SBX's two values the child gets."
DRAWS = "Each variable has a uniform random number of its own for its spread."
SBX = "The paper's crossover is SBX."

CROSSOVER_NUMBERS = [
    _number(
        "crosses a pair with a probability of about {:g}",
        "The paper has p_c = 1.",
        "p_c",
        0.01,
        1,
        NOT_RECOMBINED,
    ),
    _number(
        "recombines each variable with a probability of about {:g}",
        VARIABLES,
        "p_variable",
        0.1,
        1,
        NEW_VALUES,
    ),
    _number(
        "uses a distribution index eta_c of about {:g}",
        "The paper has eta_c = 20.",
        "eta_c",
        0.01,
        1000,
        SPREAD,
    ),
]

_BESIDE_OWN_PARENT = {"is_upper": lambda A, B, rng: A > B}
_EVERY_VARIABLE = {"p_variable": 1.0}


def _from_either(A: Array, B: Array, rng: Generator) -> Array:
    return np.where(rng.random(A.shape) < 0.5, A, B)


def _twice_the_spread(A: Array, B: Array, rng: Generator) -> Array:
    unclipped = Variation(p_variable=1, crossover_repair=lambda new, old, rng: new)
    return np.asarray(2 * UNBOUNDED_SBX.applied_to(unclipped).crossed(A, B, rng) - (A + B) / 2)


_WRONG_SIDES = {
    "keeps each new value beside the same parent, without a fair coin": _BESIDE_OWN_PARENT,
    "puts each new value beside the other parent": {"is_upper": lambda A, B, rng: A < B},
    "always keeps the lower of SBX's two values": {"is_upper": lambda A, B, rng: np.inf < A},
    "always keeps the upper of SBX's two values": {"is_upper": lambda A, B, rng: np.inf > A},
    "tosses one coin for the whole child, between all lower and all upper values": {
        "is_upper": lambda A, B, rng: _one_per_child(A, rng) < 0.5
    },
    "tosses one coin for the whole child, between the sides of the two parents": {
        "is_upper": lambda A, B, rng: (A > B) ^ (_one_per_child(A, rng) < 0.5)
    },
}
_OTHER_CROSSOVERS: dict[str, Callable[[Array, Array, Generator], Array]] = {
    "takes the mean of the two parents, or of SBX's two children": lambda A, B, rng: (A + B) / 2,
    "draws a value uniformly between the parents": lambda A, B, rng: (
        A + rng.random(A.shape) * (B - A)
    ),
    "uses arithmetic crossover, with one weight for the whole child": lambda A, B, rng: (
        A + _one_per_child(A, rng) * (B - A)
    ),
    "uses blend crossover (BLX-0.5)": lambda A, B, rng: (
        A + (2 * rng.random(A.shape) - 0.5) * (B - A)
    ),
}

OF_CROSSOVER = [
    *changes(SIDES, _WRONG_SIDES),
    *changes(
        f"{VARIABLES} {SIDES}",
        {
            f"recombines every variable, and {yours}": {**settings, **_EVERY_VARIABLE}
            for yours, settings in list(_WRONG_SIDES.items())
            if "other parent" not in yours and "two parents" not in yours
        },
    ),
    *changes(
        VARIABLES,
        {
            "recombines every variable": _EVERY_VARIABLE,
            "skips each variable in which the child's parent is the larger, as Platypus does": {
                "may_cross": lambda A, B, rng: A < B
            },
            "skips each variable in which the child's parent is the smaller, as Platypus does": {
                "may_cross": lambda A, B, rng: A > B
            },
            "skips each variable in which the first parent is the larger, as Platypus does": {
                "may_cross": lambda A, B, rng: (A < B) ^ (_one_per_child(A, rng) < 0.5)
            },
            "never recombines the first variable": {"may_cross": lambda A, B, rng: _all_but(A, 0)},
            "never recombines the last variable": {"may_cross": lambda A, B, rng: _all_but(A, -1)},
            "decides once for all variables whether to recombine them": {
                "p_c": 0.5,
                **_EVERY_VARIABLE,
            },
            "copies each variable that it does not recombine from a random parent": {
                "inherited": _from_either
            },
            "sets each variable that it does not recombine to the mean of the parents": {
                "inherited": lambda A, B, rng: (A + B) / 2
            },
        },
    ),
    *changes(
        DRAWS,
        {
            "draws one random number for the spread of all variables": {
                "crossover_draws": _one_per_child
            },
            "has only spreads below 1, as if it reused the number of the 0.5 test": {
                "crossover_draws": lambda A, rng: rng.random(A.shape) / 2
            },
            "has only spreads above 1, as if it reused the number of the 0.5 test": {
                "crossover_draws": lambda A, rng: 1 - rng.random(A.shape) / 2
            },
        },
    ),
    *changes(
        "Bounded SBX limits each of its two values by the bound on that value's own side.",
        {
            "uses one spread for both children, limited by the nearer bound": {"room": np.minimum},
            "limits each child's spread by the bound on the other side": {
                "room": lambda own, other: other
            },
        },
    ),
    *_wrong_branches(
        "spread_base",
        1,
        {"2r": lambda twice: twice, "r": lambda twice: twice / 2},
        {
            "1 / (2 - 2r)": lambda twice: 1 / (2 - twice),
            "1 / (2 - r)": lambda twice: 1 / (2 - twice / 2),
            "1 / (1 - r)": lambda twice: 1 / (1 - twice / 2),
            "2r": lambda twice: twice,
        },
    ),
    *_repairs("crossover_repair", UNBOUNDED_SBX),
    *changes(
        SBX,
        {
            "raises to the exponent eta_c + 1, not to its reciprocal": {"eta_c": 1 / (ETA + 1) - 1},
            "has twice the spread of SBX, as if (a - b) were not halved": {
                "blend": _twice_the_spread
            },
            "does not cross the parents at all": {"p_c": 0.0},
            "uses uniform crossover, which only exchanges values": {
                "p_c": 0.0,
                "inherited": _from_either,
            },
        },
    ),
    *(
        Change(Cause(yours, SBX), {"blend": blend, "p_variable": p_variable})
        for yours, blend in _OTHER_CROSSOVERS.items()
        for p_variable in (0.5, 1.0)
    ),
]

MUTATION_RATE = "the share of variables that mutate"
STEP_LENGTH = "the mean length of a mutation step, as a share of the box"

RATE = (
    "Each variable of each child mutates with probability p_m = 1/D, independently of the others."
)
STEP = "A step has a random number of its own, and is multiplied by the width of the bounds."
POLYNOMIAL = "The paper's mutation is polynomial mutation."
ORDER = "The paper mutates the child, once, after the crossover."

_ETA_M = _number(
    "uses a distribution index eta_m of about {:g}",
    "The paper has eta_m = 20.",
    "eta_m",
    0.01,
    1000,
    STEP_LENGTH,
)
_SIGMA = Number(
    lambda sigma: Change(
        Cause(
            f"uses Gaussian mutation, with a deviation of about {sigma:g} of the box", POLYNOMIAL
        ),
        {"step": lambda steps, X, rng: sigma * rng.standard_normal(X.shape)},
    ),
    0.001,
    1,
    STEP_LENGTH,
)
_RADIUS = Number(
    lambda radius: Change(
        Cause(f"draws a step uniformly, up to about {radius:g} of the box", POLYNOMIAL),
        {"step": lambda steps, X, rng: radius * (2 * rng.random(X.shape) - 1)},
    ),
    0.001,
    1,
    STEP_LENGTH,
)

# Each list is estimated together. The lists are alternatives.
MUTATION_NUMBERS = [
    [_number("mutates at a rate of about {:g}/D", RATE, "rate", 0.01, 12, MUTATION_RATE), _ETA_M],
    [
        _number(
            "mutates at a rate of about {:g}, whatever D is",
            RATE,
            "fixed_rate",
            0.001,
            1,
            MUTATION_RATE,
        ),
        _ETA_M,
    ],
    [
        _number(
            "mutates only a share of about {:g} of the children (pymoo's default is 0.9)",
            RATE,
            "p_child",
            0.01,
            1,
            MUTATION_RATE,
        ),
        _ETA_M,
    ],
    [_SIGMA],
    [_RADIUS],
]


def _exactly_one(draws: Array, chance: float) -> Mask:
    return np.asarray(draws == draws.min(axis=1, keepdims=True))


def _one_besides(draws: Array, chance: float) -> Mask:
    # The far digits of the first number are independent of the comparison with the chance.
    forced = (draws[:, :1] * 1e9).astype(int) % draws.shape[1]
    return np.asarray((draws < chance) | (np.arange(draws.shape[1]) == forced))


def _widths(X: Array) -> Array:
    xl, xu = uneven_box(X.shape[1])
    return xu - xl


OF_MUTATION = [
    *changes(
        RATE,
        {
            "does not mutate at all (a rate of 0)": {"rate": 0.0},
            "mutates every variable (a rate of 1)": {"fixed_rate": 1.0},
            "always mutates exactly one variable": {"mutating": _exactly_one},
            "mutates one random variable whenever no other mutates": {
                "mutating": lambda draws, chance: (draws < chance) | _exactly_one(draws, chance)
            },
            "always mutates one random variable, besides those drawn": {"mutating": _one_besides},
            "mutates at most one variable": {
                "mutating": lambda draws, chance: (draws < chance) & _exactly_one(draws, chance)
            },
            "stops after the first variable that mutates": {
                "mutating": lambda draws, chance: (
                    (draws < chance) & ((draws < chance).cumsum(axis=1) == 1)
                )
            },
            "decides once for all variables whether they mutate": {
                "mutating": lambda draws, chance: np.broadcast_to(
                    draws[:, :1] < chance, draws.shape
                )
            },
            "applies the rate 1/D twice: to the child, and to each variable": {
                "mutating": lambda draws, chance: (
                    (draws < chance) & (draws[:, :1] * 1e9 % 1 < chance)
                )
            },
            "mutates with probability 1 - 1/D, as when the comparison is reversed": {
                "mutating": lambda draws, chance: draws > chance
            },
            "never mutates the first variable": {
                "mutating": lambda draws, chance: (draws < chance) & _all_but(draws, 0)
            },
            "never mutates the last variable": {
                "mutating": lambda draws, chance: (draws < chance) & _all_but(draws, -1)
            },
        },
    ),
    *changes(
        STEP,
        {
            "draws one random number for the steps of all variables": {
                "mutation_draws": _one_per_child
            },
            "reuses the number that was compared with 1/D for the step": {
                "mutation_draws": lambda X, rng: rng.random(X.shape) / X.shape[1]
            },
            "raises to the exponent eta_m + 1, not to its reciprocal": {"eta_m": 1 / (ETA + 1) - 1},
            "mutates only downwards": {"mutation_draws": lambda X, rng: rng.random(X.shape) / 2},
            "mutates only upwards": {"mutation_draws": lambda X, rng: 1 - rng.random(X.shape) / 2},
            "does not multiply the step by the width of the bounds": {
                "step": lambda steps, X, rng: steps / _widths(X)
            },
            "multiplies the step by the value, not by the width": {
                "step": lambda steps, X, rng: steps * (X + uneven_box(X.shape[1])[0] / _widths(X))
            },
            "multiplies the step by the distance to the bound, not by the width": {
                "step": lambda steps, X, rng: steps * np.where(steps > 0, 1 - X, X)
            },
        },
    ),
    *changes(
        "Bounded mutation limits a step by the bound towards which it goes.",
        {
            "limits every step by the nearer bound": {"mutation_room": np.minimum},
            "limits a step by the bound behind it": {"mutation_room": lambda own, other: other},
        },
    ),
    *_wrong_branches(
        "step_base",
        0.5,
        {"2r": lambda r: 2 * r, "r": lambda r: r},
        {
            "2 - 2r": lambda r: 2 - 2 * r,
            "2 - r": lambda r: 2 - r,
            "1 - r": lambda r: 1 - r,
            "2r": lambda r: 2 * r,
        },
    ),
    *_repairs("mutation_repair", UNBOUNDED_MUTATION),
    Change(
        Cause("draws a mutated variable anew, uniformly in the box", POLYNOMIAL),
        {"step": lambda steps, X, rng: rng.random(X.shape) - X},
    ),
    *changes(
        ORDER,
        {
            "mutates the child twice": {"mutates": "child twice"},
            "mutates both parents before the crossover, and not the child": {
                "mutates": "both parents"
            },
        },
    ),
    *(
        Change(
            Cause("mutates a parent before the crossover, and not the child", ORDER),
            {"mutates": which},
        )
        for which in ("a", "b", "one parent")
    ),
]
