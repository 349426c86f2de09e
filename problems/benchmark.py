"""A built-in problem: a formula, and the recipes of its reference sets.

A formula is a function ``formula(x, constants, f)`` that writes the objectives of ``x`` into ``f``.
The same lines run in Python and under a compiler, and must give identical results in both. So a
formula uses only ``math``, plain loops and plain helper functions, and creates no list or array.
It writes a square as a product, because ``x ** 2`` may be rounded differently in the two.

A recipe takes its sines, exponentials and powers from ``math`` too. Those of NumPy vary with the
processor, and a study folder holds the hashes of the reference sets.
"""

from collections.abc import Callable, Sequence
from functools import cached_property, partial
from itertools import chain
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from problems.geometry import farthest_points
from problems.problem import Array, Labels, Problem

Vector = Sequence[float] | Array
Output = list[float] | Array
Formula = Callable[[Vector, Vector, Output], None]
LabelledSet = tuple[Array, Labels]

# The paper's reference sets, but for those of MMF, have about this many points.
REFERENCE_SIZE = 5000
CORRECTED = "-corrected"  # the ending of a name whose reference sets are free of known faults


class Preimages(NamedTuple):
    """Optimal solutions, the distinct front points, and the front point of each solution."""

    reference_set: Array
    reference_front: Array
    front_rows: Labels


class Benchmark(Problem):
    """A built-in problem, whose optimal solutions are known.

    Get one from :func:`problems.get`. That is cheap, because each reference set is built when it
    is first asked for. For a problem of your own, use :class:`Problem`.

    Attributes
    ----------
    n_subsets
        The number of subsets in the reference set, local ones included.
    local_subsets
        The labels of the subsets that are only locally optimal.
    hv_reference_point
        The official reference point of the hypervolume, or None if there is none.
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
        n_subsets: int,
        local_subsets: Sequence[int] = (),
        front: Callable[[], Array] | None = None,
        even_front: Callable[[Problem], Array] | None = None,
        front_rows: Callable[[], tuple[Array, Labels]] | None = None,
        hv_reference_point: Sequence[float] | None = None,
    ) -> None:
        """Define a problem. Only the files in ``problems/families`` call this.

        Parameters
        ----------
        name
            The name under which the problem is registered.
        formula, constants
            The function of the whole family, and the numbers that select this problem.
        xl, xu, n_obj
            As in :class:`Problem`.
        solutions
            Makes the reference set, and the label of the subset of each row.
        front
            Makes the reference front. The default is the objectives of the reference set.
        even_front
            Makes a front that is evenly spread. The default is to thin the reference front.
        front_rows
            Makes the distinct front points, and the number of the front point of each row of the
            reference set. The reference set must then hold every preimage of every front point.
        n_subsets, local_subsets, hv_reference_point
            As the attributes.
        """
        self.formula = formula
        self.constants = tuple(map(float, constants))
        fn = partial(apply_formula, formula, self.constants, n_obj)
        super().__init__(fn, xl, xu, n_obj, name=name)
        self.n_subsets = n_subsets
        self.local_subsets = tuple(local_subsets)
        self.hv_reference_point = None if hv_reference_point is None else tuple(hv_reference_point)
        self._make_solutions = solutions
        self._make_front = front
        self._make_even_front = even_front
        self._make_front_rows = front_rows

    @property
    def has_pareto_set(self) -> bool:
        try:
            return len(self._solutions[0]) > 0
        except ValueError:
            return False

    @property
    def has_pareto_front(self) -> bool:
        return True

    @property
    def has_preimages(self) -> bool:
        """Whether :meth:`preimages` is known, and so IGDM can be measured."""
        return self._make_front_rows is not None

    def pareto_set(self) -> Array:
        return self._solutions[0].copy()

    def pareto_front(self, *, even: bool = False) -> Array:
        return (self._even_front if even else self._front).copy()

    def subset_labels(self) -> Labels:
        return self._solutions[1].copy()

    def is_local(self) -> NDArray[np.bool_]:
        """Say which rows of :meth:`pareto_set` are only locally optimal.

        Returns
        -------
        numpy.ndarray
            True for each row that belongs to one of the ``local_subsets``.
        """
        return np.isin(self._solutions[1], self.local_subsets)

    def preimages(self) -> Preimages:
        """Match each row of :meth:`pareto_set` with its point of the front.

        Returns
        -------
        tuple
            The arguments ``reference_set``, ``reference_front`` and ``front_rows`` of
            :func:`metrics.igdm`.
        """
        if self._make_front_rows is None:
            advice = "only the problems of IDMP, IDMP_e and MMMOP have them"
            raise self._unknown("preimages of its front points", advice)
        return Preimages(self.pareto_set(), *self._make_front_rows())

    def _evaluate_rows(self, X: Array) -> Array:
        return images(self.formula, self.constants, self.n_obj, X)

    @cached_property
    def _solutions(self) -> LabelledSet:
        return self._make_solutions()

    @cached_property
    def _front(self) -> Array:
        return self._make_front() if self._make_front else self.evaluate(self._solutions[0])

    @cached_property
    def _even_front(self) -> Array:
        if self._make_even_front:
            return self._make_even_front(self)
        distinct = np.unique(self._front.round(9), axis=0, return_index=True)[1]
        return farthest_points(self._front[distinct], len(distinct) // 4)


def apply_formula(formula: Formula, constants: Vector, n_obj: int, x: Array) -> list[float]:
    """Return the objectives of one point."""
    f = [0.0] * n_obj
    try:
        formula(x.tolist(), constants, f)
    except (ValueError, ZeroDivisionError, OverflowError):
        raise ValueError(f"the problem is undefined at {x.tolist()}, outside its bounds") from None
    return f


def images(formula: Formula, constants: Vector, n_obj: int, X: Array) -> Array:
    """Return the objectives of all rows, without the checks of ``Problem.evaluate``."""
    values = chain.from_iterable(apply_formula(formula, constants, n_obj, x) for x in X)
    return np.fromiter(values, float, len(X) * n_obj).reshape(len(X), n_obj)


def labelled(subsets: Sequence[Array]) -> LabelledSet:
    """Join subsets into one reference set, and label them 0, 1, ... in their order."""
    sizes = [len(subset) for subset in subsets]
    return np.vstack(subsets), np.repeat(np.arange(len(subsets)), sizes)
