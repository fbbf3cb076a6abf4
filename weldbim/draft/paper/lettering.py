"""Text sizes from fixed metrics, so that a sheet is laid out alike on every machine."""

import unicodedata
from functools import cache, lru_cache

from reportlab.pdfbase.pdfmetrics import stringWidth

TEXT = 2.5  # mm: the height of a capital in notes, dimensions and symbols
SMALL = 2.0  # mm
HEADING = 3.5  # mm
LINE_PITCH = 1.6  # of the height
DESCENT = 0.3  # of the height, below the baseline
CAPITAL = 0.716  # of the em, in Arial and Helvetica
SPARE = 1.14  # room for a CAD program that substitutes a wider font
OTHER_LETTER = 0.72  # ems: a letter that Helvetica lacks is taken to be as wide as its capitals
NO_WIDTH = 1e-9  # mm: stands for the width of empty text, which cannot be divided by

# LibreCAD's letters, in ninths of a capital's height: those of each width, the width of any other, and the gap between.
_STROKED_BY_WIDTH = {0: "!.:Ii|", 0.5: ",;", 1: "'()[]l", 2: "1`j{}", 3: "J^cfrt°", 3.5: '"', 3.75: " "}
_STROKED_BY_WIDTH |= {5: "4BDGHKNOPRSTUZ", 6: "#&*AMQVXYmw", 7: "Ø", 8: "%@W", 11: "_"}
_STROKED = {letter: width for width, letters in _STROKED_BY_WIDTH.items() for letter in letters}
_STROKED_USUAL, _STROKED_GAP = 4.0, 3.0


@cache
def _width_in_ems(letter: str) -> float:
    if letter.encode("cp1252", errors="ignore"):
        return float(stringWidth(letter, "Helvetica", 1))
    return 1.0 if unicodedata.east_asian_width(letter) in "WF" else OTHER_LETTER


@lru_cache(maxsize=4096)
def text_width(text: str, height: float = TEXT) -> float:
    """Return the width in mm to allow for a line of text whose capitals are `height` high."""
    return max(sum(map(_width_in_ems, text)) * height / CAPITAL * SPARE, stroked_width(text, height))


@lru_cache(maxsize=4096)
def stroked_width(text: str, height: float) -> float:
    """Return the width of a line of text in LibreCAD's usual font, whose spaces are wider than Arial's."""
    ninths = sum(_STROKED.get(letter, _STROKED_USUAL) + _STROKED_GAP for letter in text) - _STROKED_GAP
    return max(ninths, 0.0) * height / 9


def wrapped(text: str, width: float, height: float = TEXT) -> list[str]:
    """Return lines no wider than `width`, broken at spaces, or within a word that is itself too wide."""
    lines = [""]
    for word in text.split():
        if lines[-1] and text_width(f"{lines[-1]} {word}", height) <= width:
            lines[-1] += f" {word}"
            continue
        if lines[-1]:
            lines.append("")
        for letter in word:
            if lines[-1] and text_width(lines[-1] + letter, height) > width:
                lines.append("")
            lines[-1] += letter
    return lines


def fitting_height(text: str, width: float, height: float) -> float:
    """Return `height`, or less if the text would then be wider than `width`."""
    return min(height, height * width / max(text_width(text, height), NO_WIDTH))
