"""The stamp, `batch.json`. Written last into an input's folder, it says that the folder is complete, and from what."""

import hashlib
import json
from dataclasses import asdict
from functools import cache
from pathlib import Path
from typing import Any

import weldbim
from weldbim.batches.tasks import Task, template_for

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
    return hashlib.sha256(json.dumps([_program_digests(), task.source.name, digests, values]).encode()).hexdigest()


def _file_digest(path: Path) -> str:
    try:
        with path.open("rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()
    except OSError:
        return ""


@cache
def _program_digests() -> list[str]:
    package = Path(weldbim.__file__).parent
    return [_file_digest(path) for path in sorted(package.rglob("*.*")) if path.suffix != ".pyc"]


def read_stamp(task: Task, wanted: str) -> dict[str, Any] | None:
    """Return a folder's stamp, or None unless it was made with the wanted fingerprint and still has every file."""
    try:
        stamp = json.loads((task.folder / STAMP_FILE).read_bytes())
        whole = stamp["fingerprint"] == wanted and all((task.folder / name).is_file() for name in stamp["files"])
        return stamp if whole and stamp.keys() >= {"outcome", "schedule"} else None
    except (OSError, ValueError, KeyError, TypeError):
        return None
