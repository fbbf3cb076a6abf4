"""Opening an IFC file, with the checks that ifcopenshell leaves out."""

import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import ifcopenshell
import ifcopenshell.util.unit

from weldbim.errors import InputError
from weldbim.library_settings import SETTINGS_LOCK
from weldbim.read.ifc.attributes import optional
from weldbim.read.size_limits import LARGEST_MODEL, open_archive
from weldbim.read.text import decode, read_bytes

SEARCHED = 4096  # characters at each end of the file in which its opening and closing lines are sought
SAME_UNIT = 1e-6  # relative: units that differ by less differ only in how the file rounds them

SCHEMA = re.compile(r"FILE_SCHEMA\s*\(\s*\(\s*'([^']*)'", re.IGNORECASE)
_LOST_REFERENCE = re.compile(r"used by instance #(\d+)")
_NOT_ASCII = re.compile(r"[^\x00-\x7f]+")


@dataclass(frozen=True)
class Opened:
    """An open IFC file, with its length unit and what was found amiss in it."""

    file: Any
    damaged: frozenset[int]  # entities that refer to one the file lacks
    notices: tuple[str, ...]
    scale: float  # mm in the model's unit
    stretch: float  # what the kernel's lengths are to be multiplied by, where the user has named another unit


@contextmanager
def captured_log() -> Iterator[Any]:
    """Yield ifcopenshell's own logger, emptied and keeping its messages, and then put its settings back.

    Its kernels keep the first logger they meet, so no other is safe.
    """
    log = ifcopenshell.logger.root()
    with SETTINGS_LOCK:
        before, verbosity = log.output_format(), log.verbosity()
        log.output_format(log.FMT_INMEMORY)
        log.verbosity(log.LOG_NOTICE)  # a cut that is given up is only a notice
        log.clear()
        try:
            yield log
        finally:
            log.output_format(before)
            log.verbosity(verbosity)


def ifc_text(path: Path) -> tuple[str, tuple[str, ...]]:
    """Return the file's text from its opening line on, in plain ASCII, and any notice of how it was read."""
    data = read_bytes(path, LARGEST_MODEL)
    text, notices = decode(_unzip(path, data) if data.startswith(b"PK") else data)
    text = text[max(text.find("ISO-10303-21", 0, SEARCHED), 0) :]
    return text if text.isascii() else _NOT_ASCII.sub(_escape, text), notices


def open_ifc(path: Path, unit: float | None = None) -> Opened:
    """Open an .ifc or .ifczip file. `unit` is mm in the unit that the user says the model is in."""
    text, notices = ifc_text(path)
    text = _check_header(path, text)
    with captured_log() as log:
        try:
            file = ifcopenshell.file.from_string(text)
            readable = bool(file.good()) and bool(file.by_type("IfcProject"))
        except (ifcopenshell.Error, RuntimeError):
            readable = False
        messages = log.log_messages()
    if not readable:
        raise InputError(f"{path}: the IFC data is damaged or holds no project. Export the model again.")
    stated = any(optional(one, "UnitType") == "LENGTHUNIT" for one in _units(file))
    if not stated and unit is None:
        raise InputError(f"{path}: the model states no length unit. Give it with --units: mm, cm, m, in or ft.")
    own = 1000 * ifcopenshell.util.unit.calculate_unit_scale(file) if stated else 1000.0
    if stated and unit and abs(unit / own - 1) > SAME_UNIT:
        notices += ("The model states its own length unit, so --units is not used.",)
    scale = own if stated or unit is None else unit
    damaged = {int(found) for entry in messages for found in _LOST_REFERENCE.findall(entry.message)}
    return Opened(file=file, damaged=frozenset(damaged), notices=notices, scale=scale, stretch=scale / own)


def _units(file: Any) -> tuple[Any, ...]:
    assignment = file.by_type("IfcProject")[0].UnitsInContext
    return tuple(assignment.Units or ()) if assignment else ()


def _unzip(path: Path, data: bytes) -> bytes:
    try:
        with open_archive(path, data, LARGEST_MODEL) as archive:
            models = [
                entry
                for entry in archive.infolist()
                if entry.filename.lower().endswith(".ifc") and not entry.filename.startswith("__MACOSX")
            ]
            if len(models) != 1:
                raise InputError(f"{path}: the archive holds {len(models)} .ifc files. Zip exactly one.")
            with archive.open(models[0]) as entry:
                return entry.read(models[0].file_size + 1)
    except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError):
        raise InputError(f"{path}: the archive is damaged or locked. Unzip it, or export the model again.") from None


def _check_header(path: Path, text: str) -> str:
    """Refuse what is not a whole IFC file, and return its text under a schema name that ifcopenshell knows."""
    start = text.find("ISO-10303-21", 0, SEARCHED)
    schema = SCHEMA.search(text)
    if start < 0:
        kind = "ifcXML, which is not read" if "<ifc" in text[:SEARCHED].lower() else "not an IFC file"
        raise InputError(f"{path}: this is {kind}. Export the model as .ifc (STEP text).")
    if "END-ISO-10303-21" not in text[-SEARCHED:]:
        raise InputError(f"{path}: the file is truncated: it lacks its closing line. Copy or export it again.")
    name = schema[1].upper() if schema else "missing"
    if not schema or not name.startswith(("IFC2X3", "IFC4")):
        raise InputError(f"{path}: its schema is {name}. Export the model as IFC2X3, IFC4 or IFC4X3.")
    return text[start : schema.start(1)] + _known_schema(name) + text[schema.end(1) :]


def _known_schema(name: str) -> str:
    if name.startswith("IFC2X3"):
        return "IFC2X3"
    return "IFC4X3_ADD2" if name.startswith("IFC4X3") else "IFC4"


def _escape(letters: re.Match[str]) -> str:
    """Return STEP's spelling of letters beyond ASCII, which the parser would otherwise drop."""
    return f"\\X2\\{letters[0].encode('utf-16-be').hex().upper()}\\X0\\"
