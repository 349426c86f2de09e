"""Single steps of the later algorithms give what their authors' routines gave."""

import json
from types import SimpleNamespace

import numpy as np
import pytest

from nimmo_ref.algorithms import dn_nsga2, hrea, mmea_wi, moead_ad
from nimmo_ref.algorithms.parts import double_nearest, penalised_density, weighted_indicator
from nimmo_ref.algorithms.parts.columns import as_columns
from nimmo_ref.algorithms.parts.fronts import pareto_fronts
from nimmo_ref.fast.compiler import compiled
from tests.algorithms import plain_later
from tests.support import ROOT


def cases_of(name):
    cases = json.loads((ROOT / f"golden/later_algorithms/steps/{name}.json").read_text())
    for case in cases:
        case.update({key: np.array(case[key], dtype=float) for key in ("X", "F", "xl", "xu")})
    return pytest.mark.parametrize(
        "case", [SimpleNamespace(**case) for case in cases], ids=lambda case: case.problem
    )


def assert_close(actual, expected):
    np.testing.assert_allclose(actual, np.array(expected, dtype=float), rtol=1e-9, atol=0)


def assert_archive(case, mu, k, members, g):
    archive = double_nearest.make_archive(case.X, case.F, mu, k)
    assert np.array_equal(double_nearest.members_of(archive)[0], case.X[members])
    assert_close(1 / (1 + archive.isolation[~np.isnan(archive.isolation)]), g)


@cases_of("dn_nsga2")
def test_dn_nsga2_ranks_and_survives(case):
    fronts = pareto_fronts(case.F)
    assert fronts.tolist() == case.front
    for members in (fronts == front for front in set(case.front)):
        assert_close(dn_nsga2.crowding(case.F[members]), np.array(case.crowding_f)[members])
        assert_close(dn_nsga2.crowding(case.X[members]), np.array(case.crowding_x)[members])
    population = dn_nsga2.survive(case.X, case.F, case.mu)
    assert np.array_equal(population.X, case.X[case.survivors])
    assert_close(population.crowding_f, np.array(case.crowding_f)[case.survivors])


@compiled
def offer_child(population, subproblems):
    return moead_ad.offer_child(population, subproblems)


@cases_of("moead_ad")
def test_moead_ad_adds_and_removes_members(case):
    mu, X, F = case.mu, case.X, case.F
    population = moead_ad.make_population(X[:mu], F[:mu], case.xu - case.xl, len(X) - mu)
    subproblems = moead_ad.make_subproblems(F[:mu], np.array(case.weights, dtype=float))
    for step, (subproblem, size) in enumerate(zip(case.subproblem, case.size, strict=True)):
        population.X[-1], population.F[-1] = X[mu + step], F[mu + step]
        assert offer_child(population, subproblems) == subproblem
        members = population.X[population.subproblem >= 0]
        assert len(members) == size
        if (step + 1) % 10 == 0:
            assert np.array_equal(members, X[case.population[str(step + 1)]])


@compiled
def least_isolated(population):
    return penalised_density.least_isolated(population)


@cases_of("cpdea")
def test_cpdea_penalises_deletes_and_archives(case):
    n, widths = len(case.X), case.xu - case.xl
    population = penalised_density.make_population(case.X, case.F, widths)
    # The penalties are whole multiples of a unit, and are used only as 1 + c.
    assert_close(1 + population.penalties[:n] * population.unit, np.add(1, case.c))
    assert_close(plain_later.cpdea_density(case.X, case.F, widths, np.ones(n, bool))[0], case.c)
    assert_close(1 / (1 + population.bounds.sums[:n]), case.density)
    assert least_isolated(population) == case.deleted
    for archive in case.archives:
        assert_archive(case, archive["capacity"], 3, archive["members"], archive["g"])


@cases_of("mmea_wi")
def test_mmea_wi_weighs_survives_and_archives(case):
    fitness, weighted, _, _ = weighted_indicator.weighted_fitness(case.X, case.F, case.t)
    assert_close(fitness[: len(case.X)], case.fitness)
    assert_close(weighted[: len(case.X)], case.weighted)
    assert weighted_indicator.survivors(case.X, case.F, case.mu, case.t).tolist() == case.survivors
    q = mmea_wi.isolation(as_columns(case.X[case.survivors]), case.mu, np.arange(case.mu))
    assert_close(1 / (1 + q / q.mean()), case.mating)
    assert_archive(case, case.mu, 5, case.archive, case.g)


@cases_of("hrea")
def test_hrea_survives_and_archives(case):
    shares, isolation = hrea.local_quality(case.X, case.F)
    assert_close(shares, case.c)
    assert_close(isolation, case.s)
    assert hrea.survivors(case.X, case.F, case.mu).tolist() == case.survivors
    assert_close(hrea.spacing(case.X[case.survivors]), case.mating)
    for archive in case.archives:
        kept, weights = hrea.update_archive(case.X, case.F, case.mu, archive["epsilon"], case.t)
        assert kept.tolist() == archive["members"]
        assert_close(weights * hrea.spacing(case.X[kept]), archive["mating"])
