"""The pages on the rankings and the later algorithms show the figures of the stored runs."""

from functools import cache

import numpy as np
import pytest

import metrics
import nimmo_ref
import problems
from figures import rankings
from golden.published_means import difference_from, published_means
from nimmo_ref.algorithms.registry import LATER_ALGORITHMS
from nimmo_ref.paper.published import published_tables
from nimmo_ref.report.analysis import COMPETITION
from tests.support import ROOT

HREA_WITH_WIDE_STEPS = [
    cell
    for cell in published_means()
    if (cell.algorithm, cell.indicator) == ("HREA", "IGDX")
    and cell.problem in ("IDMPM3T2_e", "IDMPM3T3_e", "IDMPM3T4_e")
]

scores_on = cache(rankings.scores_on)
published = cache(published_tables)


@cache
def table(suite, metric):
    return scores_on(suite).table(metric)


def as_rows(rows):
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)


def rank_rows():
    def ranks(entry):
        for suite in rankings.SUITES:
            yield " / ".join(f"{table(suite, m).average_rank(entry):.1f}" for m in ("IGDX", "IGD"))

    return as_rows([entry, *ranks(entry)] for entry in scores_on("cec2020").entries)


def competition_score(suite):
    ranks = np.mean([table(suite, metric).average_ranks for metric in COMPETITION], axis=0)
    return sorted(zip(ranks, scores_on(suite).entries, strict=True))


def score_rows():
    places = zip(competition_score("cec2019"), competition_score("cec2020"), strict=True)
    return as_rows(
        [str(place), *(text for score, entry in pair for text in (entry, f"{score:.2f}"))]
        for place, pair in enumerate(places, start=1)
    )


def duel_rows():
    def counts(suite, entry):
        marks = [table(suite, "IGDX").mark(problem, entry) for problem in scores_on(suite).problems]
        return " / ".join(str(marks.count(mark)) for mark in "-+~")

    return as_rows([e, *(counts(suite, e) for suite in rankings.SUITES)] for e in LATER_ALGORITHMS)


def agreement_rows():
    return as_rows([cell.text for cell in row] for row in published()[0].rows)


def miss_rows():
    missed = {}
    for algorithm, problem, *_ in published()[1].rows:
        missed.setdefault(algorithm.text, {})[problem.text] = None
    return as_rows([algorithm, ", ".join(names)] for algorithm, names in missed.items())


@pytest.mark.parametrize(
    ("page", "rows"),
    [
        ("rankings", rank_rows),
        ("rankings", score_rows),
        ("rankings", duel_rows),
        ("later_algorithms", agreement_rows),
        ("later_algorithms", miss_rows),
    ],
)
def test_a_table_of_the_manual_is_that_of_the_stored_runs(page, rows):
    assert f"|\n{rows()}\n\n" in (ROOT / f"docs/{page}.md").read_text(encoding="utf-8")


def places_of_nimmo(suite, names):
    return [table(suite, "IGDX").rank(name, "NIMMO") for name in names]


def test_nimmo_wins_and_loses_where_the_page_says():
    places = {
        metric: [table(s, metric).by_average_rank().index("NIMMO") + 1 for s in rankings.SUITES]
        for metric in ("IGDX", "IGD")
    }
    assert places == {"IGDX": [4, 4, 1, 1, 2], "IGD": [8, 8, 3, 1, 6]}
    assert places_of_nimmo("idmp", problems.suite("idmp").problems).count(1) == 11
    assert places_of_nimmo("idmp_e", problems.suite("idmp_e").problems).count(1) == 7
    assert places_of_nimmo("paper", [p for p in problems.PAPER if "Polygon" in p]) == [1] * 10
    assert max(places_of_nimmo("cec2020", [f"MMF{k}_l" for k in (10, 11, 12, 13, 15)])) == 2
    worst = places_of_nimmo("cec2020", ["MMF13", "MMF14", "MMF14_a", "MMF15", "MMF15_a"])
    assert (min(worst), max(worst)) == (10, 12)
    curves = places_of_nimmo("cec2019", ["MMF1", "MMF4", "MMF6", "MMF8"])
    assert (min(curves), max(curves)) == (7, 8)


def test_nimmo_beside_the_published_hrea_where_ours_falls_short_of_it():
    is_ahead = {
        cell.problem: table("idmp_e", "IGDX").mean(cell.problem, "NIMMO") < cell.mean
        for cell in HREA_WITH_WIDE_STEPS
    }
    assert is_ahead == {"IDMPM3T2_e": True, "IDMPM3T3_e": True, "IDMPM3T4_e": False}


def test_the_published_omni_optimizer_has_about_twice_our_igdx():
    ratios = [
        cell["printed"] / cell["mean"]
        for cell in published()[1].records
        if (cell["entry"], cell["metric"]) == ("Omni-optimizer", "IGDX")
        and cell["problem"] in ("MMF1", "MMF2", "MMF5", "MMF6", "MMF8")
    ]
    assert (round(min(ratios), 1), round(max(ratios), 1)) == (1.8, 3.4)


@pytest.mark.slow
@pytest.mark.parametrize("cell", HREA_WITH_WIDE_STEPS, ids=lambda cell: cell.problem)
def test_a_larger_epsilon_gives_the_published_igdx_of_hrea(cell):
    settings = {"mu": cell.mu, "max_evals": cell.max_evals, "options": {"epsilon": 0.5}}
    results = (nimmo_ref.minimize(cell.problem, "HREA", seed=k, **settings) for k in range(21))
    reference = problems.get(cell.problem).pareto_set()
    assert difference_from([metrics.igdx(result.X, reference) for result in results], cell).agrees


def test_the_picture_lists_the_algorithms_in_the_order_of_their_igdx(monkeypatch):
    monkeypatch.setattr(rankings, "scores_on", scores_on)
    for axes, suite in zip(rankings.draw().axes, rankings.SUITES, strict=False):
        names = [label.get_text() for label in axes.get_yticklabels()]
        assert names == table(suite, "IGDX").by_average_rank()
        assert list(axes.lines[0].get_xdata()) == sorted(table(suite, "IGDX").average_ranks)
