"""The panel's lists: joints, review entries, the user's changes, and the files that were written."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Any, Sequence

from weldbim_freecad.gui.qt import Qt, QtGui, QtWidgets
from weldbim_freecad.outcome import STATUSES, Record, counted, weld_words
from weldbim_freecad.settings_file import SavedOverride
from weldbim_freecad.welds import COLOURS

DOCUMENTS = {
    "drawings.pdf": "All the sheets",
    "report.html": "Calculations",
    "review.html": "The welds in 3D",
    "schedule.xlsx": "Weld schedule",
    ".": "The whole folder",
}
SWATCH = 10  # pixels


class Rows(QtWidgets.QTreeWidget):
    """A list whose rows each stand for a value. Its first column takes the spare width."""

    def __init__(self, *headings: str) -> None:
        super().__init__()
        self._values: list[Any] = []
        self._items: list[Any] = []
        self.setHeaderLabels(list(headings))
        self.setHeaderHidden(len(headings) == 1)
        self.setUniformRowHeights(True)
        self.setIndentation(14)
        self.header().setStretchLastSection(False)
        self.header().setSectionResizeMode(QtWidgets.QHeaderView.ResizeToContents)
        self.header().setSectionResizeMode(0, QtWidgets.QHeaderView.Stretch)

    def empty(self) -> None:
        """Remove every row."""
        self.clear()
        self._values, self._items = [], []

    def add(self, parent: Any, value: Any, *cells: str) -> Any:
        """Add a row under another, or under the list itself."""
        item = QtWidgets.QTreeWidgetItem(parent, list(cells))
        item.setData(0, Qt.UserRole, len(self._values))
        self._values.append(value)
        self._items.append(item)
        return item

    def chosen(self) -> Any:
        """Return the value of the current row, or None."""
        item = self.currentItem()
        return self._values[item.data(0, Qt.UserRole)] if item else None

    def choose(self, value: Any) -> None:
        """Make the row with this value current, as if nobody had clicked."""
        if value in self._values:
            self.blockSignals(True)
            self.setCurrentItem(self._items[self._values.index(value)])
            self.blockSignals(False)
            self.scrollToItem(self.currentItem())


def list_joints(rows: Rows, joints: Sequence[Record]) -> None:
    """List the joints, failures first. A row's value is the number of its joint, and that of its weld or None."""
    swatches = {status: _swatch(status) for status in STATUSES}
    for number, joint in sorted(enumerate(joints), key=lambda pair: STATUSES.index(pair[1]["status"])):
        sizes = list(dict.fromkeys(weld_words(weld, in_short=True) for weld in joint["welds"]))
        used = "" if joint["utilisation"] is None else f" {joint['utilisation']:.2f}"
        shown = sizes[0] if len(sizes) == 1 else counted(len(sizes), "size")
        item = rows.add(rows, (number, None), joint["name"], shown, joint["status"] + used)
        item.setIcon(2, swatches[joint["status"]])
        for index, weld in enumerate(joint["welds"]):
            rows.add(item, (number, index), f"{weld['mark']}, {weld['length']:.0f} mm", weld_words(weld, in_short=True))


def _swatch(status: str) -> Any:
    picture = QtGui.QPixmap(SWATCH, SWATCH)
    picture.fill(QtGui.QColor.fromRgbF(*COLOURS[status]))
    icon = QtGui.QIcon(picture)
    icon.addPixmap(picture, QtGui.QIcon.Selected)
    return icon


def list_review(rows: Rows, entries: Sequence[Record], notices: Sequence[str]) -> None:
    """List what is left to a person. A row's value is its words, and its place or None."""
    for entry in entries:
        words = f"{entry['reason']}\nTo do: {entry['action']}"
        first = entry["places"][0]
        top = rows.add(rows, (f"{_where(first)}\n{words}", first), entry["reason"])
        for place in entry["places"]:
            rows.add(top, (f"{_where(place)}\n{words}", place), _where(place))
        top.setExpanded(len(entry["places"]) == 1)
    for notice in notices:
        rows.add(rows, (notice, None), f"Note: {notice}")


def _where(place: Record) -> str:
    return " at ".join(filter(None, (place["name"], place["where"])))


def list_changes(rows: Rows, overrides: Sequence[SavedOverride]) -> None:
    """List the overrides that the workbench wrote."""
    for override in overrides:
        rows.add(rows, override, override.title)


def list_sheets(rows: Rows, folder: Path) -> None:
    """List the files of an output folder. A row's value is its path."""
    for name, words in DOCUMENTS.items():
        if (folder / name).exists():
            rows.add(rows, folder / name, words, (folder / name).name)
    for path in sorted(folder.glob("sheets/*.dxf"), key=lambda one: re.sub(r"\d+", lambda n: n[0].zfill(9), one.stem)):
        rows.add(rows, path, f"Sheet {path.stem}", path.name)


def joint_words(joint: Record, weld: Record | None) -> str:
    """Return what is known of a joint, or of one of its welds."""
    verdict = f"{joint['status'].capitalize()}: {joint['governs']}." if joint["governs"] else "Unchecked."
    lines = [f"{joint['name']} ({joint['connection']})", verdict]
    if weld:
        lines.append(f"{weld['mark']}: {weld_words(weld)}, {weld['length']:.0f} mm long.")
    reasons = dict.fromkeys(one["governed_by"] for one in ([weld] if weld else joint["welds"]))
    lines += [f"Size set by: {'; '.join(reasons)}.", *joint["notes"]]
    if joint["not_checked"]:
        lines.append(f"Left to others: {'; '.join(joint['not_checked'])}.")
    return "\n".join(lines)
