"""Watching a run: its callback, and the last whole population if the run ends early."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from nimmo_ref.core.arrays import Array
from nimmo_ref.core.interrupts import Interrupts
from nimmo_ref.core.result import Result

Callback = Callable[[Result], object]
Snapshot = Callable[[], tuple[Array, Array]]  # returns X and F


class _StopRequested(Exception):
    """The callback has returned a true value."""

    def __init__(self, result: Result) -> None:
        self.result = result


class Monitor:
    """Both engines report their populations here."""

    def __init__(
        self, callback: Callback | None = None, bounds: tuple[Array, Array] | None = None
    ) -> None:
        self.interrupts = Interrupts()
        self._callback, self._bounds = callback, bounds
        self._latest: tuple[Snapshot, int] | None = None
        self._reported_at = -1

    def supervise(self, run: Callable[[], tuple[Array, Array, int]]) -> Result:
        """Make a run that returns X, F and its number of evaluations.

        If the run raises an exception, attach the last whole population to that.
        """
        try:
            with self.interrupts:
                X, F, n_evals = run()
                self.record(lambda: (X, F), n_evals)
        except _StopRequested as stop:
            return stop.result
        except BaseException as error:
            with Interrupts(), suppress(AttributeError):  # an exception may refuse attributes
                error.partial_result = self._result() if self._latest else None  # type: ignore[attr-defined]
            raise
        return Result(X, F, n_evals, bounds=self._bounds)

    def keep(self, population: Snapshot, n_evals: int) -> None:
        """Remember the population after so many evaluations, in case the run fails."""
        self._latest = population, n_evals

    def record(self, population: Snapshot, n_evals: int) -> None:
        """Keep the population, and show it to the callback if it is new."""
        self.keep(population, n_evals)
        if self._callback is None or n_evals == self._reported_at:
            return
        self._reported_at = n_evals
        with self.interrupts.held():
            result = self._result()
        with self.interrupts.allowed():
            must_stop = self._callback(replace(result, X=result.X.copy(), F=result.F.copy()))
        if must_stop:
            raise _StopRequested(result)

    def _result(self) -> Result:
        assert self._latest is not None
        population, n_evals = self._latest
        X, F = population()
        return Result(X.copy(), F.copy(), n_evals, bounds=self._bounds)
