"""Each discrepancy is confirmed, by a test that comes out the other way on other numbers."""

from dataclasses import replace

import numpy as np
import pytest

import golden
import metrics
import nimmo_ref
import problems
from golden.printed_tables import figure2_points, share_of_mu
from nimmo_ref.fitness import epsilon_fitness
from nimmo_ref.paper.discrepancies import arithmetic, discrepancy_table, indicators, set_up
from nimmo_ref.paper.discrepancies.evidence import TwoReadings, which_reading_fits
from nimmo_ref.paper.discrepancies.subset_counts import subsets_are_miscounted
from tests.golden.support import stored_runs
from tests.support import generator


@pytest.mark.parametrize(
    "number", [1, 3, 4, 6, *(pytest.param(n, marks=pytest.mark.slow) for n in (2, 5, 7, 8))]
)
def test_each_discrepancy_is_confirmed(number):
    assert discrepancy_table(number).title.endswith(": confirmed")


def cells(suspected, other, n=20, seed=0):
    """Cells printed as 1, whose two readings have these true means."""
    rng = generator(seed)
    return [
        TwoReadings("1.000", *rng.normal([[suspected], [other]], 0.1, (2, 31))) for _ in range(n)
    ]


@pytest.mark.parametrize(
    ("suspected", "other", "verdict"),
    [
        (1, 1.2, "confirmed"),
        (1.2, 1, "refuted"),
        (2, 3, "undecided"),  # one of them is always nearer, but neither fits
    ],
)
def test_the_tests_of_numbers_1_2_5_and_8_give_all_three_verdicts(suspected, other, verdict):
    assert which_reading_fits(cells(suspected, other))[0] == verdict
    assert set_up.only_one_reading_agrees(cells(suspected, other))[0] == verdict


def test_equal_readings_are_told_apart_no_more_often_than_the_level_of_the_test():
    """One of them is always nearer by some margin. At 1%, more than 7 in 200 is a rare event."""
    null = [cells(1, 1, seed=seed) for seed in range(200)]
    assert sum(which_reading_fits(each)[0] != "undecided" for each in null) <= 7
    assert {set_up.only_one_reading_agrees(each)[0] for each in null} == {"undecided"}


def test_a_few_cells_confirm_nothing():
    assert which_reading_fits(cells(1, 1.2, n=7))[0] == "undecided"


def test_1_is_refuted_by_a_table_that_has_the_root():
    printed = golden.printed("comparison", "PSP")
    rooted = stored_runs().scores_of_columns("comparison", {"PSP": "psp"}).table("PSP").means
    assert indicators.psp_has_no_root(replace(printed, means=rooted)).verdict == "refuted"


@pytest.mark.slow
def test_2_is_refuted_by_a_table_measured_against_the_even_front():
    printed, problem = golden.printed("neighbourhood", "IGD"), problems.get("Two-On-One")

    def mean_igd(entry):
        T = round(200 * share_of_mu(entry))
        runs = (nimmo_ref.minimize(problem, T=T, seed=seed) for seed in range(100, 131))
        return np.mean(
            [metrics.igd(r.nondominated().F, problem.pareto_front(even=True)) for r in runs]
        )

    means = np.array([[mean_igd(entry) for entry in printed.entries]])
    even = replace(printed, problems=(problem.name,), means=means)
    assert indicators.igd_uses_images(even).verdict == "refuted"


def test_3_is_not_confirmed_by_two_halves_of_one_sample():
    scores = stored_runs().scores("comparison")
    samples = np.array([scores.sample("IGDX", problem, "IBEA") for problem in scores.problems])
    first, second = samples[:, :15].mean(axis=1), samples[:, 15:].mean(axis=1)
    assert (first > second).any()
    assert set_up.columns_differ(first, second)[0] == "undecided"
    assert set_up.columns_differ(first, first)[0] == "refuted"


def test_4_is_refuted_by_averages_over_23_problems():
    def averaged_over_23(name, metric):
        table = golden.printed(name, metric)
        return replace(table, average_ranks=table.ranks.mean(axis=0).round(2))

    assert arithmetic.ranks_average_25_instances(averaged_over_23).verdict == "refuted"


def test_6_is_refuted_by_a_figure_that_follows_the_equation_from_slightly_other_points():
    shown = [point for point in figure2_points() if point.nimmo]
    drawn = np.array([point.f for point in shown]) + generator().uniform(-0.05, 0.05, (4, 2))
    values = [float(f"{value:.2g}") for value in epsilon_fitness(drawn.tolist())]
    points = [point._replace(nimmo=value) for point, value in zip(shown, values, strict=True)]
    assert arithmetic.figure_2c_is_not_the_equation(points).verdict == "refuted"


RIGHT = {"Omni-test": 243, "MMF8": 8, "SYM-PART1": 9, "MMF4": 4}


@pytest.mark.parametrize(
    ("search", "verdict"),
    [
        (lambda count, starts: RIGHT[count.problem], "confirmed"),
        (lambda count, starts: count.printed, "refuted"),
        (lambda count, starts: 0, "undecided"),
        (lambda count, starts: (RIGHT | {"MMF8": 0})[count.problem], "undecided"),
        (lambda count, starts: (RIGHT | {"MMF8": starts})[count.problem], "undecided"),
        (lambda count, starts: RIGHT[count.problem] - 1, "undecided"),
    ],
    ids=["right", "the paper's", "nothing", "nothing on one", "unsteady", "wrong on the controls"],
)
def test_7_is_confirmed_only_by_a_search_that_works(search, verdict):
    assert subsets_are_miscounted(search).verdict == verdict
