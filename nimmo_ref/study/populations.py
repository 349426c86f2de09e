"""The final populations that a study folder keeps, in one CSV file for each run."""

from pathlib import Path

import numpy as np

from nimmo_ref.core.result import Result
from nimmo_ref.files.writing import save_population
from nimmo_ref.study.plan import RunKey, file_name

FOLDER = "populations"


def path_of(folder: Path, run: RunKey) -> Path:
    """Return where a study folder keeps the population of a run."""
    return (
        folder / FOLDER / file_name(run.algorithm) / file_name(run.problem) / f"seed{run.seed}.csv"
    )


def write_population(folder: Path, run: RunKey, population: Result) -> None:
    """Write a population whole or not at all."""
    path = path_of(folder, run)
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(".new.csv")
    save_population(draft, population.X, population.F)
    draft.replace(path)


def read_population(folder: Path, run: RunKey, n_var: int, n_evals: int) -> Result:
    """Return the population of a run, exactly as it was written."""
    path = path_of(folder, run)
    try:
        table = np.loadtxt(path, delimiter=",", skiprows=1, ndmin=2, encoding="utf-8")
        if table.shape[1] <= n_var:
            raise ValueError("it has too few columns")
    except ValueError as error:
        raise ValueError(
            f"{path} is damaged: {error}. Delete it; the study's command with "
            "--keep-populations will then make that run again."
        ) from None
    return Result(table[:, :n_var].copy(), table[:, n_var:].copy(), n_evals)
