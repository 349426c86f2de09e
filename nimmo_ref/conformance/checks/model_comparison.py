"""Comparing children with those of the legal operators, and then with those of known faults."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, reduce

from nimmo_ref.conformance.checks.statistics import (
    FITTING_LEVEL,
    LEVEL,
    RECURRING_LEVEL,
    Test,
    corrected_p,
    judge,
)
from nimmo_ref.conformance.checks.variation_faults import Change, Number
from nimmo_ref.conformance.checks.variation_model import Variation
from nimmo_ref.conformance.outcomes import Cause, Details, Passed, confirmed

ESTIMATE_TOLERANCE = 0.004  # relative; about the standard error of the best estimates
ROUGH_ERROR = 1.2  # an estimate from a rough sample is within this factor of the final one


@dataclass(frozen=True)
class Explanation:
    """A cause, and the model with that cause that the children fit."""

    cause: Cause
    model: Variation


@dataclass(frozen=True, eq=False)
class ModelComparison:
    """One statistical check of the variation.

    Attributes
    ----------
    tests
        Compares the implementation's children with those of a model. If its second argument is
        true, it makes only a rough sample of those, which is enough to reject most faults.
    further_tests
        What a cause must pass besides. These tell similar causes apart.
    evidence
        The sample, such as "3,000 calls".
    models
        The legal models in the reference's form. A fault is tried on the first of them.
    other_form
        Turns each of them into the other legal form, if there is one.
    faults, numbers
        The known faults, and the lists of settings to estimate.
    reproduce
        The call that made the children.
    """

    tests: Callable[[Variation, bool], list[Test]]
    further_tests: Callable[[Variation], list[Test]]
    evidence: str
    models: Sequence[Variation]
    other_form: Change | None = None
    faults: Sequence[Change] = ()
    numbers: Sequence[Sequence[Number]] = ()
    reproduce: str = ""

    def _best_of(self, models: Sequence[Variation]) -> tuple[Variation, list[Test]]:
        results = []
        for model in models:
            results.append((model, tests := self.tests(model, False)))
            if corrected_p(tests) >= RECURRING_LEVEL:
                break
        return max(results, key=lambda result: corrected_p(result[1]))

    @cached_property
    def _in_our_form(self) -> tuple[Variation, list[Test]]:
        return self._best_of(self.models)

    @cached_property
    def _in_any_form(self) -> tuple[Variation, list[Test]]:
        ours = self._in_our_form
        if not self.other_form or corrected_p(ours[1]) >= RECURRING_LEVEL:
            return ours
        other = self._best_of([self.other_form.applied_to(model) for model in self.models])
        return max(ours, other, key=lambda result: corrected_p(result[1]))

    @property
    def is_legal(self) -> bool:
        """Whether the children fit some legal form."""
        return corrected_p(self._in_any_form[1]) >= LEVEL

    @property
    def is_other_form(self) -> bool:
        """Whether the children fit the other legal form, and not the reference's."""
        return self.is_legal and corrected_p(self._in_our_form[1]) < LEVEL

    @property
    def model(self) -> Variation | None:
        """The legal or faulty model that the children fit, if there is one."""
        if self.is_legal:
            return self._in_any_form[0]
        return next((explanation.model for explanation in self.explanations), None)

    def verdict(self, *, strict: bool) -> Passed:
        """Pass, with a note if the form is not the reference's, or raise ``Mismatch``."""
        _, tests = self._in_our_form if strict else self._in_any_form
        passed = judge(tests, self.evidence, self.diagnosis, self.reproduce)
        if not (self.other_form and self.is_other_form):
            return passed
        note = f"Your code {self.other_form.cause.yours}. The paper allows this form."
        return replace(passed, note=note)

    def diagnosis(self) -> Details:
        """Return the confirmed causes, or else what was measured."""
        if self.other_form and self.is_other_form:
            causes = [self.other_form.cause]
        else:
            causes = [explanation.cause for explanation in self.explanations]
        if causes:
            return confirmed(causes, "children made in this way pass every test against yours")
        tests = sorted(self._in_any_form[1], key=lambda test: test.p)
        lines = [
            f"{test.what}: {test.actual:.4g}, not {test.expected:.4g}"
            for test in tests[:5]
            if test.p * len(tests) < LEVEL
        ]
        return {"measured": "\n".join([*lines, "No known fault explains this."])}

    @cached_property
    def explanations(self) -> list[Explanation]:
        """The known faults that the children fit, and the estimated settings that they fit."""
        base, *_ = self.models
        bases = [base, *([self.other_form.applied_to(base)] if self.other_form else [])]
        found = {}
        for base in bases:
            for fault in self.faults:
                if fault.cause not in found and self._fits(model := fault.applied_to(base)):
                    found[fault.cause] = Explanation(fault.cause, model)
        # An estimated setting would only repeat a named fault in vaguer words.
        for numbers in () if found else self.numbers:
            if estimate := next(filter(None, (self._estimate(b, numbers) for b in bases)), None):
                found[estimate.cause] = estimate
        return list(found.values())

    def _fits(self, model: Variation) -> bool:
        return (
            corrected_p(self.tests(model, True)) >= LEVEL
            and corrected_p(tests := self.tests(model, False)) >= FITTING_LEVEL
            and corrected_p(tests + self.further_tests(model)) >= FITTING_LEVEL
        )

    def _estimate(self, base: Variation, numbers: Sequence[Number]) -> Explanation | None:
        """Estimate the settings that are off, each in the fewest digits that fit."""

        def model_with(values: dict[Number, float]) -> Variation:
            return reduce(lambda m, n: n.change(values[n]).applied_to(m), values, base)

        values: dict[Number, float] = {}
        for number in numbers:
            model = model_with(values)
            is_off = self._test(model, number, rough=False).p < FITTING_LEVEL
            if is_off and (value := self._solve(model, number, number.low, number.high, True)):
                values[number] = value
        if not values or corrected_p(self.tests(model_with(values), True)) < LEVEL:
            return None
        for number, value in values.items():
            low, high = value / ROUGH_ERROR, min(value * ROUGH_ERROR, number.high)
            values[number] = self._solve(model_with(values), number, low, high, False) or value
        if not self._fits(model_with(values)):
            return None
        for number, value in values.items():
            shorter = (float(f"{value:.{digits}g}") for digits in (1, 2, 3))
            fitting = (v for v in shorter if self._fits(model_with(values | {number: v})))
            values[number] = next(fitting, value)
        causes = [number.change(value).cause for number, value in values.items()]
        yours, rule = ", and it ".join(c.yours for c in causes), " ".join(c.rule for c in causes)
        return Explanation(Cause(yours, rule), model_with(values))

    def _test(self, model: Variation, number: Number, *, rough: bool) -> Test:
        return next(test for test in self.tests(model, rough) if test.what == number.test)

    def _solve(
        self, model: Variation, number: Number, low: float, high: float, rough: bool
    ) -> float | None:
        """Return the value between the limits that makes the number's test come out even."""
        from scipy.optimize import brentq  # only a diagnosis needs it

        def excess(logarithm: float) -> float:
            changed = number.change(math.exp(logarithm)).applied_to(model)
            test = self._test(changed, number, rough=rough)
            return test.expected - test.actual

        try:
            return math.exp(brentq(excess, math.log(low), math.log(high), xtol=ESTIMATE_TOLERANCE))
        except ValueError:  # no value between the limits gives the measured quantity
            return None
