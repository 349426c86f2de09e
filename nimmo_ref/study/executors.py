"""Ways to apply a function to many items: in this process, on all cores, or on a Dask cluster.

Each yields ``(item, value)`` as soon as it is ready, in any order. An exception, or the death of
a worker, becomes that item's ``Failure`` and leaves the other items alone.
"""

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any, NamedTuple, Protocol, TypeVar

import joblib

from nimmo_ref.core.processes import follow_parent
from nimmo_ref.core.settings import checked_int

Item = TypeVar("Item")
Value = TypeVar("Value")

CONNECT_SECONDS = 10
MAX_JOBS = 1024


class Failure(NamedTuple):
    message: str


class Executor(Protocol):
    def __call__(
        self, function: Callable[[Item], Value], items: Sequence[Item], /
    ) -> Iterator[tuple[Item, Value | Failure]]: ...


@contextmanager
def executor(jobs: int | None, scheduler: str | None) -> Iterator[Executor]:
    """``jobs`` of None or -1 means all cores."""
    if scheduler is not None:
        if jobs is not None:
            raise ValueError("give jobs or a scheduler, not both: a cluster has its own workers")
        with _connect(scheduler) as client:
            yield partial(_on_cluster, client)
        return
    jobs = joblib.cpu_count() if jobs in (None, -1) else checked_int(jobs, "jobs", 1, MAX_JOBS)
    yield _here if jobs == 1 else partial(_on_cores, jobs)


def _attempt(
    function: Callable[[Item], Value], index: int, item: Item
) -> tuple[int, Value | Failure]:
    try:
        return index, function(item)
    except (Exception, SystemExit) as error:
        return index, Failure(f"{type(error).__name__}: {error}")


def _here(
    function: Callable[[Item], Value], items: Sequence[Item]
) -> Iterator[tuple[Item, Value | Failure]]:
    for item in items:
        yield item, _attempt(function, 0, item)[1]


def _on_cores(
    jobs: int, function: Callable[[Item], Value], items: Sequence[Item]
) -> Iterator[tuple[Item, Value | Failure]]:
    from joblib.externals.loky.process_executor import TerminatedWorkerError

    waiting = dict(enumerate(items))
    ahead = 3 * jobs  # how many items are under way at a time

    def work_off(indices: list[int]) -> Iterator[tuple[Item, Value | Failure]]:
        parallel = joblib.Parallel(
            jobs,
            backend="loky",
            batch_size=1,
            pre_dispatch=ahead,
            return_as="generator_unordered",
            initializer=follow_parent,
            initargs=(os.getpid(),),
        )
        for index, value in parallel(
            joblib.delayed(_attempt)(function, k, items[k]) for k in indices
        ):
            yield waiting.pop(index), value

    while waiting:
        try:
            yield from work_off(list(waiting))
        except TerminatedWorkerError:
            # Any item under way may have done it. Only one that does it again, alone, has failed.
            for suspect in list(waiting)[:ahead]:
                try:
                    yield from work_off([suspect])
                except TerminatedWorkerError:
                    yield waiting.pop(suspect), Failure("its worker process died")


def _connect(scheduler: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise ValueError(
            "a scheduler needs Dask: install nimmo-ref with the extra [dask]"
        ) from None
    try:
        client = Client(scheduler, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise ValueError(f"no Dask scheduler answers at {scheduler}: {error}") from None
    try:
        client.wait_for_workers(1, timeout=6 * CONNECT_SECONDS)
    except TimeoutError:
        client.close()
        raise ValueError(f"the Dask scheduler at {scheduler} has no worker") from None
    return client


def _on_cluster(
    client: Any, function: Callable[[Item], Value], items: Sequence[Item]
) -> Iterator[tuple[Item, Value | Failure]]:
    """The scheduler gives the items of a dead worker to the others."""
    from distributed import as_completed

    # The items travel inside the functions, since Dask would look into them for its own keys.
    futures = {
        client.submit(partial(_attempt, function, index, item), pure=False): item
        for index, item in enumerate(items)
    }
    for future in as_completed(futures, loop=client.loop):
        item = futures.pop(future)
        try:
            value = future.result()[1]
        except Exception as error:
            value = Failure(f"the cluster lost it: {type(error).__name__}: {error}")
        yield item, value
