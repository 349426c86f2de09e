"""The checks of mutation, crossover and mating, from the points that ``optimize`` evaluates."""

from dataclasses import replace
from functools import lru_cache, partial

import numpy as np

from nimmo_ref.conformance.checks import mating, mutation, scenarios
from nimmo_ref.conformance.checks import variation_faults as faults
from nimmo_ref.conformance.checks.crossover import (
    OUR_CHILDREN,
    ROUGH_CHILDREN,
    Offspring,
    crossover_tests,
    further_crossover_tests,
)
from nimmo_ref.conformance.checks.mating_faults import MATING_NUMBERS, OF_MATING, OF_SELF_MATING
from nimmo_ref.conformance.checks.model_comparison import ModelComparison
from nimmo_ref.conformance.checks.scenarios import Scenario
from nimmo_ref.conformance.checks.statistics import LEVEL, Test, corrected_p, judge, same_share
from nimmo_ref.conformance.checks.subject import Subject
from nimmo_ref.conformance.checks.variation_model import Variation, uniform_parents
from nimmo_ref.conformance.outcomes import Broken, Passed, Untestable
from nimmo_ref.conformance.replay.log import UNCHANGED

REFERENCE = Variation()
LATEST_TAKEOVER = 0.75  # of a run; later, too few children of identical parents are left


def _frozen_offspring(subject: Subject, scenario: Scenario = scenarios.FROZEN) -> Offspring:
    def compute() -> Offspring:
        run, mu = subject.sound_run(scenario), scenario.mu
        if run.log.missing_from(np.arange(mu)):
            raise run.fault(
                "a child survived although all members dominate it",
                expected="the first population",
                actual="another population",
            )
        return Offspring(run.scaled[:mu], run.scaled[mu:])

    return subject.once(("offspring", scenario), compute)


class Simulator:
    """Makes a model's children of the same population as the implementation's."""

    def __init__(self, subject: Subject, theirs: Offspring) -> None:
        self._subject, self._P = subject, theirs.P
        self._cached = lru_cache(maxsize=4)(self._simulate)

    def __call__(self, model: Variation, rough: bool = False) -> Offspring:
        return self._cached(model, ROUGH_CHILDREN if rough else OUR_CHILDREN)

    def _simulate(self, model: Variation, n: int) -> Offspring:
        rng = self._subject.generator("our children")
        return Offspring(self._P, model.children(self._P, n, rng))


def _simulator(subject: Subject, theirs: Offspring) -> Simulator:
    return subject.once(("simulator", theirs), lambda: Simulator(subject, theirs))


def _of_identical_parents(subject: Subject) -> list[mutation.Sample]:
    """Return the children of each population that became copies of one point."""
    samples = []
    for scenario in scenarios.COPIES:
        Z, mu = subject.sound_run(scenario).scaled, scenario.mu
        copies = np.flatnonzero((np.abs(Z - Z[0]) <= UNCHANGED).all(axis=1))
        if len(copies) >= mu and copies[mu - 1] <= LATEST_TAKEOVER * len(Z):
            children = Z[copies[mu - 1] + 1 :]
            samples.append(mutation.of_points(np.broadcast_to(Z[0], children.shape), children))
    return samples


def _of_different_parents(subject: Subject) -> list[mutation.Sample]:
    """Return the children of populations of two. Crossover blurs their mutations."""
    try:
        pairs = [_frozen_offspring(subject, scenario) for scenario in scenarios.FROZEN_PAIRS]
    except Broken:  # it needs a larger population, which is no fault of its mutation
        return []
    return [mutation.of_pair(pair.P, pair.children) for pair in pairs]


def _mutation(subject: Subject) -> ModelComparison | None:
    """Return the comparison for mutation, or None if a fault of crossover or mating hides it."""

    def compute() -> ModelComparison | None:
        samples = _of_identical_parents(subject)
        if len(samples) == len(scenarios.COPIES):
            return mutation.compare_mutation(subject, samples, [REFERENCE], "identical parents")
        # Either a child is seldom a copy of its parents, or crossover or mating is at fault.
        if not (samples := samples + _of_different_parents(subject)):
            return None
        models = [REFERENCE, faults.UNBOUNDED_SBX.applied_to(REFERENCE)]
        if any(mutation.on_bound(sample.theirs.children).any() for sample in samples):
            models.reverse()
        blurred = mutation.compare_mutation(subject, samples, models, "known parents")
        if blurred.is_legal:
            return None
        crossover = _crossover_after(subject, REFERENCE)
        is_mutations = crossover.is_legal or (not crossover.explanations and blurred.explanations)
        return blurred if is_mutations else None

    return subject.once("mutation", compute)


