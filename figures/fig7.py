"""Figure 7: what each algorithm finds on 15-Polygon."""

from matplotlib.figure import Figure

from figures._command import Plate
from figures._median_runs import draw_median_runs
from nimmo_ref.study import Results

PROBLEM = "15-Polygon"


def draw(results: Results) -> Figure:
    """Draw Figure 7 of Tanabe and Ishibuchi (2019).

    Parameters
    ----------
    results
        A study folder with the comparison's runs on 15-Polygon.

    Returns
    -------
    matplotlib.figure.Figure
        The figure, not yet saved.
    """
    return draw_median_runs(results, PROBLEM, (0, 1), (0, 1))


PLATE = Plate(7, f"The run with the median IGDX on {PROBLEM}.", draw, "comparison", [PROBLEM])

if __name__ == "__main__":
    PLATE.main()
