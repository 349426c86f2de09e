"""Whole runs of the later algorithms, against plain versions and against the authors' runs."""

import csv
import itertools
import math

import numpy as np
import pytest

import metrics
import nimmo_ref
import problems
from nimmo_ref.algorithms import moead_ad
from nimmo_ref.fast.evaluation import Evaluator
from tests.algorithms import plain_later
from tests.support import ROOT, generator


def on_a_grid(x):
    """Different points have equal objectives here, which CPDEA treats in its own way."""
    return np.round([x[0], 1 - x[0] + np.square(x[1] - 0.5)], 1)


@pytest.mark.parametrize(
    ("algorithm", "plain"),
    [("CPDEA", plain_later.cpdea), ("MMEA-WI", plain_later.mmea_wi), ("HREA", plain_later.hrea)],
)
@pytest.mark.parametrize(
    ("problem", "mu", "budget"),
    [
        (problems.get("MMF1"), 16, 900),
        (problems.get("SYM-PART1"), 45, 900),
        (problems.get("MMF9"), 60, 900),
        (problems.get("Omni-test"), 30, 700),
        (problems.get("5-Polygon"), 23, 700),
        (problems.Problem(on_a_grid, [0, 0, 2], [1, 1, 2], name="grid"), 20, 500),
    ],
    ids=lambda value: getattr(value, "name", value),
)
def test_updating_gives_the_run_that_measuring_all_pairs_gives(
    algorithm, plain, problem, mu, budget
):
    result = nimmo_ref.minimize(problem, algorithm, mu=mu, max_evals=budget, seed=3)
    assert np.array_equal(result.X, plain(problem, mu, budget, generator(3)))


def authors_runs():
    """Return the rows of each algorithm, problem, mu and budget."""
    with (ROOT / "golden/later_algorithms/authors_runs.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["algorithm"] in nimmo_ref.ALGORITHMS]
    groups = itertools.groupby(
        rows, lambda row: (row["algorithm"], row["problem"], int(row["mu"]), int(row["max_evals"]))
    )
    return {settings: list(group) for settings, group in groups}


AUTHORS = authors_runs()


KNOWN_MISSES = {("HREA", "Omni-test", 100, 10_000): {"IGD"}}  # docs/later_algorithms.md shows it


def are_alike(ours, rows, column):
    """The means may differ by three standard errors, or by 3%, as for the published means."""
    theirs = [float(row[column]) for row in rows]
    error = math.sqrt(sum(np.var(runs, ddof=1) / len(runs) for runs in (ours, theirs)))
    return abs(np.mean(ours) - np.mean(theirs)) <= max(3 * error, 0.03 * np.mean(theirs))


@pytest.mark.parametrize(
    ("settings", "n_runs"),
    [(settings, 5) for settings in AUTHORS if settings[1:] == ("MMF1", 100, 10_000)]
    + [pytest.param(settings, 31, marks=pytest.mark.slow) for settings in AUTHORS],
    ids=str,
)
def test_whole_runs_score_as_the_authors_programs_do(settings, n_runs):
    algorithm, name, mu, budget = settings
    problem = problems.get(name)
    results = [
        nimmo_ref.minimize(problem, algorithm, mu=mu, max_evals=budget, seed=seed).nondominated()
        for seed in range(n_runs)
    ]
    ours = {
        "IGD": [metrics.igd(result.F, problem.pareto_front()) for result in results],
        "IGDX": [metrics.igdx(result.X, problem.pareto_set()) for result in results],
        "n_evals": [result.n_evals for result in results],
        "n_scored": [len(result.X) for result in results],
    }
    missed = {column for column in ours if not are_alike(ours[column], AUTHORS[settings], column)}
    assert missed <= KNOWN_MISSES.get(settings, set())


@pytest.mark.parametrize("settings", [key for key in AUTHORS if "MOEA/D-AD" in key], ids=str)
def test_the_population_of_moead_ad_grows_as_in_the_program(settings):
    """The rule of the paper would give about a third of this size."""
    _, name, mu, budget = settings
    populations = (
        moead_ad.search(Evaluator(problems.get(name), mu), mu, budget, generator(seed), 0.0)
        for seed in range(4)
    )
    sizes = [np.count_nonzero(population.subproblem >= 0) for population in populations]
    assert are_alike(sizes, AUTHORS[settings], "final_size")


def test_hrea_keeps_a_local_front_unless_epsilon_is_zero():
    def two_valleys(x):
        return x[0] + 1, 2 - x[0] + min(abs(x[1] - 0.1), abs(x[1] - 0.9) + 0.2)

    def share_in_the_worse_valley(**options):
        problem = problems.Problem(two_valleys, [0, 0], [1, 1])
        X = nimmo_ref.minimize(problem, "HREA", mu=40, max_evals=2000, options=options).X
        return np.mean(X[:, 1] > 0.5)

    assert share_in_the_worse_valley(epsilon=0) < 0.1 < 0.25 < share_in_the_worse_valley()
    with pytest.raises(ValueError, match="epsilon must lie between 0 and 1"):
        share_in_the_worse_valley(epsilon=-0.1)
