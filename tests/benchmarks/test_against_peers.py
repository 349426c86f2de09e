"""Equal mu = 200 and 10,000 evaluations. Each peer runs on a problem of its own library."""

import moocore
import numba
import numpy as np
import pygmo
import pymoo.optimize
import pytest
from pymoo.algorithms.moo.moead import MOEAD
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.algorithms.moo.nsga3 import NSGA3
from pymoo.algorithms.moo.omni import OmniOptimizer
from pymoo.core.problem import ElementwiseProblem
from pymoo.problems.multi.sympart import SYMPART
from pymoo.util.ref_dirs import get_reference_directions

import metrics
import nimmo_ref
import problems
from tests.support import generator

WEIGHTS = get_reference_directions("das-dennis", 2, n_partitions=199)
PEERS = {
    "NSGA-II": lambda: NSGA2(200),
    "NSGA-III": lambda: NSGA3(WEIGHTS),
    "MOEA/D": lambda: MOEAD(WEIGHTS, n_neighbors=20),
    "Omni-optimizer": lambda: OmniOptimizer(200),
}


def of_pymoo(name="NSGA-II", problem=None):
    def run():
        result = pymoo.optimize.minimize(
            problem or SYMPART(), PEERS[name](), ("n_eval", 10_000), seed=1
        )
        return result.algorithm.evaluator.n_eval

    return run


def of_pygmo():
    algorithm = pygmo.algorithm(pygmo.nsga2(gen=49, cr=0.99, eta_c=20, m=0.5, eta_m=20, seed=1))
    return algorithm.evolve(pygmo.population(pygmo.zdt(1, 2), 200, seed=1)).problem.get_fevals()


def ours(algorithm="NIMMO", problem="SYM-PART1", **settings):
    return lambda: nimmo_ref.minimize(problem, algorithm, **settings).n_evals


def bowls(x):
    return x[0] ** 2 + x[1] ** 2, (abs(x[0]) - 1) ** 2 + x[1] ** 2


RUNS = {
    "NIMMO": (ours(), 80),
    "NIMMO, a Python function": (ours(problem=problems.Problem(bowls, [-2, -2], [2, 2])), 25),
    "NIMMO, a numba function": (
        ours(problem=problems.Problem(numba.njit(bowls), [-2, -2], [2, 2])),
        80,
    ),
    "NIMMO, T = mu/2, 8-Polygon": (ours(problem="8-Polygon", T=78), 20),
    "NIMMO, mu = 800": (ours(mu=800), 20),
    "MO_Ring_PSO_SCD": (ours("MO_Ring_PSO_SCD"), 12),
}


@pytest.mark.parametrize("what", RUNS)
def test_against_pymoos_nsga2(ratio, what):
    run, least = RUNS[what]
    assert ratio(f"pymoo's NSGA-II / {what}", of_pymoo(), run, rounds=9, least=least) == (
        10_000,
        10_000,
    )


@pytest.mark.parametrize(("algorithm", "least"), [("NIMMO", 3), ("NSGA-II", 1)])
def test_against_pygmo(ratio, algorithm, least):
    assert ratio(
        f"pygmo's NSGA-II / our {algorithm}", of_pygmo, ours(algorithm), rounds=15, least=least
    ) == (10_000, 10_000)


@pytest.mark.parametrize("name", PEERS)
def test_a_rival_against_pymoos(ratio, name):
    rounds = 2 if name == "MOEA/D" else 7
    assert ratio(
        f"pymoo's {name} / our {name}", of_pymoo(name), ours(name), rounds=rounds, least=20
    ) == (
        10_000,
        10_000,
    )


class Bowls(ElementwiseProblem):
    def _evaluate(self, x, out):
        out["F"] = list(bowls(x))


def test_on_a_python_function(ratio):
    theirs, own = Bowls(n_var=2, n_obj=2, xl=-2, xu=2), problems.Problem(bowls, [-2, -2], [2, 2])
    what = "pymoo's NSGA-II and NIMMO, both on one Python function"
    assert ratio(what, of_pymoo(problem=theirs), ours(problem=own), least=10) == (10_000, 10_000)


@pytest.mark.parametrize(
    ("name", "space"),
    [
        ("MMF1", "F"),
        ("SYM-PART1", "F"),
        ("15-Polygon", "F"),
        ("Omni-test", "X"),
        ("15-Polygon", "X"),
    ],
)
def test_igd_at_the_papers_sizes(ratio, name, space):
    problem = problems.get(name)
    A = getattr(nimmo_ref.minimize(problem).nondominated(), space)
    R = problem.pareto_set() if space == "X" else problem.pareto_front()
    what = f"moocore's IGD / ours, {name} in {space}: {len(A)} against {len(R)} points"
    theirs, value = ratio(
        what, lambda: moocore.igd(A, ref=R), lambda: metrics.igd(A, R), rounds=50, least=1
    )
    assert value == pytest.approx(theirs)


def test_igd_of_large_sets(ratio):
    A, R = np.split(generator().random((70_000, 2)), [20_000])
    what = "moocore's IGD / ours: 20,000 against 50,000 points"
    theirs, value = ratio(
        what, lambda: moocore.igd(A, ref=R), lambda: metrics.igd(A, R), rounds=3, least=30
    )
    assert value == pytest.approx(theirs)
