import pytest

import problems
from nimmo_ref.core.population_size import default_mu
from nimmo_ref.core.scoring import INDICATORS
from nimmo_ref.core.settings import PAPER_MAX_EVALS, PAPER_RUNS
from problems.suites import suites_of


@pytest.mark.parametrize(
    ("name", "size"),
    [("paper", 23), ("cec2019", 22), ("cec2020", 24), ("idmp", 12), ("idmp_e", 8), ("mmmop", 20)],
)
def test_a_suite_lists_registered_problems_and_known_indicators(name, size):
    suite = problems.suite(name.upper())
    assert name in problems.SUITES
    assert len(set(suite.problems) & set(problems.NAMES)) == len(suite.problems) == size
    assert [suite.resolve(problem) for problem in suite.problems] == list(suite.problems)
    assert set(suite.indicators) <= set(INDICATORS)
    assert (suite.runs, suite.nondominated) == ((31, True) if name == "paper" else (21, False))


def test_the_papers_protocol_is_the_default_of_a_run():
    suite = problems.suite("paper")
    assert (suite.problems, suite.runs) == (problems.PAPER, PAPER_RUNS)
    for name in suite.problems:
        assert suite.mu(name) == default_mu(problems.get(name).n_obj)
        assert suite.max_evals(name) == PAPER_MAX_EVALS


@pytest.mark.parametrize(
    ("suite", "name", "mu", "max_evals"),
    [
        ("cec2019", "MMF11", 200, 10_000),
        ("cec2019", "Omni-test", 300, 15_000),
        ("cec2020", "MMF11", 200, 10_000),
        ("cec2020", "MMF15_a-corrected", 200, 10_000),
        ("cec2020", "MMF11_l", 400, 20_000),
        ("cec2020", "MMF8", 400, 20_000),
        ("cec2020", "MMF16_l2", 600, 30_000),
        ("idmp", "IDMPM4T1", 400, 20_000),
        ("idmp_e", "IDMPM3T1_e", 300, 15_000),
        ("mmmop", "MMMOP1B", 700, 35_000),
    ],
)
def test_population_and_budget_follow_the_protocol(suite, name, mu, max_evals):
    assert (problems.suite(suite).mu(name), problems.suite(suite).max_evals(name)) == (
        mu,
        max_evals,
    )


@pytest.mark.parametrize(
    ("given", "ours"),
    [
        ("MMF11", "MMF11_l"),
        ("mmf15_a", "MMF15_a_l"),
        ("MMF13-corrected", "MMF13_l-corrected"),
        ("MMF14_a", "MMF14_a"),
        ("SYM_PART_rotated", "SYM-PART-rotated"),
        ("Omni_test", "Omni-test-CEC"),
        ("Omni-test-D3", "Omni-test-CEC"),
    ],
)
def test_cec_2019_has_spellings_of_its_own(given, ours):
    assert problems.suite("cec2019").resolve(given) == ours


@pytest.mark.parametrize("name", ["MMF3", "MMF1_1", "MMF1-corrected", "Omni-test", 11])
def test_a_problem_outside_the_suite_is_refused(name):
    with pytest.raises(ValueError, match="is not a problem of the suite cec2020, which has MMF1,"):
        problems.suite("cec2020").mu(name)


def test_a_wrong_suite_is_explained():
    with pytest.raises(ValueError, match="unknown suite 'idpm'; did you mean idmp"):
        problems.suite("idpm")


def test_a_problem_knows_its_suites():
    assert suites_of("MMF1") == ("paper", "cec2019", "cec2020")
    assert suites_of("MMF11") == ("cec2020",)
