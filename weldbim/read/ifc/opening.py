"""Opening an IFC file, with the checks that ifcopenshell leaves out."""

import io
import re
import zipfile
import zlib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import ifcopenshell

from weldbim.model.errors import InputError
from weldbim.read.text import decode, read_bytes

LARGEST_UNZIPPED = 2**31  # bytes
_SCHEMA = re.compile(r"FILE_SCHEMA\s*\(\s*\(\s*'([^']*)'", re.IGNORECASE)
_LOST_REFERENCE = re.compile(r"used by instance #(\d+)")
_NOT_ASCII = re.compile(r"[^\x00-\x7f]+")


@dataclass(frozen=True)
class Opened:
    file: Any
    damaged: frozenset[int]  # entities that refer to one the file lacks
    notices: tuple[str, ...]


def fresh_log() -> Any:
    """ifcopenshell's own logger, emptied. Its kernels keep the first logger they meet, so no other is safe."""
    log = ifcopenshell.logger.root()
    log.output_format(log.FMT_INMEMORY)
    log.clear()
    return log


def open_ifc(path: Path) -> Opened:
    data = read_bytes(path)
    text, notices = decode(_unzip(path, data) if data.startswith(b"PK") else data)
    text = _checked(path, text)
    log = fresh_log()
    try:
        file = ifcopenshell.file.from_string(_NOT_ASCII.sub(_escape, text))
        readable = bool(file.good()) and bool(file.by_type("IfcProject"))
    except (ifcopenshell.Error, RuntimeError):
        readable = False
    if not readable:
        raise InputError(f"{path}: the IFC data is damaged or holds no project. Export the model again.")
    if not any(getattr(unit, "UnitType", None) == "LENGTHUNIT" for unit in _units(file)):
        raise InputError(f"{path}: the model states no length unit. Export it again with its units.")
    damaged = {int(found) for entry in log.log_messages() for found in _LOST_REFERENCE.findall(entry.message)}
    return Opened(file, frozenset(damaged), notices)


def _units(file: Any) -> tuple[Any, ...]:
    assignment = file.by_type("IfcProject")[0].UnitsInContext
    return tuple(assignment.Units or ()) if assignment else ()


def _unzip(path: Path, data: bytes) -> bytes:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            models = [
                entry
                for entry in archive.infolist()
                if entry.filename.lower().endswith(".ifc") and not entry.filename.startswith("__MACOSX")
            ]
            if len(models) != 1:
                raise InputError(f"{path}: the archive holds {len(models)} .ifc files. Zip exactly one.")
            if models[0].file_size > LARGEST_UNZIPPED:
                raise InputError(f"{path}: the model is over 2 GiB unzipped. Export it in phases.")
            return archive.read(models[0])
    except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError):
        raise InputError(f"{path}: the archive is damaged or locked. Unzip it, or export the model again.") from None


def _checked(path: Path, text: str) -> str:
    """The text from its opening line on, under a schema name that ifcopenshell knows."""
    start = text.find("ISO-10303-21", 0, 4096)
    schema = _SCHEMA.search(text)
    if start < 0:
        kind = "ifcXML, which is not read" if "<ifc" in text[:4096].lower() else "not an IFC file"
        raise InputError(f"{path}: this is {kind}. Export the model as .ifc (STEP text).")
    if "END-ISO-10303-21" not in text[-4096:]:
        raise InputError(f"{path}: the file is truncated: it lacks its closing line. Copy or export it again.")
    name = schema[1].upper() if schema else "missing"
    if not schema or not name.startswith(("IFC2X3", "IFC4")):
        raise InputError(f"{path}: its schema is {name}. Export the model as IFC2X3, IFC4 or IFC4X3.")
    known = "IFC2X3" if name.startswith("IFC2X3") else "IFC4X3_ADD2" if name.startswith("IFC4X3") else "IFC4"
    return text[start : schema.start(1)] + known + text[schema.end(1) :]


def _escape(letters: re.Match[str]) -> str:
    """STEP's spelling of letters beyond ASCII, which the parser would otherwise drop."""
    return f"\\X2\\{letters[0].encode('utf-16-be').hex().upper()}\\X0\\"
