"""The stamp, `batch.json`. Written with each issue of an input's folder, it says what that was made from."""

import hashlib
import json
from dataclasses import asdict
from pathlib import Path
from typing import Any

from weldbim.batches.tasks import Task, template_for
from weldbim.pipeline.causes import program_digest
from weldbim.read.revisions import HISTORY_FILE
from weldbim.write.folder_lock import LOCK_FILE
from weldbim.write.journal import PENDING

STAMP_FILE = "batch.json"


def fingerprint(task: Task) -> str:
    """Return a digest of everything that a task's result hangs on, the program included.

    Files count by their content. Dates and places do not count.
    """
    from weldbim.read.forces.staad_input import input_beside

    options = task.options
    files = options.input_files() | {"source": task.source}
    if template := template_for(task.source, options):
        files["template"] = template
    if options.loads and (staad_input := input_beside(Path(options.loads))):
        files["STAAD input"] = staad_input
    digests = {name: _file_digest(path) for name, path in files.items()}
    values = asdict(options) | dict.fromkeys(options.paths(), True)
    del values["replace_job"]  # it lets a run go on, and changes no result
    return hashlib.sha256(json.dumps([program_digest(), task.source.name, digests, values]).encode()).hexdigest()


def _file_digest(path: Path) -> str:
    try:
        with path.open("rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()
    except OSError:
        return ""


def read_stamp(folder: Path) -> dict[str, Any] | None:
    """Return a folder's stamp, or None if it has no file that is one."""
    try:
        stamp = json.loads((folder / STAMP_FILE).read_bytes())
        return stamp if stamp.keys() >= {"fingerprint", "files", "outcome", "schedule"} else None
    except (OSError, ValueError, AttributeError):
        return None


def current_stamp(task: Task, wanted: str) -> dict[str, Any] | None:
    """Return a folder's stamp, if it has the wanted fingerprint and every file, and no run has been there since."""
    folder, stamp = task.folder, read_stamp(task.folder)
    if not stamp or stamp["fingerprint"] != wanted or stamp.get("history") != _file_digest(folder / HISTORY_FILE):
        return None
    try:
        whole = all((folder / name).is_file() for name in stamp["files"])
        return stamp if whole and not any((folder / name).exists() for name in (PENDING, LOCK_FILE)) else None
    except (OSError, TypeError):
        return None
