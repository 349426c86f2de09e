"""The unbounded operators and other arithmetic are legal, and --strict asks for our own form."""

import numpy as np
import pytest

import metrics
import problems
from nimmo_ref import variation
from nimmo_ref.conformance.checks.statistics import same_distribution
from nimmo_ref.conformance.checks.variation_faults import UNBOUNDED_MUTATION, UNBOUNDED_SBX
from nimmo_ref.conformance.checks.variation_model import Variation, uniform_parents
from tests.conformance.local import check_alone, validate_locally, with_status
from tests.conformance.planted import UNBOUNDED, Nimmo, PlatEMO, guarded, having
from tests.support import generator


def test_the_model_of_the_checks_makes_the_children_of_the_literal_operators():
    """One parent is near a bound in each variable, where the bounded forms differ most."""
    a, b, rng, n = [0.01, 0.5, 0.97], [0.6, 0.999, 0.2], generator(), 20_000
    box = [0.0] * 3, [1.0] * 3
    crossed = (variation.sbx(a, b, *box, rng.random)[0] for _ in range(n))
    literal = np.array([variation.polynomial_mutation(u, *box, rng.random) for u in crossed])

    def smallest_p(model):
        children = model.children_of(np.tile(a, (n, 1)), np.tile(b, (n, 1)), rng)
        return min(
            same_distribution("", *pair).p for pair in zip(literal.T, children.T, strict=True)
        )

    assert smallest_p(Variation()) > 1e-3
    assert smallest_p(UNBOUNDED_SBX.applied_to(Variation())) < 1e-9
    assert smallest_p(UNBOUNDED_MUTATION.applied_to(Variation())) < 1e-9


@pytest.mark.parametrize(
    ("check", "implementation", "form"),
    [
        ("crossover_alone", PlatEMO().parts(), "unbounded form of SBX"),
        ("mutate_alone", having(**UNBOUNDED).parts(), "unbounded form of polynomial mutation"),
        pytest.param("crossover", PlatEMO(), "unbounded form of SBX", marks=pytest.mark.slow),
        pytest.param(
            "mutation", having(**UNBOUNDED), "unbounded form of poly", marks=pytest.mark.slow
        ),
    ],
)
def test_an_unbounded_operator_passes_with_a_note_unless_strict(check, implementation, form):
    verdict = check_alone(implementation, check)
    assert (verdict.status, form in verdict.details["note"]) == ("passed", True)
    verdict = check_alone(implementation, check, strict=True)
    assert (verdict.status, form in verdict.details["diagnosis"]) == ("failed", True)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("implementation", "notes"),
    [
        (Nimmo(), []),
        (PlatEMO(), ["crossover"]),
        (having(behind=UNBOUNDED["behind"]), ["mutation"]),
    ],
    ids=["bounded", "PlatEMO", "unbounded mutation"],
)
def test_a_whole_validation_notes_just_the_forms_that_differ(implementation, notes):
    report = validate_locally(implementation, seed=1)
    assert (report.passed, with_status(report, "warning")) == (True, {})
    assert [v.check for v in report.verdicts if "note" in v.details] == notes


def test_adding_the_machines_epsilon_to_a_range_is_legal():
    implementation = guarded(np.finfo(float).eps)
    assert check_alone(implementation, "selection_small_objectives").status == "passed"
    for check in ("fitness", "fitness_invariance", "select"):
        assert check_alone(implementation.parts(), check).status == "passed"


def final_populations(problem, model, runs, mu=200, T=20, max_evals=10_000):
    """Many runs of NIMMO at once, with the model's operators. A run is the first axis."""
    rng, run = generator(1), np.arange(runs)
    Z = rng.random((runs, mu + 1, problem.n_var))

    def real(Z):
        return np.minimum(problem.xl + Z * (problem.xu - problem.xl), problem.xu)

    F = np.array([problem.evaluate(real(members)) for members in Z])
    for _ in range(max_evals - mu):
        a, b = uniform_parents(Z[0, :mu], runs, rng)
        Z[:, mu] = model.children_of(Z[run, a], Z[run, b], rng)
        F[:, mu] = problem.evaluate(real(Z[:, mu]))
        offsets = Z - Z[:, mu:]
        R = np.einsum("rij,rij->ri", offsets, offsets).argpartition(T)[:, : T + 1]
        of_R = F[run[:, None], R].transpose(2, 0, 1).copy()
        scaled = of_R / np.maximum(np.ptp(of_R, axis=2, keepdims=True), 1e-12)
        epsilon = (scaled[..., None] - scaled[..., None, :]).max(axis=0)
        worst = R[run, np.exp(-epsilon / 0.05).sum(axis=1).argmax(axis=1)]
        Z[run, worst], F[run, worst] = Z[:, mu], F[:, mu]
    return real(Z[:, :mu]), F[:, :mu]


@pytest.mark.slow
@pytest.mark.parametrize("name", ["MMF2", "MMF4", "SYM-PART1", "Omni-test"])
def test_the_form_of_the_operators_changes_igdx_less_than_chance_changes_one_run(name):
    """With -s, this prints the table of the guide."""
    problem, platemo = problems.get(name), UNBOUNDED_SBX.applied_to(Variation())
    scores = [
        np.array(
            [
                metrics.igdx(X[metrics.is_nondominated(F)], problem.pareto_set())
                for X, F in zip(*final_populations(problem, model, runs=31), strict=True)
            ]
        )
        for model in (Variation(), platemo, UNBOUNDED_MUTATION.applied_to(platemo))
    ]
    bounded, *others = scores
    cells = [f"{s.mean():.4f} ± {s.std(ddof=1) / len(s) ** 0.5:.4f}" for s in scores]
    print(
        name,
        *cells,
        *(f"p = {metrics.rank_sum_p_value(bounded, s):.2g}" for s in others),
        sep=" | ",
    )
    assert all(abs(s.mean() - bounded.mean()) < 2 * bounded.std(ddof=1) for s in others)
