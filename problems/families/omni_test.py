"""Omni-test (Deb and Tiwari, 2008): 3^D parallel segments."""

import math

import numpy as np

from problems.benchmark import REFERENCE_SIZE, Benchmark, LabelledSet, Output, Vector
from problems.geometry import GOLDEN
from problems.problem import Array

PAPER_N_VAR = 5
MAX_N_VAR_OF_SET = 11
FEWEST_PER_SUBSET = 4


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
        front=front,
        even_front=lambda _: _image(np.linspace(0, 0.5, REFERENCE_SIZE), n_var),
    )


def _positions(n_subsets: int) -> tuple[np.typing.NDArray[np.intp], Array]:
    """Deal an even grid of t in [0, 0.5] to the subsets in turn.

    Each subset gets evenly spaced points, and no two get the same t. With the same t on all of
    them, the images would be about twenty distinct points, useless as a front.
    """
    each = max(round(REFERENCE_SIZE / n_subsets), FEWEST_PER_SUBSET)
    scattered = np.argsort(np.arange(n_subsets) * GOLDEN % 1)
    return np.tile(scattered, each), np.linspace(0, 0.5, each * n_subsets)


def _image(t: Array, n_var: int) -> Array:
    # NumPy's own sine varies with the processor, and the stored results hold this set's hash.
    return np.array([(-n_var * math.sin(a), -n_var * math.cos(a)) for a in math.pi * t])
