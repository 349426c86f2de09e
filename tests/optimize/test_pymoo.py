import numpy as np
import pytest
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.problem import ElementwiseProblem, Problem
from pymoo.core.repair import Repair
from pymoo.operators.crossover.sbx import SBX
from pymoo.operators.sampling.lhs import LHS
from pymoo.optimize import minimize
from pymoo.problems import get_problem
from pymoo.termination.default import DefaultMultiObjectiveTermination

import nimmo_ref
import problems
from nimmo_ref.pymoo import NIMMO, from_pymoo, to_pymoo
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
    assert len(calls) == 8  # after 12, 24, ..., 84 and 90 evaluations


def test_history_display_and_a_missing_seed_work(capsys):
    result = minimize(to_pymoo("MMF1"), NIMMO(6), ("n_gen", 4), save_history=True, verbose=True)
    assert [step.evaluator.n_eval for step in result.history] == [6, 12, 18, 24]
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


def test_a_problem_may_have_a_string_as_its_name():
    problem = Bowls()
    problem.name = "truss"
    assert from_pymoo(problem).name == "truss"


def test_a_generational_algorithm_evaluates_a_generation_at_a_time():
    sizes = []

    class Counted(Problem):
        def _evaluate(self, X, out):
            sizes.append(len(X))
            out["F"] = np.column_stack([X[:, 0], -X[:, 0]])

    nimmo_ref.minimize(Counted(n_var=1, n_obj=2, xl=0, xu=1), "NSGA-II", mu=10, max_evals=30)
    assert sizes == [10, 10, 10]


def test_points_that_were_reordered_or_repaired_keep_their_objectives():
    problem = Bowls()
    algorithm = NIMMO(8, 3, seed=1, termination=("n_eval", 60)).setup(problem)
    while algorithm.has_next():
        points = algorithm.ask()[::-1]
        points.set("X", points.get("X").round(1))
        algorithm.evaluator.eval(problem, points)
        algorithm.tell(points)
    X, F = algorithm.pop.get("X", "F")
    assert np.array_equal(F, problem.evaluate(X))
    assert np.array_equal(algorithm._search.result().X, X)


def test_the_default_termination_counts_generations_and_keeps_its_limit_on_evaluations():
    termination = DefaultMultiObjectiveTermination(n_max_evals=615)
    result = minimize(to_pymoo("MMF1"), NIMMO(40), termination, seed=1)
    assert (result.algorithm.evaluator.n_eval, result.algorithm.n_gen - 1) == (615, 16)


class Rounding(Repair):
    def _do(self, problem, X, **_):
        return X.round(1)


def test_pymoos_usual_arguments_take_effect():
    algorithm = NIMMO(
        pop_size=10,
        sampling=LHS(),
        crossover=SBX(eta=5),
        repair=Rounding(),
        eliminate_duplicates=False,
        save_history=True,
    )
    result = minimize(Bowls(), algorithm, ("n_gen", 3), seed=1)
    assert len(result.history) == 3
    assert np.array_equal(result.pop.get("X"), result.pop.get("X").round(1))
    start = np.linspace(-1, 1, 14).reshape(7, 2)
    assert np.array_equal(
        minimize(Bowls(), NIMMO(sampling=start), ("n_gen", 1)).pop.get("X"), start
    )


@pytest.mark.parametrize("argument", ["n_offsprings", "eliminate_duplicates", "popsize"])
def test_an_argument_that_cannot_take_effect_is_refused(argument):
    with pytest.raises((ValueError, TypeError), match=argument):
        NIMMO(**{argument: 5})
