"""``nimmo study``."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stdout
from pathlib import Path
from typing import Annotated, Any

import typer

from nimmo_ref.cli.options import AsJson, Format, InFormat
from nimmo_ref.cli.report import Holm, Jobs, NoPlots, ReferenceColumn, present
from nimmo_ref.core.exits import FAILED, INTERRUPTED

Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Run on the Dask cluster at this address.")
]
StudyFolder = Annotated[
    Path | None,
    typer.Option(metavar="DIR", help="The study folder. By default, one under nimmo-results."),
]


def study(
    plan: Annotated[
        Path | None,
        typer.Argument(metavar="PLAN.toml", help="A file with the settings. Flags override it."),
    ] = None,
    algorithms: Annotated[
        str | None,
        typer.Option(
            metavar="A,B",
            help="Ours (NIMMO), with settings ('NIMMO(T=40)'), pymoo's (pymoo:NSGA2), or your "
            "function (file.py:f). Name=... sets the heading of a column.",
        ),
    ] = None,
    problems: Annotated[
        str | None,
        typer.Option(metavar="P,Q", help="Built-in problems, or your own (file.py:p)."),
    ] = None,
    suite: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="Take the problems and the protocol of this suite."),
    ] = None,
    runs: Annotated[
        int | None, typer.Option(help="Runs on each problem. By default the suite's, or 31.")
    ] = None,
    seed: Annotated[int | None, typer.Option(help="The first seed. By default, 0.")] = None,
    mu: Annotated[
        int | None, typer.Option(help="The population size. By default the suite's or the paper's.")
    ] = None,
    max_evals: Annotated[
        int | None, typer.Option(help="The budget of a run. By default the suite's, or 10000.")
    ] = None,
    checkpoints: Annotated[
        str | None,
        typer.Option(
            metavar="N",
            help="Also measure IGDX at N evenly spaced points of each run, or at a list of "
            "evaluation counts, such as 1000,5000,10000.",
        ),
    ] = None,
    all_members: Annotated[
        bool | None,
        typer.Option(
            "--all/--nondominated",
            help="Score all members, or only the non-dominated ones. By default as the suite "
            "says, or else the non-dominated ones.",
        ),
    ] = None,
    indicators: Annotated[
        str | None,
        typer.Option(
            metavar="I,J", help="Any of igd, igdx, cr, psp, psp_noroot, rpsp, igdm, rhv, rhv_cec."
        ),
    ] = None,
    keep_populations: Annotated[
        bool, typer.Option("--keep-populations", help="Keep the final population of every run.")
    ] = False,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    out: StudyFolder = None,
    redo: Annotated[
        str | None,
        typer.Option(
            metavar="A,P", help="Discard the stored runs of these algorithms or problems."
        ),
    ] = None,
    accept_changes: Annotated[
        bool,
        typer.Option("--accept-changes", help="Keep the stored runs of code that you have edited."),
    ] = False,
    reference: ReferenceColumn = None,
    holm: Holm = False,
    no_plots: NoPlots = False,
    no_report: Annotated[
        bool, typer.Option("--no-report", help="Only make the runs: no tables and no plots.")
    ] = False,
    form: InFormat = Format.terminal,
    as_json: AsJson = False,
) -> None:
    """Run any algorithms on any problems, and make the tables and plots for a paper.

    Run the same command again to resume an interrupted study. Name more algorithms, problems or
    runs with the same --out to extend a finished one.
    """
    from nimmo_ref.cli.terminal import remark
    from nimmo_ref.study.api import run_plan
    from nimmo_ref.study.planning.keys import checked_flag
    from nimmo_ref.study.planning.plan_file import read_plan_file
    from nimmo_ref.study.planning.request import make_plan
    from nimmo_ref.study.reports.summary import Summary, checked_reference

    flags = {
        "algorithms": algorithms,
        "problems": problems,
        "suite": suite,
        "runs": runs,
        "seed": seed,
        "mu": mu,
        "max_evals": max_evals,
        "checkpoints": _parse_checkpoints(checkpoints),
        "nondominated": None if all_members is None else not all_members,
        "indicators": indicators,
        "keep_populations": keep_populations or None,
        "out": out,
        "reference": reference,
        "holm": holm or None,
    }
    arguments: dict[str, Any] = read_plan_file(plan) if plan else {}
    arguments |= {key: value for key, value in flags.items() if value is not None}
    if jobs is not None or scheduler is not None:
        arguments |= {"jobs": jobs, "scheduler": scheduler}
    if "algorithms" not in arguments:
        raise ValueError("algorithms: name some with --algorithms, or in a plan file")
    reference, holm = (
        arguments.pop("reference", None),
        checked_flag(arguments.pop("holm", False), "holm"),
    )
    how = {
        key: arguments.pop(key)
        for key in ("keep_populations", "jobs", "scheduler", "out")
        if key in arguments
    }
    with running("study") as progress:
        planned = make_plan(**arguments)
        if reference is not None:
            checked_reference(reference, [entry.name for entry in planned.entries])
        results = run_plan(
            planned, **how, redo=redo, accept_changes=accept_changes, progress=progress
        )
    remark(f"The runs are in {results.folder}")
    if not no_report:
        summary = Summary(results, planned.name, reference, holm)
        present([summary], None, form, as_json=as_json, plots=not no_plots, jobs=how.get("jobs"))


@contextmanager
def running(title: str) -> Iterator[Callable[[int, int], None]]:
    """Show the progress of a study, and say how to go on if it ends early."""
    from nimmo_ref.cli.terminal import progress_bar, remark
    from nimmo_ref.study.runner import RunsFailed

    try:
        with redirect_stdout(sys.stderr), progress_bar(title) as progress:
            yield progress
    except RunsFailed as error:
        remark(f"error: {error}")
        raise typer.Exit(FAILED) from None
    except (KeyboardInterrupt, OSError) as error:
        for note in getattr(error, "__notes__", []):
            remark(note)
        raise (error if isinstance(error, OSError) else typer.Exit(INTERRUPTED)) from None


def _parse_checkpoints(text: str | None) -> int | list[int] | None:
    if text is None:
        return None
    try:
        return [int(part) for part in text.split(",") if part.strip()] if "," in text else int(text)
    except ValueError:
        raise ValueError(
            f"checkpoints: give a number such as 10, or a list such as 1000,5000; not {text!r}"
        ) from None
