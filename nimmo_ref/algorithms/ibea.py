"""The paper's steady-state IBEA, and the same with the mating of Zitzler and Künzli (2004).

The paper's is Algorithm 1 with T = mu. The tournament exists for one experiment: the IBEA column
of Tables 1-3 is not the supplement's column for T = mu (docs/discrepancies.md).
"""

from collections.abc import Iterator

from numpy.random import Generator

from nimmo_ref.core.arrays import Array
from nimmo_ref.fast import nimmo
from nimmo_ref.fast.compiler import compiled, kernel
from nimmo_ref.fast.evaluation import Evaluator, Formula, evaluate_or_wait
from nimmo_ref.fast.exact import epsilon_fitness, normalize
from nimmo_ref.fast.screening import worst_member
from nimmo_ref.fast.variation import copy_into, draw_two, make_child
from nimmo_ref.fast.workspace import Workspace, make_workspace
from nimmo_ref.fitness import KAPPA


def run(
    evaluate: Evaluator, mu: int, max_evals: int, rng: Generator, *, tournament: bool = False
) -> tuple[Array, Array]:
    """With ``tournament``, each parent is the fitter of two members of the population."""
    if not tournament:
        return nimmo.run(evaluate, mu, max_evals, rng, T=mu, kappa=KAPPA, scheme="epsilon")
    X, F = evaluate.start(mu, rng)
    P = nimmo.make_population(X, F, evaluate.xl, evaluate.xu, mu)
    mating, selecting = (make_workspace(n, evaluate.n_obj, KAPPA) for n in (mu, mu + 1))
    loop = evolve(P, evaluate.formula, mating, selecting, max_evals - mu, rng)
    evaluate.drive(loop, max_evals - mu, X, F)
    return X[:mu], F[:mu]


@compiled
def evolve(
    P: nimmo.Population,
    formula: Formula,
    mating: Workspace,
    selecting: Workspace,
    steps: int,
    rng: Generator,
) -> Iterator[int]:
    X, F, mu = P.X, P.F, mating.n
    for step in range(steps):
        normalize(F, P.R, mating)  # the first mu of R
        make_child(
            X[fitter_of_two(mating, rng)], X[fitter_of_two(mating, rng)], P.xl, P.xu, rng, X[mu]
        )
        if evaluate_or_wait(formula, X[mu], F[mu], step):
            yield step
        normalize(F, P.R, selecting)
        worst = worst_member(selecting)
        copy_into(X[worst], X[mu])
        copy_into(F[worst], F[mu])


@kernel
def fitter_of_two(work: Workspace, rng: Generator) -> int:
    a, b = draw_two(work.n, rng)
    return a if epsilon_fitness(a, work) <= epsilon_fitness(b, work) else b
