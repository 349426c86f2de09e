"""The problems of the suites, against numbers computed with their authors' programs."""

import csv

import numpy as np
import pytest

import metrics
import problems
from tests.problems.support import built
from tests.support import ROOT


def table(name):
    with (ROOT / "golden/suites" / name).open() as stream:
        return list(csv.DictReader(stream))


def numbers(text):
    return np.array(text.split(), dtype=float)


KNOWN_VALUES = table("known_values.csv")
CHECKS = {row["problem"]: row for row in table("reference_checks.csv")}
NOT_IN_THE_PAPER = list(dict.fromkeys(row["problem"] for row in KNOWN_VALUES))


def assert_close(ours, theirs, tolerance, what):
    assert np.all(np.abs(ours - theirs) <= tolerance * np.maximum(1, np.abs(theirs))), (
        what,
        ours,
        theirs,
    )


def test_the_tables_cover_every_problem_of_every_later_suite():
    later = {name for s in problems.SUITES if s != "paper" for name in problems.suite(s).problems}
    assert set(CHECKS) == later
    assert set(NOT_IN_THE_PAPER) == later - set(problems.PAPER)
    assert len(NOT_IN_THE_PAPER) == 63


@pytest.mark.parametrize("name", NOT_IN_THE_PAPER)
def test_objectives_are_those_of_the_authors_programs(name):
    rows = [row for row in KNOWN_VALUES if row["problem"] == name]
    X, F = (np.array([numbers(row[key]) for row in rows]) for key in "xf")
    assert len(rows) == 8
    assert_close(built(name).evaluate(X), F, 1e-12, "f")


@pytest.mark.parametrize("name", CHECKS)
def test_reference_sets_and_indicators_are_those_of_the_official_files(name):
    problem, row = built(name), CHECKS[name]
    X, F = problem.pareto_set(), problem.pareto_front()
    assert (len(X), len(F)) == (int(row["set_rows"]), int(row["front_rows"]))
    ours = {
        f"{space}_{statistic}": getattr(points, statistic)(axis=0)
        for space, points in (("x", X), ("f", F))
        for statistic in ("min", "max", "mean", "std")
    }
    steps = np.arange(1, 201)[:, None] * np.sqrt([2, 3, 5, 7, 11, 13, 17][: problem.n_var])
    probe = problem.xl + (problem.xu - problem.xl) * (steps % 1)
    objectives = problem.evaluate(probe)
    ours["probe_igdx"] = metrics.igdx(probe, X)
    ours["probe_igd"] = metrics.igd(objectives, F)
    ours["probe3_cr"] = metrics.cover_rate(probe[:3], X)
    if row["probe3_cr_2019"]:
        listed = name.removesuffix("_l") in [f"MMF{k}" for k in (9, 10, 11, 12, 14, 15)]
        ignore = [problem.n_var - 1] if listed else []
        ours["probe3_cr_2019"] = metrics.cover_rate(probe[:3], X, ignore=ignore)
    assert bool(row["probe_hv_cec"]) == (problem.hv_reference_point is not None)
    if row["probe_hv_cec"]:
        ours["probe_hv_cec"] = metrics.hypervolume_cec(objectives, problem.hv_reference_point)
    for key, value in ours.items():
        assert_close(value, numbers(row[key]), 1e-7 if "MMMOP" in name else 1e-11, key)
