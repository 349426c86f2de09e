"""A bound-constrained problem: a function of one point, and its box."""

import sys
from collections.abc import Callable
from numbers import Integral

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]

# Half the largest float, so that the difference of any two values is finite too.
LARGEST = sys.float_info.max / 2


class Problem:
    """Minimise ``fn`` inside the box from ``xl`` to ``xu``.

    Parameters
    ----------
    fn
        Takes one point, an array of shape (n_var,), and returns ``n_obj`` finite numbers.
    xl, xu
        The bounds of each variable. Equal bounds fix a variable.
    n_obj
        The number of objectives.
    name
        Shown in tables and messages; by default the function's name.

    Examples
    --------
    >>> own = Problem(lambda x: (x[0] ** 2, (abs(x[0]) - 2) ** 2), [-3], [3], n_obj=2)
    >>> own.evaluate([[-1.0], [2.0]]).tolist()
    [[1.0, 1.0], [4.0, 0.0]]
    """

    name: str
    n_var: int
    n_obj: int
    xl: Array
    xu: Array
    _fn: Callable[[Array], ArrayLike]

    def __init__(
        self,
        fn: Callable[[Array], ArrayLike],
        xl: ArrayLike,
        xu: ArrayLike,
        n_obj: int = 2,
        *,
        name: str | None = None,
    ) -> None:
        if not callable(fn):
            raise ValueError(f"fn must be a function of one point, not a {type(fn).__name__}")
        if isinstance(n_obj, bool) or not isinstance(n_obj, Integral) or n_obj < 1:
            raise ValueError(f"n_obj must be a whole number of at least 1, not {n_obj!r}")
        self._fn = fn
        self.xl, self.xu = checked_bounds(xl, xu)
        self.n_var = len(self.xl)
        self.n_obj = int(n_obj)
        self.name = name or str(getattr(fn, "__name__", "problem"))

    def __repr__(self) -> str:
        return f"<Problem {self.name}: {self.n_var} variables, {self.n_obj} objectives>"

    def evaluate(self, X: ArrayLike) -> Array:
        """Return the objectives: (n, n_var) -> (n, n_obj), and (n_var,) -> (n_obj,)."""
        points = _numbers(X, "X")
        if points.ndim not in (1, 2) or points.shape[-1] != self.n_var:
            raise ValueError(
                f"{self.name} has {self.n_var} variables, so X must have shape ({self.n_var},) "
                f"or (n, {self.n_var}), not {points.shape}"
            )
        rows = points.reshape(-1, self.n_var)
        F = np.empty((len(rows), self.n_obj))
        for row, x in enumerate(rows):
            if not all(abs(value) <= LARGEST for value in x.tolist()):
                raise ValueError(f"X is {_fault(x)} in row {row}: {x.tolist()}")
            F[row] = self.evaluate_point(x, row if points.ndim == 2 else None)
        return F if points.ndim == 2 else F[0]

    def evaluate_point(self, x: Array, row: int | None = None) -> Array:
        """Call the function on a copy of a valid point, and check its answer."""
        answer = self._fn(x.copy())
        try:
            f = _numbers(answer, "the answer").ravel()
        except ValueError:
            f = None
        if f is None or answer is None:
            fault = f"returned {answer!r}, where {self.n_obj} real numbers are needed"
        elif len(f) != self.n_obj:
            fault = f"returned a vector of length {len(f)}, but n_obj is {self.n_obj}"
        elif not all(abs(value) <= LARGEST for value in f.tolist()):
            fault = f"returned an objective that is {_fault(f)}: {f.tolist()}"
        else:
            return f
        where = "" if row is None else f" (row {row})"
        raise ValueError(f"at x = {x.tolist()}{where}, {self.name} {fault}")

    def pareto_set(self) -> Array:
        """Return the reference set for IGDX, CR and PSP."""
        raise self._unknown("Pareto set")

    def pareto_front(self, *, even: bool = False) -> Array:
        """Return the reference set for IGD.

        By default it is the one that fits the paper's numbers. With ``even=True`` the points
        are spread evenly in objective space instead.
        """
        raise self._unknown("Pareto front")

    def subset_labels(self) -> NDArray[np.intp]:
        """Return, for each row of ``pareto_set()``, its equivalent subset: 0, 1, ..."""
        raise self._unknown("equivalent subsets")

    def _unknown(self, what: str) -> ValueError:
        return ValueError(f"{self.name} has no known {what}: only built-in problems have one")


def _fault(values: Array) -> str:
    return f"beyond {LARGEST:.1e}" if np.isfinite(values).all() else "NaN or infinite"


def checked_bounds(xl: ArrayLike, xu: ArrayLike) -> tuple[Array, Array]:
    """Return the bounds as read-only vectors, or say what is wrong with them."""
    lower, upper = np.atleast_1d(_numbers(xl, "xl"), _numbers(xu, "xu"))
    if lower.ndim != 1 or lower.shape != upper.shape or lower.size == 0:
        raise ValueError(
            "the bounds xl and xu must hold one number per variable each, "
            f"but their shapes are {lower.shape} and {upper.shape}"
        )
    for j, (low, high) in enumerate(zip(lower, upper, strict=True)):
        if not (abs(low) <= LARGEST and abs(high) <= LARGEST):
            raise ValueError(
                f"the bounds of variable {j} must be finite and within {LARGEST:.1e} of zero, "
                f"not [{low}, {high}]"
            )
        if low > high:
            raise ValueError(f"the bounds of variable {j} are reversed: xl = {low} > xu = {high}")
    lower.flags.writeable = upper.flags.writeable = False
    return lower, upper


def _numbers(values: ArrayLike, name: str) -> Array:
    """Return a new array of floats."""
    try:
        array = np.asarray(values)
        if array.dtype.kind not in "cSU":
            return array.astype(np.float64)
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"{name} must be real numbers in rows of equal length: {error}") from None
    raise ValueError(f"{name} must be real numbers, not {array.dtype.name}")
