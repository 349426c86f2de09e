"""The list of checks. The command, the pytest plugin and the decorator all take it from here."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from nimmo_ref.conformance.checks import (
    functions,
    indicators,
    interface,
    operators,
    runs,
    scenarios,
    variation,
)
from nimmo_ref.conformance.checks.mating_over_time import check_mating_over_time
from nimmo_ref.conformance.checks.problem_copies import check_problems
from nimmo_ref.conformance.checks.quality import check_quality
from nimmo_ref.conformance.checks.selection import check_selection
from nimmo_ref.conformance.checks.subject import Subject
from nimmo_ref.conformance.outcomes import Passed

SUITE_VERSION = 2  # raise it whenever a check is added, or changes what it accepts


@dataclass(frozen=True)
class Check:
    """One question to an implementation.

    Attributes
    ----------
    name
        What reports and ``--check`` call it.
    function
        The function that the implementation must offer for it.
    run
        Returns ``Passed``, or raises ``Mismatch`` or ``Undecided``.
    paper
        Where the paper states the rule.
    needs
        Earlier checks. If one of them fails, this one is skipped: it would fail for that reason.
    advisory
        Whether it concerns something that the paper leaves undefined, and so only warns.
    thorough
        Whether it runs only with ``--thorough``.
    """

    name: str
    function: str | None
    run: Callable[[Subject], Passed]
    paper: str = ""
    needs: tuple[str, ...] = ()
    advisory: bool = False
    thorough: bool = False


SELECTION = "Algorithm 1, lines 6-13; equations (2) and (3)"
MATING = "Algorithm 1, line 3"
CROSSOVER = "Algorithm 1, lines 3-4; p_c = 1, eta_c = 20"
MUTATION = "Algorithm 1, line 5; p_m = 1/D, eta_m = 20"
FITNESS = "equations (2) and (3)"


def _replay(name: str, need: str, *runs: scenarios.Scenario, **flags: bool) -> Check:
    return Check(name, "optimize", partial(check_selection, runs), SELECTION, (need,), **flags)


def _indicator(name: str, paper: str) -> Check:
    return Check(name, name, partial(indicators.check_indicator, name), paper)


CHECKS = (
    Check("interface", None, interface.check_interface),
    Check("names", None, interface.check_names, advisory=True),
    Check("size", "optimize", runs.check_size, "Algorithm 1, line 1"),
    Check("budget", "optimize", runs.check_budget, "Algorithm 1, line 2", ("size",)),
    Check("bounds", "optimize", runs.check_bounds, "equation (1)", ("budget",)),
    Check("repeatability", "optimize", runs.check_repeatability, needs=("size",)),
    _replay("selection_unequal_box", "bounds", scenarios.UNEQUAL_BOX),
    _replay("selection_small_objectives", "selection_unequal_box", *scenarios.SMALL_OBJECTIVES),
    _replay("selection_large_objectives", "selection_small_objectives", scenarios.LARGE_OBJECTIVES),
    _replay("selection_many_variables", "selection_large_objectives", scenarios.MANY_VARIABLES),
    _replay("selection_T_equals_mu", "selection_many_variables", scenarios.T_IS_MU),
    _replay("selection_many_objectives", "selection_T_equals_mu", scenarios.MANY_OBJECTIVES),
    _replay("selection_paper_length", "selection_many_objectives", scenarios.PAPER_LENGTH),
    Check(
        "initial_population",
        "optimize",
        runs.check_initial_population,
        "Algorithm 1, line 1",
        ("bounds",),
    ),
    Check("mutation", "optimize", variation.check_mutation, MUTATION, ("selection_T_equals_mu",)),
    Check("crossover", "optimize", variation.check_crossover, CROSSOVER, ("mutation",)),
    Check("mating", "optimize", variation.check_mating, MATING, ("crossover",)),
    Check("mating_over_time", "optimize", check_mating_over_time, MATING, ("mating",)),
    _replay(
        "fixed_variable", "selection_large_objectives", scenarios.FIXED_VARIABLE, advisory=True
    ),
    _replay(
        "selection_T_equals_mu_paper_length",
        "selection_paper_length",
        scenarios.T_IS_MU_PAPER_LENGTH,
        thorough=True,
    ),
    Check(
        "quality",
        "optimize",
        check_quality,
        "Tables 1 and 2",
        ("selection_paper_length", "mating_over_time"),
        thorough=True,
    ),
    Check("epsilon", "epsilon", functions.check_epsilon, "equation (3)"),
    Check("fitness", "fitness", functions.check_fitness, FITNESS),
    Check(
        "fitness_invariance", "fitness", functions.check_fitness_invariance, FITNESS, ("fitness",)
    ),
    Check("select", "select", functions.check_select, "Algorithm 1, lines 6-13"),
    Check("crossover_alone", "crossover", operators.check_crossover, CROSSOVER),
    Check("mutate_alone", "mutate", operators.check_mutate, MUTATION),
    _indicator("igd", "equation (4)"),
    Check("igd_of_nan", "igd", indicators.check_nan_is_refused, needs=("igd",), advisory=True),
    _indicator("igdx", "equation (5)"),
    _indicator("cover_rate", "equations (7) and (8)"),
    _indicator("psp", "equation (6)"),
    Check(
        "psp_of_perfect_set",
        "psp",
        indicators.check_perfect_set,
        "equation (6)",
        ("psp",),
        advisory=True,
    ),
    Check("problems", "evaluate", check_problems, "the test problems, as the manual defines them"),
)
BY_NAME = {check.name: check for check in CHECKS}
