"""What a study's numbers depend on besides its settings."""

import hashlib
import math
import platform
from collections.abc import Mapping
from functools import cache
from importlib import metadata
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

import nimmo_ref
from nimmo_ref.study.own_code.pymoo_algorithms import is_pymoo_algorithm
from nimmo_ref.study.plan import Plan
from nimmo_ref.study.run_scores import reference_for

LIBRARIES = ("numpy", "scipy", "numba", "moocore")

Platform = tuple[str, Mapping[str, str | None]]  # the version of nimmo-ref, and `arithmetic()`


def provenance(plan: Plan) -> dict[str, Any]:
    """Describe this process and the plan's reference sets, for a manifest."""
    references = {instance.name: reference_for(instance) for instance in plan.instances}
    uses_pymoo = any(e.source and is_pymoo_algorithm(e.source.value) for e in plan.entries)
    # The settings of format 1 have no place for the fingerprints of a user's code.
    own_code = {e.name: e.source.fingerprint for e in plan.entries if e.source and plan.FORMAT == 1}
    return {
        "versions": {
            "nimmo-ref": nimmo_ref.__version__,
            "python": platform.python_version(),
            **{library: metadata.version(library) for library in LIBRARIES},
            **({"pymoo": metadata.version("pymoo")} if uses_pymoo else {}),
        },
        "platform": {
            "system": platform.system(),
            "machine": platform.machine(),
            "libc": " ".join(platform.libc_ver()).strip(),
            "arithmetic": arithmetic(),
        },
        **({"code": own_code} if own_code else {}),
        "reference_sets": {
            name: {"pareto_set": digest(reference.X), "pareto_front": digest(reference.F)}
            for name, reference in references.items()
        },
    }


def this_platform() -> Platform:
    """Return what all workers of a study must have in common."""
    return nimmo_ref.__version__, arithmetic()


@cache
def arithmetic() -> dict[str, str | None]:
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


def digest(values: ArrayLike | None) -> str | None:
    """Return the start of the SHA-256 of the values, as little-endian doubles, row by row."""
    if values is None:
        return None
    return hashlib.sha256(np.asarray(values, dtype="<f8").tobytes()).hexdigest()[:16]
