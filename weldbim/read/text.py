"""Reading the files that people type and programs export, whatever they were saved as."""

import codecs
import re
import unicodedata
from pathlib import Path

from weldbim.errors import InputError
from weldbim.read.size_limits import LARGEST_TABLE, refuse_over

SAMPLE = 200  # bytes that are looked at to tell UTF-16 with no byte order mark
ZERO_SHARE = 1 / 3  # of those bytes: Latin text has a half that are zero in UTF-16, and none in UTF-8

GUESSED = "The file is not in UTF-8, so its letters were read as Windows-1252. If names look wrong, save it as UTF-8."
_STRAY = re.compile("[\udc80-\udcff]+")
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: Path, largest: int = LARGEST_TABLE, *, may_be_empty: bool = False) -> bytes:
    """Return a file's bytes. Raise InputError if it is missing, unreadable, empty or over `largest` bytes."""
    try:
        refuse_over(path, path.stat().st_size, largest)
        data = path.read_bytes()
    except FileNotFoundError:
        raise InputError(f"{path}: there is no such file. Check the path.") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}). Give a file that you can open.") from None
    if not may_be_empty and (not data or data.isspace()):
        raise InputError(f"{path}: the file is empty. Export or save it again.")
    return data


def decode(data: bytes) -> tuple[str, tuple[str, ...]]:
    """Return the text, and a notice if its code page had to be guessed."""
    # charset-normalizer 3.5 has too little to go on in a short table or TOML file with a few of ° × ² Ø ä. It read 7 of
    # 24 such Windows-1252 files rightly (Ø20 became Ř20). Held to UTF-8, UTF-16 and Windows-1252 it read those, but
    # none of 24 in which UTF-8 and Windows-1252 were mixed. The rules here read them all.
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return data.decode(encoding, errors="replace"), ()
    sample = data[:SAMPLE]
    if sample.count(0) > ZERO_SHARE * len(sample):
        return data.decode("utf-16-be" if data[0] == 0 else "utf-16-le", errors="replace"), ()
    try:
        return unicodedata.normalize("NFC", data.decode("utf-8")), ()
    except UnicodeDecodeError:
        return _STRAY.sub(_as_windows_1252, data.decode("utf-8", errors="surrogateescape")), (GUESSED,)


def _as_windows_1252(stray_bytes: re.Match[str]) -> str:
    return stray_bytes[0].encode(errors="surrogateescape").decode("cp1252", "replace")
