"""The reference sets that a study folder keeps, because they cannot be made from a name.

These are a user's own sets, and for a problem without a reference front the *union front*: the
non-dominated points among the results of all runs.
"""

from pathlib import Path

import numpy as np

import metrics
from nimmo_ref.core.arrays import Array
from nimmo_ref.core.atomic_files import replace_file
from nimmo_ref.study.plan import Instance, Plan, file_name
from nimmo_ref.study.populations import read_population
from nimmo_ref.study.run_scores import reference_for, scored_set
from nimmo_ref.study.store import Rows, csv_text

FOLDER = "references"
SET, FRONT, UNION = "pareto_set", "pareto_front", "union_front"


def save_own_references(folder: Path, plan: Plan) -> None:
    """Keep the sets of a user's problems, so that a report can draw them without the code."""
    for instance in (instance for instance in plan.instances if instance.source):
        reference = reference_for(instance)
        for kind, points in ((SET, reference.X), (FRONT, reference.F), (UNION, None)):
            _save(folder, instance.name, kind, points)


def score_against_union(folder: Path, plan: Plan, problem: str, rows: Rows) -> None:
    """Save the union front of a problem, and set the IGD against it in each of its rows."""
    n_var = plan.instance(problem).n_var
    populations = {
        run: read_population(folder, run, n_var, int(row["n_evals"]))
        for run, row in rows.items()
        if run.problem == problem
    }
    union = np.unique(np.vstack([population.F for population in populations.values()]), axis=0)
    front = union[metrics.is_nondominated(union)]
    for run, population in populations.items():
        rows[run]["igd"] = metrics.igd(scored_set(plan, population).F, front)
    _save(folder, problem, UNION, front)


def sets_of(folder: Path, instance: Instance) -> tuple[Array | None, Array | None]:
    """Return the reference set and the front against which a problem's runs were scored."""
    if not instance.source:
        reference = reference_for(instance)
        return reference.X, reference.F
    paths = (_path(folder, instance.name, kind) for kind in (SET, FRONT, UNION))
    X, F, union = (
        np.loadtxt(p, delimiter=",", skiprows=1, ndmin=2) if p.exists() else None for p in paths
    )
    return X, union if F is None else F


def _path(folder: Path, problem: str, kind: str) -> Path:
    return folder / FOLDER / file_name(problem) / f"{kind}.csv"


def _save(folder: Path, problem: str, kind: str, points: Array | None) -> None:
    path = _path(folder, problem, kind)
    if points is None:
        path.unlink(missing_ok=True)
        return
    path.parent.mkdir(parents=True, exist_ok=True)
    header = [f"{'x' if kind == SET else 'f'}{k + 1}" for k in range(points.shape[1])]
    replace_file(path, csv_text([header, *points.tolist()]))
