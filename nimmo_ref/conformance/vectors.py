"""Test vectors for any language: ``python -m nimmo_ref.conformance.vectors FOLDER`` writes them."""

import argparse
import json
from collections.abc import Callable, Iterator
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

__all__ = ["main"]

Case = tuple[Any, ...]

RELATIVE, ABSOLUTE = 1e-9, 1e-12


def _cases() -> dict[str, tuple[Callable[..., Any], list[Case]]]:
    """The first cases of each function are tiny ones that tell the usual misreadings apart."""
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
    points = [
        (p.name, np.round(p.xl + (0.001 + 0.998 * draw(p.n_var)) * (p.xu - p.xl), 6))
        for p in map(problems.get, problems.PAPER)
        for _ in range(12)
    ]
    return {
        "epsilon": (
            fitness.epsilon,
            [([1, 2], [2, 5]), ([2, 5], [1, 2]), *(tuple(draw(2, M)) for M in (2, 3, 5, 15))],
        ),
        "fitness": (fitness.epsilon_fitness, [*((F, fitness.KAPPA) for F in tiny), *drawn]),
        "select": (lambda *case: select(*case, engine="literal"), list(selections())),
        "igd": (metrics.igd, [([[0, 0], [1, 1]], [[1, 1]]), *sets]),
        **{name: (getattr(metrics, name), sets) for name in ("igdx", "cover_rate", "psp")},
        "evaluate": (lambda name, x: problems.get(name).evaluate(x), list(points)),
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
    parser = argparse.ArgumentParser(prog=f"python -m {__spec__.name}", description=__doc__)
    parser.add_argument("folder", type=Path)
    folder = parser.parse_args().folder
    with exit_on_bad_input():
        folder.mkdir(parents=True, exist_ok=True)
        for name, (function, cases) in _cases().items():
            (folder / f"{name}.json").write_text(_document(name, function, cases), encoding="utf-8")


if __name__ == "__main__":
    main()
