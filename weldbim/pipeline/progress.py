"""Telling whoever waits how far a run has come."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field

# Told of the stage, and of how many of its items are done and how many there are. Both are 0 until they are known.
Listener = Callable[[str, int, int], None]


@dataclass
class _Watched:
    listener: Listener
    stage: str = ""
    process: int = field(default_factory=os.getpid)  # a forked copy keeps quiet


_watched: ContextVar[_Watched | None] = ContextVar("watched", default=None)


@contextmanager
def reporting_to(listener: Listener) -> Iterator[None]:
    """Report the runs within the block to the listener."""
    token = _watched.set(_Watched(listener))
    try:
        yield
    finally:
        _watched.reset(token)


def begin_stage(words: str) -> None:
    """Report that a stage begins, in words for the user."""
    if watched := _watched.get():
        watched.stage = words
        watched.listener(words, 0, 0)


def report_count(done: int, total: int) -> None:
    """Report how many items of the present stage are done."""
    if (watched := _watched.get()) and watched.process == os.getpid():
        watched.listener(watched.stage, done, total)
