"""Guessing from the problems in a folder which suite it belongs to."""

from collections.abc import Collection

import problems
from nimmo_ref.files.problem_names import in_suite
from problems.names import simplify


def suggested_suites(spelt: Collection[str], suite: str, paths: Collection[str]) -> tuple[str, ...]:
    """Return the suites to which the files plainly belong, unless they fit the chosen one.

    Parameters
    ----------
    spelt
        The problems, named as the files name them.
    suite
        The suite that was chosen.
    paths
        The paths of the files, which may name a suite.
    """
    fitting = [name for name in problems.SUITES if spelt and _holds_all(name, spelt)]
    named = [
        name
        for name in fitting
        if name != "paper" and all(simplify(name) in simplify(p) for p in paths)
    ]
    if named or suite in fitting:
        return () if suite in named else tuple(named)
    complete = [
        name
        for name in fitting or problems.SUITES
        if {in_suite(problem, name) for problem in spelt} >= set(problems.suite(name).problems)
    ]
    return tuple(name for name in complete or fitting if name != suite)


def _holds_all(suite: str, spelt: Collection[str]) -> bool:
    return all(in_suite(name, suite) for name in spelt) and not clashing_names(spelt, suite)


def clashing_names(spelt: Collection[str], suite: str) -> tuple[str, str] | None:
    """Return two names such as MMF11 and MMF11_l, if the suite takes both for one problem."""
    pairs = ((name, f"{name}_l") for name in sorted(spelt))
    return next((p for p in pairs if p[1] in spelt and in_suite(p[0], suite) == p[1]), None)
