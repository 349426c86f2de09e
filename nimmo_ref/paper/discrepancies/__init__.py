"""The evidence for the places where the paper's text and its numbers part."""

import math
import re
from collections.abc import Callable, Iterable, Sequence

import numpy as np

import golden
import metrics
import problems
from golden.printed_tables import TABLE_NUMBERS, figure2_points
from nimmo_ref.core.arrays import Array
from nimmo_ref.core.scoring import reference_of, score
from nimmo_ref.core.settings import PAPER_RUNS
from nimmo_ref.fitness import epsilon_fitness
from nimmo_ref.optimize.run import minimize
from nimmo_ref.paper.cells import agreement, cells_beside_printed
from nimmo_ref.report.table import Cell, ReportTable
from nimmo_ref.study.plan import THINNED_TO
from nimmo_ref.study.results import COLUMNS, load

# Whether it is confirmed, and a table's header, rows and note.
Evidence = tuple[bool, Sequence[str], Iterable[Sequence[object]], str]

IBEA_WITH_TOURNAMENT = golden.RESULTS.with_name("ibea_tournament")


def psp_has_no_root() -> Evidence:
    results, printed = load(), golden.printed("comparison", "PSP")
    p, rows, counts = printed.mean("Omni-test", "NIMMO"), [], []
    for form, column in ("the equation", "psp"), ("without the root", "psp_noroot"):
        scores = results.scores_of_columns("comparison", COLUMNS | {"PSP": column})
        sample = scores.sample("PSP", "Omni-test", "NIMMO")
        errors = (sample.mean() - p) / (
            sample.std(ddof=1) * math.sqrt(1 / len(sample) + 1 / PAPER_RUNS)
        )
        agreeing, n, *_ = agreement(cells_beside_printed(scores, printed))
        rows.append([form, f"{sample.mean() / p:.3f}", f"{errors:.1f}", f"{agreeing} of {n}"])
        counts.append(agreeing)
    header = [
        "PSP",
        "NIMMO on Omni-test, ours / printed",
        "standard errors",
        "agreeing cells of Table 3",
    ]
    return counts[1] > counts[0], header, rows, ""


def igd_uses_images() -> Evidence:
    problem, printed = problems.get("Two-On-One"), golden.printed("neighbourhood", "IGD")
    fronts, rows, misses = [problem.pareto_front(even=even) for even in (False, True)], [], []
    for T, entry in (20, "T=0.1mu"), (60, "T=0.3mu"), (100, "T=0.5mu"), (200, "T=1mu"):
        sets = [minimize(problem, T=T, seed=seed).nondominated().F for seed in range(PAPER_RUNS)]
        ratios = [
            np.mean([metrics.igd(F, front) for F in sets]) / printed.mean(problem.name, entry)
            for front in fronts
        ]
        rows.append([entry, *(f"{ratio:.3f}" for ratio in ratios)])
        misses.append(np.abs(np.log(ratios)))
    of_images, of_even = np.mean(misses, axis=0)
    header = ["Two-On-One", "images of the Pareto set", "even in objective space"]
    return (
        bool(of_images < of_even),
        header,
        rows,
        "Our mean IGD over the printed one, by reference front.",
    )


def ibea_is_not_the_supplements() -> Evidence:
    columns = ("comparison", "IBEA"), ("neighbourhood", "T=1mu")
    main, supplement = (golden.printed(study, "IGDX") for study, _ in columns)
    higher = sum(main.mean(p, "IBEA") > supplement.mean(p, "T=1mu") for p in problems.PAPER)
    rows = []
    for mating, folder in (
        ("uniform, as in the text", None),
        ("binary tournament", IBEA_WITH_TOURNAMENT),
    ):
        scores = load(folder).scores("comparison")
        verdicts = [
            [
                golden.agrees(
                    scores.sample(metric, p, "IBEA"), golden.printed(study, metric).text(p, entry)
                )
                for metric in golden.METRICS
                for p in problems.PAPER
            ]
            for study, entry in columns
        ]
        rows.append([mating, *(f"{sum(cells)} of {len(cells)}" for cells in verdicts)])
    header = ["Our mating", "agreeing with IBEA in Tables 1-3", "with T = mu in S.1-S.3"]
    note = (
        f"The printed IGDX of IBEA is above that of T = mu on {higher} of {len(problems.PAPER)} "
        "instances."
    )
    return higher > 0, header, rows, note


