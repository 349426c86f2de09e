"""What a study's numbers depend on besides its settings."""

import hashlib
import math
import platform
from collections.abc import Iterable
from functools import cache
from importlib import metadata
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

import nimmo_ref
from nimmo_ref.core.scoring import reference_of

LIBRARIES = ("numpy", "scipy", "numba", "moocore")


def provenance(problem_names: Iterable[str]) -> dict[str, Any]:
    """Describe this process, for a manifest."""
    references = {name: reference_of(name) for name in problem_names}
    return {
        "versions": {
            "nimmo-ref": nimmo_ref.__version__,
            "python": platform.python_version(),
            **{library: metadata.version(library) for library in LIBRARIES},
        },
        "platform": {
            "system": platform.system(),
            "machine": platform.machine(),
            "libc": " ".join(platform.libc_ver()).strip(),
            "arithmetic": arithmetic(),
        },
        "reference_sets": {
            name: {"pareto_set": digest(reference.X), "pareto_front": digest(reference.F)}
            for name, reference in references.items()
        },
    }


@cache
def arithmetic() -> dict[str, str]:
    """Return fingerprints of the two libraries whose last bits can change a whole run.

    Every run depends on ``libm``, and those of NSGA-III on ``lapack`` as well.
    """
    rng = np.random.Generator(np.random.PCG64(0))
    elementary = [
        (
            math.exp(40 * u - 20),
            math.pow(u, 1 / 21),
            math.pow(u, 21),
            math.sin(80 * u),
            math.cos(80 * u),
        )
        for u in rng.random(4000).tolist()
    ]
    solved = [np.linalg.solve(rng.random((n, n)), np.ones(n)) for n in (2, 3, 5, 8, 10, 15) * 10]
    return {"libm": digest(elementary), "lapack": digest(np.concatenate(solved))}


def digest(values: ArrayLike | None) -> str:
    """Return the start of the SHA-256 of the values, as little-endian doubles, row by row."""
    return hashlib.sha256(np.asarray(values, dtype="<f8").tobytes()).hexdigest()[:16]
