"""``nimmo run``."""

from pathlib import Path
from typing import Annotated, Any

import typer

from nimmo_ref.cli.options import AsJson, OwnOptions, parse_options


def run(
    problem: Annotated[
        str, typer.Argument(help="A built-in problem, or file.py:name for your own.")
    ],
    algorithm: Annotated[str, typer.Option(help="See `nimmo list`.")] = "NIMMO",
    seed: Annotated[int, typer.Option(help="The same seed gives the same run.")] = 0,
    max_evals: Annotated[int, typer.Option(help="The budget of evaluations.")] = 10_000,
    mu: Annotated[int | None, typer.Option(help="The population size, if not the paper's.")] = None,
    T: Annotated[
        int | None, typer.Option("-T", "--T", help="The neighbourhood size, if not 0.1 mu.")
    ] = None,
    kappa: Annotated[float, typer.Option(help="The scale factor of the fitness.")] = 0.05,
    engine: Annotated[
        str, typer.Option(help="fast, or literal for the same result slowly.")
    ] = "fast",
    option: OwnOptions = None,
    out: Annotated[Path | None, typer.Option(help="Save the population as .csv or .npz.")] = None,
    plot: Annotated[
        Path | None, typer.Option(help="Draw both spaces into a .png, .pdf or .svg.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Run one algorithm on one problem, and score the result."""
    from nimmo_ref.algorithms.defaults import resolve_settings
    from nimmo_ref.algorithms.registry import find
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
    with user_errors(f"evaluating {chosen.name}"):
        options, valid_engine = parse_options(option), check_engine(engine)
        result = minimize(chosen, algorithm, engine=valid_engine, options=options, **given)
    if out:
        save_population(out, result.X, result.F)

    best, reference = result.nondominated(), reference_if_known(chosen)
    scores = score(best.X, best.F, reference)
    facts = {"problem": chosen.name, "algorithm": entry.name, "seed": seed, "mu": settings.mu}
    facts |= {"T": settings.T, "n_evals": result.n_evals, "n_nondominated": len(best.X)}
    if as_json:
        print(to_json(facts | scores))
    else:
        for name, value in (facts | scores).items():
            shown = f"{value:.6g}" if isinstance(value, float) else value
            of_all = f" of {reference.n_subsets}" if name == "subsets" else ""
            if value is not None:
                print(f"{name:15}{shown}{of_all}")
    if plot:
        from nimmo_ref.core.population_plot import save_runs

        title = f"{entry.name} on {chosen.name}, seed {seed}"
        save_runs(plot, title, {"non-dominated members": (best.X, best.F)}, reference)