def ranks_average_25_instances() -> Evidence:
    rows, of_25 = [], []
    for study, (_, number) in TABLE_NUMBERS.items():
        for letter, metric in zip("abc", golden.METRICS, strict=True):
            table = golden.printed(study, metric)
            fit = [
                n
                for n in (23, 25)
                if np.abs(np.round(table.average_ranks * n) / n - table.average_ranks).max() < 0.005
            ]
            gap = np.abs(table.average_ranks - table.ranks.mean(axis=0)).max()
            rows.append(
                [
                    f"{number}({letter})",
                    " or ".join(f"1/{n}" for n in fit) or "neither",
                    f"{gap:.2f}",
                ]
            )
            if fit == [25]:
                of_25.append(rows[-1][0])
    header = [
        "Table",
        "every entry is a multiple of",
        "largest gap from the mean of the printed ranks",
    ]
    return (
        of_25 == ["4(c)", *(f"{n}({letter})" for n in "56" for letter in "abc")],
        header,
        rows,
        "",
    )


def filtering_precedes_thinning() -> Evidence:
    printed, rows, misses = golden.printed("population", "IGDX"), [], []
    for name in problems.PAPER[::4]:
        reference, problem, samples = reference_of(name), problems.get(name), []
        for seed in range(PAPER_RUNS):
            final = minimize(problem, mu=1000, seed=seed)
            X = final.nondominated().X
            first = X[metrics.select_subset(X, THINNED_TO, problem.xl, problem.xu, seed=seed)]
            kept = metrics.select_subset(final.X, THINNED_TO, problem.xl, problem.xu, seed=seed)
            second = final.X[kept][metrics.is_nondominated(final.F[kept])]
            samples.append(
                [score(X, None, reference, subsets=False)["igdx"] for X in (first, second)]
            )
        ratios = np.mean(samples, axis=0) / printed.mean(name, "mu=1000")
        rows.append([name, *(f"{ratio:.2f}" for ratio in ratios)])
        misses.append(np.abs(np.log(ratios)))
    repeats = [
        f"{metric} on {sum(same)} of {len(same)}"
        for metric in golden.METRICS[:2]
        for main, thinned in [
            (golden.printed("comparison", metric), golden.printed("population", metric))
        ]
        for same in [
            [
                main.text(p, "NIMMO") == thinned.text(p, "mu=200")
                for p in problems.PAPER
                if "MMF" in p
            ]
        ]
    ]
    note = (
        "Our mean IGDX over the printed one, on every fourth instance. At mu = 200 the supplement "
        f"repeats the unthinned means of Tables 1 and 2 for the MMF problems: {', '.join(repeats)}."
    )
    filtered_first, thinned_first = np.mean(misses, axis=0)
    return (
        bool(filtered_first < thinned_first),
        ["mu = 1000", "filter, then thin", "thin, then filter"],
        rows,
        note,
    )


def figure_2c_is_not_the_equation() -> Evidence:
    points = [point for point in figure2_points() if point.nimmo is not None]
    ours = epsilon_fitness([point.f for point in points])
    printed = [point.nimmo or 0.0 for point in points]
    rows = [
        [point.label, f"{a:.2g}", f"{b:g}"]
        for point, a, b in zip(points, ours, printed, strict=True)
    ]
    same_order = np.array_equal(np.argsort(ours), np.argsort(printed))
    note = (
        f"The order is {'the same' if same_order else 'another'}. The points were measured from "
        "the figure."
    )
    return (
        not np.allclose(ours, printed, atol=0.02),
        ["Point", "equation (2)", "printed"],
        rows,
        note,
    )


