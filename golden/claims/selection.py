"""The thirteen ranking trends that the paper claims, each a small function of results.

A tie is never a win: "best" means better than every other entry.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from golden.printed_tables import printed
from golden.scores import METRICS, Scores, Table

Tables = Callable[[str], Table]  # from a metric's name

IN_X = ("IGDX", "PSP")
RESAMPLES = 500


class Finding(NamedTuple):
    """Whether a claim holds, and the numbers that say so."""

    holds: bool
    numbers: str


@dataclass(frozen=True)
class Claim:
    """A statement about one study. It is a function of its tables, or else of its runs."""

    number: int
    study: str
    text: str
    of_tables: Callable[[Tables], Finding] | None = None
    of_runs: Callable[[Scores], Finding] | None = None

    def on_printed(self) -> Finding | None:
        """Judge the printed numbers, or return None if they do not suffice."""
        return (
            self.of_tables(lambda metric: printed(self.study, metric)) if self.of_tables else None
        )

    def on(self, scores: Scores) -> Finding:
        """Judge the runs of the whole study."""
        if self.of_tables:
            return self.of_tables(scores.table)
        assert self.of_runs is not None
        return self.of_runs(scores)

    def share_of_resamples(self, scores: Scores, resamples: int = RESAMPLES) -> float:
        """Return how often the claim holds when each cell's runs are drawn with replacement."""
        rng = np.random.Generator(np.random.PCG64(self.number))
        return sum(self.on(scores.resampled(rng)).holds for _ in range(resamples)) / resamples


def _all(findings: Iterable[Finding]) -> Finding:
    holds, numbers = zip(*findings, strict=True)
    return Finding(all(holds), "; ".join(numbers))


def _ahead(table: Table, leaders: Sequence[str], others: Iterable[str]) -> bool:
    behind = [table.average_rank(entry) for entry in others if entry not in leaders]
    return max(map(table.average_rank, leaders)) < min(behind)


def _lead(table: Table, *leaders: str, shown: int = 0) -> Finding:
    """These entries have the best average ranks, in this order."""
    holds = all(_ahead(table, leaders[: k + 1], table.entries) for k in range(len(leaders)))
    order = table.by_average_rank()
    listed = order[: max(shown, len(leaders) + 1, *(order.index(e) + 1 for e in leaders))]
    ranks = ", ".join(f"{entry} {table.average_rank(entry):.2f}" for entry in listed)
    return Finding(holds, f"{table.metric}: {ranks}")


def _count(what: str, passed: dict[str, bool], least: int | None = None) -> Finding:
    """The test passes on ``least`` of the problems; by default on all."""
    n = sum(passed.values())
    failed = [problem for problem, holds in passed.items() if not holds]
    but = f" (not {', '.join(failed)})" if failed and n else ""
    return Finding(n >= (least or len(passed)), f"{what} on {n} of {len(passed)}{but}")


def _placed(
    table: Table, entry: str, place: int, problems: Iterable[str], least: int | None = None
) -> Finding:
    passed = {problem: table.rank(problem, entry) == place for problem in problems}
    return _count(f"{table.metric}: {entry} has rank {place}", passed, least)


def _polygons(table: Table) -> list[str]:
    return [problem for problem in table.problems if problem.endswith("Polygon")]


def nimmo_then_omni(tables: Tables) -> Finding:
    return _all(_lead(tables(metric), "NIMMO", "Omni-optimizer") for metric in IN_X)


def nimmo_leads_on_polygons(tables: Tables) -> Finding:
    return _all(_placed(table, "NIMMO", 1, _polygons(table)) for table in map(tables, IN_X))


def nimmo_leads_on_seven(tables: Tables) -> Finding:
    return _all(
        _placed(table, "NIMMO", 1, [p for p in table.problems if p not in _polygons(table)], 7)
        for table in map(tables, IN_X)
    )


def ibea_then_nimmo(tables: Tables) -> Finding:
    igd = tables("IGD")
    return _all([_placed(igd, "IBEA", 1, _polygons(igd)), _placed(igd, "NIMMO", 2, _polygons(igd))])


def nsga2_leads_in_igd(tables: Tables) -> Finding:
    igd = tables("IGD")
    best = _lead(igd, "NSGA-II", shown=igd.by_average_rank().index("NIMMO") + 1)
    ahead = _ahead(igd, ["NSGA-II", "IBEA", "Omni-optimizer"], ["NIMMO"])
    return Finding(best.holds and ahead, best.numbers)


