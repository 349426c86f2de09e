"""NIMMO for callers who evaluate the points themselves."""

import numpy as np
from numpy.typing import ArrayLike

from metrics.checks import as_numbers, as_points
from nimmo_ref import algorithm1
from nimmo_ref.algorithms.defaults import resolve_settings
from nimmo_ref.algorithms.registry import find
from nimmo_ref.core.arrays import Array
from nimmo_ref.core.result import Result
from nimmo_ref.core.settings import PAPER_MAX_EVALS, Engine, check_engine, checked_int
from nimmo_ref.fitness import KAPPA
from nimmo_ref.optimize.selection import select
from nimmo_ref.variation import uniform_point
from problems.problem import LARGEST, checked_bounds


class AskTell:
    """The run that ``minimize`` makes with the same arguments, one evaluation at a time.

    The first ``ask`` returns the initial population, and each later one a single child: always
    rows. A ``tell`` that is refused changes nothing. The object can be copied or pickled at any
    point.

    >>> search = AskTell([-1], [1], n_obj=2, mu=4, max_evals=20, engine="literal")
    >>> while not search.done:
    ...     X = search.ask()
    ...     search.tell([(x[0] ** 2, 1 - abs(x[0])) for x in X])
    >>> search.result().n_evals
    20
    """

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
        self._P: list[algorithm1.Individual] = []
        self._asked: Array | None = None
        self._n_evals = 0
        self._discarded = 0  # the row that the last step discarded; mu is the child

    @property
    def done(self) -> bool:
        """Whether the budget is spent."""
        return self._n_evals >= self._settings.max_evals

    def ask(self) -> Array:
        """Return the points to evaluate next. Until ``tell``, asking again returns the same."""
        if self.done:
            raise ValueError(f"the budget of {self._settings.max_evals} evaluations is spent")
        if self._asked is None:
            box = self._xl.tolist(), self._xu.tolist(), self._rng.random
            if self._P:
                self._asked = np.array([algorithm1.make_child(self._P, *box)])
            else:
                self._asked = np.array([uniform_point(*box) for _ in range(self._settings.mu)])
        return self._asked.copy()

    def tell(self, F: ArrayLike) -> None:
        """Take the objectives of the points just asked for, a row for each."""
        if self._asked is None:
            raise ValueError("there is nothing to tell: call ask() first")
        told = as_points(np.atleast_2d(as_numbers(F, "F")), "F")
        shape = len(self._asked), self._F.shape[1]
        if told.shape != shape:
            raise ValueError(f"F must have shape {shape}, not {told.shape}")
        if np.abs(told).max() > LARGEST:
            raise ValueError(f"F must not hold numbers beyond {LARGEST:.1e}")

        X, F = np.vstack([self._X, self._asked]), np.vstack([self._F, told])
        newcomers = list(map(algorithm1.Individual, self._asked.tolist(), told.tolist()))
        if not self._P:
            self._X, self._F, self._P = X, F, newcomers
        else:
            T, kappa = self._settings.T, self._settings.kappa
            assert T is not None
            row = select(X, F, self._xl, self._xu, T, kappa, engine=self._engine)
            self._discarded = row
            if row < len(self._P):
                self._X[row], self._F[row], self._P[row] = X[-1], F[-1], newcomers[0]
        self._n_evals += len(told)
        self._asked = None

    def result(self) -> Result:
        """Return the population as it is now."""
        if not self._P:
            raise ValueError("there is no population until the first ask() has been told")
        return Result(self._X.copy(), self._F.copy(), self._n_evals)
