"""The check that the parents are members of the current population, whatever their age."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from nimmo_ref.conformance.checks import scenarios
from nimmo_ref.conformance.checks.selection import replayed
from nimmo_ref.conformance.checks.statistics import (
    FITTING_LEVEL,
    Test,
    corrected_p,
    judge,
    same_mean_paired,
)
from nimmo_ref.conformance.checks.subject import Subject
from nimmo_ref.conformance.checks.variation import fitted_operators
from nimmo_ref.conformance.checks.variation_model import uniform_parents
from nimmo_ref.conformance.outcomes import Cause, Details, Passed, Untestable, confirmed
from nimmo_ref.conformance.replay.log import UNCHANGED
from nimmo_ref.conformance.replay.search import steps_of
from nimmo_ref.core.arrays import Array, Indices

RULE = "The paper draws both parents uniformly from the population as it is at that step."


class Draw(NamedTuple):
    """The members at each step, the oldest first, and two different places among them."""

    members: Indices
    a: Indices
    b: Indices

    def at(self, steps: Indices) -> tuple[Indices, Indices]:
        """Return the parents of each child, taken from the population of the given step."""
        return self.members[steps, self.a], self.members[steps, self.b]

    @property
    def steps(self) -> Indices:
        return np.arange(len(self.members))


def _with_newest(draw: Draw) -> tuple[Indices, Indices]:
    mu = draw.members.shape[1]
    return draw.members[:, -1], draw.members[draw.steps, draw.b % (mu - 1)]


def _from_all_points(draw: Draw) -> tuple[Indices, Indices]:
    mu = draw.members.shape[1]
    within = draw.steps * 0.618 % 1  # spreads each of the mu places over its share of the points
    a, b = (((place + within) / mu * (mu + draw.steps)).astype(int) for place in (draw.a, draw.b))
    return a, b


FAULTS: dict[str, Callable[[Draw], tuple[Indices, Indices]]] = {
    "draws the parents from the first population (a stale array)": lambda draw: draw.at(
        0 * draw.steps
    ),
    "draws the parents of mu children at once, as a generational algorithm does": lambda draw: (
        draw.at(draw.steps - draw.steps % draw.members.shape[1])
    ),
    "draws the parents from all points evaluated so far": _from_all_points,
    "always takes the newest member as the first parent": _with_newest,
}


def check_mating_over_time(subject: Subject) -> Passed:
    """At each step of a real run, pair the child with one that the model makes of the same P."""
    scenario = scenarios.MANY_VARIABLES
    run, mu, discarded = subject.run(scenario), scenario.mu, replayed(subject, scenario)
    if (model := fitted_operators(subject)) is None:
        raise Untestable("no children can be made for comparison, since the crossover is unknown")
    Z = run.scaled
    members = np.array([np.sort(points[:mu]) for points, _ in steps_of(run.log, discarded)])
    living = Z[members]

    def traits(children: Array) -> dict[str, Array]:
        shared = (np.abs(children[:, None] - living) <= UNCHANGED).sum(axis=2)
        youth = shared.argmax(axis=1) / (mu - 1)
        return {
            "the share of a child's values that one living member has": shared.max(axis=1)
            / Z.shape[1],
            "the parent's mean rank in youth (0 is the oldest, 1 the newest)": youth,
            "how often the newest member is the parent": 1.0 * (youth == 1),
        }

    theirs = traits(Z[mu:])

    def tests(parents: Callable[[Draw], tuple[Indices, Indices]], *, finely: bool) -> list[Test]:
        rng = subject.generator("paired children")
        draw = Draw(members, *uniform_parents(Z[:mu], len(members), rng))
        a, b = parents(draw)
        ours = traits(model.children_of(Z[a], Z[b], rng))
        parts = [slice(None)]
        if finely:  # early and late in the run, and early and late in a generation
            parts += [draw.steps < len(members) / 4, draw.steps % mu < mu / 4]  # type: ignore[list-item]
        return [same_mean_paired(k, theirs[k][part], ours[k][part]) for k in ours for part in parts]

    def investigate() -> Details:
        causes = [
            Cause(yours, RULE)
            for yours, parents in FAULTS.items()
            if corrected_p(tests(parents, finely=True)) >= FITTING_LEVEL
        ]
        return confirmed(causes, "children made in this way pass every test against yours") or {
            "rule": RULE,
            "guess": "The parents may depend on their age, or come from an outdated population.",
        }

    current = tests(lambda draw: draw.at(draw.steps), finely=False)
    return judge(current, f"{len(members):,} steps of a run", investigate, run.call)
