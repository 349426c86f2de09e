"""Our stored runs on each suite, and which of a user's runs can be compared with them."""

from collections.abc import Iterable, Sequence

import golden
import problems
from nimmo_ref.core.scoring import INDICATORS
from nimmo_ref.paper.plans import COLUMNS
from nimmo_ref.paper.studies import load
from nimmo_ref.study import store
from nimmo_ref.study.baseline import Baseline
from nimmo_ref.study.planning.keys import listed
from nimmo_ref.study.results import Results
from problems.suites import Suite

BASELINES = golden.RESULTS.with_name("baselines")
RUN_THEM_YOURSELF = (
    "Run our algorithms beside yours instead, on any problems and with any budget: "
    "`nimmo study`, or study.run([your_optimizer, 'NIMMO', ...], problems, max_evals=...)"
)


def stored_baseline(suite: str | None) -> Baseline:
    """Return our runs on a suite; for None, those of the paper's nine algorithms."""
    protocol, parts = problems.suite(suite or "paper"), []
    if protocol.name == "paper":
        parts.append((load(), "comparison"))
        columns = {metric: COLUMNS[metric] for metric in golden.METRICS}
    else:
        columns = {INDICATORS[key].label: key for key in protocol.indicators}
    if suite is None:
        return Baseline("the paper's nine algorithms", parts, columns)
    if not store.is_study_folder(BASELINES / protocol.name):
        raise ValueError(f"there are no stored runs on {protocol.title}. {RUN_THEM_YOURSELF}")
    stored = load(BASELINES / protocol.name)
    parts.append((stored, stored.plan.name))
    return Baseline(f"our stored runs on {protocol.title}", parts, columns)


def wanted_problems(names: Iterable[str] | None, suite: Suite) -> list[str]:
    """Return the problems that a user names, in the suite's order; for None, all of them."""
    spelt = set()
    for name in suite.problems if names is None else listed(names, "problems"):
        name = name.name if isinstance(name, problems.Benchmark) else name
        if not isinstance(name, str) or ".py:" in name:
            raise ValueError(f"there are no stored runs on your own problem. {RUN_THEM_YOURSELF}")
        try:
            ours = suite.resolve(name)
        except ValueError:
            ours = problems.get(name).name  # for an unknown name, this suggests the nearest
        if ours not in suite.problems:
            raise ValueError(
                f"there are no stored runs on {ours} among the problems of {suite.title}. "
                f"{_advice([ours])}"
            )
        spelt.add(ours)
    return [name for name in suite.problems if name in spelt]


def require_protocol(
    suite: Suite, names: Sequence[str], mu: int | None, budget: int | None
) -> None:
    """Refuse a population size or a budget that the stored runs do not have."""
    for key, value, usual in (("mu", mu, suite.mu), ("max_evals", budget, suite.max_evals)):
        if value is not None and any(value != usual(name) for name in names):
            raise ValueError(f"there are no stored runs with {key} = {value}. {RUN_THEM_YOURSELF}")


def misfits(study: Results, baseline: Baseline, wanted: Sequence[str]) -> list[str]:
    """Refuse a study whose scores mean something else than ours. Return warnings about the rest."""
    plan, stored = study.plan, baseline.first
    builtin = [instance.name for instance in plan.instances if not instance.source]
    shared = [name for name in builtin if name in stored.plan.problems]
    if not shared:
        raise ValueError(
            f"{study.folder} has no problem in common with {baseline.title}. {_advice(builtin)}"
        )
    # On another platform, the last bits of a reference set may differ, and so may its hash.
    is_alike = all(study.manifest.get(k) == stored.manifest[k] for k in ("platform", "versions"))
    theirs, ours = (results.manifest.get("reference_sets", {}) for results in (study, stored))
    for name in shared:
        if is_alike and name in wanted and theirs.get(name) != ours[name]:
            raise ValueError(f"{study.folder} was scored against other reference sets of {name}")
    warnings = []
    if left_out := [name for name in plan.problems if name not in shared]:
        advice = _advice(builtin, stored.plan.suite)
        warnings.append(f"These problems are left out: {', '.join(left_out)}. {advice}.")
    if plan.nondominated != stored.plan.nondominated:
        sets = {True: "only the non-dominated members", False: "all members"}
        warnings.append(
            f"Your study scored {sets[plan.nondominated]}, but our stored runs scored "
            f"{sets[stored.plan.nondominated]}. Run it with --suite {stored.plan.suite} to follow "
            "the protocol."
        )
    return warnings


def _advice(names: Sequence[str], tried: str | None = None) -> str:
    """Suggest the suites with stored runs that have all of these problems."""
    stored = (name for name in problems.SUITES if store.is_study_folder(BASELINES / name))
    fitting = [s for s in stored if s != tried and set(names) <= set(problems.suite(s).problems)]
    if not (names and fitting):
        return RUN_THEM_YOURSELF
    return f"Give {' or '.join(f'--suite {name}' for name in fitting)} (in Python, suite=...)"
