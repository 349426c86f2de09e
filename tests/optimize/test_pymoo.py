import numpy as np
import pytest
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.problem import ElementwiseProblem, Problem
from pymoo.optimize import minimize
from pymoo.problems import get_problem

import nimmo_ref
import problems
from nimmo_ref.pymoo import NIMMO, to_pymoo
from tests.conformance.local import validate_locally, with_status
from tests.support import ROOT


def test_pymoo_runs_on_our_problem_and_finds_its_sets():
    ours = problems.get("MMF4")
    theirs = to_pymoo(ours)
    result = minimize(theirs, NSGA2(20), ("n_gen", 3), seed=1)
    assert np.array_equal(result.F, ours.evaluate(result.X))
    assert np.array_equal(theirs.pareto_set(), ours.pareto_set())
    assert sorted(theirs.pareto_front().tolist()) == sorted(ours.pareto_front().tolist())


class Bowls(ElementwiseProblem):
    def __init__(self):
        super().__init__(n_var=2, n_obj=2, xl=-1, xu=1)

    def _evaluate(self, x, out):
        out["F"] = [x @ x, (x - 1) @ (x - 1)]


@pytest.mark.parametrize(
    "problem", [get_problem("zdt1", n_var=4), Bowls()], ids=["zdt1", "elementwise"]
)
def test_pymoos_nimmo_makes_the_run_of_ours_and_serves_callbacks(problem):
    calls = []
    result = minimize(
        problem,
        NIMMO(12, 3),
        ("n_eval", 90),
        seed=4,
        callback=lambda a: calls.append(a.pop.get("X")),
    )
    ours = nimmo_ref.minimize(problem, mu=12, T=3, max_evals=90, seed=4)
    assert np.array_equal(result.pop.get("X"), ours.X)
    assert np.array_equal(result.F, ours.nondominated().F)
    assert np.array_equal(ours.F, problem.evaluate(ours.X))
    assert len(calls) == 1 + 90 - 12


def test_history_display_and_a_missing_seed_work(capsys):
    result = minimize(to_pymoo("MMF1"), NIMMO(6), ("n_gen", 4), save_history=True, verbose=True)
    assert [step.evaluator.n_eval for step in result.history] == [6, 7, 8, 9]
    assert "n_eval" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("problem", "words"),
    [
        (get_problem("bnh"), "constraints"),
        (Problem(n_var=2, n_obj=2), "no bounds"),
        (Problem(n_var=2, n_obj=2, xl=0, xu=5, vtype=int), "discrete"),
    ],
)
def test_what_cannot_be_handled_is_refused_both_ways(problem, words):
    with pytest.raises(ValueError, match=words):
        nimmo_ref.minimize(problem)
    with pytest.raises(ValueError, match=words):
        minimize(problem, NIMMO())


@pytest.mark.parametrize(
    "checks", [["selection_unequal_box"], pytest.param(None, marks=pytest.mark.slow)]
)
def test_pymoos_nimmo_passes_the_conformance_suite(checks):
    import runpy

    report = validate_locally(runpy.run_path(str(ROOT / "docs/examples/adapter.py")), checks)
    assert not with_status(report, "failed") | with_status(report, "warning")
