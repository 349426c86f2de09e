"""NIMMO for callers who evaluate the points themselves."""

from dataclasses import asdict
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from metrics.checks import as_numbers, as_points
from nimmo_ref import algorithm1
from nimmo_ref.algorithms.defaults import resolve_settings
from nimmo_ref.algorithms.registry import find
from nimmo_ref.core.arrays import Array
from nimmo_ref.core.result import Result
from nimmo_ref.core.settings import PAPER_MAX_EVALS, Engine, Settings, check_engine, checked_int
from nimmo_ref.fitness import KAPPA
from nimmo_ref.optimize.selection import select
from nimmo_ref.variation import uniform_point
from problems.problem import LARGEST, checked_bounds

PICKLE_FORMAT = 2


class AskTell:
    """A run of NIMMO in which you evaluate the points: ask for points, then tell their objectives.

    It makes the same run as ``minimize`` with the same arguments. The first ``ask`` returns the
    initial population, and each later one a single child. A ``tell`` that is refused changes
    nothing. The object can be copied or pickled at any time, and later versions load the pickle.

    Parameters
    ----------
    xl, xu
        The lower and upper bound of each variable.
    n_obj
        The number of objectives.
    seed, max_evals, mu, T, kappa, engine
        As for ``minimize``.

    Attributes
    ----------
    replaced_row
        The row of the population that the last child has taken, or None if it was discarded.

    Examples
    --------
    >>> search = AskTell([-1], [1], n_obj=2, mu=4, max_evals=20, engine="literal")
    >>> while not search.done:
    ...     X = search.ask()
    ...     search.tell([(x[0] ** 2, 1 - abs(x[0])) for x in X])
    >>> search.result().n_evals
    20
    """

    __module__ = "nimmo_ref"  # so that a pickle names the public path
    replaced_row: int | None = None

    def __init__(
        self,
        xl: ArrayLike,
        xu: ArrayLike,
        n_obj: int,
        *,
        seed: int = 0,
        max_evals: int = PAPER_MAX_EVALS,
        mu: int | None = None,
        T: int | None = None,
        kappa: float = KAPPA,
        engine: Engine = "fast",
    ) -> None:
        self._xl, self._xu = checked_bounds(xl, xu)
        n_var, n_obj = len(self._xl), checked_int(n_obj, "n_obj", 1)
        self._settings = resolve_settings(
            find("NIMMO"), n_var, n_obj, mu=mu, T=T, kappa=kappa, max_evals=max_evals, seed=seed
        )
        self._engine = check_engine(engine)
        self._rng = self._settings.generator()
        self._X, self._F = np.empty((0, n_var)), np.empty((0, n_obj))
        self._P: list[algorithm1.Individual] = []  # the same population, for the literal mating
        self._asked: Array | None = None
        self._n_evals = 0

    @property
    def done(self) -> bool:
        """Whether the budget is spent."""
        return self._n_evals >= self._settings.max_evals

    def ask(self) -> Array:
        """Return the points to evaluate next. Until ``tell``, asking again returns the same.

        Returns
        -------
        numpy.ndarray
            A point in each row.
        """
        if self.done:
            raise ValueError(f"the budget of {self._settings.max_evals} evaluations is spent")
        if self._asked is None:
            box = self._xl.tolist(), self._xu.tolist(), self._rng.random
            if self._P:
                self._asked = np.array([algorithm1.make_child(self._P, *box)])
            else:
                self._asked = np.array([uniform_point(*box) for _ in range(self._settings.mu)])
        return self._asked.copy()

    def tell(self, F: ArrayLike, *, X: ArrayLike | None = None) -> None:
        """Hand in the objectives of the points that ``ask`` returned.

        Parameters
        ----------
        F
            The objectives, with a row for each point.
        X
            The points that you really evaluated, if you have repaired or reordered them.
        """
        if self._asked is None:
            raise ValueError("there is nothing to tell: call ask() first")
        new_X = self._asked if X is None else _checked_rows(X, "X", self._asked.shape)
        new_F = _checked_rows(F, "F", (len(self._asked), self._F.shape[1]))
        if (outside := ((new_X < self._xl) | (new_X > self._xu)).any(axis=1)).any():
            row = int(outside.argmax())
            raise ValueError(f"row {row} of X is outside the bounds: {new_X[row].tolist()}")

        all_X, all_F, taken = np.vstack([self._X, new_X]), np.vstack([self._F, new_F]), None
        if not self._P:
            self._X, self._F, self._P = all_X, all_F, _individuals(all_X, all_F)
        else:
            T, kappa = self._settings.T, self._settings.kappa
            assert T is not None
            row = select(all_X, all_F, self._xl, self._xu, T, kappa, engine=self._engine)
            if row < len(self._P):
                taken, [child] = row, _individuals(new_X, new_F)
                self._X[row], self._F[row], self._P[row] = child.x, child.f, child
        self._n_evals += len(new_F)
        self._asked, self.replaced_row = None, taken

    def result(self) -> Result:
        """Return the population as it is now.

        Returns
        -------
        Result
            A copy, which later steps do not change.
        """
        if not self._P:
            raise ValueError("there is no population until the first ask() has been told")
        return Result(self._X.copy(), self._F.copy(), self._n_evals, bounds=(self._xl, self._xu))

    def __getstate__(self) -> dict[str, Any]:
        """Return plain numbers, lists and dictionaries, so that a pickle names no other class."""
        return {
            "format": PICKLE_FORMAT,
            "bounds": (self._xl.tolist(), self._xu.tolist()),
            "n_obj": self._F.shape[1],
            "settings": asdict(self._settings),
            "engine": self._engine,
            "random_state": self._rng.bit_generator.state,
            "X": self._X.tolist(),
            "F": self._F.tolist(),
            "asked": None if self._asked is None else self._asked.tolist(),
            "n_evals": self._n_evals,
            "replaced_row": self.replaced_row,
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        if "format" not in state:  # format 1 holds the attributes themselves
            vars(self).update(state)
            return
        if state["format"] != PICKLE_FORMAT:
            raise ValueError(
                f"this AskTell was pickled in format {state['format']}, by a later version of "
                "nimmo-ref; upgrade to load it"
            )
        self._xl, self._xu = checked_bounds(*state["bounds"])
        self._settings, self._engine = Settings(**state["settings"]), state["engine"]
        self._rng = self._settings.generator()
        self._rng.bit_generator.state = state["random_state"]
        self._X = np.reshape(state["X"], (-1, len(self._xl)))
        self._F = np.reshape(state["F"], (-1, state["n_obj"]))
        self._P = _individuals(self._X, self._F)
        self._asked = None if state["asked"] is None else np.array(state["asked"])
        self._n_evals, self.replaced_row = state["n_evals"], state["replaced_row"]


def _individuals(X: Array, F: Array) -> list[algorithm1.Individual]:
    return list(map(algorithm1.Individual, X.tolist(), F.tolist()))


def _checked_rows(values: ArrayLike, name: str, shape: tuple[int, ...]) -> Array:
    rows = as_points(np.atleast_2d(as_numbers(values, name)), name)
    if rows.shape != shape:
        raise ValueError(f"{name} must have shape {shape}, not {rows.shape}")
    if np.abs(rows).max() > LARGEST:
        raise ValueError(f"{name} must not hold numbers beyond {LARGEST:.1e}")
    return rows
