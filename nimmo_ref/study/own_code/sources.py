"""A user's function, pymoo algorithm or problem, in a form that reaches the workers."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property, partial
from pathlib import Path
from typing import Any


@dataclass(frozen=True)
class Source:
    """Where a user's code comes from, and a fingerprint that changes when the code does.

    ``load`` returns the object. It is None in a plan that was read from a manifest.
    """

    code: str
    fingerprint: str
    load: Callable[[], Any] | None = field(default=None, compare=False, repr=False)

    @cached_property
    def value(self) -> Any:
        """The object itself, loaded once in each process."""
        if self.load is None:
            raise ValueError(f"a study folder names {self.code}, but does not hold its code")
        return self.load()

    @property
    def identity(self) -> tuple[str, str]:
        """The object's name and the fingerprint. It stays the same if a file is only moved."""
        return self.code.rpartition(":")[2], self.fingerprint

    def description(self) -> dict[str, str]:
        """Return what a manifest says of it."""
        return {"code": self.code, "fingerprint": self.fingerprint}

    def __getstate__(self) -> dict[str, Any]:
        """A worker loads a file for itself, so what the file defines need not be picklable."""
        return {name: value for name, value in vars(self).items() if name != "value"}


def source_of_object(value: Any, code: str | None = None) -> Source:
    """Describe an object that was given in Python. Workers get a pickled copy of it."""
    from nimmo_ref.study.own_code.fingerprints import fingerprint

    code = code or getattr(value, "__name__", type(value).__name__)
    return Source(code, fingerprint(value), partial(_itself, value))


def source_of_target(target: str, loader: Callable[[str], Any]) -> Source:
    """Load ``file.py:name`` or ``module:name`` with ``loader``, and describe the result."""
    from nimmo_ref.core.user_code import split_target

    where, name = split_target(target)
    file = Path(where).resolve() if where.endswith(".py") else None
    value = loader(target)
    mark = _fingerprint(value, file)
    anywhere = f"{file}:{name}" if file else target
    source = Source(target, mark, partial(_load_unchanged, anywhere, loader, file, mark))
    vars(source)["value"] = value
    return source


def _itself(value: Any) -> Any:
    return value


def _fingerprint(value: Any, file: Path | None) -> str:
    """Loading a file twice may give unequal objects, so a file is judged by its text alone."""
    from nimmo_ref.study.own_code.fingerprints import fingerprint, fingerprint_of_file

    return fingerprint_of_file(file) if file else fingerprint(value)


def _load_unchanged(target: str, loader: Callable[[str], Any], file: Path | None, mark: str) -> Any:
    if file and not file.is_file():
        raise ValueError(f"a worker cannot find {file}; on a cluster, every worker needs that file")
    if file and _fingerprint(None, file) != mark:
        raise ValueError(f"{file} has changed since the study began")
    return loader(target)
