"""Running a user's code, which may draw from the random generators that a process shares."""

import random
import threading
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

_ONE_AT_A_TIME = threading.RLock()


@contextmanager
def own_global_generators(seed: int) -> Iterator[None]:
    """Seed ``numpy.random`` and ``random`` for one run, and restore them afterwards.

    Other threads wait meanwhile. On a Dask worker with several threads, two runs would otherwise
    seed, and draw from, the same generator, and get other numbers than they get alone.
    """
    with _ONE_AT_A_TIME:
        numpy_state, python_state = np.random.get_state(), random.getstate()  # noqa: NPY002
        np.random.seed(seed % 2**32)  # noqa: NPY002
        random.seed(seed)
        try:
            yield
        finally:
            np.random.set_state(numpy_state)  # noqa: NPY002
            random.setstate(python_state)
