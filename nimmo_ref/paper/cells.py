"""Each of our means beside the printed one, and how closely a group of such cells agrees."""

import math
import statistics
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

import golden
from golden.agreement import difference
from nimmo_ref.core.wording import counted
from nimmo_ref.report.score_tables import cell_records

Record = dict[str, Any]

WIDE = 0.25  # a cell that may deviate by more than this share says little when it agrees


def cells_beside_printed(scores: golden.Scores, printed: golden.Table) -> Iterator[Record]:
    """Yield a record for each cell. Those that the paper prints are compared with it."""
    for record in cell_records(scores, printed.metric):
        cell = record["problem"], record["entry"]
        if record["problem"] in printed.problems:
            compared = difference(scores.sample(printed.metric, *cell), printed.text(*cell))
            record |= {
                "printed": compared.printed,
                "printed_rank": printed.rank(*cell),
                "printed_mark": printed.mark(*cell),
                "agrees": compared.agrees,
                "deviation": compared.deviation,
                "allowed_deviation": compared.allowed_deviation,
            }
        yield record


class Agreement(NamedTuple):
    """How many cells agree with the paper, how much the rule allows, and how far off they are.

    Deviations are absolute, as shares of the printed mean. In a cell that is printed as 0, the
    allowed share counts as infinite, and the actual deviation is left out.
    """

    agreeing: int
    cells: int
    median_allowed: float
    wide_cells: int
    median_deviation: float
    largest_deviation: float

    def __str__(self) -> str:
        verb = "agrees" if self.cells == 1 else "agree"
        count = f"{self.agreeing:,} of {counted(self.cells, 'cell')} {verb} with the paper."
        if not math.isfinite(self.median_allowed):
            return count
        return (
            f"{count} The rule allows a median deviation of {percent(self.median_allowed)}, and "
            f"more than {WIDE:.0%} in {counted(self.wide_cells, 'cell')}. The actual deviation has "
            f"a median of {percent(self.median_deviation)} and is at most "
            f"{percent(self.largest_deviation)}."
        )


def agreement(records: Iterable[Mapping[str, Any]]) -> Agreement:
    """Summarise the records of ``cells_beside_printed``. Other records are ignored."""
    compared = [record for record in records if "agrees" in record]
    allowed = [allowed_share(record) for record in compared]
    deviations = [abs(record["deviation"]) for record in compared if record["printed"]]
    return Agreement(
        agreeing=sum(record["agrees"] for record in compared),
        cells=len(compared),
        median_allowed=statistics.median(allowed or [math.nan]),
        wide_cells=sum(share > WIDE for share in allowed),
        median_deviation=statistics.median(deviations or [math.nan]),
        largest_deviation=max(deviations, default=math.nan),
    )


def allowed_share(record: Mapping[str, Any]) -> float:
    """Return the deviation that a cell is allowed, which is infinite if it is printed as 0."""
    return float(record["allowed_deviation"] or math.inf)


def percent(share: float | None, sign: str = "") -> str:
    """Show a share in percent, with one decimal below 10%. ``sign="+"`` always shows the sign."""
    if share is None or math.isnan(share):
        return ""
    return f"{share:{sign},.{int(abs(share) < 0.0995)}%}"
