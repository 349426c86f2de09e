"""What the examination of a discrepancy yields, and the test that several of them share."""

import math
from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

import golden
from golden.agreement import rounding_error

Verdict = Literal["confirmed", "refuted", "undecided"]

SIGNIFICANCE = 0.01  # of every statistical test here; all are two-sided


class Evidence(NamedTuple):
    """A verdict, the table that it rests on, and a note that says how it follows."""

    verdict: Verdict
    header: Sequence[str]
    rows: Sequence[Sequence[object]]
    note: str


class TwoReadings(NamedTuple):
    """A printed mean, with our runs under the reading that we suspect and under the other one."""

    as_printed: str
    suspected: ArrayLike
    other: ArrayLike


def which_reading_fits(cells: Sequence[TwoReadings]) -> tuple[Verdict, str]:
    """Test whether the printed means come from the suspected reading or from the other.

    A reading fits if its means are significantly nearer to the printed ones, and more than half of
    them also agree with the printed ones. Nearness is the absolute logarithm of the ratio, and the
    test is Wilcoxon's signed-rank test over the cells.

    Parameters
    ----------
    cells
        Cells from different runs, so that their errors are independent.

    Returns
    -------
    verdict : str
        Confirmed if the suspected reading fits, refuted if the other does, and else undecided.
    explanation : str
        The numbers of the test, as a sentence.
    """
    from scipy import stats

    def distance(sample: ArrayLike, cell: TwoReadings) -> float:
        floor = rounding_error(cell.as_printed)  # so that a mean of 0 has a ratio too
        ours, printed = float(np.mean(np.asarray(sample))), float(cell.as_printed)
        return abs(math.log((ours + floor) / (printed + floor)))

    def mostly_agree(samples: Sequence[ArrayLike]) -> bool:
        texts = (cell.as_printed for cell in cells)
        return sum(map(golden.agrees, samples, texts)) > len(cells) / 2

    gains = np.array(
        [distance(cell.other, cell) - distance(cell.suspected, cell) for cell in cells]
    )
    gains = gains[gains != 0]
    p_value = float(stats.wilcoxon(gains).pvalue) if len(gains) else 1.0
    suspected_is_nearer = np.sign(gains) @ stats.rankdata(np.abs(gains)) > 0
    nearer = [cell.suspected if suspected_is_nearer else cell.other for cell in cells]

    verdict: Verdict = "undecided"
    if p_value < SIGNIFICANCE and mostly_agree(nearer):
        verdict = "confirmed" if suspected_is_nearer else "refuted"
    return verdict, (
        f"The suspected reading is nearer to the printed mean in {(gains > 0).sum()} of the "
        f"{len(gains)} cells where the two differ (signed-rank test, p = {p_value:.2g})."
    )