def check_mutation(subject: Subject) -> Passed:
    """The rate and the steps are those of polynomial mutation, in a legal form."""
    if comparison := _mutation(subject):
        return comparison.verdict(strict=subject.strict)
    raise Untestable(
        "mutation is tested on identical parents, but the population never became copies of its "
        "best member; see the checks of crossover and mating"
    )


def _compare_crossover(subject: Subject, base: Variation) -> ModelComparison:
    theirs = _frozen_offspring(subject)
    ours = _simulator(subject, theirs)

    def further_tests(model: Variation) -> list[Test]:
        # Only another size of population tells p_c = 1 - 1/mu from a member mating with itself.
        few = _frozen_offspring(subject, scenarios.FROZEN_FEW)
        is_observed = model.parents is observed
        our_few = _simulator(subject, few)(
            replace(model, parents=uniform_parents) if is_observed else model
        )
        return [
            *further_crossover_tests(theirs, ours(model)),
            same_share(faults.NOT_RECOMBINED, few.is_recombined, our_few.is_recombined),
            *(
                mating.mating_tests(theirs, ours(model))
                if model.parents not in (observed, uniform_parents)
                else []
            ),
        ]

    # Mutation's form may not show in its own check, and mating has a check of its own.
    observed = partial(mating.parents_like, theirs)
    models = [base, faults.UNBOUNDED_MUTATION.applied_to(base)]
    if theirs.is_recombined.any():
        like_theirs = [replace(model, parents=observed) for model in models]
        is_uniform = corrected_p(mating.first_parent_tests(theirs)) >= LEVEL
        models = [*models, *like_theirs] if is_uniform else [*like_theirs, *models]
    return ModelComparison(
        lambda model, rough: crossover_tests(theirs, ours(model, rough)),
        further_tests,
        f"{len(theirs.a):,} children of a fixed population",
        models,
        faults.UNBOUNDED_SBX,
        [*faults.OF_CROSSOVER, *OF_SELF_MATING],
        [faults.CROSSOVER_NUMBERS],
        subject.run(scenarios.FROZEN).call,
    )


def _crossover_after(subject: Subject, base: Variation) -> ModelComparison:
    return subject.once(("crossover", base), lambda: _compare_crossover(subject, base))


def _crossover(subject: Subject) -> ModelComparison:
    """Return the comparison for crossover, with the mutation that the implementation has."""
    known = _mutation(subject)
    base = (known and known.model) or REFERENCE
    return _crossover_after(subject, replace(base, room=REFERENCE.room))


def check_crossover(subject: Subject) -> Passed:
    """The rates, the spread and the sides are those of SBX, in a legal form."""
    return _crossover(subject).verdict(strict=subject.strict)


def fitted_operators(subject: Subject) -> Variation | None:
    """Return the implementation's crossover and mutation, right or wrong, with uniform mating."""
    model = _crossover(subject).model
    return model and replace(model, parents=uniform_parents)


def has_other_form(subject: Subject) -> bool:
    """Say whether crossover or mutation has a legal form that is not the reference's."""
    return any(part and part.is_other_form for part in (_crossover(subject), _mutation(subject)))


def check_mating(subject: Subject) -> Passed:
    """The parents are two different members, drawn uniformly and afresh for each child."""
    theirs, call = _frozen_offspring(subject), subject.run(scenarios.FROZEN).call
    ours = _simulator(subject, theirs)
    evidence = f"{len(theirs.a):,} children of a fixed population"
    if (model := fitted_operators(subject)) is None:
        judge(mating.first_parent_tests(theirs), evidence, reproduce=call)
        raise Untestable("the second parent cannot be inferred, since the crossover is unknown")
    return ModelComparison(
        lambda model, rough: mating.mating_tests(theirs, ours(model, rough)),
        lambda model: mating.further_mating_tests(theirs, ours(model)),
        evidence,
        [model],
        faults=[*OF_MATING, *OF_SELF_MATING],
        numbers=MATING_NUMBERS,
        reproduce=call,
    ).verdict(strict=False)
