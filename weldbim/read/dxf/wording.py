"""What a sketch's texts say: of a part, of a force and of a weld. Any other text is a note, and gives None."""

import re
from contextlib import suppress

from weldbim.model.sections import find_section
from weldbim.model.sketch import PartLabel
from weldbim.model.steel import find_grade
from weldbim.model.units import read_quantity

LARGEST_IN_INCHES = 4.0  # in a drawing in inches, a bare size up to this is in inches too
MOST_WORDS = 3  # beside the size and the grade: a longer text is a note

_SIZE = r"(?:\d{1,3}[ -]\d{1,2}/\d{1,2}|\d{1,2}/\d{1,2}|\d{1,5}(?:[.,]\d{1,4})?|\.\d{1,4})(?:\s*(?:MM|IN\b|\"))?"
_BY = r"\s*[X×*]\s*"
_PLATE = re.compile(
    rf"(?<![A-Z0-9])(?:PLATE|PLT|PL|FLAT|FL|BL)\.?[\s-]*({_SIZE}(?:{_BY}{_SIZE}){{0,2}})(?:\s*THK\b\.?)?"
)
_THICK = re.compile(rf"(?<![A-Z0-9.,/])({_SIZE})\s*(?:THK|THICK)\b\.?|\b(?:T|THK|THICKNESS)\s*[=:]\s*({_SIZE})")
_SECTION = re.compile(
    rf"(?<![A-Z0-9])(?:IS\s?[A-Z]{{1,3}}|[MHLWJ][BC]|L|∠|CHS|PIPE|[RS]HS|HSS)[\s-]*{_SIZE}(?:{_BY}{_SIZE}){{0,2}}"
)
_HEIGHT = re.compile(rf"\bH\s*=\s*({_SIZE})|({_SIZE})\s*(?:HIGH|LONG|LG)\b")
_GRADE = re.compile(r"(?<![A-Z0-9])(?:FE\s?\d{3}|[ESQ]\s?\d{3}|A(?:36|53|500|572|588|992|1085))\S*(?:\s+GR\S*\s*\w+)?")
_NOTE = re.compile(r"\b(?:NOTES?|ALL|U\.?N\.?O|UNLESS|SCALE)\b")
_NUMBER = r"[-+]?\d{1,9}(?:[.,]\d{1,6})?"
_MOMENT = re.compile(rf"({_NUMBER})\s*((?:KN|N|KIP|K)[\s.·*-]?(?:MM|M|IN|FT))\b")
_FORCE = re.compile(rf"({_NUMBER})\s*(KN|MN|N|KIPS?|LBF?|KGF|TF?)\b")
_ARM = re.compile(rf"(?:@|\bAT\b|\bE\s*=)\s*({_SIZE})")
_WELD_SIZE = re.compile(rf"(?<![A-Z0-9])([AZS]?)\s*=?\s*({_SIZE})")


def _size(text: str, inches: bool, largest: float = LARGEST_IN_INCHES) -> float:
    bare = text.replace(",", ".")
    small = inches and read_quantity(re.sub(r"MM|IN|\"", "", bare), "length") <= largest
    return read_quantity(bare, "length", "us" if "/" in bare or small else "metric")


def read_part_label(text: str, inches: bool) -> PartLabel | None:
    """Such as `p3 PL 12 E350`, `12 THK`, `PL1/2` or `ISMC 300`."""
    spaced = text.replace("_", " ")
    upper = "".join(letter.upper() if letter.isascii() else letter for letter in spaced)
    if _NOTE.search(upper) or len(text) > 120:
        return None
    section, thickness, found = None, 0.0, None
    with suppress(ValueError):
        if found := _PLATE.search(upper):
            sizes = re.split(_BY, found[1])
            thickness = _size(sizes[0], inches) if "/" in sizes[0] else min(_size(size, inches) for size in sizes)
        elif found := _THICK.search(upper):
            thickness = _size(found[1] or found[2], inches)
    for candidate in _SECTION.finditer(upper) if not found else ():
        with suppress(ValueError):
            section, found = find_section(candidate[0].removesuffix("MM")), candidate
            thickness = section.web
    if not found or thickness <= 0:
        return None
    rest, height = _without(upper, found), None
    if standing := _HEIGHT.search(rest):
        with suppress(ValueError):
            height = _size(standing[1] or standing[2], inches, 100) or None
        rest = _without(rest, standing)
    grade = next((match for match in _GRADE.finditer(rest) if find_grade(match[0])), None)
    rest = _without(rest, grade) if grade else rest
    words = [spaced[word.start() : word.end()] for word in re.finditer(r"[^\s,;:()-]+(?:-[^\s,;:()-]+)*", rest)]
    on_top = any(word.upper() == "TOP" for word in words)
    words = [word for word in words if word.upper() != "TOP"]
    if len(words) > MOST_WORDS:
        return None
    mark = next((word for word in words if re.search(r"\d", word) or len(word) < 3), "")
    return PartLabel(text, thickness, section, mark, find_grade(grade[0]) if grade else None, on_top, height)


def _without(text: str, match: re.Match[str]) -> str:
    return text[: match.start()] + " " * len(match[0]) + text[match.end() :]


def read_action(text: str, inches: bool) -> tuple[str, float, float, float | None] | None:
    """`ULS1: 150 kN @ 200` or `3 kNm`: the case, the force, the moment, and the height that the force acts at."""
    case, _, said = text.rpartition(":")
    upper = said.upper()
    if re.search(r"\d,\d{3}(?!\d)", upper):
        return None  # thousands, or a decimal comma
    with suppress(ValueError):
        moment = _MOMENT.search(upper)
        force = _FORCE.search(_without(upper, moment) if moment else upper)
        arm = _ARM.search(upper)
        if force or moment:
            pushes = read_quantity(force[0].replace(",", "."), "force") if force else 0.0
            turns = read_quantity(moment[0].replace(",", "."), "moment") if moment else 0.0
            return case.strip() or "Load", pushes, turns, _size(arm[1], inches, 100) if arm else None
    return None


def read_weld_note(text: str, inches: bool) -> tuple[float | None, float | None, bool, bool] | None:
    """`6`, `z6 SITE` or `a4 RETURN`: the leg, the throat, and whether it is made on site and has returns."""
    upper = text.upper()
    site, returns = bool(re.search(r"\b(SITE|FIELD)\b", upper)), "RETURN" in upper
    rest = re.sub(r"SITE|FIELD|SHOP|RETURNS?|FILLET|WELD|FW|[,;]\s", " ", upper).strip()
    size = _WELD_SIZE.fullmatch(rest)
    with suppress(ValueError):
        if size and (value := _size(size[2], inches, 1.5)) > 0:
            return (None, value, site, returns) if size[1] == "A" else (value, None, site, returns)
    return (None, None, site, returns) if not rest else None
