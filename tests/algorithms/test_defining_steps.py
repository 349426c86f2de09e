"""Each rival's own steps, on cases worked out by hand. Kernels run as plain Python here."""

import numpy as np
import pytest
from scipy import stats

import metrics
import nimmo_ref
import problems
from nimmo_ref.algorithms import mo_ring_pso_scd as swarm
from nimmo_ref.algorithms import moead, moeadd, nsga2, nsga3, trimoea
from nimmo_ref.algorithms import omni_optimizer as omni
from nimmo_ref.algorithms.parts.crowding import survivors
from nimmo_ref.algorithms.parts.directions import unit_columns
from nimmo_ref.algorithms.parts.mating import tournament
from nimmo_ref.algorithms.parts.variable_analysis import convergence_variables
from nimmo_ref.fast.evaluation import Evaluator
from tests.support import generator

THREE_WEIGHTS = np.array([[1.0, 0], [0.5, 0.5], [0, 1]])
FRONT = np.array([[0.0, 10], [1, 6], [2, 5], [10, 0]])


def rows(*values):
    return np.array(values, dtype=float)


def test_a_tournament_goes_by_dominance_then_crowding_then_a_coin():
    F, crowding, rng = rows([0, 0], [1, 2], [2, 1], [2, 1]), rows(0, 1, 9, 9), generator()
    assert tournament(2, 0, F, crowding, rng) == 0
    assert tournament(1, 2, F, crowding, rng) == 2
    assert {tournament(2, 3, F, crowding, rng) for _ in range(30)} == {2, 3}


def test_nsga2_cuts_the_overflowing_front_once_by_crowding():
    assert nsga2.crowding_distance(FRONT).tolist() == [np.inf, 0.2 + 0.5, 0.9 + 0.6, np.inf]
    F = np.vstack([FRONT, [-1, -1]])
    kept, *_ = survivors(
        np.arange(5)[:, None],
        F,
        np.array([1, 1, 1, 1, 0]),
        4,
        lambda _, F: nsga2.crowding_distance(F),
    )
    assert sorted(kept.ravel()) == [0, 2, 3, 4]


def test_nsga2_lets_each_member_enter_two_tournaments():
    chain = np.arange(8.0)[:, None].repeat(2, axis=1)
    counts = np.bincount(nsga2.choose_parents(chain, np.zeros(8), generator()), minlength=8)
    assert (counts[0], counts[-1]) == (2, 0)


@pytest.mark.parametrize("runs", [4, pytest.param(31, marks=pytest.mark.slow)])
@pytest.mark.medium
def test_nsga2_is_as_good_as_pymoos_with_equal_settings(runs):
    from pymoo.algorithms.moo.nsga2 import NSGA2
    from pymoo.operators.crossover.sbx import SBX
    from pymoo.operators.mutation.pm import PM
    from pymoo.optimize import minimize

    from nimmo_ref.pymoo import to_pymoo

    problem = problems.get("MMF1")
    peer = NSGA2(
        60, crossover=SBX(eta=20, prob=1), mutation=PM(eta=20, prob=1), eliminate_duplicates=False
    )
    theirs = [
        minimize(to_pymoo(problem), peer, ("n_eval", 3000), seed=seed).F for seed in range(runs)
    ]
    ours = [
        nimmo_ref.minimize(problem, "NSGA-II", mu=60, max_evals=3000, seed=seed).nondominated().F
        for seed in range(60)
    ]
    samples = [[metrics.igd(F, problem.pareto_front()) for F in sets] for sets in (ours, theirs)]
    assert stats.mannwhitneyu(*samples).pvalue > 0.001


def test_omni_starts_from_a_latin_hypercube():
    X = omni.latin_hypercube(8, rows(0, 10), rows(8, 18), generator())
    assert np.sort(np.floor(X), axis=0).T.tolist() == [list(range(8)), list(range(10, 18))]


