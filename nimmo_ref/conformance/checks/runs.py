"""The checks of ``optimize``, which see only the points that it evaluates and returns."""

from functools import lru_cache

import numpy as np
from scipy import stats

import metrics
from nimmo_ref import algorithm1
from nimmo_ref.conformance.checks import scenarios
from nimmo_ref.conformance.checks.crossover import (
    Brood,
    crossover_tests,
    infer_parents,
    mating_tests,
)
from nimmo_ref.conformance.checks.mutation import UNCHANGED, mutation_tests
from nimmo_ref.conformance.checks.scenarios import Scenario
from nimmo_ref.conformance.checks.statistics import Test, binomial, judge, same_mean_paired, uniform
from nimmo_ref.conformance.checks.subject import Subject
from nimmo_ref.conformance.outcomes import Broken, Passed, Undecided
from nimmo_ref.conformance.replay.selection import fitness
from nimmo_ref.core.arrays import Array
from nimmo_ref.core.scoring import reference_of, score
from nimmo_ref.fitness import KAPPA
from nimmo_ref.study.results import load

REFERENCE_CHILDREN = 8000
QUALITY_PROBLEMS = ("Omni-test", "SYM-PART1", "MMF4", "15-Polygon")
QUALITY_RUNS = 11


def check_size(subject: Subject) -> Passed:
    subject.run(scenarios.SHORT)  # a result of any other shape is refused on arrival
    return Passed("it returns mu points")


def check_budget(subject: Subject) -> Passed:
    for scenario in (scenarios.SHORT, scenarios.UNEQUAL_BOX, scenarios.NO_CHILD):
        subject.run(scenario).check_budget()
    return Passed("exactly max_evals evaluations, the initial population included")


def check_bounds(subject: Subject) -> Passed:
    for scenario in (scenarios.SHORT, scenarios.UNEQUAL_BOX, scenarios.MANY_VARIABLES):
        subject.run(scenario).check_bounds()
    return Passed("every evaluated point is inside the box")


def check_repeatability(subject: Subject) -> Passed:
    """On a constant problem every step is a tie, which shows a second source of randomness."""
    usual = subject.seeds("repeat", 1)[0] // 2
    for scenario, seed in (scenarios.SHORT, usual), (scenarios.FLAT, usual), (scenarios.SHORT, 0):
        try:
            first, other, again = (
                subject.run_with_seed(scenario, s) for s in (seed, seed + 1000, seed)
            )
        except Broken as broken:
            if scenario is scenarios.FLAT and not broken.details["diagnosis"]:
                broken.details["diagnosis"] = (
                    "an objective that is constant over R should scale to 0"
                )
            raise
        if np.array_equal(first.log.X, other.log.X):
            raise first.fault(
                "the seed is ignored", f"another run for seed {seed + 1000}", "the same run"
            )
        if not (
            np.array_equal(first.log.X, again.log.X)
            and np.array_equal(first.log.final, again.log.final)
        ):
            cause = (
                "0 is taken for no seed"
                if seed == 0
                else "there is a second source of randomness, or state kept between calls"
            )
            raise first.fault(
                "the run is not repeatable", f"the same run for seed {seed}", "another run", cause
            )
    return Passed("the seed fixes the run, and 0 is a seed")


def check_selection(scenario: Scenario, subject: Subject) -> Passed:
    steps = len(subject.replayed(scenario))
    sizes = f"D = {len(scenario.xl)}, M = {scenario.n_obj}, mu = {scenario.mu}, T = {scenario.T}"
    return Passed(f"all {steps:,} steps replay exactly ({sizes})")


def check_initial_population(subject: Subject) -> Passed:
    runs = map(subject.run, (scenarios.UNEQUAL_BOX, scenarios.MANY_VARIABLES, scenarios.FROZEN))
    starts = [run.scenario.scaled(run.log.X[: run.scenario.mu]) for run in runs]
    values = np.concatenate([start.ravel() for start in starts])
    pairs = np.vstack(
        [start[:, j : j + 2] for start in starts for j in range(0, start.shape[1] - 1, 2)]
    )
    diagnosis = "the initial population is not uniform in the whole box"
    tests = [
        uniform("the distribution of the initial values", values, diagnosis),
        binomial(
            "the share of initial values in the outer fifth of the box",
            np.abs(values - 0.5) > 0.4,
            0.2,
            diagnosis,
        ),
        binomial(
            "how often two variables of an initial point lie in the same half",
            (pairs[:, 0] < 0.5) == (pairs[:, 1] < 0.5),
            0.5,
            "each variable needs a random number of its own",
        ),
    ]
    return judge(tests, f"{len(values):,} values")


