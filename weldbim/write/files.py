"""Writing files whole or not at all, under names that any system accepts."""

import contextlib
import errno
import hashlib
import os
import re
import time
from collections.abc import Iterable
from pathlib import Path

from weldbim.errors import InputError

LONGEST_NAME = 80  # letters, which leaves room for its folders within the 260 of a path on Windows
_RESERVED = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)  # on Windows
TRIES, PAUSE = 4, 0.1  # of a move that is denied, and the seconds between: a virus scanner holds a new file that long


def digest(data: bytes) -> str:
    """Return the SHA-256 by which a file is known."""
    return hashlib.sha256(data).hexdigest()


def content_of(path: Path) -> bytes:
    """Return what a file holds. One that is absent holds nothing, and so does one that a power cut has left blank."""
    try:
        data = path.read_bytes() if path.is_file() else b""
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}). Close it, or choose another folder.") from None
    return data if data.strip(b"\0") else b""


def digest_of(path: Path) -> str:
    """Return the digest of a file, which is empty if the file holds nothing."""
    data = content_of(path)
    return digest(data) if data else ""


def write_whole(path: Path, data: bytes) -> None:
    """Write a file whole or not at all. One that already has these bytes is not touched."""
    draft = path.with_name(f".{path.name}.part")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        draft.unlink(missing_ok=True)
        if path.is_file() and path.stat().st_size == len(data) and path.read_bytes() == data:
            return
        write_to_disk(draft, data)
        move(draft, path)
    except OSError as error:
        with contextlib.suppress(OSError):
            draft.unlink()
        raise unwritable(path, error) from None


def write_to_disk(path: Path, data: bytes) -> None:
    """Write a file, and wait until the disk has it."""
    with path.open("wb") as stream:
        stream.write(data)
        stream.flush()
        os.fsync(stream.fileno())


def move(path: Path, target: Path) -> None:
    """Move a file on its disk, making the folder that it goes to and replacing any file there."""
    if not target.parent.is_dir():
        target.parent.mkdir(parents=True)
    for _ in range(TRIES - 1):
        with contextlib.suppress(PermissionError):
            path.replace(target)
            return
        time.sleep(PAUSE)
    path.replace(target)


def unwritable(path: Path, error: OSError) -> InputError:
    """Return the refusal for a file that could not be written."""
    is_full = error.errno in (errno.ENOSPC, errno.EDQUOT)
    remedy = "Make room on the disk" if is_full else "Close it"
    return InputError(f"{path}: cannot be written ({error.strerror}). {remedy}, or choose another folder.")


def file_names(names: Iterable[str], reserved: Iterable[str] = ()) -> list[str]:
    """Return a safe file name for each name, with no two alike even where case is ignored."""
    taken = {name.casefold() for name in reserved}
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
