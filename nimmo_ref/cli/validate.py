"""``nimmo validate``."""

import signal
import sys
import tempfile
import textwrap
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Annotated

import typer

from nimmo_ref.cli.options import AsJson
from nimmo_ref.core.exits import FAILED

if TYPE_CHECKING:
    from nimmo_ref.conformance.outcomes import Verdict


def validate(
    target: Annotated[
        str | None, typer.Argument(help="file.py, module, or either with :name.")
    ] = None,
    command: Annotated[
        str | None, typer.Option(help="Instead, a program that speaks the protocol.")
    ] = None,
    seed: Annotated[int, typer.Option(help="Fixes the seeds and inputs that it is given.")] = 0,
    thorough: Annotated[
        bool, typer.Option("--thorough", help="Also compare its IGD and IGDX with ours.")
    ] = False,
    timeout: Annotated[float, typer.Option(help="The seconds for which it may be silent.")] = 60.0,
    check: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Only this check. May be repeated.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Check another implementation of NIMMO, and say what is wrong with it."""
    from hypothesis.configuration import set_hypothesis_home_dir

    from nimmo_ref import conformance
    from nimmo_ref.core.json_output import to_json

    with _unwinding_on_sigterm(), tempfile.TemporaryDirectory() as scratch:
        set_hypothesis_home_dir(scratch)  # not in the user's folder
        report = conformance.validate(
            target,
            command=command,
            seed=seed,
            thorough=thorough,
            timeout=timeout,
            checks=check or None,
            progress=None if as_json else show_verdict,
        )
    print(to_json(report.as_dict()) if as_json else f"\n{report.summary()}")
    if not report.passed:
        raise typer.Exit(FAILED)


@contextmanager
def _unwinding_on_sigterm() -> Iterator[None]:
    """Being told to end must still kill the implementation's processes."""
    before = signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, before)


def show_verdict(verdict: "Verdict") -> None:
    status = verdict.status.upper() if verdict.status in ("failed", "warning") else verdict.status
    first, _, rest = verdict.explanation().partition("\n")
    print(f"{status:8}{verdict.check:26} {first}", flush=True)
    if rest:
        print(textwrap.indent(rest, " " * 10), flush=True)
