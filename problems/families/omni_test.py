"""Omni-test (Deb and Tiwari, 2008): 3^D parallel segments."""

import itertools
import math
import re
from functools import partial

import numpy as np

from problems.benchmark import (
    CORRECTED,
    REFERENCE_SIZE,
    Benchmark,
    LabelledSet,
    Output,
    Vector,
    labelled,
)
from problems.geometry import GOLDEN
from problems.names import simplify, size_in_name
from problems.problem import Array, Labels

PAPER_N_VAR = 5
MAX_N_VAR_OF_SET = 11
MAX_N_VAR = 10_000
FEWEST_PER_SUBSET = 4

CEC_N_VAR, CEC_SUBSET_SIZE, CEC_FRONT_SIZE = 3, 22, 600
CEC_REPEATS = ((1, 1, 3), (1, 1, 5), (1, 3, 1), (1, 3, 3), (1, 3, 5), (1, 5, 1))


def formula(x: Vector, constants: Vector, f: Output) -> None:
    f[0] = f[1] = 0.0
    for value in x:
        f[0] += math.sin(math.pi * value)
        f[1] += math.cos(math.pi * value)


def omni_test(n_var: int = PAPER_N_VAR) -> Benchmark:
    """Return the problem in ``n_var`` variables."""

    def solutions() -> LabelledSet:
        if n_var > MAX_N_VAR_OF_SET:
            raise ValueError(
                f"Omni-test with {n_var} variables has 3^{n_var} equivalent subsets, too many "
                f"for a reference set; the limit is {MAX_N_VAR_OF_SET} variables"
            )
        labels, t = _positions(3**n_var)
        digits = np.column_stack(np.unravel_index(labels, (3,) * n_var))
        return 1 + 2 * digits + t[:, None], labels

    def front() -> Array:
        return _image(_positions(3 ** min(n_var, MAX_N_VAR_OF_SET))[1], n_var)

    return Benchmark(
        "Omni-test" if n_var == PAPER_N_VAR else f"Omni-test-D{n_var}",
        formula,
        (),
        np.zeros(n_var),
        np.full(n_var, 6.0),
        2,
        solutions=solutions,
        n_subsets=3**n_var,
        front=front,
        even_front=lambda _: _image(np.linspace(0, 0.5, REFERENCE_SIZE), n_var),
    )


def cec_form(*, corrected: bool = False) -> Benchmark:
    """Return the problem of CEC 2019, whose official reference set has six points twice."""
    usual = omni_test(CEC_N_VAR)

    def solutions() -> LabelledSet:
        starts = list(itertools.product((1, 3, 5), repeat=CEC_N_VAR))
        t = np.linspace(0, 0.5, CEC_SUBSET_SIZE)[:, None]
        X, labels = labelled([t + start for start in starts])
        if corrected:
            return X, labels
        return np.vstack([X, CEC_REPEATS]), np.append(labels, [*map(starts.index, CEC_REPEATS)])

    def front() -> Array:
        f1 = np.linspace(-CEC_N_VAR, 0, CEC_FRONT_SIZE)
        return np.column_stack([f1, -np.sqrt(CEC_N_VAR**2 - f1 * f1)])

    return Benchmark(
        "Omni-test-CEC" + CORRECTED * corrected,
        formula,
        (),
        usual.xl,
        usual.xu,
        2,
        solutions=solutions,
        n_subsets=usual.n_subsets,
        front=front,
        even_front=lambda _: usual.pareto_front(even=True),
        hv_reference_point=(4.4, 4.4),
    )


def of_any_size(name: str) -> Benchmark | None:
    """Return Omni-test-Dn, if the name has that form."""
    if match := re.fullmatch(r"omnitestd?(\d+)", simplify(name)):
        return omni_test(size_in_name(match[1], "variables", name, 1, MAX_N_VAR))
    return None


def _positions(n_subsets: int) -> tuple[Labels, Array]:
    """Return the subset and the position t, from 0 to 0.5, of each reference point.

    Each subset gets evenly spaced points, and no two get the same t. With the same t on all of
    them, the images would be about twenty distinct points, useless as a front.
    """
    each = max(round(REFERENCE_SIZE / n_subsets), FEWEST_PER_SUBSET)
    scattered = np.argsort(np.arange(n_subsets) * GOLDEN % 1)
    return np.tile(scattered, each), np.linspace(0, 0.5, each * n_subsets)


def _image(t: Array, n_var: int) -> Array:
    """Return the objectives of the optimal solutions at the positions ``t``."""
    return np.array([(-n_var * math.sin(a), -n_var * math.cos(a)) for a in math.pi * t])


PROBLEMS = {"Omni-test": omni_test, "Omni-test-CEC": cec_form}
OTHER_FORMS = {"Omni-test-CEC" + CORRECTED: partial(cec_form, corrected=True)}
