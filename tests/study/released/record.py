"""Writes the folders beside this file. It must be run with nimmo-ref 0.1.0."""

from contextlib import suppress
from pathlib import Path

import numpy as np

from nimmo_ref import __version__, study

HERE = Path(__file__).parent
STUDY = {"problems": ["MMF1"], "entries": ["NIMMO", "NSGA-II", "T=0.3mu", "mu=100"], "runs": 2}
OWN = {"problems": ["MMF1"], "runs": 3}


def sampling(problem, mu, max_evals, seed):
    return np.random.default_rng(seed).uniform(problem.xl, problem.xu, (mu, problem.n_var))


def stop_halfway(done, total):
    if 2 * done >= total:
        raise KeyboardInterrupt


if __name__ == "__main__":
    assert __version__ == "0.1.0"
    study.reproduce("all", out=HERE / "finished", jobs=1, **STUDY)
    study.compare(sampling, out=HERE / "own_finished", jobs=1, **OWN)
    with suppress(KeyboardInterrupt):
        study.reproduce("all", out=HERE / "half", jobs=1, progress=stop_halfway, **STUDY)
    with suppress(KeyboardInterrupt):
        study.compare(sampling, out=HERE / "own_half", jobs=1, progress=stop_halfway, **OWN)
    for lock in HERE.glob("*/.lock"):
        lock.unlink()
