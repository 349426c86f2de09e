"""Record what a release promises: `python tests/compatibility/record.py FOLDER`.

Run it with the release's own code on the path. The tests in this folder then hold every later
version to the recorded files.
"""

import hashlib
import importlib
import inspect
import json
import math
import pickle
import sys
from pathlib import Path

import numpy as np
import typer

import nimmo_ref
import problems
from nimmo_ref.cli.app import app

MODULES = [
    "golden",
    "metrics",
    "nimmo_ref",
    "nimmo_ref.algorithm1",
    "nimmo_ref.conformance",
    "nimmo_ref.files",
    "nimmo_ref.fitness",
    "nimmo_ref.pymoo",
    "nimmo_ref.study",
    "nimmo_ref.variation",
    "problems",
]
RUNS = [
    {"problem": "MMF1", "mu": 20, "max_evals": 410, "seed": 1},
    {"problem": "Omni-test", "mu": 60, "max_evals": 1500, "seed": 2},
    {"problem": "SYM-PART3", "mu": 100, "max_evals": 3000, "seed": 3},
    {"problem": "8-RPolygon", "mu": 36, "max_evals": 900, "seed": 4},
]
ASK_TELL = {"mu": 10, "T": 3, "max_evals": 80, "seed": 5}


def digest(*arrays):
    data = b"".join(np.asarray(array, dtype="<f8").tobytes() for array in arrays)
    return hashlib.sha256(data).hexdigest()[:16]


def arithmetic():
    """Whole runs repeat only where these functions have the same last bits."""
    values = [
        (math.exp(u), math.pow(u, 1 / 21), math.sin(9 * u), math.cos(9 * u))
        for u in np.arange(999) / 998
    ]
    matrices = [np.random.default_rng(n).random((n, n)) for n in (2, 8)]
    return digest(values, *(np.linalg.solve(A, np.ones(len(A))) for A in matrices))


def parameters(function):
    def default(value):
        return (
            "<object>" if callable(value) and value is not inspect.Parameter.empty else repr(value)
        )

    return [
        [p.name, p.kind.name, default(p.default)]
        for p in inspect.signature(function).parameters.values()
    ]


def public_names():
    """Map each public name to its parameters, or to None if it is not a function or a class."""
    found = {}
    for module in map(importlib.import_module, MODULES):
        own = [
            name
            for name, value in vars(module).items()
            if name[0] != "_"
            and not inspect.ismodule(value)
            and getattr(value, "__module__", module.__name__) == module.__name__
        ]
        for name in getattr(module, "__all__", own):
            value, path = getattr(module, name), f"{module.__name__}:{name}"
            found[path] = (
                parameters(value) if inspect.isfunction(value) or inspect.isclass(value) else None
            )
            for member, item in vars(value).items() if inspect.isclass(value) else []:
                if member[0] != "_":
                    found[f"{path}.{member}"] = (
                        parameters(item) if inspect.isfunction(item) else None
                    )
    return found


def flags():
    """Map each command to its flags, and to the number of its arguments."""
    return {
        name: {
            "flags": sorted(
                o for p in command.params for o in p.opts + p.secondary_opts if o[0] == "-"
            ),
            "arguments": sum(p.param_type_name == "argument" for p in command.params),
        }
        for name, command in typer.main.get_command(app).commands.items()
    }


def seeded_run(algorithm, settings):
    result = nimmo_ref.minimize(algorithm=algorithm, **settings)
    return [result.n_evals, digest(result.X, result.F)]


def lines(mapping):
    """JSON with one entry on each line."""
    return (
        "{\n"
        + ",\n".join(f"{json.dumps(k)}: {json.dumps(v)}" for k, v in mapping.items())
        + "\n}\n"
    )


def record(folder):
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "names.json").write_text(lines(public_names()))
    (folder / "flags.json").write_text(lines(flags()))
    runs = {
        name: [seeded_run(name, settings) for settings in RUNS] for name in nimmo_ref.ALGORITHMS
    }
    (folder / "runs.json").write_text(lines({"arithmetic": arithmetic(), **runs}))

    problem = problems.get("MMF8")
    search = nimmo_ref.AskTell(problem.xl, problem.xu, 2, **ASK_TELL)
    for _ in range(30):
        search.tell(problem.evaluate(search.ask()))
    search.ask()  # the pickle holds a child that waits for its objectives
    (folder / "ask_tell.pickle").write_bytes(pickle.dumps(search))
    (folder / "result.pickle").write_bytes(pickle.dumps(search.result()))


if __name__ == "__main__":
    record(Path(sys.argv[1]))
