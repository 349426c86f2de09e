"""The list of checks: the one source of the command, the plugin and the decorator."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from nimmo_ref.conformance.checks import functions, operators, scenarios
from nimmo_ref.conformance.checks import indicators as judges
from nimmo_ref.conformance.checks import runs as black_box
from nimmo_ref.conformance.checks.problem_copies import check_problems
from nimmo_ref.conformance.checks.subject import Subject
from nimmo_ref.conformance.outcomes import Broken, Mismatch, Passed
from nimmo_ref.conformance.transport.protocol import SIGNATURES, parameters


@dataclass(frozen=True)
class Check:
    """``function`` is what the implementation must offer, and ``paper`` where the rule stands.

    A check is skipped if one that it ``needs`` has failed, since it would fail for the same
    reason. An ``advisory`` one concerns what the paper leaves undefined, and only warns.
    """

    name: str
    function: str | None
    run: Callable[[Subject], Passed]
    paper: str
    needs: tuple[str, ...] = ()
    advisory: bool = False
    thorough: bool = False


class NothingToCheck(Broken):
    """An implementation that offers no function is an error, never a pass."""


def check_interface(subject: Subject) -> Passed:
    implementation = subject.implementation
    implementation.start()
    if not implementation.functions:
        wanted = "; ".join(
            _signature(name) for name in implementation.lookalikes if name in SIGNATURES
        )
        hint = f", with these parameters: {wanted}" if wanted else ""
        raise NothingToCheck(
            f"{implementation.label} offers nothing to check: it needs at least one of "
            f"{', '.join(SIGNATURES)}{hint}"
        )
    return Passed(f"it offers {', '.join(implementation.functions)}")


def check_names(subject: Subject) -> Passed:
    if names := subject.implementation.lookalikes:
        raise Mismatch(
            "not checked, for another name or other parameters than the interface's: "
            f"{', '.join(names)}",
            expected="; ".join(_signature(name) for name in names if name in SIGNATURES),
        )
    return Passed("nothing is passed over for its name or parameters")


def _signature(name: str) -> str:
    return f"{name}({', '.join(parameters(name))})"


def _replay(name: str, scenario: scenarios.Scenario, *needs: str, **flags: bool) -> Check:
    run = partial(black_box.check_selection, scenario)
    return Check(
        name, "optimize", run, "Algorithm 1, lines 6-13; equations (2) and (3)", needs, **flags
    )


CHECKS = (
    Check("interface", None, check_interface, ""),
    Check("names", None, check_names, "", advisory=True),
    Check("size", "optimize", black_box.check_size, "Algorithm 1, line 1"),
    Check("budget", "optimize", black_box.check_budget, "Algorithm 1, line 2", ("size",)),
    Check("bounds", "optimize", black_box.check_bounds, "equation (1)", ("budget",)),
    Check("repeatability", "optimize", black_box.check_repeatability, "", ("size",)),
    _replay("selection_unequal_box", scenarios.UNEQUAL_BOX, "bounds"),
    _replay("selection_many_variables", scenarios.MANY_VARIABLES, "selection_unequal_box"),
    _replay("selection_T_equals_mu", scenarios.WHOLE, "selection_many_variables"),
    _replay("selection_many_objectives", scenarios.MANY_OBJECTIVES, "selection_T_equals_mu"),
    _replay("selection_paper_length", scenarios.PAPER_LENGTH, "selection_many_objectives"),
    Check(
        "initial_population",
        "optimize",
        black_box.check_initial_population,
        "Algorithm 1, line 1",
        ("bounds",),
    ),
    Check(
        "mutation",
        "optimize",
        black_box.check_mutation,
        "Algorithm 1, line 5; p_m = 1/D, eta_m = 20",
        ("selection_T_equals_mu",),
    ),
    Check(
        "crossover",
        "optimize",
        black_box.check_crossover,
        "Algorithm 1, lines 3-4; p_c = 1, eta_c = 20",
        ("mutation",),
    ),
    Check("mating", "optimize", black_box.check_mating, "Algorithm 1, line 3", ("crossover",)),
    Check(
        "mating_over_time",
        "optimize",
        black_box.check_mating_over_time,
        "Algorithm 1, line 3",
        ("mating",),
    ),
    _replay("fixed_variable", scenarios.FIXED, "selection_unequal_box", advisory=True),
    _replay(
        "selection_T_equals_mu_paper_length",
        scenarios.WHOLE_PAPER_LENGTH,
        "selection_paper_length",
        thorough=True,
    ),
    Check(
        "quality",
        "optimize",
        black_box.check_quality,
        "Tables 1 and 2",
        ("selection_paper_length", "mating_over_time"),
        thorough=True,
    ),
    Check("epsilon", "epsilon", functions.check_epsilon, "equation (3)"),
    Check("fitness", "fitness", functions.check_fitness, "equations (2) and (3)"),
    Check(
        "fitness_invariance",
        "fitness",
        functions.check_fitness_invariance,
        "equations (2) and (3)",
        ("fitness",),
    ),
    Check("select", "select", functions.check_select, "Algorithm 1, lines 6-13"),
    Check(
        "crossover_alone",
        "crossover",
        operators.check_crossover,
        "Algorithm 1, line 4; p_c = 1, eta_c = 20",
    ),
    Check(
        "mutate_alone",
        "mutate",
        operators.check_mutate,
        "Algorithm 1, line 5; p_m = 1/D, eta_m = 20",
    ),
    Check("igd", "igd", partial(judges.check_metric, "igd"), "equation (4)"),
    Check("igd_of_nan", "igd", judges.check_nan_is_refused, "", ("igd",), advisory=True),
    Check("igdx", "igdx", partial(judges.check_metric, "igdx"), "equation (5)"),
    Check(
        "cover_rate",
        "cover_rate",
        partial(judges.check_metric, "cover_rate"),
        "equations (7) and (8)",
    ),
    Check("psp", "psp", partial(judges.check_metric, "psp"), "equation (6)"),
    Check(
        "psp_of_perfect_set",
        "psp",
        judges.check_perfect_set,
        "equation (6)",
        ("psp",),
        advisory=True,
    ),
    Check("problems", "evaluate", check_problems, "the test problems, as in docs/problems.md"),
)
