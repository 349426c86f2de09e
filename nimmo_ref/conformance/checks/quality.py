"""The thorough check that whole runs score like our stored ones."""

import numpy as np

import metrics
from nimmo_ref.conformance.checks import scenarios
from nimmo_ref.conformance.checks.statistics import LEVEL, Test, corrected_p, judge
from nimmo_ref.conformance.checks.subject import Subject
from nimmo_ref.conformance.checks.variation import has_other_form
from nimmo_ref.conformance.outcomes import Passed, Untestable

PROBLEMS = ("Omni-test", "SYM-PART1", "MMF4", "15-Polygon")
RUNS = 11


def check_quality(subject: Subject) -> Passed:
    """IGD and IGDX are distributed as in the stored runs, by an exact rank-sum test."""
    # No other check needs these, and they take a while to import.
    from scipy import stats

    from nimmo_ref.core.scoring import reference_of, score
    from nimmo_ref.paper.studies import load

    stored, tests = load().scores("nimmo"), []
    for name in PROBLEMS:
        reference, rows = reference_of(name), []
        assert reference.problem is not None
        for seed in subject.seeds(f"quality {name}", RUNS):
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
    if corrected_p(tests) < LEVEL and has_other_form(subject):
        raise Untestable(
            "the scores differ from our stored ones, but those were made with the bounded "
            "operators, and your code has another legal form"
        )
    return judge(tests, f"{RUNS} runs on each of {len(PROBLEMS)} problems")
