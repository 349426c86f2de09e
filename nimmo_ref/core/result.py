"""What a run returns."""

from dataclasses import dataclass, replace

import metrics
from nimmo_ref.core.arrays import Array


@dataclass(frozen=True, eq=False)
class Result:
    """A final population: solutions ``X``, objectives ``F``, and all evaluations made."""

    X: Array
    F: Array
    n_evals: int

    def nondominated(self) -> "Result":
        """Return the members that no other dominates: the set that the paper scores."""
        kept = metrics.is_nondominated(self.F)
        return replace(self, X=self.X[kept], F=self.F[kept])
