"""Where tasks run: on this machine, or on a Dask cluster. Either way each has a process of its own."""

import logging
import time
from collections.abc import Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor, as_completed
from typing import Any

from weldbim.batches.subprocess_runner import failure, run_isolated
from weldbim.batches.tasks import Task
from weldbim.errors import InputError

Finished = Iterator[tuple[Task, dict[str, Any]]]  # each task with its stamp, as it ends
CONNECTION_TIMEOUT = 15  # seconds: a scheduler that is running answers well within this
PAUSE = 0.2  # seconds between looks at a cluster
NO_WORKERS = "The Dask cluster at %s has no workers. Waiting up to %g s (--timeout) for one."


def run_here(waiting: Mapping[Task, str], timeout: float, jobs: int) -> Finished:
    """Run tasks on this machine, `jobs` at a time. `waiting` has each task's fingerprint."""
    pool = ThreadPoolExecutor(jobs)
    try:
        futures = {pool.submit(run_isolated, task, fingerprint, timeout): task for task, fingerprint in waiting.items()}
        for future in as_completed(futures):
            yield futures[future], future.result()
    finally:
        pool.shutdown(cancel_futures=True)


def run_on_cluster(waiting: Mapping[Task, str], timeout: float, scheduler: str) -> Finished:
    """Run tasks on a Dask cluster. Its workers must have weldbim, and see the inputs and output at the same paths."""
    try:
        import distributed
    except ImportError:
        raise InputError("--scheduler needs Dask. Install weldbim with its extra: pip install '.[dask]'.") from None
    try:
        client = distributed.Client(scheduler, timeout=CONNECTION_TIMEOUT, set_as_default=False)
    except (OSError, ValueError):
        raise InputError(f"No Dask scheduler answers at {scheduler}. Start it, or correct --scheduler.") from None
    with client:
        futures = {
            client.submit(run_isolated, task, fingerprint, timeout, pure=False): task
            for task, fingerprint in waiting.items()
        }
        for future in _as_they_end(client, list(futures), timeout, scheduler):
            task = futures.pop(future)
            try:
                yield task, future.result()
            except Exception as error:  # whatever a worker raised, or the loss of the worker
                yield task, failure("crashed", f"{task.name}: the cluster could not run it ({error!r}).")
    for task in futures.values():
        cause = f"the cluster had no workers for {timeout:g} s. Start some, or leave out --scheduler"
        yield task, failure("timed out", f"{task.name}: {cause}.")


def _as_they_end(client: Any, futures: list[Any], timeout: float, scheduler: str) -> Iterator[Any]:
    """Yield each future as it ends. Give up on the rest once the cluster has been without workers for `timeout`."""
    deadline = None
    while futures:
        for future in [future for future in futures if future.done()]:
            futures.remove(future)
            yield future
        if not futures or _has_workers(client):
            deadline = None
        elif deadline is None:
            logging.getLogger("weldbim").warning(NO_WORKERS, scheduler, timeout)
            deadline = time.monotonic() + timeout
        elif time.monotonic() >= deadline:
            return
        time.sleep(PAUSE)


def _has_workers(client: Any) -> bool:
    try:
        return bool(client.nthreads())
    except Exception:  # the scheduler has gone too, which Dask tells in several ways
        return False
