"""The two kinds of workers, behind one interface: local processes, and a Dask cluster."""

import os
import sys
from collections.abc import Callable, Collection
from concurrent import futures
from typing import Any

from nimmo_ref.core.processes import follow_parent

CONNECT_SECONDS = 10
THREAD_LIMITS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")


class WorkerDied(Exception):
    """A task was lost because its worker ended."""


class Processes:
    """Worker processes on this machine. They start when first needed, and again if one dies."""

    def __init__(self, size: int) -> None:
        self.size = size
        self._pool: Any = None

    def submit(self, task: Callable[[], Any]) -> Any:
        """Start a task, and return its future."""
        from joblib.externals import loky

        if self._pool is not None:
            try:
                return self._pool.submit(task)
            except loky.BrokenProcessPool:
                self.close()
        self._pool = loky.ProcessPoolExecutor(
            self.size,
            initializer=_start_worker,
            initargs=(os.getpid(),),
            env={name: os.environ.get(name, "1") for name in THREAD_LIMITS},
        )
        return self._pool.submit(task)

    def wait_for_any(self, tasks: Collection[Any]) -> Collection[Any]:
        """Return the finished futures, once there is one."""
        # On Windows, a wait without a time limit cannot be interrupted by Ctrl-C.
        return futures.wait(tasks, timeout=1, return_when=futures.FIRST_COMPLETED).done

    def result(self, future: Any) -> Any:
        """Return the value of a finished future."""
        try:
            return future.result()
        except futures.BrokenExecutor:
            raise WorkerDied from None

    def close(self) -> None:
        """End the workers, whatever they are doing."""
        if self._pool is not None:
            self._pool.shutdown(kill_workers=True)


def _start_worker(parent: int) -> None:
    follow_parent(parent)
    sys.stdout = sys.stderr  # what a user's code prints must not mix with the results


class Cluster:
    """The workers of a Dask scheduler, which gives the tasks of a dead worker to the others."""

    def __init__(self, address: str) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise ValueError(
                "a scheduler needs Dask: install nimmo-ref with the extra [dask]"
            ) from None
        try:
            self._client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise ValueError(f"no Dask scheduler answers at {address}: {error}") from None
        try:
            self._check_workers(address)
        except BaseException:
            self.close()
            raise

    def _check_workers(self, address: str) -> None:
        def missing_module() -> str | None:  # defined here, so that it travels as code
            try:
                __import__("nimmo_ref.study.worker")
            except ImportError as error:
                return error.name or str(error)
            return None

        try:
            self._client.wait_for_workers(1, timeout=6 * CONNECT_SECONDS)
        except TimeoutError:
            raise ValueError(f"the Dask scheduler at {address} has no worker") from None
        for worker, module in self._client.run(missing_module).items():
            if module:
                raise ValueError(
                    f"the Dask worker {worker} cannot import the module {module!r}; "
                    "install nimmo-ref on every worker"
                )
        self._count_threads()

    def _count_threads(self) -> None:
        self.size = max(1, sum(self._client.nthreads().values()))

    def submit(self, task: Callable[[], Any]) -> Any:
        """Start a task, and return its future."""
        return self._client.submit(task, pure=False)

    def wait_for_any(self, tasks: Collection[Any]) -> Collection[Any]:
        """Return the finished futures, once there is one."""
        from distributed import wait

        with self._client.as_current():
            done: Collection[Any] = wait(list(tasks), return_when="FIRST_COMPLETED").done
        self._count_threads()  # workers may join during a study
        return done

    def result(self, future: Any) -> Any:
        """Return the value of a finished future."""
        from distributed import KilledWorker

        try:
            return future.result()
        except KilledWorker:
            raise WorkerDied from None
        except Exception as error:
            raise ValueError(f"the Dask cluster failed: {type(error).__name__}: {error}") from None

    def close(self) -> None:
        """Disconnect, which cancels the unfinished tasks."""
        self._client.close()