def nsga2_beats_nsga3(tables: Tables) -> Finding:
    igd = tables("IGD")
    passed = {p: igd.rank(p, "NSGA-II") < igd.rank(p, "NSGA-III") for p in _polygons(igd)}
    return _count("IGD: NSGA-II is better", passed, len(passed) // 2 + 1)


def moeadd_leads_on_mmf2(tables: Tables) -> Finding:
    def finding(table: Table) -> Finding:
        order = sorted(table.entries, key=lambda entry: table.rank("MMF2", entry))
        listed = order[: max(2, order.index("MOEA/DD") + 1)]
        means = ", ".join(f"{entry} {table.text('MMF2', entry)}" for entry in listed)
        return Finding(table.rank("MMF2", "MOEA/DD") == 1, f"{table.metric}: {means}")

    return _all(finding(tables(metric)) for metric in IN_X)


def nine_subsets_reached(scores: Scores) -> Finding:
    reached = {e: int(scores.of_median_run("subsets", "15-Polygon", e)) for e in scores.entries}
    short = {entry for entry, count in reached.items() if count < 9}
    counts = ", ".join(f"{entry} {count}" for entry, count in reached.items())
    return Finding(short == {"MOEA/D", "MOEA/DD"}, f"subsets reached: {counts}")


def best_neighbourhoods(tables: Tables) -> Finding:
    return _all(map(_lead, map(tables, METRICS), ("T=1mu", "T=0.1mu", "T=0.1mu")))


def smallest_neighbourhood_is_worse(tables: Tables) -> Finding:
    return _all(
        _count(
            f"{table.metric}: significantly better",
            {problem: table.mark(problem, "T=0.05mu") == "-" for problem in _polygons(table)},
        )
        for table in map(tables, IN_X)
    )


def worst_neighbourhood(tables: Tables) -> Finding:
    igdx = tables("IGDX")
    return _placed(igdx, "T=0.3mu", len(igdx.entries), ["3-Polygon", "8-Polygon", "15-Polygon"])


def best_populations(tables: Tables) -> Finding:
    middle, large = ([f"mu={100 * k}" for k in ks] for ks in (range(2, 7), range(7, 11)))
    three = [tables(metric) for metric in METRICS]
    behind = {table.metric: _ahead(table, middle, large) for table in three}
    leads = map(_lead, three, ("mu=200", "mu=400", "mu=400"))
    return _all([*leads, _count("mu >= 700 is behind", behind)])


def best_schemes(tables: Tables) -> Finding:
    return _all(map(_lead, map(tables, METRICS), ("NIMMO-SRA", "NIMMO-eps", "NIMMO-eps")))


CLAIMS = (
    Claim(
        1,
        "comparison",
        "NIMMO has the best average rank in IGDX and in PSP, and Omni-optimizer the second best.",
        nimmo_then_omni,
    ),
    Claim(
        2,
        "comparison",
        "NIMMO leads in IGDX and PSP on every polygon instance.",
        nimmo_leads_on_polygons,
    ),
    Claim(
        3,
        "comparison",
        "NIMMO leads in IGDX and PSP on seven (or more) of the 13 two-objective instances.",
        nimmo_leads_on_seven,
    ),
    Claim(
        4,
        "comparison",
        "In IGD, IBEA is first and NIMMO second on every polygon instance.",
        ibea_then_nimmo,
    ),
    Claim(
        5,
        "comparison",
        "NSGA-II has the best average rank in IGD; IBEA and Omni-optimizer also precede NIMMO.",
        nsga2_leads_in_igd,
    ),
    Claim(
        6,
        "comparison",
        "In IGD, NSGA-II beats NSGA-III on more than half of the polygon instances.",
        nsga2_beats_nsga3,
    ),
    Claim(7, "comparison", "MOEA/DD leads in IGDX and PSP on MMF2.", moeadd_leads_on_mmf2),
    Claim(
        8,
        "comparison",
        "On 15-Polygon, only MOEA/D and MOEA/DD miss one of the nine subsets in their median run.",
        of_runs=nine_subsets_reached,
    ),
    Claim(
        9,
        "neighbourhood",
        "The best average rank goes to T = mu in IGD, and to T = 0.1 mu in IGDX and PSP.",
        best_neighbourhoods,
    ),
    Claim(
        10,
        "neighbourhood",
        "In IGDX and PSP, T = 0.1 mu beats 0.05 mu significantly on every polygon instance.",
        smallest_neighbourhood_is_worse,
    ),
    Claim(
        11,
        "neighbourhood",
        "No T has a worse IGDX than 0.3 mu on 3-, 8- and 15-Polygon.",
        worst_neighbourhood,
    ),
    Claim(
        12,
        "population",
        "The best average rank goes to mu = 200 in IGD, and to 400 in IGDX and PSP; "
        "in all three, 700-1000 trail 200-600.",
        best_populations,
    ),
    Claim(
        13,
        "fitness",
        "The best average rank goes to SRA in IGD, and to the epsilon indicator in IGDX and PSP.",
        best_schemes,
    ),
)
"""The claims, in the order of the paper."""
