"""Remembering the population of a run at given numbers of evaluations."""

from collections.abc import Sequence
from typing import Generic, TypeVar

Population = TypeVar("Population")


class History(Generic[Population]):
    """For each checkpoint, the latest population that was made within that many evaluations."""

    def __init__(self, checkpoints: Sequence[int], max_evals: int) -> None:
        self._checkpoints, self._max_evals = checkpoints, max_evals
        self.populations: list[Population | None] = [None] * len(checkpoints)

    def observe(self, population: Population, n_evals: int) -> None:
        """Take note of a population during the run."""
        for k, checkpoint in enumerate(self._checkpoints):
            if n_evals <= checkpoint:
                self.populations[k] = population

    def finish(self, population: Population, n_evals: int) -> None:
        """Take note of the final population. It stands for the budget even if it overspent it."""
        self.observe(population, min(n_evals, self._max_evals))
