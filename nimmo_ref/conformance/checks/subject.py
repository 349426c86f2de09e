"""The implementation under test, with what has been learnt of it so far."""

import zlib
from dataclasses import dataclass, field

import numpy as np

import problems
from nimmo_ref.conformance.checks.mutation import UNCHANGED
from nimmo_ref.conformance.checks.scenarios import Scenario
from nimmo_ref.conformance.outcomes import Broken, Mismatch
from nimmo_ref.conformance.replay.search import Log, check_replay
from nimmo_ref.conformance.transport.implementation import Implementation
from nimmo_ref.conformance.transport.protocol import as_call
from nimmo_ref.core.arrays import Array

LARGEST_SEED = 2**31 - 1  # it fits every language's int


@dataclass(frozen=True)
class Run:
    scenario: Scenario
    log: Log
    call: str

    def fault(self, what: str, expected: str, actual: str, diagnosis: str = "") -> Mismatch:
        return Mismatch(
            what, expected=expected, actual=actual, diagnosis=diagnosis, reproduce=self.call
        )

    def check_budget(self) -> None:
        spent, budget, mu = len(self.log.X), self.scenario.max_evals, self.scenario.mu
        if spent != budget:
            diagnoses = {
                budget + mu: "the initial population is not counted in the budget",
                2 * budget - mu: "each step evaluates two points but counts one",
                budget - budget % mu: "the budget is rounded down to whole generations",
                budget + -budget % mu: "the budget is rounded up to whole generations",
                budget + 1: "the loop runs once too often",
                budget - 1: "the loop stops one step early",
            }
            expected = f"{budget} evaluations, the {mu} of the initial population among them"
            raise self.fault(
                "the budget is not kept", expected, str(spent), diagnoses.get(spent, "")
            )

    def check_bounds(self) -> None:
        X, xl, xu = self.log.X, self.scenario.xl, self.scenario.xu
        slack = UNCHANGED * np.maximum(xu - xl, np.abs(xl))
        outside = (xl - slack > X) | (xu + slack < X)
        if outside.any():
            row, j = np.argwhere(outside)[0]
            what = f"variable {j} of evaluation {row + 1} is outside the bounds"
            raise self.fault(what, f"within [{xl[j]}, {xu[j]}]", str(X[row, j]))


@dataclass(eq=False)
class Subject:
    implementation: Implementation
    seed: int
    evaluations: int = 0
    _runs: dict[Scenario, Run] = field(default_factory=dict)
    _replays: dict[Scenario, list[int]] = field(default_factory=dict)

    def generator(self, purpose: str) -> np.random.Generator:
        """Return a stream of its own, so that a check is the same whichever others are run."""
        return np.random.Generator(np.random.PCG64([self.seed, zlib.crc32(purpose.encode())]))

    def seeds(self, purpose: str, n: int) -> list[int]:
        """Scattered seeds, because neighbouring ones give related draws in simple generators."""
        return [1 + int(u * (LARGEST_SEED - 1)) for u in self.generator(purpose).random(n)]

    def run(self, scenario: Scenario) -> Run:
        """Return the scenario's run, which is made once."""
        if scenario not in self._runs:
            purpose = f"{scenario.name} {len(scenario.xl)} {scenario.mu} {scenario.T}"
            self._runs[scenario] = self.run_with_seed(scenario, self.seeds(purpose, 1)[0])
        return self._runs[scenario]

    def sound_run(self, scenario: Scenario) -> Run:
        """Return the scenario's run, if it kept to its budget and bounds."""
        run = self.run(scenario)
        run.check_budget()
        run.check_bounds()
        return run

    def replayed(self, scenario: Scenario) -> list[int]:
        """Return the place in the population that each step of the run discarded."""
        if scenario not in self._replays:
            run = self.sound_run(scenario)
            try:
                self._replays[scenario] = check_replay(run.log)
            except Mismatch as mismatch:
                mismatch.details["reproduce"] = run.call
                raise
        return self._replays[scenario]

    def run_with_seed(self, scenario: Scenario, seed: int) -> Run:
        s = scenario
        arguments = s.xl, s.xu, s.n_obj, s.mu, s.T, s.max_evals, seed
        call = f"{as_call('optimize', arguments)} on the problem '{s.name}'"
        X: list[Array] = []
        scaled: list[Array] = []
        F: list[Array] = []

        def evaluate(points: Array) -> Array:
            if len(X) + len(points) > 3 * s.max_evals:
                what = "the budget is not kept: the run was stopped at three times its evaluations"
                raise Broken(what, expected=f"{s.max_evals} evaluations", reproduce=call)
            for x in points:
                if not np.abs(x).max() < 1e100:
                    what = f"evaluation {len(X) + 1} is NaN or infinite"
                    raise Broken(what, actual=str(x.tolist()), reproduce=call)
                # The bounds are checked afterwards; until then a stray point must do no harm.
                inside = x.clip(s.xl, s.xu)
                z = s.scaled(inside)
                if isinstance(s.objectives, problems.Problem):
                    F.append(s.objectives.evaluate_point(inside))
                else:
                    F.append(np.array(s.objectives(z, scaled)))
                X.append(x)
                scaled.append(z)
            self.evaluations += len(points)
            return np.array(F[-len(points) :])

        try:
            final = self.implementation.call("optimize", *arguments, evaluate=evaluate)
        except Broken as broken:
            broken.details["reproduce"] = call
            raise
        if not np.isfinite(final).all():
            raise Broken("optimize returned an infinite number", reproduce=call)
        logged = np.reshape(X, (-1, len(s.xl))), np.reshape(F, (-1, s.n_obj))
        return Run(s, Log(*logged, final, s.xl, s.xu, s.T), call)
