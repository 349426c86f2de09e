"""What a run returns."""

from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

import metrics
import problems
from nimmo_ref.core.arrays import Array, Indices

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, eq=False)
class Result:
    """A population, usually the final one of a run.

    Attributes
    ----------
    X
        The variables, with a member in each row.
    F
        The objectives, with a member in each row.
    n_evals
        The number of evaluations that the run had made.
    bounds
        The problem's lower and upper bounds, if they are known.
    """

    __module__ = "nimmo_ref"  # so that a pickle names the public path

    X: Array
    F: Array
    n_evals: int
    bounds: tuple[Array, Array] | None = field(default=None, repr=False, kw_only=True)

    def nondominated(self) -> "Result":
        """Return the members that no other member dominates. The paper scores this set.

        Returns
        -------
        Result
            Members with equal objectives all stay, since they may be different designs.
        """
        kept = metrics.is_nondominated(self.F)
        return replace(self, X=self.X[kept], F=self.F[kept])

    def groups(self) -> Indices:
        """Say which distinct design each member belongs to.

        A group is a cluster of non-dominated members in variable space. A dominated member gets
        the group of the nearest non-dominated one. This is an estimate: it is reliable where the
        designs lie well apart, and not where they touch.

        Returns
        -------
        numpy.ndarray
            A label 0, 1, ... for each row of ``X``. Group 0 is the largest.
        """
        from nimmo_ref.core.grouping import group_labels

        xl, xu = self.bounds or (self.X.min(axis=0), self.X.max(axis=0))
        return group_labels(self.X, self.F, xl, xu)

    def plot(self, problem: "problems.Problem | str | None" = None, *, title: str = "") -> "Figure":
        """Draw the population in variable space and in objective space, coloured by group.

        Parameters
        ----------
        problem
            If it is given, its reference sets are drawn in grey behind the members.
        title
            The figure's heading.

        Returns
        -------
        matplotlib.figure.Figure
            Save it with its method ``savefig``, or show it with ``matplotlib.pyplot.figure(it)``
            and ``matplotlib.pyplot.show()``. A notebook shows it by itself.
        """
        from nimmo_ref.core.population_plot import draw_groups
        from nimmo_ref.core.problem_forms import as_problem
        from nimmo_ref.core.scoring import Reference, reference_if_known

        known = (
            Reference(None, None) if problem is None else reference_if_known(as_problem(problem))
        )
        return draw_groups(self.X, self.F, self.groups(), known, title)
