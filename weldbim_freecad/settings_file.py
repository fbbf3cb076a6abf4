"""Changing a few lines of a settings file, and leaving the rest as the user typed it."""

from __future__ import annotations

import codecs
import json
import re
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Mapping

from weldbim_freecad.errors import Refusal
from weldbim_freecad.files import replace_file

OURS = "# FreeCAD: "  # the comment that follows the heading of each override that the workbench wrote
_HEADING = re.compile(r"\s*\[\[?\s*[\w\"'][^\]]*\]\]?\s*(#.*)?$")
_OVERRIDE = re.compile(r"\s*\[\[\s*override\s*\]\]")
_VALUE = r"""(?:"(?:[^"\\]|\\.)*"|'[^']*'|[^#]*?)"""
_KEY = re.compile(rf"""(?P<before>\s*["']?(?P<key>\w+)["']?\s*=\s*)(?P<value>{_VALUE})(?P<after>\s*(#.*)?)$""")
_BYTE_ORDER_MARKS = {codecs.BOM_UTF8: "utf-8", codecs.BOM_UTF16_LE: "utf-16-le", codecs.BOM_UTF16_BE: "utf-16-be"}


@dataclass(frozen=True)
class SavedOverride:
    """An override that the workbench wrote."""

    title: str
    keys: dict[str, Any]
    lines: tuple[int, ...]  # its heading, its title and its keys; any comments of the user's among them are not its own


class SettingsFile:
    """The lines of a settings file, which need not exist yet. It is saved in the encoding that it had."""

    def __init__(self, path: Path) -> None:
        self.path = path
        try:
            data = path.read_bytes() if path.exists() else b""
        except OSError as error:
            raise Refusal(f"{path}: cannot be read ({error.strerror}). Close it in other programs.") from None
        self._start = next((mark for mark in _BYTE_ORDER_MARKS if data.startswith(mark)), b"")
        self._encoding = _BYTE_ORDER_MARKS.get(self._start, "utf-8")
        if not self._start and b"\0" in data[:2]:
            self._encoding = "utf-16-le" if data[0] else "utf-16-be"
        try:
            text = data[len(self._start) :].decode(self._encoding, "surrogateescape")
        except UnicodeError:
            raise Refusal(f"{path}: its letters cannot be read. Save it as UTF-8.") from None
        self._ending = next((ending for ending in ("\r\n", "\r") if ending in text), "\n")
        self._lines = re.split(r"\r\n|\r|\n", text)
        if not self._lines[-1]:
            self._lines.pop()
        self._was_valid = not _fault_in(self._lines)

    def save(self) -> None:
        """Write the file, unless the change would spoil it."""
        if self._was_valid and _fault_in(self._lines):
            raise Refusal(
                f"{self.path}: the change does not fit how this file is written ({_fault_in(self._lines)}). "
                "Give each override there an [[override]] heading, and each setting one line."
            )
        text = "".join(line + self._ending for line in self._lines) or f"# Settings for weldbim{self._ending}"
        replace_file(self.path, self._start + text.encode(self._encoding, "surrogateescape"))

    def value(self, key: str) -> str:
        """Return a setting from the top of the file as text, or nothing if it is not there."""
        _, found = self._find(key)
        return str(_parsed(found["value"])) if found else ""

    def set_value(self, key: str, value: str) -> None:
        """Change a setting at the top of the file, and keep its comment. An empty value leaves it to its default."""
        number, found = self._find(key)
        if value == self.value(key):
            return
        if found is None:
            self._lines.insert(number, f"{key} = {_written(value)}")
        elif value:
            self._lines[number] = found["before"] + _written(value) + found["after"]
        else:
            self._lines[number] = f"# {self._lines[number]}"

    def overrides(self) -> list[SavedOverride]:
        """Return the overrides that the workbench wrote."""
        return [
            self._override_at(number)
            for number, line in enumerate(self._lines[:-1])
            if _OVERRIDE.match(line) and self._lines[number + 1].startswith(OURS)
        ]

    def remove(self, overrides: list[SavedOverride]) -> None:
        """Take out some of the overrides that `overrides` has just returned, each with the blank line after it."""
        gone = {number for override in overrides for number in override.lines}
        gone |= {max(one.lines) + 1 for one in overrides if not "".join(self._lines[max(one.lines) + 1 :][:1]).strip()}
        self._lines = [line for number, line in enumerate(self._lines) if number not in gone]

    def add(self, title: str, keys: Mapping[str, Any]) -> None:
        """Add an override. One for a joint goes first, since the first that fits is used; one for a weld goes last."""
        first = next((number for number, line in enumerate(self._lines) if _OVERRIDE.match(line)), None)
        place = len(self._lines) if first is None or "at" in keys else self._above_comments(first)
        lines = ["[[override]]", OURS + " ".join(title.split()), *(f"{key} = {_written(keys[key])}" for key in keys)]
        gap = [""] if place and self._lines[place - 1].strip() else []
        self._lines[place:place] = [*gap, *lines, ""]

    def _override_at(self, heading: int) -> SavedOverride:
        keys, own = {}, [heading, heading + 1]
        for number in range(heading + 2, len(self._lines)):
            line = self._lines[number]
            if _HEADING.match(line) and not line.lstrip().startswith("[override."):
                break
            if line.strip() and not line.lstrip().startswith("#"):
                own.append(number)
            if found := _KEY.match(line):
                keys[found["key"]] = _parsed(found["value"])
        return SavedOverride(self._lines[heading + 1][len(OURS) :], keys, tuple(own))

    def _above_comments(self, number: int) -> int:
        while number and self._lines[number - 1].lstrip().startswith("#"):
            number -= 1
        return number

    def _find(self, key: str) -> tuple[int, re.Match[str] | None]:
        """Return the line that sets a key before any table; or else where such a line can go."""
        for number, line in enumerate(self._lines):
            if _HEADING.match(line):
                break
            found = _KEY.match(line)
            if found and found["key"] == key:
                return number, found
        return next((n for n, line in enumerate(self._lines) if not line.startswith("#")), len(self._lines)), None


def _written(value: Any) -> str:
    """Return a text, a number, a switch or a list as TOML, which spells these as JSON does."""
    return json.dumps(value, ensure_ascii=False)


def _parsed(text: str) -> Any:
    try:
        return json.loads(text.replace("'", '"') if text.startswith("['") else text)
    except ValueError:
        return text.strip("'")


def _fault_in(lines: list[str]) -> str:
    """Return why some lines are not TOML, where FreeCAD's Python can tell."""
    if sys.version_info >= (3, 11):
        import tomllib

        try:
            tomllib.loads("\n".join(lines))
        except ValueError as error:
            return str(error)
    return ""