def subsets_are_miscounted() -> Evidence:
    from scipy import optimize

    def preimages(problem: problems.Problem, target: Sequence[float], starts: int) -> int:
        """Search from a grid of starts, knowing nothing of the Pareto set."""

        def residuals(x: Array) -> Array:
            return np.asarray(problem.evaluate(x) - target)

        axes = np.meshgrid(
            *(
                np.linspace(*box, starts + 2)[1:-1]
                for box in zip(problem.xl, problem.xu, strict=True)
            )
        )
        fits = (
            optimize.least_squares(
                residuals,
                start,
                bounds=(problem.xl, problem.xu),
                gtol=1e-14,
            )
            for start in np.reshape(axes, (problem.n_var, -1)).T
        )
        return len({tuple(fit.x.round(2)) for fit in fits if fit.cost < 1e-14})

    # On Omni-test's front all five terms point the same way, so each variable is solved alone.
    omni = (
        preimages(problems.get("Omni-test-D1"), [-0.6, -0.8], 30) ** problems.get("Omni-test").n_var
    )
    mmf8 = preimages(problems.get("MMF8"), [0.6, 0.8], 10)
    rows = [["Omni-test", omni, 360], ["MMF8", mmf8, 4]]
    return (
        all(row[1] != row[2] for row in rows),
        ["Problem", "preimages of a point of the front", "the paper"],
        rows,
        "",
    )


def trimoea_starts_in_the_unit_box() -> Evidence:
    entry, stored = "TriMOEA-TA&R", load().scores("comparison")
    printed = {metric: golden.printed("comparison", metric) for metric in golden.METRICS}
    rows, verdicts = [], []
    for name in (name for name in problems.PAPER if not re.search("MMF|Polygon", name)):
        sets = (
            minimize(name, entry, seed=seed, options={"unit_start": True}).nondominated()
            for seed in range(PAPER_RUNS)
        )
        runs = [score(best.X, best.F, reference_of(name), subsets=False) for best in sets]
        for metric, table in printed.items():
            samples = stored.sample(metric, name, entry), [run[COLUMNS[metric]] for run in runs]
            text = table.text(name, entry)
            verdicts.append([golden.agrees(sample, text) for sample in samples])
            if metric == "IGDX":
                rows.append([name, text, *(f"{np.mean(sample):.4f}" for sample in samples)])
    in_bounds, in_unit_box = np.sum(verdicts, axis=0)
    note = (
        f"Of these problems' {len(verdicts)} cells in Tables 1-3, {in_bounds} agree after a start "
        f"in the bounds, and {in_unit_box} after one in the unit box."
    )
    header = ["Mean IGDX", "printed", "started in the bounds", "started in [0, 1]^D"]
    return bool(in_unit_box > len(verdicts) / 2 > in_bounds), header, rows, note


DISCREPANCIES: tuple[tuple[str, Callable[[], Evidence]], ...] = (
    ("The printed PSP has no root", psp_has_no_root),
    ("The printed IGD is measured against the images of the Pareto set", igd_uses_images),
    ("The IBEA column is not the supplement's T = mu", ibea_is_not_the_supplements),
    ("Tables 4(c), 5 and 6 average 25 instances", ranks_average_25_instances),
    ("The study of mu filters before it thins", filtering_precedes_thinning),
    ("Figure 2(c) does not follow from the equation", figure_2c_is_not_the_equation),
    ("Two counts of equivalent subsets are wrong", subsets_are_miscounted),
    ("TriMOEA-TA&R starts in the unit box on five problems", trimoea_starts_in_the_unit_box),
)


def discrepancy_table(number: int) -> ReportTable:
    title, examine = DISCREPANCIES[number - 1]
    confirmed, header, listed, note = examine()
    rows, verdict = [list(map(str, row)) for row in listed], "confirmed" if confirmed else "refuted"
    records = [
        {"discrepancy": number, "verdict": verdict, **dict(zip(header, row, strict=True))}
        for row in rows
    ]
    cells = [list(map(Cell, row)) for row in rows]
    return ReportTable(
        f"Discrepancy {number}", f"{number}. {title}: {verdict}", header, cells, records, note
    )