def check_mutation(subject: Subject) -> Passed:
    tests: list[Test] = []
    n_children = 0
    for scenario in scenarios.COPIES:
        run = subject.sound_run(scenario)
        Z = scenario.scaled(run.log.X)
        as_first = np.abs(Z - Z[0]) <= UNCHANGED
        copies = np.flatnonzero(as_first.all(axis=1))
        if len(copies) < scenario.mu or copies[scenario.mu - 1] > 0.75 * len(Z):
            if tests:
                judge(tests, f"{n_children:,} children of identical parents")
            if _broods(subject)[0].new.mean() > 0.9:
                raise Undecided("children inherit almost no value unchanged; see crossover")
            if not as_first[1:].any():
                raise Undecided("the best member is never a parent; see mating")
            raise run.fault(
                "a child is almost never a copy of its parent",
                "about a third of the children have no mutation",
                f"{len(copies) - 1} copies in {len(Z)} evaluations",
                "the mutation rate is far above 1/D, or at least one variable always mutates",
            )
        children = Z[copies[scenario.mu - 1] + 1 :]
        tests += mutation_tests(np.broadcast_to(Z[0], children.shape), children)
        n_children += len(children)
    return judge(tests, f"{n_children:,} children of identical parents")


def _literal_child(P: list[algorithm1.Individual], rng: np.random.Generator) -> list[float]:
    n_var = len(P[0].x)
    return list(algorithm1.make_child(P, [0.0] * n_var, [1.0] * n_var, rng.random))


def _individuals(Z: Array) -> list[algorithm1.Individual]:
    return [algorithm1.Individual(z, ()) for z in Z.tolist()]


@lru_cache(maxsize=1)
def _broods(subject: Subject) -> tuple[Brood, Brood]:
    """Return the implementation's children of a frozen population, and Algorithm 1's."""
    run, mu = subject.sound_run(scenarios.FROZEN), scenarios.FROZEN.mu
    if run.log.differing(np.arange(mu)):
        expected = "the initial population, since each member dominates every child"
        raise run.fault(
            "a child that all members dominate survived", expected, "another population"
        )
    Z, rng = run.scenario.scaled(run.log.X), subject.generator("reference children")
    P = _individuals(Z[:mu])
    ours = np.array([_literal_child(P, rng) for _ in range(REFERENCE_CHILDREN)])
    return infer_parents(Z[:mu], Z[mu:]), infer_parents(Z[:mu], ours)


def check_crossover(subject: Subject) -> Passed:
    theirs, ours = _broods(subject)
    evidence = f"{len(theirs.a):,} children of a fixed population"
    return judge(crossover_tests(theirs, ours), evidence, subject.run(scenarios.FROZEN).call)


def check_mating(subject: Subject) -> Passed:
    (theirs, ours), run = _broods(subject), subject.run(scenarios.FROZEN)
    tests = mating_tests(theirs, ours, fitness(run.log.F[: len(ours.P)], KAPPA))
    return judge(tests, f"{len(theirs.a):,} children of a fixed population", run.call)


def check_mating_over_time(subject: Subject) -> Passed:
    """At each step of a real run, pair the child with one that Algorithm 1 makes of the same P."""
    scenario, rng = scenarios.MANY_VARIABLES, subject.generator("paired children")
    run, mu = subject.run(scenario), scenario.mu
    Z, members = scenario.scaled(run.log.X), np.arange(mu + 1)
    everyone = _individuals(Z)
    traits = []
    for child, discarded in enumerate(subject.replayed(scenario), start=mu):
        by_age = np.sort(members[:mu])
        pair = np.array([Z[child], _literal_child([everyone[k] for k in by_age], rng)])
        shared = (np.abs(pair[:, None] - Z[by_age]) <= UNCHANGED).sum(axis=2)
        youth = shared.argmax(axis=1) / (mu - 1)
        traits.append([shared.max(axis=1) / Z.shape[1], youth, youth == 1])
        members[discarded] = child
    questions = [
        (
            "the share of a child's values that a living member has",
            "the parents are not of the current population",
        ),
        ("the parent's mean rank in youth", "mating depends on a member's age"),
        ("how often the newest member is the parent", "mating depends on a member's age"),
    ]
    samples = np.array(traits, dtype=float).transpose(1, 2, 0)
    tests = [
        same_mean_paired(what, s[0], s[1], why)
        for (what, why), s in zip(questions, samples, strict=True)
    ]
    return judge(tests, f"{len(traits):,} steps of a run", run.call)


def check_quality(subject: Subject) -> Passed:
    stored, tests = load().scores("nimmo"), []
    for name in QUALITY_PROBLEMS:
        reference, rows = reference_of(name), []
        assert reference.problem is not None
        for seed in subject.seeds(f"quality {name}", QUALITY_RUNS):
            X = subject.run_with_seed(scenarios.of_paper(name), seed).log.final
            F = reference.problem.evaluate(X.clip(reference.problem.xl, reference.problem.xu))
            kept = metrics.is_nondominated(F)
            rows.append(score(X[kept], F[kept], reference, subsets=False))
        for metric in ("IGD", "IGDX"):
            theirs = [row[metric.lower()] for row in rows]
            ours = stored.sample(metric, name, "NIMMO")
            p = float(stats.mannwhitneyu(theirs, ours, method="exact").pvalue)
            tests.append(
                Test(f"the mean {metric} on {name}", float(ours.mean()), float(np.mean(theirs)), p)
            )
    return judge(tests, f"{QUALITY_RUNS} runs on each of {len(QUALITY_PROBLEMS)} problems")
