"""Turning the errors of other libraries into one kind with a plain message."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


@contextmanager
def library_errors(path: Path) -> Iterator[None]:
    """Raise ``ValueError`` for a damaged file, for which the libraries raise almost anything."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except Exception as error:
        if "pickle" in str(error) or "Python objects" in str(error):
            raise ValueError(
                f"{path} holds pickled objects, which are never loaded; save arrays of numbers"
            ) from None
        raise ValueError(
            f"{path} is damaged or cannot be read: {type(error).__name__}: {error}"
        ) from None
