"""Test vectors for any language: ``python -m nimmo_ref.conformance.vectors FOLDER`` writes them."""

import argparse
import json
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any

import numpy as np

import metrics
import problems
from nimmo_ref import fitness
from nimmo_ref.conformance.checks.scenarios import uneven_box
from nimmo_ref.conformance.replay.selection import legal_discards
from nimmo_ref.conformance.transport.protocol import parameters
from nimmo_ref.core.exits import exit_on_bad_input
from nimmo_ref.optimize.selection import select
from problems.variants import variants_of

__all__ = ["main"]

Case = tuple[Any, ...]

RELATIVE, ABSOLUTE = 1e-9, 1e-12
POINTS_PER_PROBLEM = 12


def _cases() -> dict[str, tuple[Callable[..., Any], list[Case]]]:
    """Return each file's function and cases. The first cases tell the usual misreadings apart."""
    rng = np.random.Generator(np.random.PCG64(0))

    def draw(*shape: int) -> Any:
        return np.floor(rng.random(shape) * 1000) / 1000

    def selections() -> Iterator[Case]:
        for mu, T, n_var, n_obj in [(4, 2, 2, 2), (8, 3, 3, 3), (12, 12, 2, 2), (20, 5, 2, 15)] * 6:
            xl, xu = uneven_box(n_var)
            X, F = np.round(xl + draw(mu + 1, n_var) * (xu - xl), 6), draw(mu + 1, n_obj)
            F[:, 0] = np.round(100 * (0.1 * F[:, 0] - F[:, 1:].sum(axis=1)), 6)
            if len(legal_discards(X, F, xu - xl, T, fitness.KAPPA)) == 1:
                yield X, F, xl, xu, T, fitness.KAPPA

    sets: list[Case] = [
        ([[0, 0]], [[0, 0], [3, 4], [6, 8]]),
        ([[0, 10]], [[0, 10], [1, 0]]),
        ([[0, 0], [1, 2]], [[0, 0], [2, 2]]),
        *((draw(n, width), draw(2 * n, width)) for n, width in [(3, 2), (10, 2), (8, 5), (5, 15)]),
    ]
    tiny = (
        [[0, 1], [1, 0], [0.5, 0.5], [0.6, 0.6]],
        [[0, 5], [1, 5], [2, 5]],
        [[0, 0], [50, 50], [100, 100]],
    )
    drawn = [
        (draw(n, M), kappa) for n, M in [(2, 2), (6, 3), (21, 2), (14, 15)] for kappa in (0.05, 0.5)
    ]

    def points(names: Iterable[str]) -> list[Case]:
        return [
            (p.name, np.round(p.xl + (0.001 + 0.998 * draw(p.n_var)) * (p.xu - p.xl), 6))
            for p in map(problems.get, names)
            for _ in range(POINTS_PER_PROBLEM)
        ]

    def evaluate(name: str, x: Any) -> Any:
        return problems.get(name).evaluate(x)

    def revealing(names: Iterable[str]) -> Iterator[Case]:
        """Yield a point at which each known variant differs, since some differ in few places."""
        for problem in map(problems.get, names):
            for variant in variants_of(problem):
                X = np.array([x for _, x in points([problem.name] * 10)])
                differs = ~np.isclose(variant.evaluate(X), problem.evaluate(X)).all(axis=1)
                yield from ((problem.name, x) for x in X[differs][:1])

    of_paper = points(problems.PAPER)
    later = [name for name in problems.NAMES if name not in problems.PAPER]
    return {
        "epsilon": (
            fitness.epsilon,
            [([1, 2], [2, 5]), ([2, 5], [1, 2]), *(tuple(draw(2, M)) for M in (2, 3, 5, 15))],
        ),
        "fitness": (fitness.epsilon_fitness, [*((F, fitness.KAPPA) for F in tiny), *drawn]),
        "select": (lambda *case: select(*case, engine="literal"), list(selections())),
        "igd": (metrics.igd, [([[0, 0], [1, 1]], [[1, 1]]), *sets]),
        **{name: (getattr(metrics, name), sets) for name in ("igdx", "cover_rate", "psp")},
        "evaluate": (evaluate, of_paper),
        # In a folder of their own, so that a test that knows only the paper's problems still runs.
        "suites/evaluate": (evaluate, [*points(later), *revealing(later)]),
    }


def _document(name: str, function: Callable[..., Any], cases: list[Case]) -> str:
    """JSON, with a case on each line."""
    lines = []
    for case in cases:
        arguments = [np.asarray(value).tolist() for value in case]
        expected = np.asarray(function(*arguments)).tolist()
        lines.append(
            json.dumps(
                {**dict(zip(parameters(name), arguments, strict=True)), "expected": expected}
            )
        )
    head = {
        "format": 1,
        "function": name,
        "relative_tolerance": RELATIVE,
        "absolute_tolerance": ABSOLUTE,
    }
    return json.dumps(head).removesuffix("}") + ', "cases": [\n' + ",\n".join(lines) + "\n]}\n"


def main() -> None:
    """Write the test vectors into the folder that the command line names."""
    parser = argparse.ArgumentParser(prog=f"python -m {__spec__.name}", description=__doc__)
    parser.add_argument("folder", type=Path, help="where to write the files")
    folder = parser.parse_args().folder
    with exit_on_bad_input():
        for name, (function, cases) in _cases().items():
            path = folder / f"{name}.json"
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(_document(path.stem, function, cases), encoding="utf-8")


if __name__ == "__main__":
    main()
