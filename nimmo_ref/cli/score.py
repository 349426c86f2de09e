"""``nimmo score``."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from nimmo_ref.cli import options as shared

if TYPE_CHECKING:
    from nimmo_ref.report.table import Cell, ReportTable
    from problems import Problem

Record = dict[str, Any]


def score(
    files: Annotated[
        list[Path], typer.Argument(metavar="FILE...", help="Result files of any program.")
    ],
    problem: Annotated[
        str | None, typer.Option(help="A built-in problem, or your own as file.py:name.")
    ] = None,
    suite: Annotated[
        str | None,
        typer.Option(
            metavar="NAME",
            help="Score as this suite does: with its meaning of the problem's name, its "
            "indicators, and its choice of the members to score.",
        ),
    ] = None,
    reference: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE", help="Your own Pareto set or front. May be repeated."),
    ] = None,
    reference_columns: Annotated[
        str | None, typer.Option(metavar="LAYOUT", help="As --columns, for --reference.")
    ] = None,
    corrected: Annotated[
        bool,
        typer.Option("--corrected", help="Use the reference sets without their known faults."),
    ] = False,
    all_members: shared.AllMembers = False,
    indicators: Annotated[
        str | None,
        typer.Option(
            metavar="A,B",
            help="Add some of: rpsp, igdm, rhv (1/HV), and rhv_cec (1/HV with the sum that the "
            "CEC competitions call HV).",
        ),
    ] = None,
    igd_plus: Annotated[bool, typer.Option("--igd-plus", help="Add IGD+.")] = False,
    hypervolume: Annotated[
        bool, typer.Option("--hypervolume", "--hv", help="Add the hypervolume.")
    ] = False,
    hv_point: Annotated[
        str | None,
        typer.Option(metavar="A,B", help="Add the hypervolume, up to this reference point."),
    ] = None,
    plot: Annotated[
        Path | None, typer.Option(help="Draw the sets into a .png, .pdf or .svg file.")
    ] = None,
    as_json: shared.AsJson = False,
    as_csv: Annotated[bool, typer.Option("--csv", help="Print CSV, a row for each run.")] = False,
    columns: shared.Columns = None,
    decimal: shared.Decimal = None,
    encoding: shared.Encoding = None,
    header: shared.Header = None,
    split: shared.Split = None,
    sheet: shared.Worksheet = None,
) -> None:
    """Compute IGD, IGDX, PSP and other indicators for each run in your files."""
    from dataclasses import replace

    from nimmo_ref.cli.terminal import remark, show
    from nimmo_ref.core.json_output import to_json
    from nimmo_ref.core.user_code import user_errors
    from nimmo_ref.files.reading import read_all
    from nimmo_ref.files.references import reference_for
    from nimmo_ref.files.scoring import record_of, scored_set, wanted_for
    from nimmo_ref.files.types import Hints
    from nimmo_ref.files.writing import PICTURES, check_target

    if as_json and as_csv:
        raise ValueError("give --json or --csv, not both")
    check_target(plot, "--plot", PICTURES)
    hints = Hints(columns, decimal, encoding, header, split, sheet)
    wanted = wanted_for(suite, False if all_members else None, shared.split_names(indicators) or [])
    wanted = replace(wanted, igd_plus=igd_plus, hypervolume=_point(hv_point) or hypervolume)
    chosen, remarks = _problem(problem, suite, corrected)
    with user_errors(f"evaluating {problem}"):
        against, notes = reference_for(chosen, reference or [], reference_columns, hints)
        runs = list(read_all(files, against, hints))
        records = [record_of(run, against, wanted) for run in runs]
    of_runs = (f"{record['file']}: {note}" for record in records for note in record["notes"])
    for note in dict.fromkeys([*remarks, *notes, *of_runs]):
        remark(f"note: {note}")
    if as_json:
        print(to_json(records))
    else:
        title = f"Scores against {chosen.name if chosen else 'your reference set'}"
        table = _table(records, [run.algorithm for run in runs], title, against.hv_point)
        show([table], "csv" if as_csv else "terminal")
    if plot:
        from nimmo_ref.core.population_plot import save_runs

        sets = [scored_set(run, against, wanted.nondominated) for run in runs]
        named = {_name(record): (run.X, run.F) for record, run in zip(records, sets, strict=True)}
        save_runs(plot, chosen.name if chosen else "", named, against)


def _problem(
    name: str | None, suite: str | None, corrected: bool
) -> tuple["Problem | None", list[str]]:
    """Return the problem that the flags mean, and notes on that meaning."""
    import problems
    from nimmo_ref.core.user_code import load_problem, split_target
    from problems.benchmark import CORRECTED
    from problems.registry import OTHER_NAMES

    if name is None or split_target(name)[1]:
        if corrected:
            raise ValueError("--corrected needs a built-in problem, named with --problem")
        return (load_problem(name) if name else None), []
    problem = load_problem(problems.suite(suite).resolve(name) if suite else name)
    notes = []
    if not suite and f"{problem.name}_l" in problems.NAMES:
        notes.append(
            f"{problem.name} has its meaning of CEC 2020, without the local set; "
            "for that of CEC 2019, give --suite cec2019"
        )
    if corrected and problem.name + CORRECTED in OTHER_NAMES:
        problem = problems.get(problem.name + CORRECTED)
    elif corrected and not problem.name.endswith(CORRECTED):
        notes.append(f"{problem.name} has no corrected reference sets, so its usual ones are used")
    return problem, notes


def _point(text: str | None) -> list[float]:
    try:
        return [float(part) for part in shared.split_names(text) or []]
    except ValueError:
        raise ValueError(f"--hv-point takes numbers separated by commas, not {text!r}") from None


def _name(record: Record) -> str:
    return f"{record['file']}, {record['run']}" if record["run"] else str(record["file"])


def _table(
    records: list[Record], algorithms: list[str | None], title: str, rhv_point: Any
) -> "ReportTable":
    """Return a row for each run, and the mean and the deviation of each algorithm's runs."""
    from nimmo_ref.core.scoring import INDICATORS
    from nimmo_ref.report.table import Cell, ReportTable

    is_approximate = any(record.get("hv_method") == "approximate" for record in records)
    headings = {
        "n_scored": "scored",
        **{key: indicator.label for key, indicator in INDICATORS.items()},
        "igd_plus": "IGD+",
        "hypervolume": "HV (approximate)" if is_approximate else "HV",
        "subsets": "subsets",
    }
    keys = [key for key in headings if any(record.get(key) is not None for record in records)]
    rows = [[Cell(_name(r)), *(Cell(_text(r, key, r[key])) for key in keys)] for r in records]
    names = list(dict.fromkeys(algorithms))
    for name in names:
        own = [r for r, algorithm in zip(records, algorithms, strict=True) if algorithm == name]
        if len(own) > 1:
            rows += _summary_rows(own, keys, f" of {name or 'the others'}" * (len(names) > 1))
    if "psp" in keys:
        notes = ["The NIMMO paper's tables print PSP without the root."]
    else:
        notes = ["IGDX, CR and PSP need the variables and a Pareto set."]
    if "hypervolume" in keys:
        notes.append(f"HV is measured up to {_spelt(records[0]['hv_point'])}.")
    if "rhv" in keys or "rhv_cec" in keys:
        notes.append(f"1/HV is measured up to {_spelt(rhv_point)}.")
    flat = [
        {k: "; ".join(map(str, v)) if isinstance(v, list) else v for k, v in record.items()}
        for record in records
    ]
    header = ["Run", *(headings[key] for key in keys)]
    return ReportTable("Scores", title, header, rows, flat, " ".join(notes))


def _summary_rows(records: list[Record], keys: list[str], whose: str) -> list[list["Cell"]]:
    from statistics import fmean

    from nimmo_ref.core.scoring import spread
    from nimmo_ref.report.table import Cell

    samples = {key: [record[key] for record in records if record[key] is not None] for key in keys}
    means = (_text(records[0], k, fmean(samples[k]) if samples[k] else None) for k in keys)
    deviations = (_text(records[0], "", spread(samples[key])) for key in keys)
    return [
        [Cell(text, "best") for text in (f"mean{whose}", *means)],
        [Cell(text) for text in (f"sd{whose}", *deviations)],
    ]


def _text(record: Record, key: str, value: float | None) -> str:
    of_all = f" of {record['n_subsets']}" if key == "subsets" else ""
    return "" if value is None else f"{value:.6g}{of_all}"


def _spelt(point: Any) -> str:
    return f"({', '.join(f'{value:.6g}' for value in point)})"
