"""Changing many files of a folder, all or not at all.

1. The new files are written into a hidden folder, and then a journal of what is to be moved.
2. Each old file is moved aside, and the new one into its place. Nothing is overwritten, so every move can be undone.
3. The journal is deleted. That one step makes the change final.

Whoever finds a journal undoes its moves: this run after an error, or the next one after a kill. Undoing goes by what is
on the disk, and so may itself be cut short and begun again. The caller holds the folder's lock.
"""

import contextlib
import json
import logging
import os
import stat
from collections.abc import Callable, Collection, Sequence
from contextlib import AbstractContextManager
from dataclasses import asdict, dataclass
from pathlib import Path, PurePosixPath, PureWindowsPath

from weldbim.errors import InputError
from weldbim.write.files import digest, digest_of, move, unwritable, write_to_disk

PENDING = ".weldbim-pending"
JOURNAL = f"{PENDING}/journal"
SUPERSEDED = "superseded"

_log = logging.getLogger("weldbim")


@dataclass(frozen=True, kw_only=True)
class Step:
    """What is to become of one file. Names are paths within the folder, such as `sheets/B1.dxf`."""

    name: str
    was: str  # the digest of the file that was found there; empty if there was none
    data: bytes | None  # None if no file takes its place
    keep_as: str = ""  # where the old file goes; it is dropped if this is empty


@dataclass(frozen=True, kw_only=True)
class _Entry:
    """One step, as the journal has it."""

    name: str
    aside: str  # where the old file goes, if there is one
    draft: str  # where the new file waits, if there is one
    digest: str  # of the new file


def commit(
    folder: Path, steps: Sequence[Step], also: Callable[[], AbstractContextManager[None]] = contextlib.nullcontext
) -> None:
    """Take all the steps, or none. The last is that of the folder's record, which is made to last through a power cut.

    `also` changes files elsewhere, once the folder's are in place. It undoes that if the block within it fails.
    """
    entries = [_entry(folder, step, number) for number, step in enumerate(steps)]
    try:
        if steps:
            _prepare(folder, steps, entries)
        for step, entry in zip(steps, entries, strict=True):
            _take(folder, step, entry)
        with also():
            if steps:
                _make_final(folder)
    except BaseException:
        with contextlib.suppress(InputError):  # the journal then stays, for the next run
            recover(folder)
        raise
    with contextlib.suppress(OSError):  # the next run clears what is left
        _clear(folder / PENDING)


def recover(folder: Path) -> None:
    """Undo whatever change to a folder was left unfinished."""
    try:
        if (folder / PENDING).is_symlink():
            raise _damaged(folder)
        if (folder / JOURNAL).exists():
            entries, new_folders = _read_journal(folder)
            for entry in reversed(entries):
                _undo(folder, entry)
            for name in new_folders:
                if (folder / name).is_dir() and not any((folder / name).iterdir()):
                    (folder / name).rmdir()
            _make_final(folder)
        _clear(folder / PENDING)
    except OSError as error:
        raise unwritable(Path(error.filename or folder), error) from None


def unused_name(folder: Path, stem: str, suffix: str, taken: Collection[str] = ()) -> str:
    """Return a name in `superseded/` that no file has and that is not `taken`, which holds names in lower case."""
    name, number = f"{SUPERSEDED}/{stem}{suffix}", 1
    while os.path.lexists(folder / name) or name.casefold() in taken:
        number += 1
        name = f"{SUPERSEDED}/{stem}_{number}{suffix}"
    return name


def _entry(folder: Path, step: Step, number: int) -> _Entry:
    for name in filter(None, (step.name, step.keep_as)):
        if not _is_within(folder, name):
            raise InputError(f"{folder / name}: a link leads it out of the output folder. Put a folder in its place.")
    aside = (step.keep_as or f"{PENDING}/old{number}") if (folder / step.name).is_file() else ""
    if step.data is None:
        return _Entry(name=step.name, aside=aside, draft="", digest="")
    return _Entry(name=step.name, aside=aside, draft=f"{PENDING}/new{number}", digest=digest(step.data))


