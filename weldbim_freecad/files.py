"""The files that belong to a document, and what the document remembers about them."""

from __future__ import annotations

import os
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from weldbim_freecad.errors import Refusal

_SEED, _FORCES = "weldbim_ids", "weldbim_forces"  # keys of the document's Meta
_NO_NAME = re.compile(r"Unnamed\d*")


@dataclass(frozen=True)
class JobFiles:
    """The model that weldbim reads, its settings, and the folder that it writes."""

    folder: Path
    name: str

    @staticmethod
    def beside(document: Any) -> JobFiles | None:
        """Return the files beside a document, or None if it has not been saved."""
        if not document.FileName:
            return None
        path = Path(document.FileName).absolute()
        return JobFiles(path.parent, path.stem)

    @property
    def model(self) -> Path:
        """The IFC file that each run writes."""
        return self.folder / f"{self.name}_steel.ifc"

    @property
    def settings(self) -> Path:
        """The settings file, which the command line finds beside the model."""
        return self.folder / "weldbim.toml"

    def drawings(self, *, of_selection: bool) -> Path:
        """Return the output folder. A selection has its own, or it would withdraw the rest of the job's sheets."""
        return self.folder / f"{self.name}_{'selection' if of_selection else 'drawings'}"


def saved_files(document: Any) -> JobFiles:
    """Return the files beside a document, or refuse one that has not been saved."""
    files = JobFiles.beside(document)
    if files is None:
        raise Refusal(f"{document.Label} has not been saved. Save it, so that its files have a folder to go in.")
    return files


def replace_file(path: Path, data: bytes) -> None:
    """Write a file whole or not at all. Where the path is a link, the file that it leads to is written."""
    target = path.resolve()
    draft = target.with_name(f".{target.name}.part")
    try:
        draft.write_bytes(data)
        draft.replace(target)
    except OSError as error:
        if draft.is_file():
            draft.unlink()
        raise Refusal(f"{path}: cannot be written ({error.strerror}). Close it, or save in another folder.") from None


def id_seed(document: Any) -> str:
    """Return the word that keeps this document's GlobalIds apart from those of others in its folder.

    It is fixed at the first run, so that overrides outlast a new name for the file.
    """
    if _SEED not in document.Meta:
        name = Path(document.FileName).stem or document.Name
        document.Meta = {**document.Meta, _SEED: document.Uid if _NO_NAME.fullmatch(name) else name}
    return document.Meta[_SEED]


def forces_of(document: Any) -> Path | None:
    """Return the file of forces that was chosen for a document."""
    chosen = document.Meta.get(_FORCES)
    return Path(document.FileName).parent / chosen if chosen else None


def choose_forces(document: Any, path: Path | None) -> None:
    """Remember a file of forces, or none. One in the document's own folder moves with the document."""
    chosen, files = str(path.absolute()) if path else "", JobFiles.beside(document)
    if path and files and files.folder in path.absolute().parents:
        chosen = Path(os.path.relpath(path, files.folder)).as_posix()
    document.Meta = {**document.Meta, _FORCES: chosen}
