"""Figure 4: what each algorithm finds on MMF2."""

from matplotlib.figure import Figure

from figures._command import Plate
from figures._median_runs import draw_median_runs
from nimmo_ref.study import Results

PROBLEM = "MMF2"


def draw(results: Results) -> Figure:
    """Draw Figure 4 of Tanabe and Ishibuchi (2019).

    Parameters
    ----------
    results
        A study folder with the comparison's runs on MMF2.

    Returns
    -------
    matplotlib.figure.Figure
        The figure, not yet saved.
    """
    return draw_median_runs(results, PROBLEM, (0, 1), (0, 2))


PLATE = Plate(4, f"The run with the median IGDX on {PROBLEM}.", draw, "comparison", [PROBLEM])

if __name__ == "__main__":
    PLATE.main()
