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
from typing import Any

ROOT = Path(__file__).parents[2]  # the folder that holds all our packages
SHARED_NAMES = ("golden", "metrics", "problems")


def lazy_names(package: str, homes: Mapping[str, str]) -> Callable[[str], Any]:
    """Return a module ``__getattr__`` that takes each name from its submodule."""

    def __getattr__(name: str) -> Any:
        if name not in homes:
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        require_our_packages()
        value = getattr(importlib.import_module(f"{package}.{homes[name]}"), name)
        setattr(sys.modules[package], name, value)
        return value

    return __getattr__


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
