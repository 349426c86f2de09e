"""A problem to minimise: a function, the bounds of its variables, and any reference sets."""

import sys
from collections.abc import Callable
from numbers import Integral

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]
Labels = NDArray[np.intp]

# Half the largest float, so that the difference of any two values is finite too.
LARGEST = sys.float_info.max / 2


class Problem:
    """A function to minimise inside the box from ``xl`` to ``xu``.

    Parameters
    ----------
    fn
        Takes one point, an array of shape (n_var,), and returns ``n_obj`` finite numbers.
    xl, xu
        The lower and upper bound of each variable. Equal bounds fix a variable.
    n_obj
        The number of objectives.
    name
        Shown in tables and messages. The default is the function's name.
    vectorized
        If true, ``fn`` takes many points, shape (n, n_var), and returns shape (n, n_obj).
    pareto_set
        Optimal solutions, one in each row. IGDX, CR and PSP are measured against them.
    pareto_front
        Optimal objective vectors, one in each row. IGD is measured against them. It is never
        computed from ``pareto_set``, because your function may be expensive.

    Attributes
    ----------
    name, n_var, n_obj, xl, xu, vectorized
        As above. ``n_var`` is the number of variables.

    Examples
    --------
    >>> own = Problem(lambda x: (x[0] ** 2, (abs(x[0]) - 2) ** 2), [-3], [3], n_obj=2)
    >>> own.evaluate([[-1.0], [2.0]]).tolist()
    [[1.0, 1.0], [4.0, 0.0]]
    >>> many = Problem(lambda X: np.hstack([X, 1 - X]), [0], [1], vectorized=True)
    >>> many.evaluate([0.25]).tolist()
    [0.25, 0.75]
    """

    name: str
    n_var: int
    n_obj: int
    xl: Array
    xu: Array
    _fn: Callable[[Array], ArrayLike]
    # A problem pickled by version 0.1.0 lacks these three, and so gets the defaults.
    vectorized: bool = False
    _given_set: Array | None = None
    _given_front: Array | None = None

    def __init__(
        self,
        fn: Callable[[Array], ArrayLike],
        xl: ArrayLike,
        xu: ArrayLike,
        n_obj: int = 2,
        *,
        name: str | None = None,
        vectorized: bool = False,
        pareto_set: ArrayLike | None = None,
        pareto_front: ArrayLike | None = None,
    ) -> None:
        if not callable(fn):
            raise ValueError(f"fn must be a function of one point, not a {type(fn).__name__}")
        if isinstance(n_obj, bool) or not isinstance(n_obj, Integral) or n_obj < 1:
            raise ValueError(f"n_obj must be a whole number of at least 1, not {n_obj!r}")
        if not isinstance(vectorized, bool | np.bool_):
            raise ValueError(f"vectorized must be True or False, not {vectorized!r}")
        self._fn = fn
        self.xl, self.xu = checked_bounds(xl, xu)
        self.n_var = len(self.xl)
        self.n_obj = int(n_obj)
        self.name = name or str(getattr(fn, "__name__", "problem"))
        self.vectorized = bool(vectorized)
        self._given_set = _checked_reference(pareto_set, "pareto_set", self.n_var, "variable")
        self._given_front = _checked_reference(
            pareto_front, "pareto_front", self.n_obj, "objective"
        )

    def __repr__(self) -> str:
        return f"<Problem {self.name}: {self.n_var} variables, {self.n_obj} objectives>"

    @property
    def function(self) -> Callable[[Array], ArrayLike]:
        """The function that was given as ``fn``."""
        return self._fn

    @property
    def has_pareto_set(self) -> bool:
        """Whether :meth:`pareto_set` has a set to return."""
        return self._given_set is not None

    @property
    def has_pareto_front(self) -> bool:
        """Whether :meth:`pareto_front` has a front to return."""
        return self._given_front is not None

    def evaluate(self, X: ArrayLike) -> Array:
        """Compute the objectives of one point or of many.

        Parameters
        ----------
        X
            One point, shape (n_var,), or a point in each row, shape (n, n_var).

        Returns
        -------
        numpy.ndarray
            The objectives, of shape (n_obj,) or (n, n_obj).
        """
        points = _numbers(X, "X")
        if points.ndim not in (1, 2) or points.shape[-1] != self.n_var:
            raise ValueError(
                f"{self.name} has {self.n_var} variables, so X must have shape ({self.n_var},) "
                f"or (n, {self.n_var}), not {points.shape}"
            )
        rows = points.reshape(-1, self.n_var)
        if (row := _first_bad_row(rows)) is not None:
            raise ValueError(f"X is {_fault(rows[row])} in row {row}: {rows[row].tolist()}")
        if points.ndim == 1:
            return self.evaluate_point(points)
        F = self._evaluate_rows(rows) if len(rows) else np.empty((0, self.n_obj))
        if (row := _first_bad_row(F)) is not None:
            raise self._bad_objective(rows[row], F[row], row)
        return F

    def evaluate_point(self, x: Array, row: int | None = None) -> Array:
        """Compute the objectives of one point, checking the answer but not the point.

        Parameters
        ----------
        x
            A finite array of floats, of shape (n_var,). The function receives a copy.
        row
            The point's row in a larger array, to be named in an error message.

        Returns
        -------
        numpy.ndarray
            The objectives, of shape (n_obj,).
        """
        answer = self._call_vectorized(x[None]) if self.vectorized else self._fn(x.copy())
        return self.checked_answer(x, answer, row)

    def checked_answer(self, x: Array, answer: ArrayLike, row: int | None = None) -> Array:
        """Check what the function returned for one point.

        Parameters
        ----------
        x, row
            As in :meth:`evaluate_point`. They are used only in an error message.
        answer
            What the function returned. It must be ``n_obj`` finite real numbers.

        Returns
        -------
        numpy.ndarray
            The objectives, of shape (n_obj,).
        """
        try:
            f = _numbers(answer, "the answer").ravel()
        except ValueError:
            f = None
        if f is None or answer is None:
            fault = f"returned {answer!r}, where {self.n_obj} real numbers are needed"
        elif len(f) != self.n_obj:
            fault = f"returned a vector of length {len(f)}, but n_obj is {self.n_obj}"
        else:
            for value in f.tolist():
                if not abs(value) <= LARGEST:
                    raise self._bad_objective(x, f, row)
            return f
        raise self._bad_answer(x, row, fault)

    def pareto_set(self) -> Array:
        """Return the reference set: the optimal solutions for IGDX, CR and PSP.

        Returns
        -------
        numpy.ndarray
            A solution in each row, shape (n, n_var).
        """
        if self._given_set is None:
            raise self._unknown("Pareto set", "give one with Problem(..., pareto_set=X)")
        return self._given_set.copy()

    def pareto_front(self, *, even: bool = False) -> Array:
        """Return the reference front: the optimal objective vectors for IGD.

        Parameters
        ----------
        even
            By default a built-in problem returns the front that published numbers rest on. If
            true, it returns points that are spread evenly in objective space. A front that you
            gave is returned as it is.

        Returns
        -------
        numpy.ndarray
            An objective vector in each row, shape (n, n_obj).
        """
        if self._given_front is None:
            raise self._unknown("Pareto front", "give one with Problem(..., pareto_front=F)")
        return self._given_front.copy()

    def subset_labels(self) -> Labels:
        """Say to which subset each row of :meth:`pareto_set` belongs.

        Returns
        -------
        numpy.ndarray
            One whole number for each row. The subsets are numbered from 0.
        """
        raise self._unknown("equivalent subsets", "only built-in problems have them")

    def _evaluate_rows(self, X: Array) -> Array:
        if not self.vectorized:
            return np.array([self.evaluate_point(x, row) for row, x in enumerate(X)])
        if len(X) == self.n_obj > 1:
            # A square answer would not show whether its rows are points or objectives.
            return np.vstack([self._call_vectorized(X[:1]), self._call_vectorized(X[1:])])
        return self._call_vectorized(X)

    def _call_vectorized(self, X: Array) -> Array:
        answer = self._fn(X.copy())
        needed = (len(X), self.n_obj)
        F = _numbers(answer, f"the answer of {self.name}")
        if answer is not None and (F.shape == needed or (*F.shape, 1) == needed):
            return F.reshape(needed)
        found = "None" if answer is None else f"shape {F.shape}"
        hint = "; join the objectives with numpy.column_stack" if F.shape == needed[::-1] else ""
        raise ValueError(
            f"{self.name} is vectorized, so for X of shape {X.shape} it must return shape "
            f"{needed}, a row for each point, but it returned {found}{hint}"
        )

    def _bad_objective(self, x: Array, f: Array, row: int | None) -> ValueError:
        return self._bad_answer(x, row, f"returned an objective that is {_fault(f)}: {f.tolist()}")

    def _bad_answer(self, x: Array, row: int | None, fault: str) -> ValueError:
        where = "" if row is None else f" (row {row})"
        return ValueError(f"at x = {x.tolist()}{where}, {self.name} {fault}")

    def _unknown(self, what: str, advice: str) -> ValueError:
        return ValueError(f"{self.name} has no known {what}: {advice}")


def _checked_reference(values: ArrayLike | None, name: str, width: int, what: str) -> Array | None:
    if values is None:
        return None
    if callable(values):
        raise ValueError(f"{name} must be an array, not a function: call the function first")
    points = _numbers(values, name)
    if points.ndim != 2 or points.shape[1] != width or len(points) == 0:
        raise ValueError(
            f"{name} must have a point in each row and a column for each {what}, "
            f"so shape (n, {width}) with n at least 1, not {points.shape}"
        )
    if (row := _first_bad_row(points)) is not None:
        raise ValueError(f"{name} is {_fault(points[row])} in row {row}: {points[row].tolist()}")
    return points


def _first_bad_row(rows: Array) -> int | None:
    good = (np.abs(rows) <= LARGEST).all(axis=1)
    return None if good.all() else int(good.argmin())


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
