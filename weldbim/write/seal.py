"""A comment in a welded model that shows whether the file is still as weldbim wrote it. It may lie in any folder."""

import re

from weldbim.write.files import digest

_WORDS = b"/* Written by weldbim. SHA-256 without this comment: %s */"
_SEAL = re.compile(re.escape(_WORDS) % b"([0-9a-f]{64})" + rb"\r?\n")


def sealed(model: bytes) -> bytes:
    """Return an IFC file with the comment, in place of any that it had, before its last `ENDSEC`."""
    bare = _SEAL.sub(b"", model)
    end = max(bare.rfind(b"ENDSEC"), 0)
    newline = b"\r\n" if bare[:end].endswith(b"\r\n") else b"\n"
    return bare[:end] + _WORDS % digest(bare).encode() + newline + bare[end:]


def is_sealed(data: bytes) -> bool:
    """Tell whether weldbim wrote a file, and nobody has changed it since."""
    seal = _SEAL.search(data)
    return seal is not None and seal[1].decode() == digest(data[: seal.start()] + data[seal.end() :])
