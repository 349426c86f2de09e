"""The stored runs on the suites are whole, and today's code still makes them."""

from functools import cache

import pytest
from scipy import stats

import problems
from nimmo_ref import study
from nimmo_ref.algorithms.registry import LATER_ALGORITHMS, PAPER_ALGORITHMS
from nimmo_ref.paper.baselines import BASELINES
from nimmo_ref.paper.published import LATER_RUNS
from nimmo_ref.study.provenance import arithmetic, this_platform
from nimmo_ref.study.worker import Job

FOURTEEN = (*PAPER_ALGORITHMS, *LATER_ALGORITHMS)
SUITES = {
    **dict.fromkeys(("cec2019", "cec2020", "idmp", "idmp_e"), FOURTEEN),
    "paper": LATER_ALGORITHMS,
}
FOLDERS = [*(BASELINES / name for name in SUITES), LATER_RUNS / "mmf16", LATER_RUNS / "moead_ad"]

load = cache(study.load)


@pytest.mark.parametrize("name", SUITES)
def test_a_baseline_has_every_run_of_its_protocol(name):
    suite, stored = problems.suite(name), load(BASELINES / name)
    assert {(run.algorithm, run.problem, run.seed) for run in stored.rows} == {
        (algorithm, problem, seed)
        for algorithm in SUITES[name]
        for problem in suite.problems
        for seed in range(suite.runs)
    }
    assert stored.plan.nondominated == suite.nondominated
    for problem in suite.problems:
        assert stored.plan.instance(problem).max_evals == suite.max_evals(problem)
    for run in stored.rows:
        assert 0 <= run.mu - suite.mu(run.problem) < (4 if run.algorithm == "Omni-optimizer" else 1)


def sample_of_runs(plan, every_problem):
    """Each algorithm once, or as often as it takes to reach each problem, with changing seeds."""
    entries, names = plan.entries, plan.problems
    for k in range(max(len(entries), len(names)) if every_problem else len(entries)):
        yield plan.runs_of(entries[k % len(entries)], names[k % len(names)])[k % plan.runs]


@pytest.mark.parametrize(
    ("folder", "every_problem"),
    [(BASELINES / name, False) for name in ("cec2019", "cec2020", "paper")]
    + [pytest.param(folder, True, marks=pytest.mark.slow) for folder in FOLDERS],
    ids=lambda value: getattr(value, "name", None),
)
def test_todays_code_makes_the_stored_runs(folder, every_problem):
    stored = load(folder)
    then, now = stored.manifest["platform"]["arithmetic"], arithmetic()
    if then["libm"] != now["libm"]:
        pytest.skip("whole runs repeat only where exp, pow, sin and cos have the same last bits")
    job = Job(stored.plan, this_platform())
    for run in sample_of_runs(stored.plan, every_problem):
        if run.algorithm != "NSGA-III" or then["lapack"] == now["lapack"]:
            # The scores pass through NumPy's power, whose last bit depends on the processor.
            assert job.scores(run) == pytest.approx(stored.rows[run], rel=1e-13, abs=0), run


@pytest.fixture(scope="module")
def on_cec2019():
    return load(BASELINES / "cec2019").scores()


@pytest.mark.parametrize(
    "algorithm",
    [*LATER_ALGORITHMS, *(pytest.param(a, marks=pytest.mark.slow) for a in PAPER_ALGORITHMS)],
)
def test_new_runs_are_distributed_like_the_stored_ones_on_any_platform(
    on_cec2019, algorithm, tmp_path
):
    grid = {"suite": "cec2019", "runs": 6, "seed": 1000}
    new = study.run([algorithm], ["MMF9"], **grid, out=tmp_path, jobs=1).scores()
    for metric in ("IGD", "IGDX"):
        samples = (scores.sample(metric, "MMF9", algorithm) for scores in (new, on_cec2019))
        assert stats.mannwhitneyu(*samples, method="exact").pvalue > 1e-4