def test_omni_crowding_takes_the_larger_value_above_a_threshold():
    """c_x = 1.2, 0.65, 0.4, 0.7 and c_f = 10, 0.35, 0.75, 10. t_x = 0.7375 and t_f = 0.1375."""
    assert omni.crowding_in_both_spaces(rows([0], [6], [6.5], [10]), FRONT) == pytest.approx(
        [10, 0.65, 0.75, 10]
    )
    assert omni.crowding_in_both_spaces(rows([0], [1]), FRONT[:2]).tolist() == [10, 10]


def test_omni_keeps_a_barely_dominated_member_in_the_first_front():
    F = rows([0, 10], [5, 5], [5.005, 5.005], [10, 0], [6, 6])
    _, kept, crowding = omni.survive(rows([0], [1], [9], [2], [3]), F, 5)
    # The last is alone in its front.
    assert kept[crowding == 10].tolist() == [[0, 10], [10, 0], [6, 6]]


def test_omni_tournaments_are_between_neighbours():
    X, F = rows([0], [0.01], [1], [0.99]), rows([0, 0], [1, 1], [2, 2], [3, 3])
    for seed in range(10):
        assert sorted(omni.choose_parents(X, F, np.zeros(4), generator(seed))) == [0, 0, 2, 2]


def test_the_swarms_crowding_takes_the_smaller_value_below_both_means():
    """c_x = 1.2, 0.65, 0.4, 0.7 with the mean 0.7375; c_f = 0.5, 0.35, 0.75, 0.5 with 0.525."""
    assert swarm.special_crowding(rows([0], [6], [6.5], [10]), FRONT) == pytest.approx(
        [1.2, 0.35, 0.75, 0.5]
    )


def test_the_swarms_archives_keep_copies_and_hear_only_ring_neighbours():
    personal = np.array([[[k, k, k]] for k in range(5)], dtype=float)
    assert swarm.refresh(personal, personal, 1)[:, :, 0].tolist()[::2] == [
        [0, 0, 1, 4],
        [1, 2, 2, 3],
        [0, 3, 4, 4],
    ]


def test_a_particle_that_leaves_lands_in_the_nearest_quarter_and_keeps_its_speed():
    X = np.full((200, 1), 7.5)
    moved, V = swarm.move(X, np.full((200, 1), 100.0), X, X, rows(0), rows(8), generator())
    assert (V == 4).all()
    assert 6 <= moved.min() < 6.1 < 7.9 < moved.max() <= 8


def test_moead_replaces_every_neighbour_that_the_child_strictly_improves():
    """The ranges are 4 and 400, so the child is (0.25, 0.5), and the middle member (0.5, 0.5)."""
    X, F = rows([0], [1], [2], [9]), rows([2, 400], [2, 200], [4, 0], [1, 200])
    state = moead.make_state(X, F, THREE_WEIGHTS)
    state.ideal[:] = 0
    moead.offer_child(state, np.arange(3))
    assert X[:3, 0].tolist() == [9, 1, 2]


@pytest.mark.parametrize(
    ("members", "child", "left"),
    [
        ([[9, 0], [4, 4], [0, 9]], [3, 4.5], [0, 1, 2]),
        ([[9, 0], [3, 4.5], [0, 9]], [4, 4], [0, 9, 2]),
        ([[9, 0], [8, 8], [0, 7]], [7, 1], [0, 1, 2]),
        ([[9, 0], [8, 8], [0, 7]], [5, 5], [0, 9, 2]),
    ],
    ids=[
        "larger PBI goes",
        "smaller PBI stays",
        "an isolated last front is spared",
        "a crowded one is not",
    ],
)
def test_moeadd_deletes_from_the_most_crowded_subregion(members, child, left):
    X, F = rows([0], [1], [2], [9]), rows(*members, child)
    state = moeadd.make_state(X, F, THREE_WEIGHTS, by_angle=False)
    moeadd.refresh_pbi(state)
    moeadd.insert_child(state)
    assert X[:3, 0].tolist() == left


