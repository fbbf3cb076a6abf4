"""Writing files whole or not at all, under names that any system accepts."""

import re
from collections.abc import Iterable
from pathlib import Path

from weldbim.model.errors import InputError

LONGEST_NAME = 80
_RESERVED = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)  # on Windows


def write_whole(path: Path, data: bytes) -> None:
    draft = path.with_name(f".{path.name}.part")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        draft.write_bytes(data)
        draft.replace(path)
    except OSError as error:
        if draft.is_file():
            draft.unlink()
        raise InputError(f"{path}: cannot be written ({error.strerror}). Close it, or choose another folder.") from None


def file_names(names: Iterable[str]) -> list[str]:
    """A safe name for each, no two alike even where case is ignored."""
    taken: set[str] = set()
    found = []
    for name in names:
        stem = re.sub(r"[^\w.+()-]+", "_", name).strip("._")[:LONGEST_NAME] or "sheet"
        stem = f"_{stem}" if _RESERVED.fullmatch(stem) else stem
        unique, number = stem, 1
        while unique.casefold() in taken:
            number += 1
            unique = f"{stem}~{number}"
        taken.add(unique.casefold())
        found.append(unique)
    return found
