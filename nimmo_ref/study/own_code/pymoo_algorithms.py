"""Finding, building and running pymoo's algorithms. pymoo is imported only when it is used."""

import importlib
import inspect
import pkgutil
import sys
from collections.abc import Callable, Mapping
from typing import Any

from nimmo_ref.core.arrays import Array
from nimmo_ref.core.weights import weight_vectors
from problems import Problem
from problems.names import resolve, simplify

PREFIX = "pymoo:"


def is_pymoo_algorithm(optimizer: object) -> bool:
    """Say whether an object is a pymoo algorithm, or the class of one."""
    pymoo = sys.modules.get("pymoo.core.algorithm")  # whoever has one has imported it
    kind = optimizer if isinstance(optimizer, type) else type(optimizer)
    return pymoo is not None and issubclass(kind, pymoo.Algorithm)


def find_class(name: str) -> type:
    """Return the multi-objective algorithm that ``pymoo:NAME`` stands for."""
    try:
        package = importlib.import_module("pymoo.algorithms.moo")
    except ImportError:
        raise ValueError(
            f"{PREFIX}{name} needs pymoo: install nimmo-ref with the extra [pymoo]"
        ) from None
    modules = [module.name for module in pkgutil.iter_modules(package.__path__)]
    classes: dict[str, type] = {}
    for module in sorted(modules, key=lambda module: simplify(module) != simplify(name)):
        try:
            members = vars(importlib.import_module(f"{package.__name__}.{module}"))
        except Exception:  # some need further packages, and raise plain exceptions without them
            continue
        classes |= {
            key: kind
            for key, kind in members.items()
            if is_pymoo_algorithm(kind) and kind.__module__.startswith(package.__name__)
        }
        if name in classes:
            break
    return classes[resolve(name, classes, "pymoo algorithm")]


def build(algorithm: Any, n_obj: int, mu: int, options: Mapping[str, Any]) -> Any:
    """Return an instance as it is, or make one of a class, with a population of ``mu``."""
    if not isinstance(algorithm, type):
        return algorithm
    known = {
        name
        for base in algorithm.__mro__
        if "__init__" in vars(base)
        for name in inspect.signature(vars(base)["__init__"]).parameters
    }
    if unknown := options.keys() - known:  # pymoo would ignore it silently
        raise ValueError(f"{algorithm.__name__} has no option {unknown.pop()!r}")
    takes_weights = "ref_dirs" in inspect.signature(algorithm).parameters
    size = {"ref_dirs": weight_vectors(n_obj, mu)} if takes_weights else {"pop_size": mu}
    try:
        return algorithm(**size, **options)
    except TypeError as error:
        raise ValueError(
            f"pymoo's {algorithm.__name__} cannot be built from its population size and these "
            f"options ({error}); build it in a file, and name it as file.py:algorithm"
        ) from None


def run_pymoo(
    algorithm: Any,
    problem: Problem,
    max_evals: int,
    seed: int,
    callback: Callable[[Array], None] | None,
) -> Any:
    """Run a copy of the algorithm, and return the solutions of its final population."""
    from pymoo.optimize import minimize

    from nimmo_ref.core.pymoo_problems import WrappedProblem

    def after_each_generation(running: Any) -> None:
        assert callback is not None
        callback(running.pop.get("X"))
        if algorithm.callback is not None:
            algorithm.callback(running)

    watching = {"callback": after_each_generation} if callback else {}
    budget = "n_eval", max_evals
    return minimize(WrappedProblem(problem), algorithm, budget, seed=seed, **watching).pop.get("X")
