"""Having an output folder to oneself. The lock is the system's, and so ends with its process."""

import contextlib
import logging
import math
import time
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from weldbim.errors import InputError
from weldbim.write.files import unwritable
from weldbim.write.journal import recover

if TYPE_CHECKING:
    from filelock import BaseFileLock

LOCK_FILE = ".weldbim-lock"
PAUSE = 0.1  # seconds between tries
TRIES = 3  # that may end in an error: a run that was refused removes the folder that it made, at any moment

_log = logging.getLogger("weldbim")


@contextlib.contextmanager
def holding(folder: Path, patience: float = math.inf) -> Iterator[None]:
    """Wait up to `patience` seconds for a folder, undo any run that was cut short in it, and hold it.

    A folder that is made for this, and is still empty at the end, is removed.
    """
    made: list[Path] = []
    try:
        lock = _acquire(folder, patience, made)
        try:
            recover(folder)
            yield
        finally:
            # It is deleted while it is held, so that nobody can hold a deleted one. On Windows, filelock deletes it.
            with contextlib.suppress(OSError):
                (folder / LOCK_FILE).unlink()
            lock.release()
    finally:
        for path in made:
            with contextlib.suppress(OSError):
                path.rmdir()


def _acquire(folder: Path, patience: float, made: list[Path]) -> "BaseFileLock":
    """Return the folder's lock once it is held, and add the folders that are made for it to `made`."""
    from filelock import FileLock, Timeout

    lock, start, has_said = FileLock(folder / LOCK_FILE), time.monotonic(), False
    errors = 0
    while True:
        try:
            made += [path for path in (folder, *folder.parents) if not path.exists()]
            folder.mkdir(parents=True, exist_ok=True)
            lock.acquire(blocking=False)
            return lock
        except Timeout:
            if time.monotonic() - start >= patience:
                raise InputError(f"{folder}: another run is writing into it. Run again when that has ended.") from None
        except OSError as error:
            errors += 1
            if errors == TRIES:
                raise unwritable(folder, error) from None
            continue
        if not has_said:
            _log.warning("Another run is writing into %s. Waiting for it to end.", folder)
            has_said = True
        time.sleep(PAUSE)
