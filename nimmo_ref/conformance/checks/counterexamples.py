"""Looking for a small input on which a function goes wrong."""

from collections.abc import Callable
from contextlib import suppress
from random import Random
from typing import Any

import hypothesis
import numpy as np
from hypothesis import HealthCheck, Phase
from hypothesis import strategies as st
from hypothesis.errors import Flaky, NoSuchExample

from nimmo_ref.conformance.checks.subject import Subject
from nimmo_ref.conformance.outcomes import Broken, Mismatch, Passed
from nimmo_ref.core.arrays import Array

Case = tuple[Any, ...]


def tables(rows: int, columns: int, most: int = 100) -> st.SearchStrategy[Array]:
    """Whole numbers from 0 to ``most``: they make ties and copies, and read well when shrunk."""
    values = st.lists(st.integers(0, most), min_size=rows * columns, max_size=rows * columns)
    return values.map(lambda listed: np.array(listed, dtype=float).reshape(rows, columns))


def search(
    subject: Subject,
    cases: st.SearchStrategy[Case],
    examine: Callable[..., None],
    examples: int = 200,
) -> Passed:
    """Raise the ``Mismatch`` that ``examine`` raises for the smallest case that can be found."""
    broken: list[Broken] = []
    latest: list[Mismatch] = []
    tried = 0

    def goes_wrong(case: Case) -> bool:
        nonlocal tried
        if broken:
            return False  # a function that hangs or crashes is not asked again
        tried += 1
        try:
            examine(*case)
        except Broken as error:
            broken.append(error)
        except Mismatch as error:
            latest[:] = [error]
            return True
        return False

    settings = hypothesis.settings(
        max_examples=examples,
        database=None,
        deadline=None,
        derandomize=False,
        phases=[Phase.generate, Phase.shrink],
        suppress_health_check=list(HealthCheck),
        verbosity=hypothesis.Verbosity.quiet,
    )
    # What was found is in the two lists, even if it could not be had again.
    with suppress(NoSuchExample, Flaky):
        hypothesis.find(cases, goes_wrong, settings=settings, random=Random(subject.seed))
    if latest or broken:
        raise [*latest, *broken][0]
    return Passed(f"{tried} cases")


def close(actual: Any, expected: Any, tolerance: float = 1e-7) -> bool:
    """The tolerance is far above the last bits and far below any misreading."""
    return bool(np.allclose(actual, expected, rtol=tolerance, atol=1e-12))


def shown(values: Any) -> str:
    numbers = ", ".join(f"{value:.7g}" for value in np.ravel(values))
    return f"[{numbers}]" if np.ndim(values) else numbers
