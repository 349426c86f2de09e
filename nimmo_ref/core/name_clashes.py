"""Running a user's code whose folder has its own ``problems``, ``metrics`` or ``golden``.

Python holds one module under each name. So while their code runs, their modules take the place of
ours, and afterwards ours come back.
"""

import importlib
import sys
from importlib.machinery import PathFinder
from pathlib import Path
from types import ModuleType

from numpy.typing import ArrayLike

from nimmo_ref.core.arrays import Array
from nimmo_ref.core.lazy import ROOT, SHARED_NAMES
from problems import Problem


class UsersModules:
    """A context in which ``import metrics`` finds the metrics.py in ``folder``, if there is one.

    ``loading`` is the name of the user's main file, which must not import itself.
    """

    def __init__(self, folder: Path, loading: str) -> None:
        package = sys.modules["nimmo_ref"]
        for name in package.__all__:  # bind these to our packages before those are hidden
            getattr(package, name)
        self._folder, self._names = str(folder), set[str]()
        self._theirs: dict[str, ModuleType] = {}
        self._ours: dict[str, ModuleType] = {}
        for name in SHARED_NAMES if folder != ROOT else ():
            spec = PathFinder.find_spec(name, [self._folder])
            if spec and spec.origin and name != loading:
                self._names.add(name)
            elif spec and not spec.origin:  # a folder without __init__.py can share our package
                importlib.import_module(name).__path__.append(str(folder / name))

    def __enter__(self) -> None:
        self._ours = self._take_out()
        sys.modules.update(self._theirs)
        sys.path.insert(0, self._folder)

    def __exit__(self, *_: object) -> None:
        sys.path.remove(self._folder)
        self._theirs = self._take_out()
        sys.modules.update(self._ours)

    def around(self, problem: Problem) -> Problem:
        """Return the problem, with its function running in this context if any name clashes."""
        if not self._names or type(problem) is not Problem:
            return problem

        def function(x: Array) -> ArrayLike:
            with self:
                return problem.function(x)

        return Problem(
            function,
            problem.xl,
            problem.xu,
            problem.n_obj,
            name=problem.name,
            vectorized=problem.vectorized,
            pareto_set=problem.pareto_set() if problem.has_pareto_set else None,
            pareto_front=problem.pareto_front() if problem.has_pareto_front else None,
        )

    def _take_out(self) -> dict[str, ModuleType]:
        """Remove the clashing modules, and their submodules, from Python's table."""
        packages = tuple(f"{n}." for n in self._names if hasattr(sys.modules.get(n), "__path__"))
        inner = [name for name in sys.modules if name.startswith(packages)] if packages else []
        return {n: sys.modules.pop(n) for n in [*self._names, *inner] if n in sys.modules}