def test_nsga3_scales_by_the_intercepts_or_else_by_the_range():
    F = rows([4, 0, 0], [0, 8, 0], [0, 0, 2], [9, 9, 9]) + 1
    assert nsga3.normalize(F)[3] == pytest.approx([9 / 4, 9 / 8, 9 / 2])
    assert nsga3.normalize(rows([0, 0], [2, 5])).tolist() == [[0, 0], [1, 1]]


def test_nsga3_gives_each_empty_line_its_nearest_member():
    F = rows([1, 0], [0.9, 0.05], [0.6, 0.4], [0.48, 0.5], [0.1, 0.9], [0, 1])
    assert sorted(nsga3.survive(F, 3, unit_columns(THREE_WEIGHTS), generator())) == [0, 3, 5]


@pytest.mark.parametrize(
    ("function", "in_C"),
    [
        (lambda x: (x[0] + x[1], 1 - x[0] + x[1]), [False, True]),
        (lambda x: (x[0], 1 - x[0]), [False, True]),
        (lambda x: (x[0] + x[1], -x[0] - x[1]), [False, False]),
    ],
)
def test_trimoea_finds_the_variables_that_affect_convergence_alone(function, in_C):
    evaluate = Evaluator(problems.Problem(function, [0, 0], [1, 1]), 10)
    assert convergence_variables(evaluate, 10, generator()).tolist() == in_C
    assert evaluate.n_evals == 20 * 2 + 10 + 9 * 2


def test_trimoea_accepts_one_member_per_niche_in_each_scan():
    kept, ranks = trimoea.keep_converging(
        rows([0], [0.05], [0.5], [0.06]), rows([1, 1], [0, 0], [9, 9], [2, 2]), 3
    )
    assert (kept.tolist(), ranks.tolist()) == ([0, 1, 2], [1, 0, 0])


def test_trimoea_prefers_a_distant_member_to_a_reserve_of_smaller_angle():
    F, units = rows([5, 5], [4.9, 5.1], [4, 6], [10, 0]), unit_columns(THREE_WEIGHTS)
    kept, _ = trimoea.keep_diverse(rows([0], [0.05], [0.9], [0.5]), F, rows(0, 0), units, 3)
    assert kept.tolist() == [0, 2, 3]


def test_trimoea_joins_every_peak_with_every_diverse_member():
    converging = trimoea.Archive(
        rows([0, 1], [0, 2], [0, 3]), rows([0, 0], [0.01, 0], [1, 1]), np.zeros(3, int)
    )
    diverse = trimoea.Archive(rows([7, 0], [8, 0]), FRONT[:2], np.zeros(2, int))
    archives = converging, diverse, np.array([False, True]), rows(0, 0)
    assert trimoea.recombine(*archives, 0.01).tolist() == [[7, 1], [8, 1], [7, 2], [8, 2]]
    assert trimoea.recombine(*archives, 0).tolist() == [[7, 1], [8, 1]]


@pytest.mark.parametrize(("unit_start", "span"), [(False, [0, 6]), (True, [0, 1])])
def test_trimoea_starts_in_the_whole_box_unless_it_is_told_not_to(unit_start, span):
    options = {"unit_start": unit_start}
    X = nimmo_ref.minimize("Omni-test", "TriMOEA-TA&R", max_evals=200, options=options).X
    assert [X.min(), X.max()] == pytest.approx(span, abs=0.05)


def test_trimoea_reports_its_evaluations_outside_the_budget():
    result = nimmo_ref.minimize("SYM-PART1", "TriMOEA-TA&R", mu=20, max_evals=400)
    assert result.n_evals == 400 + (40 + 20 + 18) + len(result.X)


@pytest.mark.medium
def test_ibea_is_nimmo_with_T_equal_to_mu_unless_it_holds_tournaments():
    def run(algorithm, **settings):
        return nimmo_ref.minimize("MMF1", algorithm, mu=20, max_evals=300, **settings).X.tolist()

    assert run("NIMMO", T=20) == run("IBEA") == run("IBEA", options={"tournament": False})
    assert run("IBEA") != run("IBEA", options={"tournament": True})
