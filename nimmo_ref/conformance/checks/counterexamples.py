"""Looking for a small input on which a function goes wrong.

NumPy draws the cases, because it is quick. Once one of them fails, Hypothesis draws from the same
recipe, because it can shrink a failing case until a person can read it.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from random import Random
from typing import Any, TypeVar

import numpy as np

from nimmo_ref.conformance.checks.subject import Subject
from nimmo_ref.conformance.outcomes import Broken, Mismatch, Passed
from nimmo_ref.core.arrays import Array

Case = tuple[Any, ...]
Option = TypeVar("Option")


@dataclass(frozen=True)
class Draws:
    """The random choices of a recipe. ``integers(n, limit)`` gives n numbers below the limit."""

    integers: Callable[[int, int], Any]

    def one_of(self, options: Sequence[Option]) -> Option:
        """Return one of the options. The earlier ones count as simpler."""
        [place] = self.integers(1, len(options))
        return options[int(place)]

    def table(self, rows: int, columns: int, most: int = 100) -> Array:
        """Return whole numbers from 0 to ``most``.

        Some tables have only a few different values, which makes ties, copies and constant columns.
        """
        n_values = self.one_of([most + 1, most + 1, 11, 3, 2])
        values = np.array(self.integers(rows * columns, n_values), dtype=float)
        values *= most // (n_values - 1)
        return values.reshape(rows, columns)


def search(
    subject: Subject, recipe: Callable[[Draws], Case], examine: Callable[..., None], n_cases: int
) -> Passed:
    """Look for a case on which ``examine`` raises ``Mismatch``, and raise it for a small one.

    Parameters
    ----------
    subject
        Its seed fixes the cases.
    recipe
        Makes the arguments of ``examine``.
    examine
        Calls the implementation, and compares its answer with ours.
    n_cases
        How many cases to try.
    """
    rng = subject.generator("cases")
    draws = Draws(lambda n, limit: (rng.random(n) * limit).astype(int))
    for _ in range(n_cases):
        try:
            examine(*recipe(draws))
        except Broken:  # a function that hangs or crashes is not asked again
            raise
        except Mismatch as mismatch:
            raise _smallest(subject, recipe, examine, n_cases) or mismatch from None
    return Passed(f"{n_cases} cases")


def _smallest(
    subject: Subject, recipe: Callable[[Draws], Case], examine: Callable[..., None], n_cases: int
) -> Mismatch | None:
    import hypothesis
    from hypothesis import strategies as st
    from hypothesis.errors import Flaky, NoSuchExample

    @st.composite
    def cases(draw: st.DrawFn) -> Case:
        def integers(n: int, limit: int) -> list[int]:
            return draw(st.lists(st.integers(0, limit - 1), min_size=n, max_size=n))

        return recipe(Draws(integers))

    latest, is_broken = None, False

    def goes_wrong(case: Case) -> bool:
        nonlocal latest, is_broken
        try:
            if not is_broken:
                examine(*case)
        except Broken:
            is_broken = True
        except Mismatch as mismatch:
            latest = mismatch
            return True
        return False

    settings = hypothesis.settings(
        max_examples=n_cases,
        database=None,
        deadline=None,
        derandomize=False,
        phases=[hypothesis.Phase.generate, hypothesis.Phase.shrink],
        suppress_health_check=list(hypothesis.HealthCheck),
        verbosity=hypothesis.Verbosity.quiet,
    )
    # What was found is kept, even if it does not recur.
    with suppress(NoSuchExample, Flaky):
        hypothesis.find(cases(), goes_wrong, settings=settings, random=Random(subject.seed))
    return latest


def close(actual: Any, expected: Any, tolerance: float = 1e-7) -> bool:
    """Say whether values agree. The tolerance is far above the last bits, and below any fault."""
    with np.errstate(invalid="ignore"):
        gaps = np.abs(np.subtract(actual, expected))
        is_near = (gaps <= 1e-12 + tolerance * np.abs(expected)) & np.isfinite(gaps)
    return bool((is_near | np.equal(actual, expected)).all())


def shown(values: Any) -> str:
    """Return a number, or a list of numbers, with seven digits."""
    numbers = ", ".join(f"{value:.7g}" for value in np.ravel(values))
    return f"[{numbers}]" if np.ndim(values) else numbers