def _prepare(folder: Path, steps: Sequence[Step], entries: Sequence[_Entry]) -> None:
    """Write the new files where they wait, and then the journal."""
    names = [name for step in steps for name in (step.name, step.keep_as) if name]
    parents = {parent.as_posix() for name in names for parent in PurePosixPath(name).parents}
    new_folders = sorted((name for name in parents if not (folder / name).exists()), reverse=True)
    try:
        (folder / PENDING).mkdir()
        for step, entry in zip(steps, entries, strict=True):
            write = write_to_disk if step is steps[-1] else Path.write_bytes
            if step.data is not None:
                write(folder / entry.draft, step.data)
        journal = {"entries": [asdict(entry) for entry in entries], "new_folders": new_folders}
        write_to_disk(folder / PENDING / "draft", json.dumps(journal).encode())
        move(folder / PENDING / "draft", folder / JOURNAL)
        _flush_names(folder / PENDING)
    except OSError as error:
        raise unwritable(folder, error) from None


def _take(folder: Path, step: Step, entry: _Entry) -> None:
    path = folder / step.name
    if digest_of(path) != step.was or (entry.aside and os.path.lexists(folder / entry.aside)):
        raise InputError(f"{path}: it was changed while weldbim ran. Nothing is issued: run again.")
    try:
        if entry.aside:
            move(path, folder / entry.aside)
        if entry.draft:
            move(folder / entry.draft, path)
    except OSError as error:
        raise unwritable(path, error) from None


def _make_final(folder: Path) -> None:
    try:
        _flush_names(folder)
        (folder / JOURNAL).unlink()
    except OSError as error:
        raise unwritable(folder, error) from None


def _undo(folder: Path, entry: _Entry) -> None:
    """Put back the old file. A new one that somebody has edited since is kept."""
    path = folder / entry.name
    is_aside = bool(entry.aside) and os.path.lexists(folder / entry.aside)
    was_placed = bool(entry.draft) and not (folder / entry.draft).exists()
    if was_placed and digest_of(path) == entry.digest:
        path.unlink()
    elif path.is_file() and (is_aside or (was_placed and not entry.aside)):
        kept = unused_name(folder, f"{path.stem}_unissued_edited", path.suffix)
        if not _is_within(folder, kept):
            raise _damaged(folder)
        move(path, folder / kept)
        _log.warning("%s was edited after a run that did not finish. It is kept as %s.", path, kept)
    if is_aside:
        move(folder / entry.aside, path)


def _read_journal(folder: Path) -> tuple[list[_Entry], list[str]]:
    """Return the journal's entries, and the folders that they make. Anybody may have written it."""
    try:
        journal = json.loads((folder / JOURNAL).read_bytes())
        entries, new_folders = [_Entry(**entry) for entry in journal["entries"]], list(journal["new_folders"])
        names = [*new_folders, *(entry.name for entry in entries)]
        names += [name for entry in entries for name in (entry.aside, entry.draft) if name != ""]
        if all(_is_within(folder, name) for name in names):
            return entries, new_folders
    except (ValueError, KeyError, TypeError, RecursionError):
        pass
    raise _damaged(folder)


def _is_within(folder: Path, name: str) -> bool:
    """Tell whether a name stays inside the folder, on any system and through any link."""
    on_windows = PureWindowsPath(name)
    if on_windows.anchor or ".." in on_windows.parts or not on_windows.parts:
        return False
    return (folder / name).parent.resolve().is_relative_to(folder.resolve())


def _damaged(folder: Path) -> InputError:
    return InputError(
        f"{folder / PENDING}: it holds a run that did not finish, and is damaged. "
        "Restore the output folder from a backup; or move this away, and check the sheets against revisions.json."
    )


def _clear(pending: Path) -> None:
    if not pending.is_dir():
        return
    for path in list(pending.iterdir()):
        try:
            path.unlink()
        except PermissionError:  # Windows deletes no file that is read-only
            if not path.is_symlink():
                path.chmod(stat.S_IWRITE)
            path.unlink()
    pending.rmdir()


def _flush_names(folder: Path) -> None:
    """Wait until the disk has a folder's list of files. Windows and some network drives have no way to ask for that."""
    with contextlib.suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
