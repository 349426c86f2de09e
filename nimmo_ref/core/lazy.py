"""Importing on first use.

pytest loads our plugin in every project on the machine, and ``metrics``, ``problems`` and
``golden`` are names that such a project may use too. So importing ``nimmo_ref`` imports none of
them, and when they are needed and a user's file is in the way, the error says which.
"""

import importlib
import importlib.util
import sys
from collections.abc import Callable, Mapping
from pathlib import Path
from types import ModuleType
from typing import Any

ROOT = Path(__file__).parents[2]  # the folder that holds all our packages
SHARED_NAMES = ("golden", "metrics", "problems")


def lazy_names(package: str, homes: Mapping[str, str]) -> Callable[[str], Any]:
    """Return a module ``__getattr__`` that takes each name from its submodule.

    A home with a leading dot is in the parent package. The package also gets a ``__dir__`` that
    lists these names, so that completion offers them.
    """
    module = sys.modules[package]
    vars(module)["__dir__"] = lambda: sorted({*vars(module), *homes})

    def __getattr__(name: str) -> Any:
        if name not in homes:
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        require_our_packages()
        value = getattr(importlib.import_module(f".{homes[name]}", package), name)
        setattr(module, name, value)
        return value

    return __getattr__


def keep_old_module(old_name: str, **homes: str) -> None:
    """Let pickles find classes in a module that has moved. ``homes`` gives each class's module."""

    def __getattr__(name: str) -> Any:
        if name not in homes:
            raise AttributeError(f"module {old_name!r} has no attribute {name!r}")
        require_our_packages()
        return getattr(importlib.import_module(homes[name]), name)

    sys.modules[old_name] = module = ModuleType(old_name)
    vars(module)["__getattr__"] = __getattr__


def require_our_packages() -> None:
    """Raise ``ImportError`` if a user's module hides one of our top-level packages."""
    for name in SHARED_NAMES:
        spec = importlib.util.find_spec(name)
        ours = ROOT / name / "__init__.py"
        if spec and spec.origin and Path(spec.origin).resolve() != ours.resolve():
            raise ImportError(
                f"name clash: `import {name}` finds {spec.origin}, which hides the `{name}` "
                "package of nimmo-ref. Rename it, or use the `nimmo` command, which keeps the "
                "two apart."
            )
