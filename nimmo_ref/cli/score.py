"""``nimmo score``."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from nimmo_ref.cli import options as shared

if TYPE_CHECKING:
    from nimmo_ref.report.table import ReportTable

HEADINGS = {
    "n_scored": "scored",
    "igd": "IGD",
    "igdx": "IGDX",
    "cr": "CR",
    "psp": "PSP",
    "psp_noroot": "PSP, no root",
    "igd_plus": "IGD+",
    "hypervolume": "HV",
    "subsets": "subsets",
}


def score(
    files: Annotated[
        list[Path], typer.Argument(metavar="FILE...", help="Result files of any program.")
    ],
    problem: Annotated[
        str | None, typer.Option(help="A built-in problem, or file.py:name.")
    ] = None,
    reference: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE", help="Your own Pareto set or front. May be repeated."),
    ] = None,
    reference_columns: Annotated[
        str | None, typer.Option(metavar="LAYOUT", help="As --columns, for --reference.")
    ] = None,
    all_members: shared.AllMembers = False,
    igd_plus: Annotated[bool, typer.Option("--igd-plus", help="Add IGD+.")] = False,
    hypervolume: Annotated[
        bool, typer.Option("--hypervolume", "--hv", help="Add the hypervolume.")
    ] = False,
    hv_point: Annotated[
        str | None, typer.Option(metavar="A,B", help="The hypervolume's reference point.")
    ] = None,
    plot: Annotated[
        Path | None, typer.Option(help="Draw the sets into a .png, .pdf or .svg.")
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
    """Give the paper's indicators for each run in your files."""
    from nimmo_ref.cli.terminal import remark, show
    from nimmo_ref.core.json_output import to_json
    from nimmo_ref.core.user_code import load_problem, user_errors
    from nimmo_ref.files.scoring import read_all, record_of, reference_for, scored_set
    from nimmo_ref.files.types import Hints
    from nimmo_ref.files.writing import PICTURES, check_target

    if as_json and as_csv:
        raise ValueError("give --json or --csv, not both")
    check_target(plot, "--plot", PICTURES)
    hints = Hints(columns, decimal, encoding, header, split, sheet)
    volume = _point(hv_point) or hypervolume
    chosen = load_problem(problem) if problem else None
    with user_errors(f"evaluating {problem}"):
        against, notes = reference_for(chosen, reference or None, reference_columns, hints)
        runs = list(read_all(files, against, hints))
        records = [record_of(run, against, not all_members, igd_plus, volume) for run in runs]
    for note in [
        *notes,
        *dict.fromkeys(f"{r['file']}: {note}" for r in records for note in r["notes"]),
    ]:
        remark(f"note: {note}")
    if as_json:
        print(to_json(records))
    else:
        show(
            [_sheet(records, chosen.name if chosen else "your reference set")],
            "csv" if as_csv else "terminal",
        )
    if plot:
        from nimmo_ref.core.population_plot import save_runs

        sets = [scored_set(run, against, not all_members) for run in runs]
        named = {_name(record): (run.X, run.F) for record, run in zip(records, sets, strict=True)}
        save_runs(plot, chosen.name if chosen else "", named, against)


def _point(text: str | None) -> list[float]:
    try:
        return [float(part) for part in shared.split_names(text) or []]
    except ValueError:
        raise ValueError(f"--hv-point takes numbers parted by commas, not {text!r}") from None


def _name(record: dict[str, Any]) -> str:
    return f"{record['file']}, {record['run']}" if record["run"] else str(record["file"])


def _sheet(records: list[dict[str, Any]], against: str) -> "ReportTable":
    from statistics import fmean

    from nimmo_ref.core.scoring import spread
    from nimmo_ref.report.table import Cell, ReportTable

    def text(key: str, value: float | None) -> str:
        of_all = f" of {records[0]['n_subsets']}" if key == "subsets" else ""
        return "" if value is None else f"{value:.6g}{of_all}"

    samples = {key: [r[key] for r in records if r.get(key) is not None] for key in HEADINGS}
    keys = [key for key in HEADINGS if samples[key]]
    rows = [[Cell(_name(r)), *(Cell(text(key, r[key])) for key in keys)] for r in records]
    if len(records) > 1:
        rows.append(
            [Cell(cell, "best") for cell in ("mean", *(text(k, fmean(samples[k])) for k in keys))]
        )
        rows.append([Cell(cell) for cell in ("sd", *(text("", spread(samples[k])) for k in keys))])
    if "psp" in keys:
        note = "The paper's tables print PSP without the root."
    else:
        note = "IGDX, CR and PSP need the variables and a Pareto set."
    if "hypervolume" in keys:
        note += f" HV is up to {records[0]['hv_point']}."
    flat = [
        {k: "; ".join(map(str, v)) if isinstance(v, list) else v for k, v in r.items()}
        for r in records
    ]
    header = ["Run", *(HEADINGS[key] for key in keys)]
    return ReportTable("Scores", f"Scores against {against}", header, rows, flat, note)
