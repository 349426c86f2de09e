"""The implementation under test, with the runs that it has made so far."""

import zlib
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar, cast

import numpy as np

import problems
from nimmo_ref.conformance.checks.scenarios import Point, Scenario
from nimmo_ref.conformance.outcomes import Broken, Mismatch
from nimmo_ref.conformance.replay.log import Log
from nimmo_ref.conformance.replay.selection import usable_widths
from nimmo_ref.conformance.transport.implementation import Implementation
from nimmo_ref.conformance.transport.protocol import as_call
from nimmo_ref.core.arrays import Array

LARGEST_SEED = 2**31 - 1  # it fits every language's int
LARGEST_VALUE = 1e100  # a variable beyond it counts as infinite

Value = TypeVar("Value")


@dataclass(frozen=True)
class Run:
    """One call of ``optimize``. ``call`` is its text, for a person to repeat it."""

    scenario: Scenario
    seed: int
    log: Log
    call: str

    @property
    def scaled(self) -> Array:
        """The evaluated points, scaled to the unit box."""
        return self.scenario.scaled(self.log.X)

    def fault(self, what: str, **details: Any) -> Mismatch:
        """Return a mismatch that says how to repeat this run."""
        return Mismatch(what, reproduce=self.call, **details)

    def check_budget(self) -> None:
        """Raise ``Mismatch`` unless exactly ``max_evals`` points were evaluated."""
        spent, budget, mu = len(self.log.X), self.scenario.max_evals, self.scenario.mu
        if spent != budget:
            expected = f"{budget} evaluations, which include the {mu} of the first population"
            raise self.fault("the budget is not kept", expected=expected, actual=str(spent))

    def check_bounds(self) -> None:
        """Raise ``Mismatch`` if an evaluated point lies outside the box."""
        X, xl, xu, slack = self.log.X, self.log.xl, self.log.xu, self.log.copy_tolerance
        if (outside := (xl - slack > X) | (xu + slack < X)).any():
            row, j = np.argwhere(outside)[0]
            is_child = row >= self.scenario.mu
            raise self.fault(
                f"variable {j + 1} of evaluation {row + 1}, "
                f"{'a child' if is_child else 'in the first population'}, is outside the bounds",
                expected=f"within [{xl[j]}, {xu[j]}]",
                actual=str(X[row, j]),
                guess="The result of crossover or of mutation may not be clipped to the bounds."
                if is_child
                else "The first population may not be drawn as xl + rand * (xu - xl).",
            )


@dataclass(eq=False)
class Subject:
    """What a check is given.

    Attributes
    ----------
    implementation
        The functions to check.
    seed
        Fixes all seeds and inputs that they are given.
    strict
        Whether only the reference's own form of the operators is accepted.
    count_evaluation
        Called at each evaluation.
    """

    implementation: Implementation
    seed: int
    strict: bool = False
    count_evaluation: Callable[[], None] = lambda: None
    _known: dict[Hashable, Any] = field(default_factory=dict, init=False)

    def once(self, key: Hashable, compute: Callable[[], Value]) -> Value:
        """Return a result that several checks share, and compute it only the first time."""
        if key not in self._known:
            self._known[key] = compute()
        return cast(Value, self._known[key])

    def with_other_inputs(self) -> "Subject":
        """Return the same implementation with fresh seeds and inputs."""
        return self.once("other inputs", lambda: replace(self, seed=self.seed + 2**32))

    def generator(self, purpose: str) -> np.random.Generator:
        """Return a stream of its own, so that a check is the same whichever others are run."""
        return np.random.Generator(np.random.PCG64([self.seed, zlib.crc32(purpose.encode())]))

    def seeds(self, purpose: str, n: int) -> list[int]:
        """Return scattered seeds, since neighbouring ones give related draws in some generators."""
        return [1 + int(u * (LARGEST_SEED - 1)) for u in self.generator(purpose).random(n)]

    def run(self, scenario: Scenario) -> Run:
        """Return the scenario's run, which is made once."""
        [seed] = self.seeds(f"{scenario.name} {len(scenario.xl)} {scenario.mu} {scenario.T}", 1)
        return self.once(scenario, lambda: self.run_with_seed(scenario, seed))

    def sound_run(self, scenario: Scenario) -> Run:
        """Return the scenario's run, if it kept to its budget and bounds."""
        run = self.run(scenario)
        run.check_budget()
        run.check_bounds()
        return run

    def run_with_seed(self, scenario: Scenario, seed: int) -> Run:
        """Call ``optimize``, and record every point that it evaluates."""
        xl, xu, n_obj, objectives = scenario.xl, scenario.xu, scenario.n_obj, scenario.objectives
        arguments = xl, xu, n_obj, scenario.mu, scenario.T, scenario.max_evals, seed
        call = f"{as_call('optimize', arguments)} on the problem '{scenario.name}'"
        widths = usable_widths(xu - xl)
        X: list[Point] = []
        scaled: list[Point] = []
        F: list[list[float]] = []

        def evaluate(x: Point) -> list[float]:
            if len(X) == 3 * scenario.max_evals:
                what = "the budget is not kept: the run was stopped at three times its evaluations"
                raise Broken(what, expected=f"{scenario.max_evals} evaluations")
            if not sum(map(abs, x)) < LARGEST_VALUE:
                raise Broken(f"evaluation {len(X) + 1} is NaN or infinite", actual=str(x))
            # The bounds are checked afterwards; until then a stray point must do no harm.
            inside = np.minimum(np.maximum(x, xl), xu)
            if isinstance(objectives, problems.Problem):
                f = objectives.evaluate_point(inside).tolist()
            else:
                z = ((inside - xl) / widths).tolist()
                f = objectives(z, scaled)
                scaled.append(z)
            X.append(x)
            F.append(f)
            self.count_evaluation()
            return cast(list[float], f)

        try:
            final = self.implementation.call("optimize", *arguments, evaluate=evaluate)
        except Broken as broken:
            broken.details["reproduce"] = call
            raise
        if not np.isfinite(final).all():
            raise Broken("optimize returned an infinite number", reproduce=call)
        logged = np.reshape(X, (-1, len(xl))), np.reshape(F, (-1, n_obj))
        return Run(scenario, seed, Log(*logged, final, xl, xu, scenario.T), call)
