"""``nimmo validate``."""

import os
import signal
import sys
import tempfile
import textwrap
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Annotated

import typer

from nimmo_ref.cli.options import AsJson
from nimmo_ref.core.exits import BAD_INPUT, FAILED

if TYPE_CHECKING:
    from nimmo_ref.conformance.outcomes import Verdict
    from nimmo_ref.conformance.suite import Suite

EVALUATIONS_PER_LINE = 10_000  # of progress, where standard error is no terminal


def validate(
    target: Annotated[
        str | None,
        typer.Argument(
            help="file.py or a module, with an optional :name; or a MATLAB function in file.m."
        ),
    ] = None,
    command: Annotated[
        str | None,
        typer.Option(
            help="Instead of a target, a program that speaks the line protocol. With file.m, the "
            "MATLAB or Octave program that runs it."
        ),
    ] = None,
    seed: Annotated[int, typer.Option(help="Fixes the seeds and inputs that your code gets.")] = 0,
    thorough: Annotated[
        bool, typer.Option("--thorough", help="Also compare IGD and IGDX with ours: 45 more runs.")
    ] = False,
    strict: Annotated[
        bool, typer.Option("--strict", help="Accept only the bounded forms of SBX and mutation.")
    ] = False,
    timeout: Annotated[
        float, typer.Option(help="The seconds for which your code may be silent.")
    ] = 60.0,
    check: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME", help="Only this check, and those it rests on. May be repeated."
        ),
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Check your implementation of NIMMO, and say what is wrong with it.

    The exit status is 0 if it passes, 1 if a check fails, and 2 if there is no verdict.
    """
    from nimmo_ref.conformance.suite import Suite, run_suite
    from nimmo_ref.conformance.transport.implementation import Implementation
    from nimmo_ref.core.json_output import to_json

    suite = Suite(Implementation(target, command, timeout), seed, thorough, strict=strict)
    display = _Display(suite)
    suite.on_activity = display.show_progress
    with _unwinding_on_sigterm(), _scratch_for_hypothesis():
        try:
            report = run_suite(suite, check or None, None if as_json else display.show_verdict)
        finally:
            display.clear_progress()
    if as_json:
        print(to_json(report.as_dict()))
    else:
        display.show_skipped()
        print(f"\n{report.summary()}")
    if not report.passed:
        raise typer.Exit(FAILED if report.outcome == "failed" else BAD_INPUT)


@contextmanager
def _unwinding_on_sigterm() -> Iterator[None]:
    """Being told to end must still kill the implementation's processes."""
    before = signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, before)


@contextmanager
def _scratch_for_hypothesis() -> Iterator[None]:
    """Keep Hypothesis from making a folder in the user's, without the time of importing it."""
    variable = "HYPOTHESIS_STORAGE_DIRECTORY"
    if variable in os.environ:
        yield
        return
    with tempfile.TemporaryDirectory() as os.environ[variable]:
        try:
            yield
        finally:
            del os.environ[variable]


class _Display:
    """Prints the verdicts on standard output, and the progress on standard error."""

    def __init__(self, suite: "Suite") -> None:
        self.suite = suite
        self._progress_width = 0
        self._next_line = 0

    def show_progress(self, running: str) -> None:
        suite = self.suite
        if not suite.implementation.functions:
            text = f"starting {suite.implementation.label}"
        else:
            names = [name for name in suite.names if suite.is_offered(name)]
            place = f"check {names.index(running) + 1} of {len(names)}"
            text = f"{place}: {running}, {suite.evaluations:,} evaluations so far"
        if sys.stderr.isatty():
            print(f"\r{text:{self._progress_width}}", end="", file=sys.stderr, flush=True)
            self._progress_width = len(text)
        elif suite.evaluations >= self._next_line:
            print(text, file=sys.stderr, flush=True)
            self._next_line += EVALUATIONS_PER_LINE

    def clear_progress(self) -> None:
        if self._progress_width:
            print(f"\r{'':{self._progress_width}}\r", end="", file=sys.stderr, flush=True)
            self._progress_width = 0

    def show_verdict(self, verdict: "Verdict") -> None:
        if verdict.status == "skipped":
            return
        self.clear_progress()
        status = "passed" if verdict.status == "passed" else verdict.status.upper()
        first, _, rest = verdict.explanation().partition("\n")
        print(f"{status:7} {verdict.check:26} {first}", flush=True)
        if rest:
            print(textwrap.indent(rest, " " * 10), flush=True)

    def show_skipped(self) -> None:
        """Print a line for each failure that blocks checks, and one for all that is not offered."""
        from nimmo_ref.conformance.checks.registry import BY_NAME

        suite = self.suite
        for cause in dict.fromkeys(suite.blocked_by.values()):
            names = [name for name, blocker in suite.blocked_by.items() if blocker == cause]
            listed = "all other checks" if cause == "interface" else ", ".join(names)
            print(f"skipped until {cause} passes: {listed}")
        lacking = [n for n in suite.names if not suite.is_offered(n) and n not in suite.blocked_by]
        if functions := dict.fromkeys(str(BY_NAME[name].function) for name in lacking):
            print(f"skipped for functions that are not offered: {', '.join(functions)}")
