"""The two ways to give work to other processes: forking this one, or spawning new ones and sending it to them."""

import gc
import importlib
import logging
import multiprocessing
import os
import pickle
import signal
import sys
import tempfile
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor, as_completed
from functools import lru_cache, partial
from multiprocessing.connection import wait
from pathlib import Path
from typing import Any

from threadpoolctl import threadpool_limits

Work = Callable[[int], Any]  # does the item at an index
Results = Iterator[tuple[int, Any]]  # each index with its result, as it ends

# A spawned process loads these while the input is still being read.
FIRST_NEEDED = ("weldbim.joints.find", "weldbim.connections.recognise", "weldbim.design.design_job")

_inherited: list[Work] = []  # in a forked process


class CannotShare(Exception):
    """The work cannot be given to other processes."""


def may_fork() -> bool:
    """Tell whether it is safe to fork, which it is only with no other thread."""
    return threading.active_count() == 1


def forked(work: Work, order: list[int], count: int) -> Results:
    """Do the items in `count` copies of this process, so that nothing has to be sent to them."""
    context = multiprocessing.get_context("fork")
    theirs, ours = context.Pipe(duplex=False)
    with theirs, ProcessPoolExecutor(count, context, _start_forked, (work, theirs, ours)) as pool, ours:
        yield from _as_they_end(pool, _do_inherited, order)


class SpawnedWorkers:
    """New processes, which serve every stage of one run. They start when they are first needed."""

    def __init__(self, count: int) -> None:
        self._count = count
        self._pool: ProcessPoolExecutor | None = None
        self._starting: list[Future[int]] = []
        self._lifeline: Any = None  # our end of a pipe: the processes end when it closes

    def start(self) -> None:
        """Start the processes, and do not wait for them. A program that embeds Python has none to start."""
        is_python = Path(sys.executable or "").name.lower().startswith("python") and not getattr(sys, "frozen", False)
        if self._lifeline or not is_python:
            return
        # The standard library's way to spawn would run the caller's own script again, in each process.
        from loky.backend import get_context

        context = get_context("loky")
        theirs, self._lifeline = context.Pipe(duplex=False)
        try:
            self._pool = ProcessPoolExecutor(self._count, context, _start_spawned, (theirs, gc.get_threshold()))
            self._starting = [self._pool.submit(os.getpid) for _ in range(self._count)]
        except (OSError, NotImplementedError):
            self._pool = None

    def share(self, work: Work, order: list[int]) -> Results:
        """Do the items. Until the processes are ready, this one does the smallest, so a short job never waits."""
        self.start()
        if self._pool is None:
            raise CannotShare
        while order and not any(one.done() for one in self._starting):
            index = order.pop()
            yield index, work(index)
        if order:
            with _stored(work) as folder:
                yield from _as_they_end(self._pool, partial(_do_stored, folder), order)

    def close(self) -> None:
        """End the processes, whatever they are doing."""
        if self._lifeline:
            self._lifeline.close()
        if self._pool:
            self._pool.shutdown()


def _stored(work: Work) -> "tempfile.TemporaryDirectory[str]":
    """Store the work with all its items, as one value, so that what they share is still shared when it is loaded."""
    import cloudpickle

    try:
        data = cloudpickle.dumps(work)
        folder = tempfile.TemporaryDirectory(prefix="weldbim-", ignore_cleanup_errors=True)
        Path(folder.name, "work").write_bytes(data)
    except (pickle.PicklingError, TypeError, RecursionError, OSError) as error:
        raise CannotShare from error
    return folder


def _as_they_end(pool: ProcessPoolExecutor, work: Work, order: list[int]) -> Results:
    """Yield the results. If any items fail, raise the first one's error, as doing them one by one would."""
    try:
        futures = {pool.submit(work, index): index for index in order}
    except OSError as error:
        raise CannotShare from error
    errors = {}
    for future in as_completed(futures):
        if failure := future.exception():
            errors[futures[future]] = failure
        else:
            yield futures[future], future.result()
    if errors:
        raise errors[min(errors)]


def _start_forked(work: Work, lifeline: Any, parents_end: Any) -> None:
    _inherited.append(work)
    parents_end.close()
    _become_a_worker(lifeline)


def _start_spawned(lifeline: Any, gc_threshold: tuple[int, ...]) -> None:
    gc.set_threshold(*gc_threshold)
    logging.getLogger("ezdxf").setLevel(logging.CRITICAL)
    _become_a_worker(lifeline)
    for name in FIRST_NEEDED:
        importlib.import_module(name)
    threadpool_limits(1)


def _become_a_worker(lifeline: Any) -> None:
    """Leave Ctrl-C to the parent, and end when that closes its end of a pipe, as it also does if it is killed."""

    def end_with_the_parent() -> None:
        try:
            wait([lifeline])
        finally:
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=end_with_the_parent, daemon=True).start()


def _do_inherited(index: int) -> Any:
    return _inherited[0](index)


def _do_stored(folder: str, index: int) -> Any:
    return _loaded(folder)(index)


@lru_cache(maxsize=1)
def _loaded(folder: str) -> Work:
    return pickle.loads(Path(folder, "work").read_bytes())
