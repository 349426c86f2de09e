"""The later algorithms against pymoo's NSGA-II, and with four times the population."""

import pymoo.optimize
import pytest
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.problems.multi.sympart import SYMPART

import nimmo_ref
from nimmo_ref.algorithms.registry import LATER_ALGORITHMS

pytestmark = pytest.mark.parametrize("algorithm", LATER_ALGORITHMS)


def of_pymoo():
    result = pymoo.optimize.minimize(SYMPART(), NSGA2(200), ("n_eval", 10_000), seed=1)
    return result.algorithm.evaluator.n_eval


def ours(algorithm, mu):
    return lambda: nimmo_ref.minimize("SYM-PART1", algorithm, mu=mu, max_evals=10_000).n_evals


def test_against_pymoo(ratio, algorithm):
    theirs, own = ratio(f"pymoo's NSGA-II / {algorithm}", of_pymoo, ours(algorithm, 200), least=1)
    assert own == pytest.approx(theirs, rel=0.05)


def test_four_times_the_population(ratio, algorithm):
    """Each method compares a child with every member, so the same budget needs four times the work.

    Measuring all pairs after every child, as CPDEA's program does, would need sixteen times.
    """
    what = f"{algorithm} with mu = 800 / with mu = 200"
    large, small = ratio(what, ours(algorithm, 800), ours(algorithm, 200), most=4)
    assert large == pytest.approx(small, rel=0.05)
