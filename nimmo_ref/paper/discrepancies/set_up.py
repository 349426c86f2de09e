"""Discrepancies 3, 5 and 8: the printed runs were not all set up as the text says."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

import golden
import metrics
import problems
from golden.claims.conditions import mmf
from nimmo_ref.core.arrays import Array
from nimmo_ref.core.result import Result
from nimmo_ref.core.scoring import reference_of, score
from nimmo_ref.core.settings import PAPER_RUNS
from nimmo_ref.optimize.run import minimize
from nimmo_ref.paper.discrepancies.evidence import (
    SIGNIFICANCE,
    Evidence,
    TwoReadings,
    Verdict,
    which_reading_fits,
)
from nimmo_ref.paper.plans import COLUMNS, THINNED_TO
from nimmo_ref.paper.studies import load

IBEA_WITH_TOURNAMENT = golden.RESULTS.with_name("ibea_tournament")

RUNS_AT_LARGEST_MU = 11  # these runs are slow, and the test draws its strength from 23 problems

TRIMOEA = "TriMOEA-TA&R"
# The author's program has no files for these problems, so the paper's authors wrote their own.
WITHOUT_AUTHORS_FILES = ("Two-On-One", "Omni-test", "SYM-PART1", "SYM-PART2", "SYM-PART3")


def columns_differ(first: ArrayLike, second: ArrayLike) -> tuple[Verdict, str]:
    """Test whether two columns of means, with a row for each problem, come from one algorithm.

    If they do, each is as likely as the other to be higher, which the sign test checks. A
    difference is refuted only by identical columns.
    """
    from scipy import stats

    gaps = np.subtract(first, second)
    higher, different = int((gaps > 0).sum()), int((gaps != 0).sum())
    if not different:
        return "refuted", f"on none of {len(gaps)} problems"
    p_value = stats.binomtest(higher, different).pvalue
    verdict: Verdict = "confirmed" if p_value < SIGNIFICANCE else "undecided"
    return verdict, f"on {higher} of {len(gaps)} problems (sign test, p = {p_value:.2g})"


def ibea_is_not_the_supplements() -> Evidence:
    """Compare the two printed columns with each other, and with two ways of choosing parents."""
    columns = {"comparison": "IBEA", "neighbourhood": "T=1mu"}
    main, supplement = (
        [golden.printed(study, "IGDX").mean(problem, entry) for problem in problems.PAPER]
        for study, entry in columns.items()
    )
    verdict, how_often = columns_differ(main, supplement)
    rows = []
    for mating, folder in (
        ("uniform, as in the text", golden.RESULTS),
        ("binary tournament", IBEA_WITH_TOURNAMENT),
    ):
        scores, row = load(folder).scores("comparison"), [mating]
        for study, entry in columns.items():
            agrees = [
                golden.agrees(scores.sample(table.metric, name, "IBEA"), table.text(name, entry))
                for table in (golden.printed(study, metric) for metric in golden.METRICS)
                for name in problems.PAPER
            ]
            row.append(f"{sum(agrees)} of {len(agrees)}")
        rows.append(row)
    header = ["Our mating", "agreeing with IBEA in Tables 1-3", "with T = mu in S.1-S.3"]
    note = f"The printed IGDX of IBEA is above that of T = mu {how_often}."
    return Evidence(verdict, header, rows, note)


def filtering_precedes_thinning(printed: golden.Table | None = None) -> Evidence:
    """Score runs with mu = 1000 after filtering and thinning them in both orders."""
    printed, rows, cells = printed or golden.printed("population", "IGDX"), [], []
    for name in printed.problems:
        samples = np.transpose([_igdx_in_both_orders(name, s) for s in range(RUNS_AT_LARGEST_MU)])
        cells.append(TwoReadings(printed.text(name, "mu=1000"), *samples))
        ratios = samples.mean(axis=1) / printed.mean(name, "mu=1000")
        rows.append([name, *(f"{ratio:.2f}" for ratio in ratios)])
    verdict, explanation = which_reading_fits(cells)
    note = (
        f"Each number is our mean IGDX of {RUNS_AT_LARGEST_MU} runs, divided by the printed one. "
        f"{explanation} At mu = 200 the supplement repeats the unthinned means of Tables 1 and 2 "
        f"for the MMF problems: {_repeated_means('IGD')}, {_repeated_means('IGDX')}."
    )
    return Evidence(verdict, ["mu = 1000", "filter, then thin", "thin, then filter"], rows, note)


def _igdx_in_both_orders(name: str, seed: int) -> tuple[float, float]:
    problem, pareto_set = problems.get(name), reference_of(name).X
    assert pareto_set is not None

    def thinned(X: Array) -> list[int]:
        return list(metrics.select_subset(X, THINNED_TO, problem.xl, problem.xu, seed=seed))

    final = minimize(problem, mu=1000, seed=seed)
    nondominated, kept = final.nondominated().X, thinned(final.X)
    filtered_first = nondominated[thinned(nondominated)]
    thinned_first = final.X[kept][metrics.is_nondominated(final.F[kept])]
    return metrics.igdx(filtered_first, pareto_set), metrics.igdx(thinned_first, pareto_set)


def _repeated_means(metric: str) -> str:
    unthinned, thinned = golden.printed("comparison", metric), golden.printed("population", metric)
    same = [unthinned.text(p, "NIMMO") == thinned.text(p, "mu=200") for p in mmf(problems.PAPER)]
    return f"{metric} on {sum(same)} of {len(same)}"


def only_one_reading_agrees(cells: Sequence[TwoReadings]) -> tuple[Verdict, int, int]:
    """Test whether one reading agrees in most cells and the other misses in most.

    This serves where there are too few problems for ``which_reading_fits``. It returns the verdict,
    and the numbers of agreeing cells under the suspected reading and under the other.
    """
    suspected = sum(golden.agrees(cell.suspected, cell.as_printed) for cell in cells)
    other = sum(golden.agrees(cell.other, cell.as_printed) for cell in cells)
    if not min(suspected, other) < len(cells) / 2 < max(suspected, other):
        return "undecided", suspected, other
    return "confirmed" if suspected > other else "refuted", suspected, other


def trimoea_starts_in_the_unit_box() -> Evidence:
    """Run TriMOEA-TA&R from the unit box and from the whole box, and score it in both ways."""
    rows, cells = [], []
    for name in WITHOUT_AUTHORS_FILES:
        in_bounds, in_unit_box = (
            [
                minimize(name, TRIMOEA, seed=seed, options={"unit_start": unit_start})
                for seed in range(PAPER_RUNS)
            ]
            for unit_start in (False, True)
        )
        other, suspected = (
            _samples(name, [run.nondominated() for run in runs])
            for runs in (in_bounds, in_unit_box)
        )
        texts = {m: golden.printed("comparison", m).text(name, TRIMOEA) for m in golden.METRICS}
        cells += [TwoReadings(text, suspected[m], other[m]) for m, text in texts.items()]
        four_ways = other, suspected, _samples(name, in_bounds), _samples(name, in_unit_box)
        rows.append([name, texts["IGDX"], *(f"{np.mean(way['IGDX']):.4f}" for way in four_ways)])
    verdict, agree_in_unit_box, agree_in_bounds = only_one_reading_agrees(cells)
    note = (
        f"Of these problems' {len(cells)} cells in Tables 1-3, {agree_in_bounds} agree after a "
        f"start in the bounds, and {agree_in_unit_box} after one in the unit box. The last two "
        "columns score all returned solutions, and not only the non-dominated ones."
    )
    header = ["Mean IGDX", "printed", "started in the bounds", "started in [0, 1]^D"]
    return Evidence(verdict, [*header, "bounds, unfiltered", "[0, 1]^D, unfiltered"], rows, note)


def _samples(name: str, runs: Sequence[Result]) -> dict[str, list[float]]:
    scores = [score(run.X, run.F, reference_of(name), subsets=False) for run in runs]
    return {metric: [run[COLUMNS[metric]] for run in scores] for metric in golden.METRICS}
