"""Working on several assemblies at once. The results are the same, and in the same order, as one by one."""

import multiprocessing
import os
import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor
from contextlib import closing, contextmanager, suppress
from contextvars import ContextVar
from functools import cache
from typing import Any

from threadpoolctl import ThreadpoolController

from weldbim.model.parallel_map import R, T
from weldbim.pipeline.processes import CannotShare, SpawnedWorkers, Work, forked, may_fork
from weldbim.pipeline.progress import report_count

PROCESSES = "WELDBIM_PROCESSES"  # the environment variable that limits them
START = "WELDBIM_START"  # the one that, set to `spawn`, starts them on Linux as on other systems
FEWEST = 6  # items: starting processes for fewer gains nothing
MOST = 8  # processes: each adds to the memory that a job takes

_spawned: ContextVar[SpawnedWorkers | None] = ContextVar("spawned", default=None)


def cores() -> int:
    """Return the number of cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def worker_processes() -> Iterator[None]:
    """Within the block, keep the processes that have to be spawned, so that each starts only once in a run."""
    with closing(SpawnedWorkers(_process_count())) as workers:
        token = _spawned.set(workers if _must_spawn() and _process_count() > 1 else None)
        try:
            yield
        finally:
            _spawned.reset(token)


def expect_much_work() -> None:
    """Start the processes that have to be spawned now, so that they are ready when the work comes."""
    if workers := _spawned.get():
        workers.start()


def each(
    work: Callable[[T], R], items: Sequence[T], size: Callable[[T], int] = lambda _: 0, fewest: int = FEWEST
) -> list[R]:
    """Return `work` done on each item, in their order. With `fewest` items or more, several processes share them.

    The items of the greatest `size` are begun first, so that no process is left with a long one at the end.
    What other processes could not do, because one was killed or none would start, is done in this one.
    """
    done: dict[int, R] = {}

    def keep(results: Iterator[tuple[int, R]]) -> None:
        for index, result in results:
            done[index] = result
            report_count(len(done), len(items))

    with _thread_pools().limit(limits=1):  # the arrays are small: numpy's own threads only get in the way
        if len(items) >= fewest and _process_count() > 1:
            order = sorted(range(len(items)), key=lambda index: -size(items[index]))
            with suppress(BrokenExecutor, CannotShare):
                keep(_shared(lambda index: work(items[index]), order))
        keep((index, work(item)) for index, item in enumerate(items) if index not in done)
    return [done[index] for index in range(len(items))]


def _shared(work: Work, order: list[int]) -> Iterator[tuple[int, Any]]:
    if workers := _spawned.get():
        return workers.share(work, order)
    if _must_spawn() or not may_fork():
        raise CannotShare
    return forked(work, order, min(_process_count(), len(order)))


def _process_count() -> int:
    """Return how many processes may work. One that is itself a worker, ours or the caller's, starts no others."""
    if multiprocessing.current_process().name != "MainProcess":
        return 1
    limit = os.environ.get(PROCESSES, "")
    return min(int(limit) if limit.isdecimal() else cores(), MOST)


def _must_spawn() -> bool:
    """Tell whether processes have to start afresh. Windows cannot fork, and the libraries of macOS break if it does."""
    is_asked = "spawn" in (os.environ.get(START), multiprocessing.get_start_method(allow_none=True))
    return is_asked or sys.platform != "linux" or not hasattr(os, "fork")


@cache
def _thread_pools() -> Any:
    return ThreadpoolController()
