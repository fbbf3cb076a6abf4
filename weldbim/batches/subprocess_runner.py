"""Running one task in a process of its own, so that whatever befalls it stops nothing else."""

import contextlib
import pickle
import signal
import subprocess
import sys
import tempfile
from typing import IO, Any

from weldbim.batches.cache import read_stamp
from weldbim.batches.tasks import Task
from weldbim.errors import InputError
from weldbim.write.folder_lock import holding

REFUSED = 2  # the worker's exit status when it refuses its input
WORKER = (sys.executable, "-P", "-m", "weldbim.batches.worker")


def run_isolated(task: Task, fingerprint: str, timeout: float) -> dict[str, Any]:
    """Run a task and return its stamp. Where it leaves none, return a stand-in that says why."""
    is_new = not task.folder.exists()
    stamp = _run_worker(task, fingerprint, timeout)
    if "fingerprint" not in stamp and task.folder.is_dir():
        # A worker that was killed may have left half an issue, which taking the folder undoes.
        with contextlib.suppress(InputError, OSError):
            with holding(task.folder, patience=0):
                pass
            if is_new:
                task.folder.rmdir()
    return stamp


def _run_worker(task: Task, fingerprint: str, timeout: float) -> dict[str, Any]:
    with (
        tempfile.TemporaryFile() as output,
        tempfile.TemporaryFile() as errors,
        subprocess.Popen(WORKER, bufsize=0, stdin=subprocess.PIPE, stdout=output, stderr=errors) as process,
    ):
        assert process.stdin is not None
        with contextlib.suppress(OSError):
            process.stdin.write(pickle.dumps((task, fingerprint)))
        try:
            status = process.wait(timeout)
        except subprocess.TimeoutExpired:
            process.kill()
            return failure("timed out", f"{task.name}: it was not done in {timeout:g} s. Raise --timeout, or split it.")
        message, error_lines = _read_back(output), _read_back(errors).splitlines()
    if status == 0 and (stamp := read_stamp(task.folder)):
        return stamp
    if status == REFUSED and message:
        return failure("refused", message)
    cause = _cause_of_crash(status, error_lines)
    return failure("crashed", f"{task.name}: its process ended abruptly ({cause}). Please report this, with the file.")


def failure(status: str, message: str) -> dict[str, Any]:
    """Return what stands in for the stamp of a task that did not finish."""
    return {"outcome": {"status": status, "message": message}, "schedule": []}


def _read_back(stream: IO[bytes]) -> str:
    stream.seek(0)
    return stream.read().decode(errors="replace")


def _cause_of_crash(status: int, error_lines: list[str]) -> str | None:
    """Return the signal that ended a process, or else the last line of its errors, or else its exit status."""
    if status < 0:
        return signal.strsignal(-status)
    if error_lines and error_lines[-1]:
        return error_lines[-1]
    return f"exit status {status}"
