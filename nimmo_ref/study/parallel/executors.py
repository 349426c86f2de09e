"""Ways to apply a function to many items: in this process, on all cores, or on a Dask cluster.

Each yields ``(item, value)`` as soon as it is ready, in any order. An exception, or the death of
a worker, becomes that item's ``Failure`` and leaves the other items alone.
"""

from collections import deque
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import closing, contextmanager
from functools import partial
from typing import Any, Protocol

from nimmo_ref.core.settings import checked_int
from nimmo_ref.study.parallel.batches import Failure, Item, Value, attempt, pack, work_on
from nimmo_ref.study.parallel.interrupts import insisting_on_interrupts
from nimmo_ref.study.parallel.pools import Cluster, Processes, WorkerDied

MAX_JOBS = 1024
LARGEST_BATCH = 32


class Executor(Protocol):
    """Applies a function to each item."""

    def __call__(
        self, function: Callable[[Item], Value], items: Sequence[Item], /
    ) -> Iterator[tuple[Item, Value | Failure]]: ...


@contextmanager
def executor(jobs: int | None, scheduler: str | None) -> Iterator[Executor]:
    """Yield an executor with ``jobs`` processes (None or -1: all cores), or on a Dask cluster."""
    if scheduler is not None and jobs is not None:
        raise ValueError("give jobs or a scheduler, not both: a cluster has its own workers")
    if scheduler is None and (jobs := checked_jobs(jobs)) == 1:
        yield in_this_process
        return
    with closing(Processes(jobs or 1) if scheduler is None else Cluster(scheduler)) as pool:
        yield partial(_in_batches, pool)


def checked_jobs(jobs: int | None) -> int:
    """Return the number of processes to use."""
    import joblib

    return joblib.cpu_count() if jobs in (None, -1) else checked_int(jobs, "jobs", 1, MAX_JOBS)


def in_this_process(
    function: Callable[[Item], Value], items: Sequence[Item]
) -> Iterator[tuple[Item, Value | Failure]]:
    """Apply the function to one item after another."""
    for item in items:
        with insisting_on_interrupts():
            value = attempt(function, item)
        yield item, value


def once(execute: Executor, function: Callable[[Item], Value], item: Item) -> Value:
    """Return the value for a single item, without which the study cannot go on."""
    # The item travels inside the function, where a failure to unpickle it is caught and named.
    [(_, value)] = execute(lambda _: function(item), [None])
    if isinstance(value, Failure):
        raise ValueError(f"the study cannot run: {value.message.removeprefix('ValueError: ')}")
    return value


def _in_batches(
    pool: Processes | Cluster, function: Callable[[Item], Value], items: Sequence[Item]
) -> Iterator[tuple[Item, Value | Failure]]:
    packed, waiting = pack(function) if items else b"", deque(items)
    while waiting:
        suspects: list[Item] = []
        yield from _until_a_worker_dies(pool, packed, waiting, suspects)
        # Any item under way may have killed it. Only one that does so again, alone, has failed.
        for item in suspects:
            killers: list[Item] = []
            yield from _until_a_worker_dies(pool, packed, deque([item]), killers)
            if killers:
                yield item, Failure("its worker process died")


def _until_a_worker_dies(
    pool: Processes | Cluster, packed: bytes, waiting: deque[Item], suspects: list[Item]
) -> Iterator[tuple[Item, Any]]:
    """Take items off ``waiting``. Those that are lost with a worker are added to ``suspects``."""
    under_way: dict[Any, list[Item]] = {}
    while under_way or (waiting and not suspects):
        while waiting and not suspects and len(under_way) < 2 * pool.size:
            batch = [waiting.popleft() for _ in range(_batch_size(waiting, pool.size))]
            under_way[pool.submit(partial(work_on, packed, batch))] = batch
        for future in pool.wait_for_any(under_way):
            batch = under_way.pop(future)
            try:
                values = pool.result(future)
            except WorkerDied:
                suspects += batch
                continue
            waiting.extendleft(reversed(batch[len(values) :]))
            yield from zip(batch, values, strict=False)


def _batch_size(waiting: Collection[object], n_workers: int) -> int:
    """Batches shrink towards the end, so that all workers finish together."""
    return max(1, min(LARGEST_BATCH, len(waiting) // (4 * n_workers)))
