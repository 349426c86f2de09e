"""Time at ten times the paper's size, over the time at that size."""

import numba
import numpy as np
import pytest

import metrics
import nimmo_ref
from nimmo_ref.fast import neighbours, schemes, screening, whole_population
from nimmo_ref.fast.workspace import make_workspace
from tests.support import generator


def run(problem, **settings):
    return lambda: nimmo_ref.minimize(problem, **settings).X.shape


@pytest.mark.parametrize("name", ["SYM-PART1", "15-Polygon"])
def test_the_whole_population_as_neighbourhood(ratio, name):
    whole, tenth = ratio(
        f"T = mu / T = 0.1 mu, on {name}", run(name, algorithm="IBEA"), run(name), rounds=15, most=5
    )
    assert whole == tenth


# A step needs mu D operations for the distances, and T^2 M for the fitness.
@pytest.mark.parametrize(
    ("what", "large", "small", "required"),
    [
        ("budget", run("SYM-PART1", max_evals=100_000), run("SYM-PART1"), 99_800 / 9800),
        (
            "mu, with T = 20",
            run("SYM-PART1", mu=2000, T=20, max_evals=11_800),
            run("SYM-PART1"),
            10,
        ),
        ("mu and T", run("SYM-PART1", mu=2000, max_evals=11_800), run("SYM-PART1"), 100),
        ("D", run("Omni-test-D50"), run("Omni-test"), 10),
        ("M", run("150-Polygon", mu=135), run("15-Polygon"), 10),
    ],
    ids=["budget", "mu", "mu and T", "D", "M"],
)
def test_nimmo_grows_no_faster_than_it_must(ratio, what, large, small, required):
    shapes = ratio(f"ten times the {what} / the paper's", large, small, most=round(required, 1))
    assert np.prod(shapes[0]) >= np.prod(shapes[1])


def test_igd_grows_with_the_reference_set(ratio):
    A, R = np.split(generator().random((50_200, 2)), [200])
    values = ratio(
        "ten times the reference set / the paper's",
        lambda: metrics.igd(A, R),
        lambda: metrics.igd(A, R[:5000]),
        rounds=30,
        most=10,
    )
    assert values[0] == pytest.approx(values[1], rel=0.05)


WORK, POSITIONS = (
    make_workspace(21, 2, 0.05),
    neighbours.make_positions(np.zeros((8, 2)), np.zeros(2), np.ones(2)),
)
LOOPS = {
    neighbours.estimate_squares: (POSITIONS, *[np.zeros(2)] * 3),
    screening.fill_exponentials: (WORK,),
    screening.estimate_all: (WORK,),
    schemes.fill_utility: (np.zeros((2, 8)), np.zeros((3, 2)), np.zeros((3, 8))),
    whole_population.fill_terms: (
        0,
        1.0,
        WORK,
        whole_population.make_fitness_bounds(np.zeros((21, 2))),
    ),
}


@pytest.mark.parametrize("kernel", LOOPS, ids=lambda kernel: kernel.__name__)
def test_an_inner_loop_multiplies_whole_vectors(kernel):
    caller = numba.njit(lambda arguments: kernel(*arguments))
    caller(LOOPS[kernel])
    lines = caller.inspect_llvm(caller.signatures[0]).splitlines()
    assert any(" fmul " in line and (" x float>" in line or " x double>" in line) for line in lines)
