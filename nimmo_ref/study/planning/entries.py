"""Turning the algorithms that a user names into the entries of a plan."""

import functools
import inspect
import json
import re
from collections.abc import Mapping
from typing import Any

from nimmo_ref.algorithms.registry import checked_options, find
from nimmo_ref.core import user_code
from nimmo_ref.core.settings import MAX_MU, checked_int, checked_kappa
from nimmo_ref.study.own_code import pymoo_algorithms
from nimmo_ref.study.own_code.optimizers import check_optimizer
from nimmo_ref.study.own_code.sources import Source, source_of_object, source_of_target
from nimmo_ref.study.plan import Entry
from nimmo_ref.study.planning import notation
from nimmo_ref.study.planning.keys import check_keys, checked_text, named_tables, naming

KEYS = ("algorithm", "name", "mu", "T", "kappa", "options")
OUR_SETTINGS = ("mu", "T", "kappa")


def entries_of(algorithms: Any) -> tuple[Entry, ...]:
    """Return an entry for each algorithm, in any of the forms that ``run`` takes."""
    entries = []
    for number, table in enumerate(named_tables(algorithms, "algorithms", "algorithm"), start=1):
        given = table.get("name", table.get("algorithm"))
        with naming(f"algorithms: {given if isinstance(given, str) else f'number {number}'}"):
            entries.append(_entry(table))
    return tuple(entries)


def _entry(table: Mapping[str, Any]) -> Entry:
    check_keys(table, KEYS)
    if "algorithm" not in table:
        raise ValueError("the key 'algorithm' is missing")
    algorithm, name, settings = table["algorithm"], None, dict[str, Any]()
    if isinstance(algorithm, str):
        name, algorithm = notation.split_name(algorithm)
        algorithm, settings = notation.split_settings(algorithm)
    if not isinstance(options := table.get("options", {}), Mapping):
        raise ValueError(f"options must be a table of names and values, not {options!r}")
    settings |= {key: table[key] for key in OUR_SETTINGS if key in table} | dict(options)
    if "name" in table or name:
        name = checked_text(table.get("name", name), "name")
    if isinstance(algorithm, str) and not user_code.split_target(algorithm)[1]:
        if algorithm.endswith(".py"):
            raise ValueError(f"name the function in the file, as in {algorithm}:optimizer")
        return _builtin(name, algorithm, settings)
    return _users(name, _source(algorithm), settings)


def _builtin(name: str | None, algorithm: str, settings: dict[str, Any]) -> Entry:
    found, options = find(algorithm), dict(settings)
    mu, T, kappa = (options.pop(key, None) for key in OUR_SETTINGS)
    percent = re.fullmatch(r"(\d+) *%", T) if isinstance(T, str) else None
    options = dict(checked_options(found, options))
    if kappa is not None and (found.scheme is None or options):
        raise ValueError("kappa belongs to NIMMO, its variants, and IBEA without options")
    return Entry(
        name or notation.with_settings(found.name, settings),
        builtin=found.name,
        mu=_checked_mu(mu),
        T=None if T is None or percent else checked_int(T, "T", 1),
        T_percent=checked_int(int(percent[1]), "T in percent", 1, 100) if percent else None,
        kappa=None if kappa is None else checked_kappa(kappa),
        options=options,
    )


def _users(name: str | None, source: Source, settings: dict[str, Any]) -> Entry:
    options = dict(settings)
    mu = _checked_mu(options.pop("mu", None))
    if taken := options.keys() & {"max_evals", "seed", "callback", "pop_size"}:
        raise ValueError(f"{taken.pop()} is set by the study; the population size is called mu")
    try:
        options = json.loads(json.dumps(options, allow_nan=False))
    except (TypeError, ValueError):
        raise ValueError(
            "options must be numbers, texts, true, false, or lists of these; give any other "
            "argument with functools.partial"
        ) from None
    check_optimizer(source.value, options)
    if pymoo_algorithms.is_pymoo_algorithm(source.value) and not isinstance(source.value, type):
        if mu is not None:
            raise ValueError("a pymoo algorithm that is already built has its own population size")
        mu = getattr(source.value, "pop_size", None)
    plain = source.code if source.code.startswith(pymoo_algorithms.PREFIX) else source.identity[0]
    name = name or checked_text(notation.with_settings(plain, settings), "name")
    return Entry(name, source=source, mu=mu and int(mu), options=options)


def _checked_mu(mu: object) -> int | None:
    return None if mu is None else checked_int(mu, "mu", 2, MAX_MU)


def _source(algorithm: Any) -> Source:
    if not isinstance(algorithm, str):
        return source_of_object(algorithm)
    if algorithm.startswith(pymoo_algorithms.PREFIX):
        kind = pymoo_algorithms.find_class(algorithm.removeprefix(pymoo_algorithms.PREFIX))
        return source_of_object(kind, pymoo_algorithms.PREFIX + kind.__name__)
    return source_of_target(algorithm, _load)


def _load(target: str) -> Any:
    """A function from a file runs with that file's neighbours in sight, such as a metrics.py."""
    found, their_modules = user_code.load_object(target)
    if not (inspect.isfunction(found) and user_code.split_target(target)[0].endswith(".py")):
        return found

    @functools.wraps(found)
    def optimizer(*arguments: Any, **settings: Any) -> Any:
        with their_modules:
            return found(*arguments, **settings)

    return optimizer
