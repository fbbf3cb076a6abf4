"""The process that details one input. It is given its task on stdin, and ends if the batch that began it is killed."""

import importlib
import json
import os
import pickle
import sys
import threading
from collections import Counter
from pathlib import Path
from typing import Any

from weldbim.batches.cache import STAMP_FILE, read_stamp
from weldbim.batches.subprocess_runner import REFUSED
from weldbim.batches.tasks import Task
from weldbim.errors import WeldbimError
from weldbim.model.jobs import Job
from weldbim.pipeline.api import Result, prepare_issue
from weldbim.pipeline.delivery import NOT_OURS
from weldbim.pipeline.parallel import PROCESSES
from weldbim.read.revisions import HISTORY_FILE
from weldbim.write.files import digest
from weldbim.write.folder_lock import holding
from weldbim.write.schedule import schedule_rows

PATIENCE = 60.0  # seconds that it waits for another run to leave its folder, since nobody can be told that it waits

# Every module that brings a compiled library with it. On Windows, loading one hangs while a thread waits on stdin.
LIBRARIES = (
    "filelock",
    "fontTools.misc.bezierTools",
    "jinja2",
    "numpy.random",
    "openpyxl",
    "pydantic.type_adapter",
    "python_calamine",
    "shapely",
    "statistics",
    "weldbim.pipeline.outputs",
)
MODEL_LIBRARIES = ("weldbim.read.ifc", "weldbim.write.ifc.append")


def run(task: Task, fingerprint: str) -> None:
    """Detail a task's input. Its stamp is written with the issue."""
    with holding(task.folder, PATIENCE):
        result, job, delivery = prepare_issue(task.source, task.folder, task.options)
        history = delivery.files.pop(HISTORY_FILE)
        stamp = {"fingerprint": fingerprint, "history": digest(history), **_describe(task, result, job)}
        if delivery.found(STAMP_FILE) and not read_stamp(task.folder):
            stamp["outcome"]["notices"].append(NOT_OURS.format(STAMP_FILE, delivery.keep(STAMP_FILE, "batch_kept")))
        delivery.files.update({STAMP_FILE: json.dumps(stamp).encode(), HISTORY_FILE: history})
        delivery.commit()


def _describe(task: Task, result: Result, job: Job) -> dict[str, Any]:
    statuses = Counter(joint["status"] for joint in result.data["joints"])
    files = sorted(path.relative_to(task.folder).as_posix() for path in result.files)
    outcome: dict[str, Any] = {
        "status": next((status for status in ("fail", "unchecked", "pass") if statuses[status]), "no welds"),
        "message": result.summary,
        "loads": task.options.loads and Path(task.options.loads).name,
        "sheets": sum(name.startswith("sheets/") for name in files),
        "welds": sum(len(joint["welds"]) for joint in result.data["joints"]),
        "joints": {status: statuses[status] for status in ("pass", "fail", "unchecked")},
        "review": len(result.data["review"]),
        "skipped": len(result.data["skipped"]),
        "changes": result.changes,
        "notices": result.data["notices"],
    }
    return {"files": files, "outcome": outcome, "schedule": schedule_rows(job)}


def _load_libraries(task: Task) -> None:
    is_model = task.source.suffix.lower().startswith(".ifc")
    for name in (*LIBRARIES, *MODEL_LIBRARIES) if is_model else LIBRARIES:
        importlib.import_module(name)


def _end_with_the_batch() -> None:
    """Wait for stdin to close, as it does when the batch ends, and then end this process."""
    os.read(sys.stdin.fileno(), 1)
    os._exit(1)


def main() -> None:
    """Run the task on stdin. The message of a refusal goes to stdout."""
    task, fingerprint = pickle.load(sys.stdin.buffer)
    os.environ[PROCESSES] = "1"  # the batch has a process for each core already
    _load_libraries(task)
    threading.Thread(target=_end_with_the_batch, daemon=True).start()
    try:
        run(task, fingerprint)
    except WeldbimError as error:
        sys.stdout.buffer.write(str(error).encode(errors="replace"))
        sys.exit(REFUSED)


if __name__ == "__main__":
    main()
