"""Recognising the files that are no runs: scripts, logs, reference sets, tables of indicators."""

import filecmp
import re
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path

import numpy as np

import problems
from nimmo_ref.core.scoring import reference_of
from nimmo_ref.files import words
from nimmo_ref.files.inventory.tokens import without_problems
from nimmo_ref.files.numbers import has_even_column
from nimmo_ref.files.problem_names import PAPER_SPELLINGS
from nimmo_ref.files.types import Population

REFERENCE_SET = "it is a reference set"
BY_SUFFIX = {
    "it is a script or a program": (
        "m mlx asv p py pyc ipynb r rmd jl java class jar c h cpp hpp o so dll exe sh bat "
        "mexw64 mexa64 mexmaci64"
    ),
    "it is a picture or a document": (
        "png jpg jpeg gif bmp tif tiff svg eps emf fig pdf md rst tex bib html htm doc docx pptx"
    ),
    "it is a log or holds settings": "log err yaml yml toml ini cfg xml properties lock db bak tmp",
    REFERENCE_SET: "rf rs",
}
JMETAL_RUN = re.compile(r"(VAR|FUN)[._]?\d*(\.\w+)?", re.I)
COPY_MARK = re.compile(r"([ _-]+(copy|backup|\u526f\u672c)( ?\(?\d+\)?)?| \(\d+\))$", re.I)


def reason_by_suffix(path: Path) -> str | None:
    """Return why a file is no run, if its ending shows that."""
    suffix = path.suffix.lower().removeprefix(".")
    return next((why for why, suffixes in BY_SUFFIX.items() if suffix in suffixes.split()), None)


def reason_by_name(names: Sequence[str]) -> str | None:
    """Return why a path is no run, if it is named as a reference set or an initial population.

    The word must stand beside a word such as ``front``, or among no other words but common ones.
    So ``referenceFronts`` and ``MyEA_truePF`` are recognised, and ``nimmo-ref`` is not.
    """
    for name in names:
        said = _words(name)
        uncommon = set(said) - words.PLAIN_WORDS - words.RUN_WORDS
        beside_roles = {
            word for two in pairwise(said) if words.role_in("_".join(two)) for word in two
        }
        for alone, beside_role, reason in (
            (words.SURE_REFERENCE_WORDS, words.REFERENCE_WORDS, REFERENCE_SET),
            (words.INITIAL_WORDS, words.INITIAL_WORDS, "it is an initial population"),
        ):
            if (uncommon and uncommon <= alone) or beside_roles & beside_role:
                return reason
    return None


def suspicion(names: Sequence[str]) -> str | None:
    """Return what a path is named as, if it is a run only when its content proves so."""
    for telling, reason in (
        (words.INDICATOR_WORDS, "it is a table of indicators"),
        (words.LOG_WORDS | words.HISTORY_WORDS, "it is a log or a summary"),
    ):
        folders = [set(_words(name)) - words.PLAIN_WORDS for name in names[:-1]]
        if telling.intersection(_words(names[-1])) or any(
            said and said <= telling for said in folders
        ):
            return reason
    return None


def _words(name: str) -> list[str]:
    return [word for word in words.texts_in(without_problems(name)) if not words.is_numeral(word)]


def original_of(path: Path) -> Path | None:
    """Return the file of which one such as ``MMF1_1 - Copy.csv`` is an exact copy."""
    stem = COPY_MARK.sub("", path.stem)
    if not stem or stem == path.stem:
        return None
    original = path.with_stem(stem)
    return original if original.is_file() and filecmp.cmp(path, original, shallow=False) else None


def is_reference_set(run: Population, problem: str) -> bool:
    """Say whether a set is one of our reference sets of a problem, in any order of its rows."""
    twins = [name for pair in PAPER_SPELLINGS.items() if problem in pair for name in pair]
    for name in twins or [problem, *[f"{problem}_l"] * (f"{problem}_l" in problems.NAMES)]:
        reference = reference_of(name)
        ours, theirs = (reference.F, run.F) if run.X is None else (reference.X, run.X)
        if ours is None or theirs is None or ours.shape != theirs.shape:
            continue
        if np.allclose(np.sort(ours, axis=0), np.sort(theirs, axis=0), atol=1e-4):
            return True
    return False


def is_on_a_grid(run: Population) -> bool:
    """Say whether a set looks as if a formula made it."""
    return any(A is not None and has_even_column(A) for A in (run.X, run.F))


def is_same_run(whole: Population, part: Population) -> bool:
    """Say whether one set is another again: rounded, in another format, or only some of it."""
    A, B = (whole.F, part.F) if whole.X is None or part.X is None else (whole.X, part.X)
    if A is None or B is None:
        return False
    if A.shape == B.shape and np.allclose(A, B, rtol=1e-3, atol=1e-3):
        return True
    return set(map(tuple, B.round(6).tolist())) <= set(map(tuple, A.round(6).tolist()))
