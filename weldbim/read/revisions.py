"""`revisions.json`, in which an output folder remembers its earlier issues."""

from pathlib import Path, PureWindowsPath
from typing import Any

from typing_extensions import TypedDict

from weldbim.errors import InputError
from weldbim.model.revisions import History, IssuedAssembly, IssuedWeld
from weldbim.read.size_limits import LARGEST_MODEL
from weldbim.read.text import decode, read_bytes

HISTORY_FILE = "revisions.json"
WELDS_FILE = "welds.json"


class _IssuedPart(TypedDict):
    id: str
    mark: str
    thickness: float
    profile: str
    grade: str


class _IssuedWelds(TypedDict):
    code: str
    parts: list[_IssuedPart]


def read_history(folder: Path) -> History:
    """Return what a folder remembers of its earlier issues, which is nothing if it has had none."""
    path = folder / HISTORY_FILE
    if not path.is_file():
        return History()
    from pydantic import TypeAdapter

    try:
        history = TypeAdapter(History).validate_json(decode(read_bytes(path, LARGEST_MODEL))[0])
        if not _is_consistent(history):
            raise ValueError
    except (ValueError, InputError):
        cause = "it is damaged, or from a later release. Restore it; or delete it, and marks and revisions start again"
        raise InputError(f"{path}: {cause}.") from None
    return history


def read_issued_welds(folder: Path) -> dict[str, Any]:
    """Return the `code` and the `parts` in a folder's welds.json, or nothing if that cannot be read."""
    from pydantic import TypeAdapter

    try:
        return dict(TypeAdapter(_IssuedWelds).validate_json(read_bytes(folder / WELDS_FILE, LARGEST_MODEL)))
    except (ValueError, InputError):
        return {}


def _is_consistent(history: History) -> bool:
    if not 0 < history.develop_share <= 1:
        return False
    return all(map(_is_inside_folder, history.files)) and all(
        _is_weld_of(assembly, weld) for assembly in history.assemblies.values() for weld in assembly.welds
    )


def _is_inside_folder(name: str) -> bool:
    strictest = PureWindowsPath(name)  # it knows drives, and both kinds of slash
    return not strictest.anchor and ".." not in strictest.parts


def _is_weld_of(assembly: IssuedAssembly, weld: IssuedWeld) -> bool:
    """Tell whether the weld has a numbered mark, and joins parts that every instance of the assembly has."""
    if not weld.mark.rpartition("W")[2].isdecimal() or not assembly.copies:
        return False
    part_count = min(len(assembly.part_marks), *(len(instance.ids) for instance in assembly.copies))
    return all(0 <= index < part_count for index in weld.parts)
