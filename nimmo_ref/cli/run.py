"""``nimmo run``."""

import time
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from nimmo_ref.cli.options import AsJson, OwnOptions, parse_options

if TYPE_CHECKING:
    from nimmo_ref import Result

QUIET_SECONDS = 2.0  # a shorter run shows no progress


def run(
    problem: Annotated[
        str, typer.Argument(help="A built-in problem, or file.py:name for your own.")
    ],
    algorithm: Annotated[str, typer.Option(help="One of those that `nimmo list` shows.")] = "NIMMO",
    seed: Annotated[int, typer.Option(help="The same seed gives the same run.")] = 0,
    max_evals: Annotated[int, typer.Option(help="The budget of evaluations.")] = 10_000,
    mu: Annotated[
        int | None, typer.Option(help="The population size. By default, the paper's.")
    ] = None,
    T: Annotated[
        int | None,
        typer.Option("-T", "--T", help="NIMMO's neighbourhood size. By default, a tenth of mu."),
    ] = None,
    kappa: Annotated[float, typer.Option(help="The scale factor of NIMMO's fitness.")] = 0.05,
    engine: Annotated[
        str,
        typer.Option(help="'fast' is compiled. 'literal' is plain Python, with the same result."),
    ] = "fast",
    option: OwnOptions = None,
    out: Annotated[
        Path | None,
        typer.Option(
            help="Save the population as .csv or .npz, even if the run fails or is stopped."
        ),
    ] = None,
    plot: Annotated[
        Path | None, typer.Option(help="Draw the distinct designs into a .png, .pdf or .svg file.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Run one algorithm on one problem, and score the result."""
    from nimmo_ref.algorithms.defaults import resolve_settings
    from nimmo_ref.algorithms.registry import find
    from nimmo_ref.cli.terminal import progress_bar
    from nimmo_ref.core.json_output import to_json
    from nimmo_ref.core.scoring import reference_if_known, score
    from nimmo_ref.core.settings import check_engine
    from nimmo_ref.core.user_code import load_problem, user_errors
    from nimmo_ref.files.writing import PICTURES, POPULATIONS, check_target, save_population
    from nimmo_ref.optimize.run import minimize

    check_target(out, "--out", POPULATIONS)
    check_target(plot, "--plot", PICTURES)
    chosen, entry = load_problem(problem), find(algorithm)
    given: dict[str, Any] = {"mu": mu, "T": T, "kappa": kappa, "max_evals": max_evals, "seed": seed}
    settings = resolve_settings(entry, chosen.n_var, chosen.n_obj, **given)
    given |= {"options": parse_options(option), "engine": check_engine(engine)}
    with user_errors(f"evaluating {chosen.name}"), progress_bar(entry.name, "evaluations") as show:
        try:
            result = minimize(chosen, algorithm, callback=_progress(show, max_evals), **given)
        except BaseException as error:
            _save_partial(getattr(error, "partial_result", None), out)
            raise
    if out:
        save_population(out, result.X, result.F)

    best, reference = result.nondominated(), reference_if_known(chosen)
    facts = {"problem": chosen.name, "algorithm": entry.name, "seed": seed, "mu": settings.mu}
    facts |= {"T": settings.T, "n_evals": result.n_evals, "n_nondominated": len(best.X)}
    facts |= {"n_groups": int(best.groups().max()) + 1, **score(best.X, best.F, reference)}
    if as_json:
        print(to_json(facts))
    else:
        for name, value in facts.items():
            shown = f"{value:.6g}" if isinstance(value, float) else value
            of_all = f" of {reference.n_subsets}" if name == "subsets" else ""
            if value is not None:
                print(f"{name:15}{shown}{of_all}")
    if plot:
        from nimmo_ref.core.plot_style import styled

        with styled():
            best.plot(chosen, title=f"{entry.name} on {chosen.name}, seed {seed}").savefig(plot)


def _progress(show: Callable[[int, int], None], max_evals: int) -> Callable[["Result"], None]:
    """Return a callback that shows progress once the run has proved long."""
    started: list[float] = []  # at the first call, so that compiling does not count

    def callback(result: "Result") -> None:
        if not started:
            started.append(time.monotonic())
        if time.monotonic() - started[0] > QUIET_SECONDS:
            show(min(result.n_evals, max_evals), max_evals)

    return callback


def _save_partial(result: "Result | None", out: Path | None) -> None:
    from nimmo_ref.cli.terminal import remark
    from nimmo_ref.files.writing import save_population

    if out and result:
        save_population(out, result.X, result.F, partial=True)
        remark(
            f"The run did not finish. {out} holds a partial result: the population after "
            f"{result.n_evals:,} evaluations."
        )
