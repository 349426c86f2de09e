"""Our stored runs beside the means that later papers publish. Nothing is run."""

from collections.abc import Iterator, Sequence
from functools import cache

import golden
import problems
from golden.published_means import PublishedMean, difference_from, published_means
from nimmo_ref.core.arrays import Array
from nimmo_ref.paper.baselines import BASELINES
from nimmo_ref.paper.cells import Record, agreement, percent
from nimmo_ref.paper.studies import load
from nimmo_ref.report.table import Cell, ReportTable

LATER_RUNS = golden.RESULTS.with_name("later_algorithms")

# The studies that have each source's settings, and that score the set which the source scores.
STUDIES = {
    "Li2023": (*(BASELINES / name for name in ("cec2019", "idmp", "idmp_e")), LATER_RUNS / "mmf16"),
    "Tanabe2018": (LATER_RUNS / "moead_ad",),
}
INDICATORS = ("IGD", "IGDX", "rPSP")
OTHER_PROGRAM = "Omni-optimizer"

SOURCES = (
    "Li2023 is Li, Zhang, Wang, Huang and Liang, Swarm and Evolutionary Computation 77, 101253. "
    "Tanabe2018 is Tanabe and Ishibuchi, PPSN XV."
)
WARNING = (
    f"The published {OTHER_PROGRAM} is another program than ours, so its numbers are no target: "
    "do not lay them beside ours."
)


def published_tables() -> list[ReportTable]:
    """Return a summary for each algorithm, and the cells that do not agree.

    The records of the second table hold every cell, also those that agree.
    """
    records = list(cells_beside_published())
    return [summary_table(records), misses_table(records)]


def cells_beside_published() -> Iterator[Record]:
    """Yield a record for each published mean. One that is undecided has no key ``agrees``."""
    for cell in published_means():
        sample = our_sample(cell)
        record: Record = {
            "table": "Published cells",
            "source": cell.source,
            "problem": cell.problem,
            "entry": cell.algorithm,
            "metric": cell.indicator,
            "mean": float(sample.mean()),
            "printed": cell.mean,
        }
        if compared := difference_from(sample, cell):
            record |= {
                "agrees": compared.agrees,
                "deviation": compared.deviation,
                "allowed_deviation": compared.allowed_deviation,
            }
        yield record


def our_sample(cell: PublishedMean) -> Array:
    """Return the value of each of our stored runs that has the settings of a published cell."""
    name = problems.get(cell.problem).name
    scores = scores_by_settings(cell.source)[cell.algorithm, name, cell.mu, cell.max_evals]
    return scores.sample(cell.indicator, name, cell.algorithm)


@cache
def scores_by_settings(source: str) -> dict[tuple[str, str, int, int], golden.Scores]:
    """Return the scores that hold each algorithm, problem, mu and budget."""
    found = {}
    for results in map(load, STUDIES[source]):
        scores, plan = results.scores(), results.plan
        for run in results.rows:
            found[run.algorithm, run.problem, run.mu, plan.instance(run.problem).max_evals] = scores
    return found


def summary_table(cells: Sequence[Record]) -> ReportTable:
    """Count the cells that agree, for each algorithm."""
    rows, records = [], []
    for entry, source in sorted(
        dict.fromkeys((cell["entry"], cell["source"]) for cell in cells),
        key=lambda pair: OTHER_PROGRAM in pair,
    ):
        own = [cell for cell in cells if (cell["entry"], cell["source"]) == (entry, source)]
        by_metric = [agreement(c for c in own if c["metric"] == metric) for metric in INDICATORS]
        total = agreement(own)
        texts = [
            entry,
            source,
            *(f"{n.agreeing}/{n.cells}" if n.cells else "" for n in [*by_metric, total]),
            percent(total.agreeing / total.cells),
            str(len(own) - total.cells),
            percent(total.median_allowed),
            percent(total.median_deviation),
        ]
        rows.append([Cell(text) for text in texts])
        facts = {"table": "Published", "entry": entry, "source": source}
        records.append({**facts, **total._asdict(), "undecided": len(own) - total.cells})
    header = ["Algorithm", "Source", *INDICATORS, "All", "Share", "Undecided"]
    header += ["Median allowed", "Median deviation"]
    title = "Published means that our runs agree with"
    return ReportTable("Published", title, header, rows, records, f"{SOURCES} {WARNING}", labels=2)


def misses_table(cells: Sequence[Record]) -> ReportTable:
    """List the cells that differ, except those of the other program."""
    misses = [c for c in cells if not c.get("agrees", True) and c["entry"] != OTHER_PROGRAM]
    rows = [
        [
            *(Cell(cell[key]) for key in ("entry", "problem", "metric")),
            Cell(f"{cell['mean']:.3g}"),
            Cell(f"{cell['printed']:.3g}"),
            Cell(percent(cell["deviation"], "+"), "miss"),
            Cell(percent(cell["allowed_deviation"])),
        ]
        for cell in sorted(misses, key=lambda cell: (cell["entry"], cell["problem"]))
    ]
    header = ["Algorithm", "Problem", "Indicator", "Ours", "Published", "Deviation", "Allowed"]
    title = "Published means that our runs do not agree with"
    note = "Smaller is better in all three indicators, so a negative deviation favours our runs."
    return ReportTable("Published cells", title, header, rows, cells, note, labels=3)
