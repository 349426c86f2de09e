"""Where a user's runs depart from a protocol."""

from collections.abc import Mapping, Sequence
from typing import Any

import problems
from nimmo_ref.core.population_size import default_mu
from nimmo_ref.core.wording import counted
from nimmo_ref.study.plan import Plan

SMALLEST_FAIR, LARGEST_FAIR = 0.9, 1.05  # as shares of the protocol's population size or budget


def departures(column: Mapping[str, Sequence[Mapping[str, Any]]], protocol: Plan) -> list[str]:
    """Return a sentence for each way in which one algorithm's runs, by problem, are unequal."""
    found: dict[str, list[str]] = {}
    for problem, runs in column.items():
        instance = protocol.instance(problem)
        mu, budget = instance.mu or default_mu(instance.n_obj), instance.max_evals
        scored = max(run.get("n_scored", mu) for run in runs)
        unfiltered = mu if protocol.nondominated else scored
        returned = max(run.get("n_points", unfiltered) for run in runs)
        spent = max(run.get("n_evals", budget) for run in runs)
        distinct = len({(run.get("igd"), run.get("igdx")) for run in runs})
        tests = {
            f"the number of runs is not {protocol.runs}, so its means and marks are not as firm "
            "as the others'": (len(runs) != protocol.runs, counted(len(runs), "run")),
            "some runs are identical": (distinct < len(runs), f"{distinct} distinct"),
            "sets are larger than the protocol's population size, which is an unfair advantage": (
                scored > LARGEST_FAIR * mu,
                f"{scored} points against {mu}",
            ),
            "sets are smaller than the protocol's population size, which is a disadvantage"
            + " unless they were only filtered" * protocol.nondominated: (
                returned < SMALLEST_FAIR * mu,
                f"{returned} points against {mu}",
            ),
            "runs use more than the budget of evaluations": (
                spent > budget,
                f"{spent:,} of {budget:,}",
            ),
            "runs use much less than the budget of evaluations": (
                spent < SMALLEST_FAIR * budget,
                f"{spent:,} of {budget:,}",
            ),
        }
        for text, (applies, detail) in tests.items():
            if applies:
                found.setdefault(text, []).append(f"{problem}: {detail}")
    return [f"{text} ({_first_of(places)})." for text, places in found.items()]


def departures_from_suite(plan: Plan) -> list[str]:
    """Name the settings of a whole study that are not those of its suite, but for the runs."""
    if plan.suite is None:
        return []
    suite = problems.suite(plan.suite)
    members = [p for p in plan.instances if not p.source and p.name in suite.spellings()]
    differs = {
        "the population size": any(p.mu not in (None, suite.mu(p.name)) for p in members),
        "the budget": any(p.max_evals != suite.max_evals(p.name) for p in members),
        "which members are scored": plan.nondominated != suite.nondominated,
    }
    return [setting for setting, is_other in differs.items() if is_other]


def _first_of(alike: Sequence[str]) -> str:
    first, *others = alike
    return f"{first}, and {len(others)} more like it" if others else first
