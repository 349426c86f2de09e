"""Loading a user's Python file, whose folder may have its own ``problems`` or ``metrics``."""

import importlib
import importlib.machinery
import importlib.util
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from functools import reduce
from pathlib import Path
from typing import TYPE_CHECKING, Any

from nimmo_ref.core.lazy import ROOT, SHARED_NAMES

if TYPE_CHECKING:
    from nimmo_ref.core.name_clashes import UsersModules
    from problems import Problem

OUR_PACKAGES = tuple(ROOT / name for name in (*SHARED_NAMES, "figures", "nimmo_ref"))


def split_target(target: str) -> tuple[str, str]:
    """Split ``where:name``, but not at the colon of a Windows drive."""
    where, colon, name = target.rpartition(":")
    is_name = all(part.isidentifier() for part in name.split("."))
    return (where, name) if colon and is_name and not target.endswith(".py") else (target, "")


def load(target: str) -> Any:
    """Return ``file.py`` or ``module``, or with ``:name`` an object in it.

    As when Python runs a script, the file's folder comes first on the path from now on.
    """
    where, name = split_target(target)
    if where.endswith(".py"):
        path = Path(where).resolve()
        if not path.is_file():
            raise ValueError(f"there is no file {where}")
        sys.path.insert(0, str(path.parent))
        taken = path.stem in sys.modules or path.stem in SHARED_NAMES or "." in path.stem
        spec = importlib.util.spec_from_file_location("_users_file" if taken else path.stem, path)
        assert spec is not None and spec.loader is not None  # noqa: PT018
        sys.modules[spec.name] = module = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(module)
    else:
        sys.path.insert(0, str(Path.cwd()))
        module = importlib.import_module(where)
    try:
        return reduce(getattr, name.split("."), module) if name else module
    except AttributeError:
        raise ValueError(f"{where} has nothing named {name}") from None


def load_object(target: str) -> tuple[Any, "UsersModules"]:
    """Return what ``file.py:name`` names, and the context in which its code must run."""
    from nimmo_ref.core.name_clashes import UsersModules

    where = split_target(target)[0]
    folder = Path(where).resolve().parent if where.endswith(".py") else Path.cwd()
    their_modules = UsersModules(folder, loading=Path(where).stem)
    with user_errors(f"loading {target}"), their_modules:
        found = load(target)
        sys.path.append(sys.path.pop(sys.path.index(str(folder))))  # behind our packages
    return found, their_modules


def load_problem(target: str) -> "Problem":
    """Return a built-in problem, or what ``file.py:name`` names: a problem, or its class."""
    from nimmo_ref.core.problem_forms import as_problem

    name = split_target(target)[1]
    if not name:
        if target.endswith(".py"):
            raise ValueError(f"name the problem in the file, as in {target}:problem")
        return as_problem(target)
    found, their_modules = load_object(target)
    if isinstance(found, type):
        with user_errors(f"loading {target}"), their_modules:
            found = found()
    problem = their_modules.around(as_problem(found))
    if problem.name == "<lambda>":
        problem.name = name
    return problem


@contextmanager
def user_errors(doing: str) -> Iterator[None]:
    """Turn an error in a user's code into bad input, and keep their prints off our results."""
    try:
        with redirect_stdout(sys.stderr):
            yield
    except (Exception, SystemExit) as error:
        if isinstance(error, ValueError | OSError) and not their_line(error):
            raise  # one of our own messages
        raise ValueError(f"{doing} raised {describe(error)}") from error


def describe(error: BaseException) -> str:
    """Return an error in one line, with the last place in the user's code that it passed."""
    text, where = f"{type(error).__name__}: {error}", their_line(error)
    return f"{text} ({where})" if where else text


def their_line(error: BaseException) -> str:
    """Return the last file and line of the user's own code that an error passed, if any."""
    frames = [
        frame
        for frame in traceback.extract_tb(error.__traceback__)
        if not frame.filename.startswith("<")
        and not any(Path(frame.filename).is_relative_to(package) for package in OUR_PACKAGES)
    ]
    installed = (sys.prefix, sys.base_prefix)
    own = [
        f
        for f in frames
        if not any(Path(f.filename).is_relative_to(Path(p, "lib")) for p in installed)
    ]
    return f"{Path(own[-1].filename).name}, line {own[-1].lineno}" if own else ""
