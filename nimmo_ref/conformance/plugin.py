"""The pytest plugin: ``pytest --nimmo-impl TARGET`` and ``pytest --command "..."``.

pytest loads it in every project on the machine. Until one of its options is given it imports
nothing more of ours, and takes no name that a project might want for itself.
"""

from collections.abc import Generator
from contextlib import suppress
from typing import TYPE_CHECKING, Any

import pytest

from nimmo_ref.core.exits import BAD_INPUT
from nimmo_ref.core.lazy import require_our_packages

if TYPE_CHECKING:
    from nimmo_ref.conformance.pytest_items import Enforcer

ENFORCER: "pytest.StashKey[Enforcer]" = pytest.StashKey()


def pytest_addoption(parser: pytest.Parser) -> None:
    """Add our options, all of which start with ``--nimmo``."""
    add = parser.getgroup("nimmo", "checking an implementation of NIMMO").addoption
    add(
        "--nimmo-impl",
        metavar="TARGET",
        help="file.py or a module, either with an optional :name; or a MATLAB function in file.m",
    )
    add(
        "--nimmo-command",
        metavar="COMMAND",
        help="a program that speaks the line protocol; also --command",
    )
    add("--nimmo-seed", type=int, default=0, help="fixes the seeds and inputs that it is given")
    add(
        "--nimmo-thorough",
        action="store_true",
        help="also compare its IGD and IGDX with stored runs",
    )
    add("--nimmo-strict", action="store_true", help="accept only the bounded SBX and mutation")
    add("--nimmo-timeout", type=float, default=60.0, help="the seconds for which it may be silent")


@pytest.hookimpl(wrapper=True)
def pytest_load_initial_conftests(parser: pytest.Parser, args: list[str]) -> Generator[None]:
    """Take ``--command`` only if it is used, and neither a plugin nor a conftest.py has it."""
    yield
    if any(argument.partition("=")[0] == "--command" for argument in args):
        groups = [*parser._groups, parser._anonymous]
        if not any("--command" in option.names() for group in groups for option in group.options):
            with suppress(ValueError):
                parser.getgroup("nimmo").addoption("--command", dest="nimmo_command")


@pytest.hookimpl(wrapper=True)
def pytest_cmdline_main(config: pytest.Config) -> Generator[None, int, int]:
    """The checks share their runs, which each worker of pytest-xdist would make again."""
    options = config.option
    if (options.nimmo_impl or options.nimmo_command) and getattr(options, "numprocesses", None):
        options.numprocesses = 0
    return (yield)


def pytest_configure(config: pytest.Config) -> None:
    """Prepare the checks, if an implementation is named."""
    options = config.option
    if options.nimmo_impl is None and options.nimmo_command is None:
        return
    try:
        require_our_packages()
        from nimmo_ref.conformance.pytest_items import Enforcer
        from nimmo_ref.conformance.suite import Suite
        from nimmo_ref.conformance.transport.implementation import Implementation

        implementation = Implementation(
            options.nimmo_impl, options.nimmo_command, options.nimmo_timeout
        )
        suite = Suite(
            implementation, options.nimmo_seed, options.nimmo_thorough, strict=options.nimmo_strict
        )
    except (ImportError, ValueError) as error:
        raise pytest.UsageError(str(error)) from None
    config.stash[ENFORCER] = Enforcer(suite)
    config.add_cleanup(suite.close)


def pytest_report_header(config: pytest.Config) -> str | None:
    """Show the settings above the results."""
    if ENFORCER not in config.stash:
        return None
    settings = config.stash[ENFORCER].suite.settings()
    return "nimmo: " + ", ".join(
        f"{name} {value}" for name, value in settings.items() if name != "sha256"
    )


def pytest_ignore_collect(config: pytest.Config) -> bool | None:
    """The checks replace the project's own tests, unless some of those are named too."""
    return (
        True if ENFORCER in config.stash and config.args_source != config.ArgsSource.ARGS else None
    )


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(
    session: pytest.Session, config: pytest.Config, items: list[pytest.Item]
) -> None:
    """Add a test for each check, before ``-k`` chooses among them."""
    if ENFORCER in config.stash:
        from nimmo_ref.conformance.pytest_items import items_of

        items.extend(items_of(config.stash[ENFORCER], session))


def pytest_sessionfinish(session: pytest.Session) -> None:
    """Exit with 2, as ``nimmo validate`` does, if a check is undecided or nothing was checked."""
    if ENFORCER in session.config.stash and session.config.stash[ENFORCER].has_no_verdict():
        session.exitstatus = BAD_INPUT


def pytest_terminal_summary(terminalreporter: Any, config: pytest.Config) -> None:
    """Show the notes of the checks that passed, and say so if there is no verdict."""
    if ENFORCER in config.stash:
        enforcer = config.stash[ENFORCER]
        for note in enforcer.notes():
            terminalreporter.write_line(f"nimmo: {note}")
        if enforcer.has_no_verdict():
            terminalreporter.write_line("nimmo: no verdict: a check is undecided, or none was run")
