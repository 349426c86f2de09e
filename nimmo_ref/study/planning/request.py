"""Checking what a user asks for, before anything runs, and making a plan of it."""

from collections.abc import Iterable, Sequence
from numbers import Integral
from typing import Any

import problems as builtin
from nimmo_ref.core.scoring import INDICATORS
from nimmo_ref.core.settings import PAPER_RUNS, checked_int
from nimmo_ref.study.own_code import pymoo_algorithms
from nimmo_ref.study.plan import Entry, Instance, Plan, checked_seeds, file_name, sizes_of
from nimmo_ref.study.planning.entries import entries_of
from nimmo_ref.study.planning.instances import instances_of
from nimmo_ref.study.planning.keys import checked_flag, listed, naming
from problems.names import resolve

USUAL_INDICATORS = ("igdx", "igd", "psp")
MOST_CHECKPOINTS = 100
MOST_RUNS_IN_ALL = 10**7


def make_plan(
    algorithms: Any,
    problems: Any = None,
    *,
    suite: str | None = None,
    runs: int | None = None,
    seed: int = 0,
    mu: int | None = None,
    max_evals: int | None = None,
    checkpoints: int | Iterable[int] | None = None,
    nondominated: bool | None = None,
    indicators: Iterable[str] | None = None,
) -> Plan:
    """Return the plan for the arguments of ``run``, or raise an error that names the wrong one."""
    with naming("suite"):
        protocol = None if suite is None else builtin.suite(suite)
    if runs is None:
        runs = protocol.runs if protocol else PAPER_RUNS
    if nondominated is None:
        nondominated = protocol.nondominated if protocol else True
    runs, seed = checked_seeds(runs, seed)
    instances = instances_of(problems, protocol, mu, max_evals)
    plan = Plan(
        entries=entries_of(algorithms),
        instances=instances,
        runs=runs,
        seed=seed,
        nondominated=checked_flag(nondominated, "nondominated"),
        indicators=_indicators(indicators, protocol.indicators if protocol else USUAL_INDICATORS),
        suite=protocol.name if protocol else None,
        checkpoints=_checkpoints(checkpoints, min(instance.max_evals for instance in instances)),
    )
    _require_distinct_names(plan.entries, "algorithms")
    _require_distinct_names(plan.instances, "problems")
    checked_int(runs * len(plan.entries) * len(instances), "runs in all", 1, MOST_RUNS_IN_ALL)
    for entry in plan.entries:
        for instance in instances:
            with naming(f"algorithms: {entry.name} cannot run on {instance.name}"):
                _require_able_to_run(entry, instance)
    return plan


def _indicators(given: Iterable[str] | None, usual: tuple[str, ...]) -> tuple[str, ...]:
    if given is None:
        return usual
    with naming("indicators"):
        keys = [resolve(key, INDICATORS, "indicator") for key in listed(given, "indicators")]
    return tuple(dict.fromkeys(keys))


def _checkpoints(given: int | Iterable[int] | None, budget: int) -> int | tuple[int, ...]:
    if given is None:
        return 0
    if not isinstance(given, Iterable) or isinstance(given, str):
        if isinstance(given, Integral) and given > MOST_CHECKPOINTS:
            raise ValueError(
                f"checkpoints: a single number says how many there are, at most "
                f"{MOST_CHECKPOINTS}; numbers of evaluations go in a list, such as 1000,5000,10000"
            )
        return checked_int(given, "checkpoints", 0, budget)
    counts = sorted({checked_int(count, "checkpoints", 1) for count in given})
    if len(counts) > MOST_CHECKPOINTS:
        raise ValueError(
            f"checkpoints: there are {len(counts)}, but the limit is {MOST_CHECKPOINTS}"
        )
    if counts and max(counts) > budget:
        raise ValueError(f"checkpoints: {max(counts)} is beyond a budget of {budget} evaluations")
    return tuple(counts) or 0


def _require_distinct_names(parts: Sequence[Entry | Instance], key: str) -> None:
    """Names become folder names, which may not differ in case or punctuation alone."""
    seen: dict[str, str] = {}
    for part in parts:
        if (simple := file_name(part.name).casefold()) in seen:
            raise ValueError(
                f"{key}: {seen[simple]!r} and {part.name!r} cannot be told apart; leave one out, "
                "or give it another name, as in NewName=..."
            )
        seen[simple] = part.name


def _require_able_to_run(entry: Entry, instance: Instance) -> None:
    mu, _ = sizes_of(entry, instance)
    if instance.max_evals < mu:
        raise ValueError(f"the budget max_evals = {instance.max_evals} is below mu = {mu}")
    if entry.source and pymoo_algorithms.is_pymoo_algorithm(entry.source.value):
        pymoo_algorithms.build(entry.source.value, instance.n_obj, mu, entry.options)
