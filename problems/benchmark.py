"""A built-in problem: a bare formula, and the recipes of its reference sets.

A formula is ``formula(x, constants, f)`` and writes the objectives of ``x`` into ``f``. It keeps
to ``math`` and plain loops, so that the same lines run in Python and under a compiler. It spells
powers as products, because ``x ** 2`` may round differently in the two.
"""

from collections.abc import Callable, Sequence
from functools import cached_property, partial

import numpy as np
from numpy.typing import ArrayLike, NDArray

from problems.problem import Array, Problem

Vector = Sequence[float] | Array
Output = list[float] | Array
Formula = Callable[[Vector, Vector, Output], None]
LabelledSet = tuple[Array, NDArray[np.intp]]

# The paper's reference sets, but for those of MMF, have about this many points.
REFERENCE_SIZE = 5000


class Benchmark(Problem):
    """A problem whose optimum is known.

    ``solutions`` makes the reference set and its subset labels, ``even_front`` a set that is even
    in objective space, and ``front`` the default front where it is not the images of the set.
    """

    def __init__(
        self,
        name: str,
        formula: Formula,
        constants: Sequence[float],
        xl: ArrayLike,
        xu: ArrayLike,
        n_obj: int,
        *,
        solutions: Callable[[], LabelledSet],
        even_front: Callable[[Problem], Array],
        front: Callable[[], Array] | None = None,
    ) -> None:
        self.formula = formula
        self.constants = tuple(map(float, constants))
        fn = partial(apply_formula, formula, self.constants, n_obj)
        super().__init__(fn, xl, xu, n_obj, name=name)
        self._make_solutions = solutions
        self._make_even_front = even_front
        self._make_front = front

    @property
    def has_pareto_set(self) -> bool:
        try:
            return len(self._solutions[0]) > 0
        except ValueError:
            return False

    @property
    def has_pareto_front(self) -> bool:
        return True

    def pareto_set(self) -> Array:
        return self._solutions[0].copy()

    def pareto_front(self, *, even: bool = False) -> Array:
        return (self._even_front if even else self._front).copy()

    def subset_labels(self) -> NDArray[np.intp]:
        return self._solutions[1].copy()

    @cached_property
    def _solutions(self) -> LabelledSet:
        return self._make_solutions()

    @cached_property
    def _front(self) -> Array:
        return self._make_front() if self._make_front else self.evaluate(self._solutions[0])

    @cached_property
    def _even_front(self) -> Array:
        return self._make_even_front(self)


def apply_formula(formula: Formula, constants: Vector, n_obj: int, x: Array) -> list[float]:
    """Return the objectives of one point."""
    f = [0.0] * n_obj
    try:
        formula(x.tolist(), constants, f)
    except (ValueError, ZeroDivisionError):
        raise ValueError(f"the problem is undefined at {x.tolist()}, outside its bounds") from None
    return f
