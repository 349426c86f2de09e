"""What the tests of studies share."""

import shutil
import sys

import numpy as np
import pytest

from tests.support import process

POSIX = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
NEEDS_LATEX = pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
TINY = {"runs": 2, "mu": 20, "max_evals": 100, "jobs": 1}

SAMPLING_FILE = """
import numpy as np

def sampling(problem, mu, max_evals, seed, share=1.0):
    u = np.random.default_rng(seed).random((mu, problem.n_var))
    return problem.xl + share * u * (problem.xu - problem.xl)
"""


def sampling(problem, mu, max_evals, seed):
    """Spends its budget, and returns the last points that it drew."""
    X = np.random.default_rng(seed).uniform(problem.xl, problem.xu, (max_evals, problem.n_var))
    problem.evaluate(X)
    return X[-mu:]


def two_wells(x):
    return (abs(x[0]) - 1) ** 2 + x[1] ** 2, (abs(x[0]) - 2) ** 2 + x[1] ** 2


def files_of(folder):
    paths = (path for path in folder.rglob("*") if path.is_file() and path.name != ".lock")
    return {
        path.relative_to(folder).as_posix(): path.read_bytes()
        for path in paths
        if path.parent.name != "tables"
    }


def mean_distance(points, reference):
    """IGD by its definition."""
    return np.linalg.norm(reference[:, None] - points[None], axis=2).min(axis=1).mean()


def best_of(F):
    """The mask of non-dominated rows, by its definition."""
    return np.array([not ((f >= F).all(axis=1) & (f > F).any(axis=1)).any() for f in F])


def compile_latex(path):
    command = "pdflatex", "-halt-on-error", "-interaction=nonstopmode", "-no-shell-escape"
    status, out, _ = process(*command, path.name, cwd=path.parent)
    assert status == 0, out
    return out
