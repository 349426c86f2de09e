"""Turning the problems that a user names into the instances of a plan."""

from collections.abc import Mapping
from typing import Any

import problems
from nimmo_ref.core import user_code
from nimmo_ref.core.problem_forms import as_problem
from nimmo_ref.core.settings import MAX_EVALS, MAX_MU, PAPER_MAX_EVALS, checked_int
from nimmo_ref.study.own_code.sources import Source, source_of_object, source_of_target
from nimmo_ref.study.plan import Instance
from nimmo_ref.study.planning import notation
from nimmo_ref.study.planning.keys import check_keys, checked_text, named_tables, naming
from problems.benchmark import Benchmark
from problems.suites import Suite

KEYS = ("problem", "name", "mu", "max_evals")
NAMELESS = ("<lambda>", "problem")


def instances_of(
    given: Any, suite: Suite | None, mu: int | None, max_evals: int | None
) -> tuple[Instance, ...]:
    """Return an instance for each problem, or for each of the suite's if none is given.

    A problem's own ``mu`` and ``max_evals`` come first, then the study's, then the suite's.
    """
    if given is None and suite is None:
        raise ValueError("problems: name some problems, or a suite")
    shared = _checked_sizes({"mu": mu, "max_evals": max_evals})
    tables = named_tables(
        suite.problems if given is None and suite else given, "problems", "problem"
    )
    instances = []
    for number, table in enumerate(tables, start=1):
        label = table.get("name", table.get("problem"))
        with naming(f"problems: {label if isinstance(label, str) else f'number {number}'}"):
            instances.append(_instance(table, suite, shared))
    return tuple(instances)


def _checked_sizes(table: Mapping[str, Any]) -> dict[str, int]:
    limits = {"mu": (2, MAX_MU), "max_evals": (1, MAX_EVALS)}
    given = [key for key in limits if table.get(key) is not None]
    return {key: checked_int(table[key], key, *limits[key]) for key in given}


def _instance(table: dict[str, Any], suite: Suite | None, shared: Mapping[str, int]) -> Instance:
    if isinstance(table.get("problem"), str):
        name, text = notation.split_name(table["problem"])
        text, settings = notation.split_settings(text)
        table = ({"name": name} if name else {}) | table | settings | {"problem": text}
    check_keys(table, KEYS)
    if "problem" not in table:
        raise ValueError("the key 'problem' is missing")
    sizes = {**shared, **_checked_sizes(table)}
    if source := _source(table["problem"]):
        problem = source.value
        unnamed = problem.name in NAMELESS and ":" in source.code
        name = checked_text(
            table.get("name", source.identity[0] if unnamed else problem.name), "name"
        )
        if suite and sizes.keys() != {"mu", "max_evals"}:
            raise ValueError(f"it is not in the suite {suite.name}, so give its mu and max_evals")
    else:
        text = getattr(table["problem"], "name", table["problem"])
        problem = problems.get(suite.resolve(text) if suite else text)
        if table.get("name", name := problem.name) != name:
            raise ValueError(f"the built-in problem {name} cannot have another name")
        if suite:
            sizes = {"mu": suite.mu(name), "max_evals": suite.max_evals(name)} | sizes
    budget = sizes.get("max_evals", PAPER_MAX_EVALS)
    return Instance(name, problem.n_var, problem.n_obj, budget, sizes.get("mu"), source)


def _source(problem: Any) -> Source | None:
    """Return the source of a user's problem, and None for a built-in one."""
    if isinstance(problem, Benchmark):
        return None
    if not isinstance(problem, str):
        ours = as_problem(problem)
        return None if isinstance(ours, Benchmark) else source_of_object(ours, ours.name)
    if user_code.split_target(problem)[1] or problem.endswith(".py"):
        return source_of_target(problem, user_code.load_problem)
    return None
